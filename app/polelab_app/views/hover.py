"""The read-out under the pointer, and the look of handles."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from polelab_app.charts.corners import handle_place
from polelab_app.charts.layout import Frame
from polelab_app.charts.model import Chart, Handle, Line, Stems
from polelab_app.charts.painting import paint_tag
from polelab_app.charts.strokes import pen
from polelab_app.theme import Theme

GRAB_PIXELS = 14.0


class Reading(NamedTuple):
    text: str
    place: QPointF
    ink: str = ""


def reading_at(chart: Chart, frame: Frame, pointer: QPointF) -> Reading | None:
    """The chart's own words for the point, or else the nearest curve's value at the pointer's x."""
    x, y = frame.values(pointer)
    if chart.probe:
        return Reading(chart.probe(x, y), pointer)
    readings = []
    for mark in reversed(chart.marks):
        if not (isinstance(mark, Stems) or (isinstance(mark, Line) and mark.rising)) or len(mark.x) < 2:
            continue
        after = min(max(int(np.searchsorted(mark.x, x)), 1), len(mark.x) - 1)
        if isinstance(mark, Stems) or mark.dots or not mark.x[0] <= x <= mark.x[-1]:
            index = after - int(x - mark.x[after - 1] < mark.x[after] - x)
            at, value = float(mark.x[index]), float(mark.y[index])
        else:
            at, value = x, float(np.interp(x, mark.x[after - 1 : after + 1], mark.y[after - 1 : after + 1]))
        if np.isfinite(value):
            text = f"{mark.label}\n{frame.x.written(at, 4)}:  {frame.y.written(value, 4)}".strip()
            readings.append(Reading(text, frame.pixel(at, value), mark.ink))
    return min(
        readings, key=lambda reading: round((reading.place - pointer).manhattanLength() / 2), default=None
    )


def paint_reading(painter: QPainter, reading: Reading, frame: Frame, theme: Theme) -> None:
    if reading.ink and frame.area.contains(reading.place):
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(theme.colour("paper"), 1.5))
        painter.setBrush(theme.colour(reading.ink))
        painter.drawEllipse(reading.place, 4.5, 4.5)
    lines = reading.text.split("\n")
    width = max(map(theme.metrics(0.92).horizontalAdvance, lines)) + theme.text
    height = (len(lines) * 1.2 + 0.4) * theme.text
    right = reading.place.x() + 14 + width < frame.area.right()
    above = reading.place.y() - 12 - height > frame.area.top()
    corner = reading.place + QPointF(14 + width if right else -14, -12 if above else 16 + height)
    paint_tag(painter, reading.text, corner, frame.area, theme, "text")


def handle_at(chart: Chart, frame: Frame, pointer: QPointF) -> Handle | None:
    def distance(handle: Handle) -> float:
        if handle.y is None:
            return 2 * abs(float(frame.across(handle.x)) - pointer.x())
        return QLineF(frame.pixel(handle.x, handle.y), pointer).length()

    nearest = min(chart.handles, key=distance, default=None)
    return nearest if nearest and distance(nearest) <= GRAB_PIXELS else None


def paint_handles(painter: QPainter, chart: Chart, frame: Frame, theme: Theme) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(theme.colour("paper"))
    for handle in chart.handles:
        place = handle_place(handle, frame)
        if handle.drawn and frame.area.adjusted(-1, -1, 1, 1).contains(place):
            painter.setPen(pen(theme.colour(handle.ink), 1.5))
            half = QPointF(3.5, 8) if handle.y is None else QPointF(4, 4)
            painter.drawRoundedRect(QRectF(place - half, place + half), 2, 2)
