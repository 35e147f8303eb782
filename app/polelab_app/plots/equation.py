"""The difference equation and H(z), set in lines that break between terms."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from polelab.explain.equations import FRAGILE_NOTE, difference_terms, polynomial_terms, signed_terms
from polelab.formats.notation import subscript
from polelab.system.digital import DigitalFilter
from polelab_app.charts.strokes import pen
from polelab_app.plots.snapshot import Snapshot
from polelab_app.theme import Theme

_SIZE = 1.1
_LEADING = 1.6
# Digits are all as wide, so a term need not be measured again when only they change.
_ANY_DIGIT = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True)
class Statement:
    """A left side and the terms of the right, over those of `below` if it is a fraction."""

    left: str
    terms: tuple[str, ...]
    below: tuple[str, ...] = ()
    ink: str = "text"


def remark(text: str, ink: str = "muted") -> Statement:
    return Statement("", tuple(text.split()), ink=ink)


def whole_equation(digital: DigitalFilter) -> Statement:
    return Statement("y[n] =", tuple(signed_terms(difference_terms(digital.b, digital.a))))


def transfer_function(digital: DigitalFilter) -> Statement:
    above, below = (tuple(signed_terms(polynomial_terms(side))) for side in (digital.b, digital.a))
    return Statement("H(z) =", above, below if below != ("1",) else ())


def signal_names(count: int) -> list[str]:
    """The input, the signal between each section and the next, and the output."""
    return ["x", *(f"w{subscript(index)}" for index in range(1, count)), "y"]


def section_equations(digital: DigitalFilter, most: int | None = None) -> list[Statement]:
    names = signal_names(len(digital.sections))
    return [
        Statement(
            f"{result}[n] =",
            tuple(signed_terms(difference_terms(section.row[:3], section.row[3:], source, result))),
        )
        for section, source, result in zip(digital.sections[:most], names, names[1:], strict=False)
    ]


def equation(snapshot: Snapshot) -> "Equations":
    digital = snapshot.filter
    if digital.direct_form_is_fragile:
        return Equations((*section_equations(digital), remark(FRAGILE_NOTE)), grows=True)
    return Equations((whole_equation(digital), transfer_function(digital)), grows=True)


@dataclass(frozen=True)
class Equations:
    """If it `grows`, the type is sized to fill the rectangle; if not, what does not fit is left off."""

    statements: tuple[Statement, ...]
    grows: bool = False
    compact: bool = False

    def height_for(self, width: float, theme: Theme) -> float:
        return sum(self._heights(width, theme)) + theme.text * 0.4

    def lines_for(self, width: float, theme: Theme) -> int:
        theme = self._sized(theme)
        return sum(len(side) for one in self.statements for side in _broken(one, width - self.compact, theme))

    def paint(self, painter: QPainter, rect: QRectF, theme: Theme) -> None:
        painter.save()
        if self.compact:
            rect, theme = rect.adjusted(1, 2, 0, 0), self._sized(theme)
        if self.grows:
            scale = 1.6
            while scale > 0.1 and self.height_for(rect.width() / scale, theme) * scale > rect.height():
                scale *= 0.93
            painter.translate(
                rect.left(), rect.center().y() - self.height_for(rect.width() / scale, theme) * scale / 2
            )
            painter.scale(scale, scale)
            rect = QRectF(0, 0, rect.width() / scale, rect.height() / scale)
            painter.translate(max(rect.width() - self._widest(rect.width(), theme), 0) / 2, 0)
        painter.setFont(theme.font(_SIZE))
        tops = accumulate(self._heights(rect.width(), theme), initial=rect.top() + theme.text * 0.2)
        for statement, top in zip(self.statements, tops, strict=False):
            _paint(painter, statement, QRectF(rect.left(), top, rect.width(), rect.bottom() - top), theme)
        painter.restore()

    def _sized(self, theme: Theme) -> Theme:
        return replace(theme, text=round(theme.text * 0.9)) if self.compact else theme

    def _widest(self, width: float, theme: Theme) -> float:
        return theme.text * 0.7 + max(
            _indent(statement, theme) + theme.metrics(_SIZE).horizontalAdvance(line)
            for statement in self.statements
            for side in _broken(statement, width, theme)
            for line in side
        )

    def _heights(self, width: float, theme: Theme) -> list[float]:
        counts = [sum(map(len, _broken(statement, width, theme))) for statement in self.statements]
        gap = 0.5 if self.grows or any(statement.below for statement in self.statements) else 0
        return [(count * _LEADING + gap) * theme.text for count in counts]


def _indent(statement: Statement, theme: Theme) -> float:
    return theme.text * 0.7 + (
        theme.metrics(_SIZE).horizontalAdvance(f"{statement.left} ") if statement.left else 0
    )


@lru_cache(maxsize=1024)
def _advance(term: str, theme: Theme) -> float:
    return theme.metrics(_SIZE).horizontalAdvance(f" {term}")


@lru_cache(maxsize=64)
def _broken(statement: Statement, width: float, theme: Theme) -> tuple[list[str], list[str]]:
    """The lines above and below the fraction bar."""
    room = width - _indent(statement, theme) - theme.text * 1.7
    sides: tuple[list[str], list[str]] = ([], [])
    for lines, terms in zip(sides, (statement.terms, statement.below), strict=True):
        used = room
        for term in terms:
            length = _advance(term.translate(_ANY_DIGIT), theme)
            if lines and used + length <= room:
                lines[-1] += f" {term}"
                used += length
            else:
                lines.append(term)
                used = length
    return sides


def _paint(painter: QPainter, statement: Statement, rect: QRectF, theme: Theme) -> None:
    metrics, pitch = theme.metrics(_SIZE), _LEADING * theme.text
    above, below = _broken(statement, rect.width(), theme)
    lines = above + below
    fitting = int(rect.height() / pitch + 0.3)
    if fitting < 1:
        return
    if len(lines) > fitting:
        lines = [*lines[: fitting - 1], f"{lines[fitting - 1]} …"]
    left, base = rect.left() + _indent(statement, theme), rect.top() + (pitch + metrics.capHeight()) / 2
    bar = max(map(metrics.horizontalAdvance, lines)) if below else 0
    painter.setPen(pen(theme.colour(statement.ink), theme.line))
    for row, line in enumerate(lines):
        centring = (bar - metrics.horizontalAdvance(line)) / 2 if below else 0
        painter.drawText(QPointF(left + centring, base + row * pitch), line)
    if below:
        level = rect.top() + len(above) * pitch - 1
        painter.drawLine(QLineF(left, level, left + bar, level))
        base = level + metrics.xHeight() * 0.6
    painter.drawText(QPointF(rect.left() + theme.text * 0.7, base), statement.left)
