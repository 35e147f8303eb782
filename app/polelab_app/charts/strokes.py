"""Lines, bars and symbols in pixels: true paths in a figure, and the quickest equivalent on screen."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
from pyqtgraph.functions import arrayToQPolygonF
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPaintEngine, QPainter, QPen, QPolygonF

from polelab.arrays import Floats
from polelab_app.charts.model import Dash, Shape

_DASHES: dict[Dash, list[float]] = {
    "solid": [],
    "dash": [6, 4],
    "dot": [1.5, 3],
    "dashdot": [8, 3, 2, 3],
    "longdash": [13, 4],
    "dashdotdot": [8, 2.5, 1.5, 2.5, 1.5, 2.5],
}
# A line this long, in pixels, is a dense zigzag, in which width and smoothing show no more and cost much.
_ZIGZAG = 5000
_PIECE = 6
# On screen a symbol is a ready-made picture, of which there is one for each of this many parts of a pixel.
_PHASES = 4


def pen(colour: QColor, width: float, dash: Dash = "solid") -> QPen:
    made = QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
    if dash != "solid":
        made.setDashPattern([length * max(width / 1.5, 1) / width for length in _DASHES[dash]])
    return made


def polyline(
    painter: QPainter, x: Floats, y: Floats, colour: QColor, width: float, dash: Dash, quick: bool
) -> None:
    """Qt strokes wide smooth lines very slowly, so the `quick` way is a bundle of hairlines."""
    gaps = np.flatnonzero(np.isnan(x + y)).tolist()
    runs = [slice(start + 1, end) for start, end in pairwise([-1, *gaps, len(x)]) if end - start > 2]
    polygons = [arrayToQPolygonF(x[run], y[run]) for run in runs]
    painter.save()
    offsets: tuple[QPointF, ...] = (QPointF(),)
    if quick:
        ratio = painter.device().devicePixelRatioF()
        length = sum(float(abs(np.diff(y[run])).sum()) for run in runs)
        hairline = QPen(colour, 0)
        if dash != "solid":
            hairline.setDashPattern([length * ratio * max(width / 1.5, 1) for length in _DASHES[dash]])
        painter.setPen(hairline)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, length < 3 * _ZIGZAG)
        offsets = _bundle(width * ratio, ratio) if length < _ZIGZAG else offsets
    else:
        painter.setPen(pen(colour, width, dash))
        raster = painter.paintEngine().type() == QPaintEngine.Type.Raster
        if raster and dash == "solid" and np.nansum(abs(np.diff(y))) > _ZIGZAG:
            # The time to fill one outline grows with the square of its crossings, so it goes in pieces.
            polygons = [
                QPolygonF(polygon.mid(start, _PIECE + 2))
                for polygon in polygons
                for start in range(0, len(polygon) - 1, _PIECE)
            ]
    for offset in offsets:
        painter.translate(offset)
        for polygon in polygons:
            painter.drawPolyline(polygon)
        painter.translate(-offset)
    painter.restore()


def bars(
    painter: QPainter, x: Floats, top: Floats, bottom: Floats, width: float, colour: QColor, quick: bool
) -> None:
    rectangles = PrimitiveArray(QRectF, 4)
    rectangles.resize(len(x))
    table = rectangles.ndarray()
    table[:, 0], table[:, 1], table[:, 2], table[:, 3] = x - width / 2, top, width, bottom - top
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not quick)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawRects(*rectangles.drawargs())
    painter.restore()


def symbols(
    painter: QPainter,
    x: Floats,
    y: Floats,
    shape: Shape,
    size: float,
    width: float,
    colour: QColor,
    quick: bool,
) -> None:
    points = list(zip(x.tolist(), y.tolist(), strict=True))
    if quick:
        ratio, rgba = painter.device().devicePixelRatioF(), colour.rgba()
        half = math.ceil((size + width) * ratio) + 1
        for across, down in points:
            (left, right_by), (top, down_by) = (
                divmod(round(at * ratio * _PHASES), _PHASES) for at in (across, down)
            )
            stamp = _stamp(shape, size, width, rgba, ratio, half, right_by, down_by)
            painter.drawImage(QPointF((left - half) / ratio, (top - half) / ratio), stamp)
        return
    painter.save()
    painter.setPen(Qt.PenStyle.NoPen if shape in ("dot", "square") else pen(colour, width))
    painter.setBrush(colour if shape in ("dot", "square") else Qt.BrushStyle.NoBrush)
    for across, down in points:
        if shape == "cross":
            painter.drawLine(QLineF(across - size, down - size, across + size, down + size))
            painter.drawLine(QLineF(across - size, down + size, across + size, down - size))
        elif shape == "square":
            painter.drawRect(QRectF(across - size, down - size, 2 * size, 2 * size))
        else:
            painter.drawEllipse(QPointF(across, down), size, size)
    painter.restore()


@lru_cache(maxsize=512)
def _stamp(
    shape: Shape, size: float, width: float, rgba: int, ratio: float, half: int, right_by: int, down_by: int
) -> QImage:
    image = QImage(2 * half + 1, 2 * half + 1, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    x, y = (np.array([(half + phase / _PHASES) / ratio]) for phase in (right_by, down_by))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        symbols(painter, x, y, shape, size, width, QColor.fromRgba(rgba), quick=False)
    return image


@lru_cache(maxsize=32)
def _bundle(device_width: float, ratio: float) -> tuple[QPointF, ...]:
    radius = (device_width - 1) / 2
    if radius < 0.1:
        return (QPointF(),)
    count = 3 if radius < 0.6 else math.ceil(5 * radius) + 2
    turns = [math.tau * (index + 0.125) / count for index in range(count)]
    ring = tuple(QPointF(math.cos(turn), math.sin(turn)) * (radius / ratio) for turn in turns)
    return ring if radius < 0.6 else ring + _bundle(max(device_width - 2, 1), ratio)
