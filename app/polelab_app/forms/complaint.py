"""The reason that a value was refused, shown under its field."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton

from polelab.errors import DesignError
from polelab.formats.notation import quantity
from polelab_app.controls import column, describe, named, plain_label


class Complaint(QFrame):
    def __init__(self, apply_remedy: Callable[[dict[str, Any]], None]) -> None:
        super().__init__()
        self.setProperty("role", "complaint")
        self._remedy: dict[str, Any] = {}
        self._text = plain_label(role="alarm", wrap=True)
        self._text.setObjectName("complaint")
        self._button = named(QPushButton(), "remedy")
        describe(self._button, "Apply the remedy", "Make the change that the message suggests.")
        self._button.clicked.connect(lambda: apply_remedy(self._remedy))
        layout = column(self, margin=6, spacing=4)
        layout.addWidget(self._text)
        layout.addWidget(self._button, alignment=Qt.AlignmentFlag.AlignLeft)
        self.hide()

    def show_error(self, label: str, error: DesignError) -> None:
        self._remedy = error.remedy
        self._text.setText(f"{label}: {error.message}")
        self._button.setVisible(bool(error.remedy))
        self._button.setText(", ".join(_offer(key, value) for key, value in error.remedy.items()))
        self.show()


def _offer(key: str, value: Any) -> str:
    return f"Sample at {quantity(value, 'Hz')}" if key == "sample_rate" else f"Set {key} to {value}"
