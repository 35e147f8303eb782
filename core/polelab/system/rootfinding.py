"""The roots of a real polynomial, to the last digit, with repeated ones recognised."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext
from itertools import accumulate

import numpy as np

from polelab.arrays import Complexes, Floats
from polelab.system.polishing import Polynomial, newton_steps, paired, polished
from polelab.system.roots import EPSILON, Roots, repeated

_ROUNDING = Decimal(8 * EPSILON)
_LONGEST_REFIT = 40


def find_roots(
    coefficients: Sequence[float | Decimal], *, rounded: bool = True, at_ends: bool = False
) -> Roots:
    """Solve a polynomial given in falling powers, whose first coefficient is not zero.

    Rounding scatters a repeated root on a ring. If the coefficients are `rounded`, such a ring is put
    back together; `at_ends` also looks at ±1, where numerators have their long stacks of zeros.
    Raises OverflowError if the roots are beyond the range of a double.
    """
    polynomial = [Decimal(term) for term in coefficients]
    digits = len(polynomial) if rounded else max(len(term.as_tuple().digits) for term in polynomial)
    with localcontext(prec=60 + digits):
        if not rounded:
            return _solved(polynomial, polished)
        roots = _solved(polynomial, _through_ends if at_ends else _with_rings)
        # Rounding must not decide whether an integrator is stable.
        ends = [end for end in (1, -1) if _multiplicity(polynomial, end)]
        return roots.mapped(lambda root: next((end for end in ends if abs(root - end) < 1e-9), root))


def _solved(polynomial: Polynomial, refine: Callable[[Polynomial, Complexes], Roots]) -> Roots:
    degree = max(place for place, term in enumerate(polynomial) if term)
    rest = polynomial[: degree + 1]
    return repeated(0, len(polynomial) - len(rest)) + (refine(rest, _estimates(rest)) if degree else Roots())


def _with_rings(polynomial: Polynomial, estimates: Complexes) -> Roots:
    return _gathered(polynomial, estimates) or polished(polynomial, estimates)


def _through_ends(polynomial: Polynomial, estimates: Complexes) -> Roots:
    """A long stack scatters too far to be seen as a ring. Division blurs the rest, so rings go first."""
    if gathered := _gathered(polynomial, estimates):
        return gathered
    stacks = Roots()
    for end in (1, -1):
        quotient = _without_stack(polynomial, end)
        stacks += repeated(end, len(polynomial) - len(quotient))
        polynomial = quotient
    return stacks + (_solved(polynomial, _with_rings) if stacks else polished(polynomial, estimates))


def _without_stack(polynomial: Polynomial, end: int) -> Polynomial:
    """Divide out the roots at ±1, unless a deep stop band there only looks like a stack of them."""
    count = _multiplicity(polynomial, end)
    quotient = polynomial
    for _ in range(count):
        quotient = _divided(quotient, end)[:-1]
    product = quotient
    for _ in range(count):
        shifts = zip([*product, Decimal(0)], [Decimal(0), *product], strict=True)
        product = [now - end * before for now, before in shifts]
    error = max(abs(given - made) for given, made in zip(polynomial, product, strict=True))
    return quotient if error <= _ROUNDING * len(polynomial) * max(map(abs, polynomial)) else polynomial


def _divided(polynomial: Polynomial, root: int) -> Polynomial:
    """The quotient by (x − root), followed by the remainder."""
    return list(accumulate(polynomial, lambda total, term: total * Decimal(root) + term))


def _multiplicity(polynomial: Polynomial, end: int) -> int:
    bound = [abs(term) for term in polynomial]
    for count in range(len(polynomial)):
        *polynomial, remainder = _divided(polynomial, end)
        *bound, limit = _divided(bound, 1)
        if abs(remainder) > _ROUNDING / 4 * limit:
            return count
    return 0


def _estimates(polynomial: Polynomial) -> Complexes:
    """Eigenvalues of the companion matrix, with the variable scaled so that no coefficient overflows."""
    ratio = abs(polynomial[-1] / polynomial[0])
    decades = (ratio.adjusted() + math.log10(ratio.scaleb(-ratio.adjusted()))) / (len(polynomial) - 1)
    if abs(decades) > 100:
        raise OverflowError("the roots are too large or too small")
    scale = Decimal(f"{10**decades:.3g}")
    scaled = [float(term / polynomial[0] / scale**power) for power, term in enumerate(polynomial)]
    if not max(map(abs, scaled)) < 1e150:
        raise OverflowError("the coefficients span too wide a range")
    return np.asarray(np.roots(scaled) * float(scale), dtype=complex)


def _gathered(polynomial: Polynomial, estimates: Complexes) -> Roots | None:
    """The roots with each ring replaced by its centre, provided that they multiply back to the polynomial."""
    # Rings that are near each other scatter more widely, so a second try allows for that.
    roots = _gathered_within(polynomial, estimates, wide=False)
    if roots is None and len(estimates) <= _LONGEST_REFIT:
        return _gathered_within(polynomial, estimates, wide=True)
    return roots


def _gathered_within(polynomial: Polynomial, estimates: Complexes, wide: bool) -> Roots | None:
    left, rings = estimates, []
    while len(left):
        left = left[np.argsort(abs(left - left[0]))]
        size = _ring_size(left, wide)
        rings.append((size, _ring_centre(polynomial, left[:size]) if size > 1 else left[0]))
        left = left[size:]
    if len(rings) == len(estimates):
        return None
    centres = np.array([centre for size, centre in rings for _ in range(size)])
    simple = np.array([size == 1 for size, _ in rings for _ in range(size)])
    centres[simple] -= newton_steps(polynomial, centres[simple])
    roots = paired(centres)
    bounds = Roots.of((-abs(roots.all)).tolist()).exact_polynomial()
    monic = [term / polynomial[0] for term in polynomial]
    largest = max(map(abs, monic))
    # A wide ring may be a narrow filter's own roots, so it has to fit more closely.
    rounding = _ROUNDING if wide else _ROUNDING * len(monic)
    slack = [rounding * min(bound, largest) for bound in bounds]
    for _ in range(6):
        terms = zip(monic, roots.exact_polynomial(), slack, strict=True)
        misfit = np.array([float((given - made) / room) if room else math.inf for given, made, room in terms])
        if abs(misfit).max() <= 1:
            return roots
        if len(roots) > _LONGEST_REFIT or not abs(misfit).max() < 1e12:
            break
        roots = _refitted(roots, misfit, np.array(slack, dtype=float))
    return None


def _refitted(roots: Roots, misfit: Floats, slack: Floats) -> Roots:
    """A least-squares step that keeps each root's count. Rounding moves a ring's neighbours too."""
    places, counts = roots.distinct
    with np.errstate(all="ignore"):
        others = [np.repeat(places, (counts - one).astype(int)) for one in np.eye(len(places))]
        slopes = -counts * np.array([np.atleast_1d(np.poly(rest)) for rest in others]).T / slack[1:, None]
    if not np.isfinite(slopes).all():
        return roots
    return paired(np.repeat(places + np.linalg.lstsq(slopes, misfit[1:])[0], counts.astype(int)))


def _ring_size(nearest: Complexes, wide: bool) -> int:
    """How many of these roots, in order of distance from the first, are one root scattered by rounding."""
    for size in range(min(len(nearest), 40), 1, -1):
        centre = nearest[:size].mean()
        radii = abs(nearest[:size] - centre)
        alone = size == len(nearest) or abs(nearest[size:] - centre).min() > 2 * radii.max()
        scatter = max(1e-11 ** (1 / size), min(1e-8 ** (1 / size), 0.01) if wide else 0)
        small = radii.max() <= 4 * abs(centre) * scatter
        # Two tight rings side by side are also evenly far from their middle, but they lie along a line.
        circular = size == 2 or abs(((nearest[:size] - centre) ** 2).sum()) < (radii**2).sum() / 2
        tiny = radii.max() <= 1e-7 * abs(centre)
        if alone and small and (tiny or (circular and radii.max() <= 3 * radii.min())):
            return size
    return 1


def _ring_centre(polynomial: Polynomial, ring: Complexes) -> complex:
    """A root repeated m times is a simple root of the (m − 1)th derivative."""
    degree, depth = len(polynomial) - 1, len(ring) - 1
    derivative = [term * math.comb(degree - index, depth) for index, term in enumerate(polynomial[:-depth])]
    centre = np.array([ring.mean()])
    for _ in range(3):
        centre -= newton_steps(derivative, centre)
    return complex(centre[0])
