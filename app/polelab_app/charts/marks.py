"""Painting each kind of mark inside a frame."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from pyqtgraph.functions import arrayToQPolygonF
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from polelab.arrays import Floats
from polelab_app.charts import strokes
from polelab_app.charts.axes import Axis
from polelab_app.charts.layout import Frame
from polelab_app.charts.model import Area, Caption, Line, Mark, Picture, Rule, Shading, Stems, Symbols
from polelab_app.charts.shading import paint_shading
from polelab_app.theme import Theme

# Pixels between samples, above which each gets a dot.
_ROOM_FOR_DOTS = 4.5


def caption_box(mark: Caption, frame: Frame, theme: Theme, gap: float = 3.0, bold: bool = False) -> QRectF:
    """From the baseline to the top of the capitals, kept inside the axes."""
    anchor, area, metrics = frame.pixel(mark.x, mark.y), frame.area, theme.metrics(mark.scale, bold)
    width, height = metrics.horizontalAdvance(mark.text), metrics.capHeight()
    left = anchor.x() - width / 2 + mark.towards[0] * (width / 2 + gap)
    base = anchor.y() + height / 2 - mark.towards[1] * (height / 2 + gap + 1)
    pushed = max(area.left() + 2 - left, left + width + 2 - area.right())
    if pushed > gap and mark.towards[1] == -1 and abs(mark.towards[0]) == 1:
        # Pushed back, it would lie across what it names, such as the unit circle. So it changes sides.
        left = anchor.x() - width / 2 - mark.towards[0] * (width / 2 + gap + height)
    left = min(max(left, area.left() + 2), area.right() - width - 2)
    return QRectF(left, min(max(base, area.top() + height + 3), area.bottom() - 3) - height, width, height)


@lru_cache(maxsize=8)
def _borders(axis: Axis, columns: int) -> Floats:
    """The values between columns of pixels, and one more column beyond each side."""
    inner = (np.geomspace if axis.log else np.linspace)(axis.low, axis.high, columns + 1)
    return np.concatenate([[-np.inf], inner, [np.inf]])


@dataclass(frozen=True)
class MarkPainter:
    """`quick` allows the short cuts that look the same on a screen."""

    painter: QPainter
    frame: Frame
    theme: Theme
    quick: bool

    def paint(self, *marks: Mark) -> None:
        self.painter.save()
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter.setClipRect(self.frame.area.toRect() if self.quick else self.frame.area)
        for mark in marks:
            getattr(self, f"_{type(mark).__name__.lower()}")(mark)
        self.painter.restore()

    def _line(self, mark: Line) -> None:
        x, y = self._visible(mark) if mark.rising else (mark.x, mark.y)
        dotted = mark.dots and len(x) * _ROOM_FOR_DOTS * self.theme.line < self.frame.area.width()
        if mark.rising and len(x) > 2 * self._columns():
            x, low, high, starts = self._envelope(x, y)
            falling = y[starts] > y[np.append(starts[1:], len(y)) - 1]
            x, y = np.repeat(x, 2), np.where(falling, [high, low], [low, high]).T.ravel()
        x, y = self.frame.across(x), self.frame.down(y)
        colour, width = self.theme.colour(mark.ink), mark.width * self.theme.line
        strokes.polyline(self.painter, x, y, colour, width, mark.dash, self.quick)
        if dotted:
            shown = ~np.isnan(y)
            strokes.symbols(
                self.painter, x[shown], y[shown], "dot", 2 * self.theme.line, 1, colour, self.quick
            )

    def _stems(self, mark: Stems) -> None:
        x, y = self._visible(mark)
        if (missing := np.isnan(y)).any():
            x, y = x[~missing], y[~missing]
        if not len(x):
            return
        colour, scale = self.theme.colour(mark.ink), self.theme.line
        spacing = self.frame.area.width() / (self.frame.x.high - self.frame.x.low)
        low, high, width = y, y, min(scale * (2 if spacing > 12 * scale else 1), max(spacing * 0.6, 1))
        if not self.quick:
            width = max(width, min(1.6 * scale, spacing * 0.5))
        if len(x) > self._columns():
            x, low, high, _ = self._envelope(x, y)
            width = 1.0 if self.quick else 1.3 * self.frame.area.width() / self._columns()
        x = self.frame.across(x)
        if self.quick:
            x, width = np.floor(x) + 0.5, max(round(width), 1)
        top, bottom = self.frame.down(np.maximum(high, 0)), self.frame.down(np.minimum(low, 0))
        strokes.bars(
            self.painter,
            x,
            top - 0.3 * (not self.quick),
            bottom + 0.3 * (1 + self.quick),
            width,
            colour,
            self.quick,
        )
        if spacing > _ROOM_FOR_DOTS * scale * 0.7:
            size = round(min(spacing * 0.3 + 0.5, 3.2 * scale), 1)
            strokes.symbols(self.painter, x, self.frame.down(y), "dot", size, 1, colour, self.quick)

    def _symbols(self, mark: Symbols) -> None:
        if not len(mark.x):
            return
        places = Counter(zip(mark.x.round(9).tolist(), mark.y.round(9).tolist(), strict=True))
        across, up = np.array(list(places)).T
        x, y, scale = self.frame.across(across), self.frame.down(up), self.theme.line**0.7
        shown = ~np.isnan(x + y)
        colour = self.theme.colour(mark.ink, mark.opacity)
        size, width = mark.size * scale, mark.width * scale
        strokes.symbols(self.painter, x[shown], y[shown], mark.shape, size, width, colour, self.quick)
        for (place_x, place_y), count in places.items() if mark.counted else ():
            if count > 1:
                # Towards the middle, clear of the labels around the unit circle. On the axis, ○ goes above.
                above = place_y < 0 if abs(place_y) > 0.3 else mark.shape == "ring"
                towards = (-1 if place_x > 0 else 1, 1 if above else -1)
                self._caption(
                    Caption(place_x, place_y, str(count), ink=mark.ink, towards=towards), size * 0.8, True
                )

    def _rule(self, mark: Rule) -> None:
        area = self.frame.area
        place = float(self.frame.across(mark.x or 0) if mark.y is None else self.frame.down(mark.y))
        place = np.floor(place) + 0.5 if self.quick else place
        self.painter.setPen(strokes.pen(self.theme.colour(mark.ink), self.theme.line, mark.dash))
        if mark.y is None:
            self.painter.drawLine(QLineF(place, area.top(), place, area.bottom()))
        else:
            self.painter.drawLine(QLineF(area.left(), place, area.right(), place))

    def _area(self, mark: Area) -> None:
        x, y = self.frame.across(mark.x), self.frame.down(mark.y)
        self.painter.save()
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, not self.quick)
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(self.theme.colour(mark.ink, mark.opacity))
        self.painter.drawPolygon(arrayToQPolygonF(x[~np.isnan(x + y)], y[~np.isnan(x + y)]))
        self.painter.restore()

    def _caption(self, mark: Caption, gap: float = 3.0, bold: bool = False) -> None:
        if self.frame.area.adjusted(-1, -1, 1, 1).contains(self.frame.pixel(mark.x, mark.y)):
            self.painter.setFont(self.theme.font(mark.scale, bold))
            self.painter.setPen(self.theme.colour(mark.ink))
            box = caption_box(mark, self.frame, self.theme, gap, bold)
            if mark.backed and not self.theme.transparent:
                self.painter.fillRect(box.adjusted(-1, -2, 1, 2), self.theme.colour("paper", 0.8))
            self.painter.drawText(box.bottomLeft(), mark.text)

    def _picture(self, mark: Picture) -> None:
        left, bottom, right, top = mark.extent
        pixels = np.ascontiguousarray(mark.pixels)
        image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_ARGB32)
        self.painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        self.painter.drawImage(
            QRectF(self.frame.pixel(left, top), self.frame.pixel(right, bottom)), image.copy()
        )

    def _shading(self, mark: Shading) -> None:
        paint_shading(self.painter, mark, self.frame, self.theme, self.quick)

    def _columns(self) -> float:
        return self.frame.area.width() * (1 if self.quick else 2)

    def _visible(self, mark: Line | Stems) -> tuple[Floats, Floats]:
        """The points in view, and one beyond each side."""
        first, last = np.searchsorted(mark.x, self.frame.x.span).tolist()
        part = slice(max(first - 1, 0), last + 1)
        return mark.x[part], mark.y[part]

    def _envelope(self, x: Floats, y: Floats) -> tuple[Floats, Floats, Floats, np.ndarray]:
        """For each column of pixels: its x, the least and greatest y, and the index of its first point."""
        starts = np.searchsorted(x, _borders(self.frame.x, int(self._columns())))
        starts = starts[:-1][starts[1:] > starts[:-1]]
        return x[starts], np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts), starts
