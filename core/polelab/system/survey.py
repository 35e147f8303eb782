"""Finding the features of a magnitude response: where to look, its peak, and its −3 dB points."""

import math

import numpy as np

from polelab.arrays import Floats
from polelab.system.circle import TOUCHING
from polelab.system.digital import DigitalFilter

HALF_POWER_DB = -10 * math.log10(2)

# Around a root's angle, in units of its distance from the circle.
_CLOSE = np.array([0.25, 0.55, 1, 1.7, 3, 6, 14, 40, 150])
_SPARSE = np.array([0.5, 1.2, 3.5])


def frequency_grid(
    digital: DigitalFilter, low: float, high: float, count: int = 400, logarithmic: bool = False
) -> Floats:
    """Rising frequencies: an even spread, and more around each root, where an even one misses the detail."""
    even = np.geomspace(low, high, count) if logarithmic else np.linspace(low, high, count)
    roots = np.array(list({*digital.zeros.entries, *digital.poles.entries}), dtype=complex)
    to_hz = digital.sample_rate / math.tau
    centres, widths = np.angle(roots) * to_hz, abs(1 - abs(roots)) * to_hz
    spacing = np.interp(centres, even[1:], np.diff(even))
    sharp = widths < 4 * spacing
    widths = np.maximum(widths, spacing / 200 * (widths < TOUCHING * to_hz))
    side = _CLOSE if np.count_nonzero(sharp) <= 16 else _SPARSE
    near = (centres[sharp, None] + widths[sharp, None] * np.concatenate([-side, [0], side])).ravel()
    return np.sort(np.append(even, near[(near > low) & (near < high)]))


def extreme(digital: DigitalFilter, low: float, high: float, sign: int = 1) -> tuple[float, float]:
    """The frequency and level in dB of the highest point in a band, or with `sign` −1 the lowest."""
    hz = frequency_grid(digital, low, high, 200)
    best = (low, -math.inf)
    for _ in range(2):
        levels = np.fmax(sign * digital.decibels(hz), -np.inf)
        top = int(levels.argmax())
        if levels[top] >= best[1]:
            best = (float(hz[top]), float(levels[top]))
        hz = np.linspace(hz[max(top - 2, 0)], hz[min(top + 2, len(hz) - 1)], 401)
    return best[0], sign * best[1]


def peak(digital: DigitalFilter) -> tuple[float, float]:
    return extreme(digital, 0, digital.sample_rate / 2)


def normalised(digital: DigitalFilter) -> DigitalFilter:
    """The same roots with a peak gain of 1. A pole on the circle has no finite peak, and changes nothing."""
    level = peak(digital.with_gain(1.0))[1]
    if not abs(level) < 5000 or np.any(abs(abs(digital.poles.all) - 1) < TOUCHING):
        return digital
    return digital.with_gain(math.copysign(10 ** (-level / 20), digital.gain))


def crossings(digital: DigitalFilter, level_db: float) -> list[float]:
    """The frequencies at which the magnitude passes through a level."""
    hz = frequency_grid(digital, 0, digital.sample_rate / 2, 64)
    above = digital.decibels(hz) > level_db
    starts = np.flatnonzero(above[:-1] != above[1:])
    low, high = hz[starts], hz[starts + 1]
    rows = np.arange(len(starts))
    for _ in range(4):
        fine = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, 65)
        changed = np.maximum(((digital.decibels(fine) > level_db) != above[starts, None]).argmax(axis=1), 1)
        low, high = fine[rows, changed - 1], fine[rows, changed]
    return [float(middle) for middle in (low + high) / 2]


def bandwidth(digital: DigitalFilter, centre: float, reference_db: float) -> float | None:
    """The width between the half-power points on either side of `centre`, if there are both."""
    points = crossings(digital, reference_db + HALF_POWER_DB)
    below, above = [hz for hz in points if hz < centre], [hz for hz in points if hz > centre]
    return above[0] - below[-1] if below and above else None
