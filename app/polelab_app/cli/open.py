"""Open a design in its window."""

import argparse
from typing import TYPE_CHECKING

from polelab_app.cli.common import add_design_argument, design_from, design_path
from polelab_app.windows.launch import run_windows

if TYPE_CHECKING:
    from polelab_app.windows.desk import Desk


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_argument(parser)


def run(arguments: argparse.Namespace) -> None:
    design, path = design_from(arguments), design_path(arguments.design)

    def start(desk: "Desk") -> None:
        from polelab_app.features.files import files_of

        window = desk.open(design, path and path.absolute(), unsaved=bool(arguments.set and path))
        if path:
            files_of(window).remember(path)

    run_windows(start)
