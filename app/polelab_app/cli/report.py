"""Print a design's roots, coefficients, difference equation and response."""

import argparse
import json
from typing import Any

from polelab import report
from polelab.formats.notation import complex_number, exact, number, quantity
from polelab_app.cli.common import add_design_argument, design_from, emit


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_design_argument(parser)
    parser.add_argument("--json", action="store_true", help="print it as JSON")
    parser.add_argument(
        "--at", action="append", default=[], metavar="HZ", help="add the response here; repeatable"
    )


def run(arguments: argparse.Namespace) -> None:
    design = design_from(arguments)
    facts = report(design, at=arguments.at)
    emit(json.dumps(facts, allow_nan=False) if arguments.json else _as_text(design.name, facts))


def _as_text(name: str, facts: dict[str, Any]) -> str:
    blocks = {
        "Zeros": [complex_number(complex(*root), 10, pair=True) for root in facts["zeros"] if root[1] >= 0],
        "Poles": [complex_number(complex(*root), 10, pair=True) for root in facts["poles"] if root[1] >= 0],
        "Gain": [exact(facts["gain"])],
        "b (feed-forward)": [_row(facts["b"])],
        "a (feedback)": [_row(facts["a"])],
        "Sections (b0 b1 b2 1 a1 a2)": [_row(row) for row in facts["sos"]],
        "Difference equation": [facts["equation"]],
        "Impulse response": [" ".join(_figure(sample) for sample in facts["impulse"][:8]) + " …"],
        "Response": [
            f"{quantity(point['hz'], 'Hz', 9)}: magnitude {_figure(point['magnitude'])}, "
            f"phase {_figure(point['phase'])} rad, group delay {_figure(point['group_delay'])} samples"
            for point in facts["at"]
        ],
        "Notes": facts["notes"],
    }
    verdict = "stable" if facts["stable"] else "not stable"
    lines = [name, f"Order {facts['order']} at {quantity(facts['sample_rate'], 'Hz', 9)}, {verdict}"]
    for heading, rows in blocks.items():
        lines += ["", heading, *(f"  {row}" for row in rows)] if rows else []
    return "\n".join(lines)


def _row(values: list[float]) -> str:
    return " ".join(map(exact, values))


def _figure(value: float | None) -> str:
    return "undefined" if value is None else number(value, 7)
