"""The floor: three bare pyqtgraph plots that are handed ready-made data, drawn in the cheapest usual way."""

import json
import time

import numpy as np
import pyqtgraph as pg
from polelab_window import Paints, megabytes, pause
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

application = QApplication([])
pg.setConfigOptions(antialias=True, background="w")
window, plots = QWidget(), [pg.PlotWidget() for _ in range(3)]
grid = QGridLayout(window)
for plot, place in zip(plots, [(0, 0, 2, 1), (0, 1), (1, 1)], strict=True):
    grid.addWidget(plot, *place)
n, turn = np.arange(1024.0), np.linspace(0, np.pi, 512)
plots[0].plot(np.cos(2 * turn), np.sin(2 * turn), pen="k")
roots = plots[0].plot(pen=None, symbol="x")
magnitude, stems = plots[1].plot(pen="b"), plots[2].plot(pen="b", connect="pairs")
for plot, x, y in zip(
    plots, [(-1.2, 1.2), (0, np.pi), (0, 1024)], [(-1.2, 1.2), (-20, 60), (-1, 1)], strict=True
):
    plot.setRange(xRange=x, yRange=y)
window.resize(1366, 738)
paints = Paints([plot.viewport() for plot in plots])
window.show()
paints.wait()
figures = {"drawn_at": time.time(), "megabytes": megabytes(), "times": []}
for step in range(220):
    pole = 0.999 * np.exp(1j * (1.1 + 0.5 * np.sin(step / 17)))
    poles = pole * np.array([1, 0.8, 0.6, 0.4])
    levels = -20 * np.log10(abs(np.exp(1j * turn) - pole))
    tips = np.column_stack([0 * n, (pole**n).real]).ravel()
    paints.painted.clear()
    began = time.perf_counter()
    roots.setData(np.tile(poles.real, 2), np.append(poles.imag, -poles.imag))
    magnitude.setData(turn, levels)
    stems.setData(np.repeat(n, 2), tips)
    paints.wait()
    figures["times"] += [1000 * (time.perf_counter() - began)] * (step >= 20)
    pause(0.004)
print(json.dumps(figures))
