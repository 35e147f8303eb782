"""Changing a choice that other values hang on, so that a form always lands on a design that works."""

from contextlib import suppress
from typing import Any

from polelab.design.editing import with_filter_of
from polelab.design.fields import Values, declared, defaults, written_values
from polelab.design.kinds import KINDS
from polelab.design.kinds.free_roots import FreeRoots
from polelab.design.kinds.requirements import rising_edges
from polelab.design.kinds.shared_fields import edge_count
from polelab.design.model import Design, merged, read_spec
from polelab.errors import DesignError

_STARTING_RATES = {"circuit": 20_000.0, "classic": 2000.0, "requirements": 2000.0, "analogue": 2.0}
_USUAL_RATE = 8000.0
_STARTING_PARTS = {"rc": {"r": 1000, "c": 1e-7}, "resonant": {"r": 2, "l": 1e-3, "c": 1e-6}}
_LONGEST_LIST = 8


def starter(kind: str) -> Design:
    """A working example of a kind."""
    rate = _STARTING_RATES.get(kind, _USUAL_RATE)
    return Design(rate, read_spec(_completed({"kind": kind}, {}), rate))


def converted(design: Design, kind: str, earlier: Design | None) -> Design:
    """A design of another kind: the same filter where that kind can say it, or else an earlier or a new one."""
    digital, resolved = design.filter, design.outcome.resolved
    if design.origin and design.origin.spec.kind == kind:
        return with_filter_of(design, design.origin)
    if resolved and resolved.kind == kind:
        return with_filter_of(design, Design(design.sample_rate, resolved))
    if kind == "roots":
        return with_filter_of(
            design, Design(design.sample_rate, FreeRoots(digital.zeros, digital.poles, digital.gain))
        )
    if kind == "coefficients" and digital.order:
        short = digital.order <= _LONGEST_LIST and not digital.direct_form_is_fragile
        lists = {"b": digital.b, "a": digital.a} if short else {"sos": digital.sos}
        return with_filter_of(
            design, Design(design.sample_rate, read_spec({"kind": kind, **lists}, design.sample_rate))
        )
    return with_filter_of(design, earlier or starter(kind))


def switched(design: Design, changes: Values, remembered: Values) -> Design:
    """Apply changes, fill in the keys that they bring into use, and drop those that they leave idle."""
    before = written_values(design.spec)
    table = merged({"kind": design.spec.kind, **before}, changes)
    if "band" in changes:
        table |= _edges_for(design, changes["band"])
    if table.get("transform") == "rotation" and {"band", "family", "method"} & set(changes):
        del table["transform"]

    def build(values: Values) -> Design:
        return design.changed(**dict.fromkeys(before) | _completed(values, remembered))

    if "circuit" in changes:
        with suppress(DesignError):
            return build(table)
        table |= _STARTING_PARTS["rc" if changes["circuit"].startswith("rc-") else "resonant"]
    return build(table)


def _completed(table: Values, remembered: Values) -> dict[str, Any]:
    spec = KINDS[table["kind"]]
    result, values = dict(table), defaults(spec)
    for key, field in declared(spec).items():
        if not field.when(values):
            result.pop(key, None)
        elif all(result.get(name) is None for name in (key, *field.rivals)):
            if key in remembered and not field.advanced:
                result[key] = remembered[key]
            elif field.example is not None and not any(rival in remembered for rival in field.rivals):
                result[key] = field.example
        if result.get(key) is not None:
            values[key] = result[key]
    return result


def _edges_for(design: Design, band: str) -> dict[str, list[float]]:
    values, count = vars(design.spec), edge_count(band)
    if "passband" in values:
        edges = sorted(values["passband"] + values["stopband"])
        if len(edges) < 2 * count:
            edges[:0] = [_tidy(edges[0] ** 2 / edges[1] / 2), _tidy(edges[0] / 2)]
        placed = list(zip(rising_edges(band), edges[-2 * count :], strict=True))
        return {key: [hz for (name, _), hz in placed if name == key] for key in ("passband", "stopband")}
    if len(values.get("cutoff", ())) in (0, count):
        return {}
    middle = sum(values["cutoff"]) / len(values["cutoff"])
    half_width = _tidy(min(middle, design.sample_rate / 2 - middle) / 3)
    return {"cutoff": [middle] if count == 1 else [middle - half_width, middle + half_width]}


def _tidy(hz: float) -> float:
    return float(f"{hz:.3g}")
