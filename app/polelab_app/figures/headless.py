"""Starting enough of Qt to draw, with no display."""

import os
import sys

from polelab_app.windows.launch import check_system


def start_drawing() -> None:
    check_system(needs_display=False)
    from PySide6.QtGui import QGuiApplication

    if QGuiApplication.instance():
        return
    # A desktop's theme and input method would each go looking for the display.
    for name in ("QT_QPA_PLATFORM", "QT_QPA_PLATFORMTHEME", "QT_IM_MODULE"):
        os.environ.pop(name, None)
    # Elsewhere there is always a display to be had, and the offscreen platform finds no fonts.
    QGuiApplication(["polelab", "-platform", "offscreen"] if sys.platform == "linux" else ["polelab"])
