"""The examples: ordinary design files, in a numbered folder for each group."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import polelab_resources
from polelab.design.model import Design
from polelab.formats import design_file


def names() -> list[str]:
    return list(_paths())


def groups() -> dict[str, list[str]]:
    """The names under each heading, in teaching order."""
    grouped: dict[str, list[str]] = {}
    for name, path in _paths().items():
        grouped.setdefault(_unnumbered(path.parent.name).replace("-", " ").capitalize(), []).append(name)
    return grouped


def without_stale_words(before: Design, after: Design) -> Design:
    """An example's title and description go when it becomes another sort of filter. A user's own stay."""
    if not after.title or _sort(before) == _sort(after):
        return after
    words = {(example.title, example.description) for example in map(load, names())}
    return replace(after, title="", description="") if (after.title, after.description) in words else after


def _sort(design: Design) -> list[object]:
    spec = (design.origin or design).spec
    return [spec.kind, *(vars(spec).get(key) for key in ("circuit", "family", "band", "method", "transform"))]


def paths() -> list[Path]:
    return list(_paths().values())


def content(name: str) -> bytes:
    return _paths()[name].read_bytes()


@cache
def load(name: str) -> Design:
    return design_file.load(_paths()[name])


@cache
def _paths() -> dict[str, Path]:
    folder = Path(polelab_resources.__file__).parent / "presets"
    return {_unnumbered(path.stem): path for path in sorted(folder.glob("*/*.toml"))}


def _unnumbered(name: str) -> str:
    return name.partition("-")[2]
