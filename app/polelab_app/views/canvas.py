"""A pyqtgraph widget that shows a Chart or a Drawing, repainting as little as it can."""

import math
from dataclasses import replace
from itertools import takewhile

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView

from polelab_app.charts.layout import Frame
from polelab_app.charts.marks import MarkPainter
from polelab_app.charts.model import Chart, Drawing, Line, Mark, Stems
from polelab_app.charts.painting import from_the_bottom, note_corner, paint_frame, paint_legend, paint_note
from polelab_app.theme import Theme


class Canvas(pg.PlotWidget):  # type: ignore[misc]
    """pyqtgraph holds the curves and the mapping, for scripts; the charts' painter draws, as in figures."""

    def __init__(self, theme: Theme) -> None:
        super().__init__(background=None, enableMenu=False)
        self.theme = theme
        self.chart: Chart | None = None
        self.frame: Frame | None = None
        self.drawing: Drawing | None = None
        self.message = ""
        self._note_corner: QPointF | None = None
        self._marks: list[Mark] = []
        # The lowest marks, such as a ghost, often stay the same through a drag, and then join the backdrop.
        self._steady: list[Mark] = []
        self._underlay: list[Mark] = []
        self._curves: list[_Curve] = []
        self._backdrop: tuple[object, QImage] = (None, QImage())
        for side in ("left", "bottom"):
            self.plotItem.hideAxis(side)
        self.scene().setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.plotItem.hideButtons()
        self.plotItem.layout.removeItem(self.plotItem.vb)
        self.plotItem.vb.disableAutoRange()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.NoViewportUpdate)
        self.setAcceptDrops(False)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_chart(self, chart: Chart, frame: Frame) -> None:
        # A drag keeps its frame, and then the note stays where it is.
        if chart.note and not (frame is self.frame and self.chart and self.chart.note):
            self._note_corner = note_corner(chart, frame, self.theme)
        if frame != self.frame:
            self._map(frame)
        earlier = self._marks if frame is self.frame and not self._underlay else []
        self.chart, self.frame, self.drawing, self.message = chart, frame, None, ""
        self._marks = from_the_bottom(chart)
        steady = sum(1 for _ in takewhile(bool, map(_alike, self._marks, earlier)))
        self._marks[:steady] = self._steady = earlier[:steady]
        self._hold([mark for mark in chart.marks if isinstance(mark, Line | Stems)])

    def show_instead(self, drawing: Drawing | None, message: str = "") -> None:
        self.chart, self.frame, self.drawing, self.message = None, None, drawing, message
        self._hold([])

    def set_underlay(self, marks: list[Mark]) -> None:
        """Marks behind the chart that change at a pace of their own, and are no part of a figure."""
        self._underlay, self._steady = marks, []
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        """The scene has nothing to draw, and Qt's walk through it has crashed after long use."""
        whole = QRectF(self.viewport().rect())
        with QPainter(self.viewport()) as painter:
            self.drawBackground(painter, whole)
            self.drawForeground(painter, whole)

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        if self.chart and self.frame:
            painter.drawImage(0, 0, self._backdrop_for(self.chart, self.frame))
            self._paint_marks(painter, *self._underlay, *self._marks[len(self._steady) :])
            return
        painter.fillRect(rect, self.theme.colour("paper"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self.drawing:
            self.drawing.paint(painter, rect.adjusted(4, 4, -4, -4), self.theme)
        painter.setFont(self.theme.font())
        painter.setPen(self.theme.colour("muted"))
        centred = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
        painter.drawText(rect.adjusted(20, 0, -20, 0), centred, self.message)

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        if self.chart and self.frame:
            paint_note(painter, self.chart, self.frame, self.theme, self._note_corner)

    def _paint_marks(self, painter: QPainter, *marks: Mark) -> None:
        if self.frame and marks:
            MarkPainter(painter, self.frame, self.theme, quick=True).paint(*marks)

    def _backdrop_for(self, chart: Chart, frame: Frame) -> QImage:
        ratio = self.devicePixelRatioF()
        if self._underlay:
            chart = replace(chart, marks=[*self._underlay, *chart.marks])
        legend = [
            (type(mark), mark.label, vars(mark).get("ink"), vars(mark).get("dash"))
            for mark in chart.marks
            if mark.label
        ]
        key = (frame, self.theme, chart.backdrop, ratio, legend, self._steady)
        if key != self._backdrop[0]:
            size = frame.outer.size() * ratio
            image = QImage(math.ceil(size.width()), math.ceil(size.height()), QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(ratio)
            image.fill(self.theme.colour("paper"))
            with QPainter(image) as painter:
                paint_frame(painter, chart, frame, self.theme, crisp=True)
                paint_legend(painter, chart, frame, self.theme)
                self._paint_marks(painter, *self._steady)
            self._backdrop = (key, image)
        return self._backdrop[1]

    def _map(self, frame: Frame) -> None:
        x, y = (np.log10(axis.span) if axis.log else axis.span for axis in (frame.x, frame.y))
        self.plotItem.vb.setGeometry(frame.area)
        self.plotItem.vb.setRange(xRange=tuple(x), yRange=tuple(y), padding=0)

    def _hold(self, marks: list[Line | Stems]) -> None:
        while len(self._curves) < len(marks):
            self._curves.append(_Curve())
            self.plotItem.addItem(self._curves[-1], ignoreBounds=True)
        for index, curve in enumerate(self._curves):
            curve.hold(marks[index] if index < len(marks) else None)
        self.viewport().update()


def _alike(mark: Mark, other: Mark) -> bool:
    pairs = zip(vars(mark).values(), vars(other).values(), strict=True)
    return type(mark) is type(other) and all(
        np.array_equal(one, two) if isinstance(one, np.ndarray) else one == two for one, two in pairs
    )


class _Curve(pg.PlotCurveItem):  # type: ignore[misc]
    """Where a script finds a curve's numbers. It is handed each new mark."""

    def hold(self, mark: Line | Stems | None) -> None:
        self.xData, self.yData = (mark.x, mark.y) if mark else (np.empty(0), np.empty(0))
        self.opts["name"] = mark.label if mark else None

    def boundingRect(self) -> QRectF:
        return QRectF()

    def paint(self, painter: QPainter, *options: object) -> None:
        """The canvas has drawn it."""
