"""Time pyfda from a pole edit to its one redrawn plot. It runs in pyfda's own environment."""

import json
import os
import sys
import time
from pathlib import Path

import numpy as np
from PyQt5.QtWidgets import QApplication
from scipy import signal


def settle():
    for _ in range(3):
        QApplication.processEvents()


def run_scenario():
    settle()
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    figures = {"drawn_at": time.time(), "megabytes": pages * os.sysconf("SC_PAGE_SIZE") / 2**20, "times": []}
    editor = next(widget for widget in QApplication.allWidgets() if type(widget).__name__ == "Input_PZ")
    zeros, poles, gain = signal.butter(8, 0.3, output="zpk")
    for step in range(13):
        poles[0] = 0.999 * np.exp(1j * (1.1 + 0.02 * step))
        poles[-1] = poles[0].conjugate()
        editor.zpk = np.array([zeros, poles, gain * np.eye(1, 8)[0]])
        began = time.perf_counter()
        editor._save_entries()
        settle()
        figures["times"] += [1000 * (time.perf_counter() - began)] * (step >= 3)
    # pyfda takes standard output for its own log.
    print(json.dumps(figures), file=sys.__stdout__, flush=True)
    os._exit(0)


QApplication.exec_ = staticmethod(run_scenario)
from pyfda.pyfdax import main  # noqa: E402

main()
