"""The difference equation that is always in view, and the panels that hold it in full."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QFrame, QMenu, QScrollArea, QWidget

from polelab.explain import equations as text
from polelab.formats.notation import exact
from polelab.system.digital import DigitalFilter
from polelab_app.bench import Bench
from polelab_app.controls import menu_button, row
from polelab_app.plots.equation import (
    Equations,
    remark,
    section_equations,
    signal_names,
    transfer_function,
    whole_equation,
)
from polelab_app.plots.snapshot import Snapshot
from polelab_app.views.drawing_view import DrawingView

_MOST_LINES = 3
_CONVENTION = "b (feed-forward) is above the line, a (feedback) below it."


def _each_section(digital: DigitalFilter) -> str:
    names = ["x", *(f"w{index}" for index in range(1, len(digital.sections))), "y"]
    rows = zip(digital.sos.tolist(), names, names[1:], strict=False)
    return "\n".join(
        text.difference_equation(row[:3], row[3:], None, source, result) for row, source, result in rows
    )


def _roots(values: list[complex]) -> str:
    return f"[{', '.join(repr(root).strip('()') if root.imag else exact(root.real) for root in values)}]"


def _numbers(values: list[float]) -> str:
    return f"[{', '.join(map(exact, values))}]"


_COPIES: dict[str, Callable[[DigitalFilter], str]] = {
    "Difference equation": lambda digital: text.difference_equation(digital.b, digital.a),
    "H(z)": lambda digital: text.transfer_function(digital.b, digital.a),
    "b and a": lambda digital: f"b = {_numbers(digital.b.tolist())}\na = {_numbers(digital.a.tolist())}",
    "Each section's equation": _each_section,
    "Sections as rows": lambda digital: "\n".join("\t".join(map(exact, row)) for row in digital.sos.tolist()),
    "Poles, zeros and gain": lambda digital: (
        f"zeros = {_roots(digital.zeros.all.tolist())}\npoles = {_roots(digital.poles.all.tolist())}\n"
        f"gain = {exact(digital.gain)}"
    ),
}


def add_copy_actions(menu: QMenu, bench: Bench) -> None:
    def copy(label: str) -> None:
        QGuiApplication.clipboard().setText(_COPIES[label](bench.design.filter))
        bench.say(f"Copied with every digit: {label}")

    for label in _COPIES:
        menu.addAction(label, partial(copy, label))


class EquationStrip(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench = bench
        self._view = DrawingView(bench, "equation", _headline)
        self._view.setObjectName("equation")
        self._view.setAccessibleName("Difference equation")
        copy = menu_button("Copy", "Copy as text, with every digit", self._fill_menu, "copy")
        layout = row(self._view, margins=(0, 2, 2, 0))
        layout.addWidget(copy, alignment=Qt.AlignmentFlag.AlignTop)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        bench.follow(self, self._fit)

    def _fill_menu(self, menu: QMenu) -> None:
        add_copy_actions(menu, self._bench)
        self._view.fill_menu(menu)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """The number of lines is decided between gestures, so that no plot moves under the pointer."""
        bench = self._bench
        if not bench.document.in_gesture:
            needed = _headline(bench.snapshot).lines_for(self._view.width(), bench.theme)
            lines = min(max(needed, 1 if bench.design.filter.order <= 2 else 2), _MOST_LINES)
            self._view.setFixedHeight(round(bench.theme.text * (1.6 * lines + 0.5)))


def _headline(snapshot: Snapshot) -> Equations:
    digital = snapshot.filter
    if not digital.direct_form_is_fragile:
        return Equations((whole_equation(digital),), compact=digital.order > 6)
    count = len(digital.sections)
    warning = (
        f"The first of {count} sections. As one equation, this filter can diverge even in double precision."
    )
    return Equations((*section_equations(digital, 1), remark(warning, "marker")))


def _in_full(snapshot: Snapshot) -> Equations:
    digital = snapshot.filter
    warning = [remark(text.FRAGILE_NOTE, "marker")] * digital.direct_form_is_fragile
    whole = [whole_equation(digital)] * (digital.order > 6 or digital.direct_form_is_fragile)
    return Equations((*warning, transfer_function(digital), *whole, remark(_CONVENTION)))


def _sections(snapshot: Snapshot) -> Equations:
    names = signal_names(len(snapshot.filter.sections))
    chain = " → ".join(names if len(names) < 9 else [*names[:3], "…", *names[-2:]])
    note = f"The signal goes {chain}." if len(names) > 2 else "One section is enough for this filter."
    return Equations((*section_equations(snapshot.filter), remark(note)))


class _Scrolled(QScrollArea):
    def __init__(self, bench: Bench, name: str, build: Callable[[Snapshot], Equations]) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidget(DrawingView(bench, "equation", build, tall=1))


def transfer_panel(bench: Bench) -> QWidget:
    return _Scrolled(bench, "Transfer function", _in_full)


def sections_panel(bench: Bench) -> QWidget:
    return _Scrolled(bench, "Sections", _sections)
