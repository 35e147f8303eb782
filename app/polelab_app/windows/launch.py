"""Starting the program's windows, with a plain message where they cannot start."""

import ctypes
import gc
import os
import signal
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from polelab.errors import DesignError

if TYPE_CHECKING:
    from polelab_app.windows.desk import Desk

# Qt aborts, rather than raises, when one of these is missing. The values are the Debian packages.
_LIBRARIES = {"libEGL.so.1": "libegl1", "libGL.so.1": "libgl1", "libxkbcommon.so.0": "libxkbcommon0"}
_X11_LIBRARIES = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def run_windows(start: Callable[["Desk"], object]) -> None:
    """Let `start` open a window, and run until the last one closes."""
    check_system(needs_display=True)
    # Nearly all that start-up makes is kept, so looking through it for garbage is time lost, now and later.
    gc.disable()
    from PySide6.QtCore import QEvent
    from PySide6.QtWidgets import QApplication

    from polelab_app.windows.desk import Desk
    from polelab_app.windows.mishaps import catch_mishaps

    existing = QApplication.instance()
    application = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    desk = Desk(application)
    start(desk)
    gc.freeze()
    # Python sees no signal while Qt waits. Unsaved work is already copied aside, so Ctrl+C may just end it.
    interrupt = signal.signal(signal.SIGINT, signal.SIG_DFL)
    with catch_mishaps(desk):
        application.exec()
    signal.signal(signal.SIGINT, interrupt)
    desk.close_all()
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def check_system(needs_display: bool) -> None:
    if sys.platform != "linux":
        return
    platform = os.environ.get("QT_QPA_PLATFORM") or (
        "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    )
    on_x11 = needs_display and platform == "xcb"
    if on_x11 and not os.environ.get("DISPLAY"):
        raise DesignError("display", "There is no display to open a window on. “polelab figure” needs none.")
    wanted = _LIBRARIES | (_X11_LIBRARIES if on_x11 else {})
    if missing := [package for library, package in wanted.items() if not _loads(library)]:
        raise DesignError(
            "system", f"Qt needs more libraries. On Debian or Ubuntu: sudo apt install {' '.join(missing)}"
        )


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
