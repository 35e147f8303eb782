"""Processor time for a frame of an edit, with the Steps panel hidden and shown. Run it on a display."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

sys.path.insert(0, str(Path(__file__).parents[1]))

from polelab_app.windows.desk import Desk
from support.user import User, settle
from support.worked_designs import classic, design

CASES = {
    "circuit": ({"kind": "circuit", "circuit": "rlc", "r": 20, "l": 0.05, "c": 4.7e-6}, "r"),
    "8 poles": (classic("elliptic", order=8), "cutoff"),
    "40 poles": (classic("chebyshev", order=40), "cutoff"),
    "80 poles": (classic("chebyshev", "bandpass", 40), "ripple"),
    "8 poles, step invariance": (classic(order=8, method="step"), "cutoff"),
}


def frame_ms(user, table, key):
    times = []
    for step in range(1, 31):
        start = time.process_time()
        user.window.bench.document.edit(user.design.changed(**{key: table[key] * (1 + step / 997)}), key)
        settle()
        times.append(time.process_time() - start)
    return 1000 * statistics.median(times)


def main():
    with tempfile.TemporaryDirectory() as state:
        desk = Desk(QApplication([]), Path(state))
        for name, (table, key) in CASES.items():
            user = User(desk.open(design(table)))
            user.window.bench.document.begin_gesture()
            hidden = frame_ms(user, table, key)
            user.click("Steps")
            user.find("steps").go_to(5)
            print(f"{name:26} hidden {hidden:5.1f} ms   shown {frame_ms(user, table, key):5.1f} ms")
            user.window.bench.document.end_gesture()
        desk.close_all()


if __name__ == "__main__":
    main()
