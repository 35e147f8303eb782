"""Editable tables of the poles and the zeros."""

import cmath
import math

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from polelab.design import rearranging
from polelab.design.editing import Side, editable_roots, with_side
from polelab.design.model import Design
from polelab.errors import DesignError
from polelab.formats.notation import exact, frequency
from polelab.formats.quantities import parse_frequency, parse_quantity
from polelab.system.circle import on_circle
from polelab.system.roots import Roots, halves
from polelab_app.bench import Bench
from polelab_app.controls import describe, row

_COLUMNS = ("Real", "Imaginary", "Radius", "Frequency")


class RootsPanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self.setLayout(
            row(RootTable(bench, "poles"), RootTable(bench, "zeros"), margins=(4, 0, 4, 2), spacing=36)
        )


class RootTable(QTableWidget):
    """A row for each real root or pair. Only the cells whose text has changed are touched."""

    def __init__(self, bench: Bench, side: Side) -> None:
        super().__init__(0, len(_COLUMNS) + 1)
        self._bench, self.side = bench, side
        self._rows: list[complex] = []
        self._units: object = None
        self.setObjectName(side)
        describe(
            self,
            side.title(),
            "Type over a value to move the root. Ctrl+C copies every digit, and Delete removes it.",
        )
        self.setHorizontalHeaderLabels([side.title(), *_COLUMNS])
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        header.resizeSection(0, self.fontMetrics().horizontalAdvance("○○ pair") + 16)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setMouseTracking(True)
        self.setItemDelegate(_Delegate(self))
        self.cellEntered.connect(lambda index: bench.light(*self._rows[index : index + 1]))
        bench.follow(self, self._refresh)

    def exact_text(self, index: int, place: int) -> str:
        return exact(_parts(self._rows[index], self._bench.design.sample_rate)[place - 1])

    def enter(self, index: int, place: int, text: str) -> None:
        if index < len(self._rows) and text != self.exact_text(index, place):
            self._bench.attempt(lambda: self._edited(index, place, text))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = sorted((cell.row(), cell.column()) for cell in self.selectedIndexes() if cell.column())
        if event.matches(QKeySequence.StandardKey.Copy) and chosen:
            lines = {
                index: [self.exact_text(*cell) for cell in chosen if cell[0] == index] for index, _ in chosen
            }
            QGuiApplication.clipboard().setText("\n".join("\t".join(line) for line in lines.values()))
        elif event.key() == Qt.Key.Key_Delete and chosen:
            doomed = {index for index, _ in chosen}
            kept = Roots.of(root for index, root in enumerate(self._roots().entries) if index not in doomed)
            self._bench.attempt(lambda: with_side(self._bench.design, self.side, kept))
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._bench.light()

    def _roots(self) -> Roots:
        return editable_roots(self._bench.design)[self.side == "poles"]

    def _edited(self, index: int, place: int, text: str) -> Design:
        design, root, roots = self._bench.design, self._rows[index], self._roots()
        name = _COLUMNS[place - 1]
        try:
            value = (
                parse_frequency(text, design.sample_rate, name)
                if place == 4
                else parse_quantity(text, "", name)
            )
        except DesignError as error:
            raise DesignError(name, f"{name}: {error.message}") from None
        if (place == 3 and value < 0) or (place == 4 and not 0 <= value <= design.sample_rate / 2):
            bounds = "0 or more" if place == 3 else "from 0 to half the sample rate"
            raise DesignError(name, f"{name}: it is out of range. Give a value {bounds}.")
        direction = root / abs(root) if root else 1
        turned = abs(root) * on_circle(value / design.sample_rate) if place == 4 else 0
        target = (complex(value, root.imag), complex(root.real, value), value * direction, turned)[place - 1]
        if index >= len(roots.entries):
            return with_side(design, self.side, roots + Roots.of([target]))
        if target.imag and not root.imag and rearranging.real_partner(roots, index) is None:
            return with_side(
                design, self.side, Roots.of([*roots.entries[:index], target, *roots.entries[index + 1 :]])
            )
        return with_side(design, self.side, rearranging.moved(roots, index, target))

    def _refresh(self) -> None:
        design = self._bench.design
        rows = list(getattr(design.filter, self.side).entries)
        units = design.sample_rate, design.view.frequencies
        before = self._rows if units == self._units else []
        self._rows, self._units = rows, units
        self.setRowCount(len(rows))
        for index, root in enumerate(rows):
            if index >= len(before) or root != before[index]:
                self._show_row(index, root, design)

    def _show_row(self, index: int, root: complex, design: Design) -> None:
        real, imaginary, radius, hz = _parts(root, design.sample_rate)
        symbol = "×" if self.side == "poles" else "○"
        texts = (
            " ".join(symbol * len(halves(root))),
            _fixed(real),
            f"±{_fixed(imaginary)}" if imaginary else "0",
            _fixed(radius),
            frequency(hz, design.sample_rate, design.view.frequencies, 5),
        )
        for place, text in enumerate(texts):
            item = self.item(index, place)
            if item is None:
                item = QTableWidgetItem()
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                if not place:
                    item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                self.setItem(index, place, item)
            item.setText(text)


class _Delegate(QStyledItemDelegate):
    """The editor opens on every digit, and its text goes to the design, never straight into the cell."""

    def __init__(self, table: RootTable) -> None:
        super().__init__(table)
        self._table = table

    def setEditorData(self, editor: QWidget, index: QModelIndex | QPersistentModelIndex) -> None:
        assert isinstance(editor, QLineEdit)
        editor.setText(self._table.exact_text(index.row(), index.column()))

    def setModelData(
        self, editor: QWidget, model: QAbstractItemModel, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        assert isinstance(editor, QLineEdit)
        self._table.enter(index.row(), index.column(), editor.text())


def _parts(root: complex, sample_rate: float) -> tuple[float, float, float, float]:
    return root.real, root.imag, abs(root), cmath.phase(root) / math.tau * sample_rate


def _fixed(value: float) -> str:
    return (f"{value:.6f}" if not value or 1e-4 <= abs(value) < 100 else f"{value:.3e}").replace("-", "−")
