"""Numbers and polynomials in LaTeX."""

import math
from collections.abc import Iterable, Sequence, Sized
from decimal import Decimal

# A Decimal holds an analogue gain, which can be beyond a double.
Number = complex | Decimal

DIGITS = 6
_DUST = 1e-13


def number(value: Number, pair: bool = False) -> str:
    """With `pair`, a complex number stands for its conjugate too."""
    if isinstance(value, Decimal):
        return _real(value)
    size = abs(value)
    if abs(value.imag) <= _DUST * size or not math.isfinite(size):
        return _real(value.real)
    sign = r"\pm" if pair else "-" if value.imag < 0 else "+"
    imaginary = f"j{_real(abs(value.imag))}"
    if abs(value.real) <= _DUST * size:
        return f"{sign} {imaginary}".removeprefix("+ ")
    return f"{_real(value.real)} {sign} {imaginary}"


def total(terms: Iterable[tuple[float | Decimal, str]]) -> str:
    """The sum of coefficients times symbols."""
    pieces = []
    for value, symbol in terms:
        if value:
            size = _real(value).removeprefix("-")
            body = size if not symbol else symbol if size == "1" else rf"{size}\,{symbol}"
            pieces.append(f"{'-' if value < 0 else '+'} {body}")
    return " ".join(pieces).removeprefix("+ ") or "0"


def power(base: str, exponent: int) -> str:
    return "" if not exponent else base if exponent == 1 else f"{base}^{{{exponent}}}"


def in_z(coefficients: Iterable[float]) -> str:
    return total((value, power("z", -delay)) for delay, value in enumerate(coefficients))


def in_s(falling: Sequence[float | Decimal]) -> str:
    return total((value, power("s", len(falling) - place)) for place, value in enumerate(falling, 1))


def over(above: str, below: str) -> str:
    return above if below == "1" else rf"\frac{{{above}}}{{{below}}}"


def products(above: str, below: str, upper: Sized, lower: Sized) -> str:
    """A product over the `upper` roots, divided by one over the `lower`. An empty product is left out."""
    if not len(upper) and not len(lower):
        return ""
    return over(rf"\prod {above}" if len(upper) else "1", rf"\prod {below}" if len(lower) else "1")


def _real(value: float | Decimal) -> str:
    if not value:
        return "0"
    digits, size = DIGITS, abs(float(value))
    # A narrow filter is told by how far its roots and coefficients fall short of 1 or 2.
    if 0.5 < size < 2.5 and _DUST < (gap := abs(size - round(size))) < 1e-3:
        digits = max(digits, min(15, 3 - math.floor(math.log10(gap))))
    if 1e-4 <= size < 999_999:
        return f"{float(value):.{digits}g}"
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    if not exponent:
        return r"\text{out of range}"
    return rf"{mantissa.rstrip('0').rstrip('.')}{{\times}}10^{{{int(exponent)}}}"
