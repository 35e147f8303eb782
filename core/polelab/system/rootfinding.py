"""The roots of a real polynomial, to the last digit, with repeated ones recognised."""

import math
from collections.abc import Sequence
from decimal import Decimal, localcontext
from itertools import accumulate

import numpy as np

from polelab.arrays import Complexes
from polelab.system.roots import EPSILON, Roots, repeated

Polynomial = list[Decimal]

_ROUNDING = Decimal(8 * EPSILON)
_MOST_STEPS = 80


def find_roots(
    coefficients: Sequence[float | Decimal], *, rounded: bool = True, at_ends: bool = False
) -> Roots:
    """Solve a polynomial given in falling powers, whose first coefficient is not zero.

    Rounding scatters a repeated root on a ring. If the coefficients are `rounded`, such a ring is put
    back together; `at_ends` looks first at ±1, where numerators have their long stacks of zeros.
    Raises OverflowError if the roots are beyond the range of a double.
    """
    polynomial = [Decimal(term) for term in coefficients]
    found = Roots()
    while len(polynomial) > 1 and not polynomial[-1]:
        polynomial.pop()
        found += repeated(0, 1)
    with localcontext(prec=60 + len(polynomial) * (1 if rounded else 4)):
        for end, count in [(end, _multiplicity(polynomial, end)) for end in (1, -1) if at_ends]:
            for _ in range(min(count, len(polynomial) - 1)):
                polynomial = _divided(polynomial, end)[:-1]
                found += repeated(end, 1)
        if len(polynomial) == 1:
            return found
        estimates = _estimates(polynomial)
        gathered = _gathered(polynomial, estimates) if rounded else None
        return found + (gathered or _polished(polynomial, estimates))


def _divided(polynomial: Polynomial, root: int) -> Polynomial:
    """The quotient by (x − root), followed by the remainder."""
    return list(accumulate(polynomial, lambda total, term: total * Decimal(root) + term))


def _multiplicity(polynomial: Polynomial, end: int) -> int:
    bound = [abs(term) for term in polynomial]
    for count in range(len(polynomial)):
        *polynomial, remainder = _divided(polynomial, end)
        *bound, limit = _divided(bound, 1)
        if abs(remainder) > _ROUNDING * limit:
            return count
    return 0


def _estimates(polynomial: Polynomial) -> Complexes:
    """Eigenvalues of the companion matrix, with the variable scaled so that no coefficient overflows."""
    degree = len(polynomial) - 1
    exponent = round((polynomial[-1].adjusted() - polynomial[0].adjusted()) / degree)
    scaled = [
        float((term / polynomial[0]).scaleb(-exponent * power)) for power, term in enumerate(polynomial)
    ]
    if not max(map(abs, scaled)) < 1e150 or abs(exponent) > 100:
        raise OverflowError("the coefficients span too wide a range")
    return np.asarray(np.roots(scaled) * 10.0**exponent, dtype=complex)


def _newton_steps(polynomial: Polynomial, points: Complexes) -> Complexes:
    """p/p′ at each point, in enough digits that the cancellation near a root does no harm."""
    steps = []
    for point in points.tolist():
        x, y = +Decimal(point.real), +Decimal(point.imag)
        real = imaginary = slope_real = slope_imaginary = Decimal(0)
        for term in polynomial:
            slope_real, slope_imaginary = (
                slope_real * x - slope_imaginary * y + real,
                slope_real * y + slope_imaginary * x + imaginary,
            )
            real, imaginary = real * x - imaginary * y + term, real * y + imaginary * x
        size = slope_real**2 + slope_imaginary**2 or Decimal("Infinity")
        along = (real * slope_real + imaginary * slope_imaginary) / size
        steps.append(complex(along, (imaginary * slope_real - real * slope_imaginary) / size))
    return np.array(steps, dtype=complex)


def _polished(polynomial: Polynomial, estimates: Complexes) -> Roots:
    """Aberth's iteration. The start is lopsided, so that a false pair can part into two real roots."""
    spin = np.exp(1j * np.arange(1, len(estimates) + 1))
    roots = estimates + 1e-9 * spin * np.where(estimates == 0, 1e-30, abs(estimates))
    moving = np.arange(len(roots))
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            newton = _newton_steps(polynomial, roots[moving])
            gaps = roots[moving, None] - roots
            steps = newton / (1 - newton * np.where(gaps == 0, 0, 1 / gaps).sum(axis=1))
            roots[moving] -= np.where(np.isfinite(steps), steps, 0)
            moving = moving[abs(steps) > 2 * EPSILON * abs(roots[moving])]
            if not len(moving):
                break
    polished = _upper_half(roots)
    return polished if len(polished) == len(roots) else _upper_half(estimates, dust=0)


def _upper_half(roots: Complexes, dust: float = 1e-14) -> Roots:
    real = np.where(abs(roots.real) <= dust * 1e-6 * abs(roots), 0, roots.real)
    imaginary = np.where(abs(roots.imag) <= dust * abs(roots), 0, roots.imag)
    return Roots.of((real + 1j * imaginary)[imaginary >= 0].tolist())


def _gathered(polynomial: Polynomial, estimates: Complexes) -> Roots | None:
    """The roots with each ring replaced by its centre, provided that they multiply back to the polynomial."""
    left, rings = estimates, []
    while len(left):
        left = left[np.argsort(abs(left - left[0]))]
        size = _ring_size(left)
        rings.append((size, _ring_centre(polynomial, left[:size]) if size > 1 else left[0]))
        left = left[size:]
    if len(rings) == len(estimates):
        return None
    centres = np.array([centre for size, centre in rings for _ in range(size)])
    simple = np.array([size == 1 for size, _ in rings for _ in range(size)])
    centres[simple] -= _newton_steps(polynomial, centres[simple])
    roots = _upper_half(centres)
    if len(roots) != len(estimates):
        return None
    bounds = Roots.of((-abs(roots.all)).tolist()).exact_polynomial()
    largest = max(map(abs, polynomial)) / abs(polynomial[0])
    terms = zip(polynomial, roots.exact_polynomial(), bounds, strict=True)
    slack = _ROUNDING * len(polynomial)
    fits = all(
        abs(given / polynomial[0] - made) <= slack * min(bound, largest) for given, made, bound in terms
    )
    return roots if fits else None


def _ring_size(nearest: Complexes) -> int:
    """How many of these roots, in order of distance from the first, are one root scattered by rounding."""
    for size in range(min(len(nearest), 40), 1, -1):
        centre = nearest[:size].mean()
        radii = abs(nearest[:size] - centre)
        alone = size == len(nearest) or abs(nearest[size:] - centre).min() > 2 * radii.max()
        small = radii.max() <= 4 * abs(centre) * 1e-11 ** (1 / size)
        if alone and small and radii.max() <= 3 * radii.min() + 1e-7 * abs(centre):
            return size
    return 1


def _ring_centre(polynomial: Polynomial, ring: Complexes) -> complex:
    """A root repeated m times is a simple root of the (m − 1)th derivative."""
    degree, depth = len(polynomial) - 1, len(ring) - 1
    derivative = [term * math.comb(degree - index, depth) for index, term in enumerate(polynomial[:-depth])]
    centre = np.array([ring.mean()])
    for _ in range(3):
        centre -= _newton_steps(derivative, centre)
    return complex(centre[0])
