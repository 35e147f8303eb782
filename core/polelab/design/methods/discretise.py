"""Choosing among the ways from s to z."""

import cmath

import numpy as np

from polelab.design.methods.bilinear import bilinear, to_s, to_z
from polelab.design.methods.invariance import invariant
from polelab.design.methods.matched import matched
from polelab.system.analogue import AnalogueFilter
from polelab.system.digital import DigitalFilter
from polelab.system.survey import frequency_grid

METHODS = {
    "bilinear": "Bilinear",
    "impulse": "Impulse invariance",
    "step": "Step invariance",
    "ramp": "Ramp invariance",
    "matched": "Matched z",
}

_ALIASING_THAT_SHOWS = 0.01


def discretise(
    analogue: AnalogueFilter, sample_rate: float, method: str, half_sample: bool = False, scaled: bool = True
) -> DigitalFilter:
    if method == "bilinear":
        return bilinear(analogue, sample_rate)
    if method == "matched":
        return matched(analogue, sample_rate)
    return invariant(analogue, sample_rate, method, half_sample, scaled)


def z_of(s: complex, method: str, sample_rate: float) -> complex:
    """Where a method sends a pole, which is in rad/s."""
    return to_z(s, 2 * sample_rate) if method == "bilinear" else cmath.exp(s / sample_rate)


def s_of(z: complex, method: str, sample_rate: float) -> complex | None:
    """The analogue pole that a method sends to z, if there is one."""
    if method == "bilinear":
        return None if z == -1 else to_s(z, 2 * sample_rate)
    return cmath.log(z) * sample_rate if z.imag or z.real > 0 else None


def aliasing_notes(analogue: AnalogueFilter, digital: DigitalFilter, scaled: bool) -> tuple[str, ...]:
    """What a reader should know about an impulse-invariant filter."""
    if analogue.direct_term:
        return (
            "Aliasing: the analogue response does not fall at high frequencies, so its copies overlap. "
            "Impulse invariance does not suit such a filter; the bilinear transform does.",
        )
    hz = frequency_grid(digital, 0, digital.sample_rate / 2, 100)
    wanted = abs(analogue.response(hz))
    made = abs(digital.response(hz)) / (1 if scaled else digital.sample_rate)
    finite = np.isfinite(wanted) & np.isfinite(made)
    top = wanted[finite].max(initial=0)
    error = abs(made[finite] - wanted[finite]).max(initial=0)
    if not digital.stable or error <= _ALIASING_THAT_SHOWS * top or not top:
        return ()
    share = f"{100 * error / top:.3g}%"
    return (f"Aliasing changes the magnitude by up to {share} of its peak. A higher sample rate lessens it.",)
