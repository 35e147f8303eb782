"""Sharing a filter's roots and gain among biquads."""

import math
from dataclasses import dataclass

import numpy as np

from polelab.system.roots import Roots, halves

# Up to this many, sections go from the mildest to the sharpest, as textbooks list them.
_SHORT_CASCADE = 8
# A missing zero is a delay: a zero at infinity.
_DELAY = complex(math.inf)

Group = tuple[complex, ...]


@dataclass(frozen=True)
class Section:
    """One biquad: its roots, and its coefficients as (b0, b1, b2, 1, a1, a2)."""

    zeros: Roots
    poles: Roots
    row: tuple[float, ...]


def pair_into_sections(zeros: Roots, poles: Roots, gain: float) -> tuple[Section, ...]:
    """Give the sharpest poles their nearest zeros, and every section an equal share of the gain."""
    spare = [*zeros.entries, *[_DELAY] * (len(poles) - len(zeros))]
    pairs = [(_take_zeros(spare, group), group) for group in _pole_groups(poles)] or [((), ())]
    pairs.sort(key=lambda pair: max(map(abs, pair[1]), default=0))
    if len(pairs) > _SHORT_CASCADE:
        pairs = _interleaved(pairs)
    share = abs(gain) ** (1 / len(pairs))
    gains = [math.copysign(share, gain)] + [share] * (len(pairs) - 1)
    return tuple(_section(*pair, gain) for pair, gain in zip(pairs, gains, strict=True))


def _pole_groups(poles: Roots) -> list[Group]:
    """The poles of each section, in the order in which they choose zeros. A lone pole needs a real one."""
    reals = sorted((pole for pole in poles.entries if not pole.imag), key=abs)
    lone: list[Group] = [(reals.pop(0),)] if len(reals) % 2 else []
    groups: list[Group] = [(pole,) for pole in poles.entries if pole.imag]
    groups += zip(reals[1::2], reals[::2], strict=True)
    return lone + sorted(groups, key=lambda group: abs(1 - abs(group[0])))


def _take_zeros(spare: list[complex], poles: Group) -> Group:
    pole = poles[0]
    lone = len(poles) == 1 and not pole.imag
    candidates = [zero for zero in spare if not zero.imag] if lone else spare
    first = min(candidates, key=lambda zero: abs(zero - pole))
    spare.remove(first)
    if lone or first.imag:
        return (first,)
    # The far one, so that each section of a band-pass is a band-pass and none has a huge gain.
    second = max((zero for zero in spare if not zero.imag), key=lambda zero: abs(zero - pole))
    spare.remove(second)
    return first, second


def _interleaved(pairs: list[tuple[Group, Group]]) -> list[tuple[Group, Group]]:
    """Leja order: each section is far from those before it, so no part of the cascade has a towering gain."""
    places = np.array([poles[0] or (0 if zeros[0] == _DELAY else zeros[0]) for zeros, poles in pairs])
    apart = abs(places - places[:, None]) * abs(places - places.conj()[:, None])
    distances = np.log(apart + 1e-300)
    np.fill_diagonal(distances, -np.inf)
    order, score = [0], distances[0].copy()
    for _ in pairs[1:]:
        order.append(int(score.argmax()))
        score += distances[order[-1]]
    return [pairs[index] for index in order]


def _section(zeros: Group, poles: Group, gain: float) -> Section:
    finite = tuple(zero for zero in zeros if zero != _DELAY)
    numerator = [0.0] * (len(zeros) - len(finite)) + [gain * term + 0.0 for term in _quadratic(finite)]
    return Section(Roots(finite), Roots(poles), (*numerator[:3], *_quadratic(poles)))


def _quadratic(group: Group) -> tuple[float, float, float]:
    first, second, *_ = [*(half for root in group for half in halves(root)), 0j, 0j]
    return 1.0, -(first + second).real + 0.0, (first * second).real + 0.0
