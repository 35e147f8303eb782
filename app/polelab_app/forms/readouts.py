"""The figures under a form."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QWidget

from polelab.design.model import Design
from polelab.design.spec import Readout
from polelab.formats.notation import frequency, quantity
from polelab_app.bench import Bench
from polelab_app.controls import plain_label, tip


class Readouts(QWidget):
    """A second column appears where the digital filter's figure is not the circuit's."""

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self.setObjectName("readouts")
        self._bench = bench
        self._shown: object = None
        self._helps: list[str] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._cells: list[list[QLabel]] = []
        bench.follow(self, self._refresh)

    def _refresh(self) -> None:
        design = self._bench.design
        if (design.outcome, design.view.frequencies) == self._shown:
            return
        self._shown = design.outcome, design.view.frequencies
        readouts = design.spec.readouts(design.outcome)
        table = [(*_texts(readout, design), readout.help) for readout in readouts]
        compared = any(readout.digital is not None for readout in readouts)
        if compared:
            table.insert(
                0, ("", "Circuit", "Digital", "The digital filter's figure is shown where it differs.")
            )
        helps = [line[-1] for line in table]
        rearranged, self._helps = helps != self._helps, helps
        while len(self._cells) < len(table):
            self._add_line()
        for index, line in enumerate(self._cells):
            *texts, help = table[index] if index < len(table) else ("", "", "", "")
            for place, (cell, text) in enumerate(zip(line, texts, strict=True)):
                cell.setText(text)
                if rearranged:
                    cell.setToolTip(tip(help))
                    cell.setVisible(index < len(table) and (compared or place < 2))

    def _add_line(self) -> None:
        line = [plain_label(role="muted"), plain_label(), plain_label()]
        for place, cell in enumerate(line):
            if place:
                # A fixed share of the width, so that changing figures move nothing.
                cell.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                cell.setAlignment(Qt.AlignmentFlag.AlignRight)
            self._grid.addWidget(cell, len(self._cells), place)
        self._cells.append(line)


def _texts(readout: Readout, design: Design) -> tuple[str, str, str]:
    def written(value: float | str) -> str:
        if isinstance(value, str):
            return value
        if math.isnan(value):
            return "none"
        if readout.unit == "Hz":
            return frequency(value, design.sample_rate, design.view.frequencies)
        return quantity(value, readout.unit)

    first = written(readout.value)
    second = "" if readout.digital is None else written(readout.digital)
    return readout.label, first, "same" if second == first else second
