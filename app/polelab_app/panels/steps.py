"""The worked steps of the current design, beside a list of their titles."""

import math
from pathlib import Path

from PySide6.QtCore import QPointF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QListWidget, QMenu, QWidget

from polelab.errors import DesignError
from polelab.explain.handout import as_text
from polelab.explain.steps import worked_steps
from polelab.explain.worksheet import Listing, Step
from polelab_app.bench import Bench
from polelab_app.controls import column, describe, row, tool_button
from polelab_app.file_dialogs import ask_to_save, file_stem
from polelab_app.typeset.handout import FORMATS, save_handout
from polelab_app.typeset.page import Block, Inks, Place, blocks_of

_MARGIN = 14


class StepsPanel(QWidget):
    plot_name = "steps"

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self._shown: object = None
        self._titles: list[str] = []
        self.sheet = Sheet(bench)
        self._contents = QListWidget()
        self._contents.setObjectName("step_titles")
        self._contents.setSpacing(1)
        self._contents.setFrameShape(QFrame.Shape.NoFrame)
        self._contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        describe(self._contents, "Titles of the steps", "Choose a step to go to it.")
        self._contents.currentRowChanged.connect(self.sheet.go_to)
        self.sheet.reached.connect(self._mark)
        buttons = row(
            tool_button("Copy", "Copy every step as plain text (Ctrl+C)", self._copy),
            tool_button("Save handout…", "Save every step as PDF, LaTeX or text", self._ask_to_save),
            None,
        )
        side = QWidget()
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("10. Transform to a band-stop") + 34)
        stack = column(side, margin=2)
        stack.addWidget(self._contents, 1)
        stack.addLayout(buttons)
        self.setLayout(row(side, self.sheet, spacing=0))
        bench.follow(self, self._refresh)

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction("Unfold every list", lambda: self.sheet.unfold_all(True))
        menu.addAction("Fold every list", lambda: self.sheet.unfold_all(False))
        menu.addSeparator()
        menu.addAction("Copy as text", self._copy)
        menu.addAction("Save handout…", self._ask_to_save)
        self._bench.menu_opening.emit(self.plot_name, menu)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fill_menu(menu)
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        else:
            super().keyPressEvent(event)

    def _refresh(self) -> None:
        design = self._bench.design
        shown = (design.spec, design.sample_rate, self._bench.theme)
        if shown == self._shown:
            return
        self._shown, steps = shown, worked_steps(design)
        titles = [f"{number}. {step.title}" for number, step in enumerate(steps, 1)]
        if titles != self._titles:
            self._titles = titles
            with QSignalBlocker(self._contents):
                self._contents.clear()
                self._contents.addItems(titles)
        self.sheet.show_steps(steps)

    def _mark(self, index: int) -> None:
        with QSignalBlocker(self._contents):
            self._contents.setCurrentRow(index)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(as_text(self._bench.design))
        self._bench.say("Copied the worked steps as text.")

    def _ask_to_save(self) -> None:
        filters = [f"{name} (*{suffix})" for suffix, name in FORMATS.items()]
        ask_to_save(
            self.window(), "Save handout", filters, f"{file_stem(self._bench.design.name)}.pdf", self._save
        )

    def _save(self, path: Path) -> None:
        try:
            save_handout(self._bench.design, path)
        except DesignError as error:
            self._bench.complain(error.message)
        else:
            self._bench.say(f"Saved {path.name}.")


class Sheet(QAbstractScrollArea):
    """Only the blocks in view are laid out afresh. The others are taken to be as tall as they last were."""

    # The index of the step at the top.
    reached = Signal(int)

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self._steps: list[Step] = []
        self._unfolded: set[Place] = set()
        self._heights: dict[tuple[Place, int], float] = {}
        self._starts: list[int] = []
        self.blocks: list[Block] = []
        # Each block in view, with its top in the viewport.
        self.in_view: list[tuple[Block, float]] = []
        self.setObjectName("steps")
        self.setAccessibleName("Worked steps")
        self.setAccessibleDescription("Enter folds or unfolds the first long list in view.")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.viewport().setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_steps(self, steps: list[Step]) -> None:
        self._steps = steps
        width, size = max(self.viewport().width() - 2 * _MARGIN, 120), self._bench.theme.text + 1
        if self.blocks and (self.blocks[0].width, self.blocks[0].size) != (width, size):
            self._heights.clear()
        self.blocks = blocks_of(steps, width, size, self._unfolded, clickable=True)
        self.verticalScrollBar().setSingleStep(2 * size)
        self._arrange()

    def go_to(self, index: int) -> None:
        # Steps that come into view on the way may turn out to have changed their height.
        for _ in range(2):
            self.verticalScrollBar().setValue(self._starts[index])

    def unfold_all(self, unfolded: bool) -> None:
        self._unfolded = {
            (step.title, position)
            for step in self._steps
            for position, item in enumerate(step.working)
            if unfolded and isinstance(item, Listing)
        }
        self.show_steps(self._steps)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_steps(self._steps)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._bench.theme
        inks = Inks.of(theme)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), theme.colour("paper"))
            for block, top in self.in_view:
                block.paint(painter, _MARGIN, top, inks)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = self._fold_at(event.position())
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)
        self.viewport().setToolTip("Click, or press Enter, to fold or unfold this list." if over else "")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._toggle(self._fold_at(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        bar = self.verticalScrollBar()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._toggle(next((block for block, _ in self.in_view if block.role == "fold"), None))
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            bar.setValue(0 if event.key() == Qt.Key.Key_Home else bar.maximum())
        else:
            super().keyPressEvent(event)

    def _fold_at(self, point: QPointF) -> Block | None:
        under = (block for block, top in self.in_view if 0 <= point.y() - top < block.height)
        return next((block for block in under if block.role == "fold"), None)

    def _toggle(self, fold: Block | None) -> None:
        if fold:
            self._unfolded ^= {fold.key[0]}
            self.show_steps(self._steps)

    def _arrange(self) -> None:
        bar, room = self.verticalScrollBar(), self.viewport().height()
        self.in_view, self._starts = [], []
        scrolled, y = bar.value(), 0.0
        for block in self.blocks:
            if block.role == "heading":
                self._starts.append(math.ceil(y))
            known = self._heights.get(block.key)
            if known is None or -known < y - scrolled < room:
                self._heights[block.key] = block.height
            if -self._heights[block.key] < y - scrolled < room:
                self.in_view.append((block, y - scrolled))
            y += self._heights[block.key]
        self.reached.emit(sum(start <= scrolled + _MARGIN for start in self._starts) - 1)
        bar.setPageStep(room)
        # Far enough for the last step to reach the top. This may scroll, and so arrange again.
        bar.setMaximum(max(0, round(y) + _MARGIN - room, *self._starts[-1:]))
        self.viewport().update()
