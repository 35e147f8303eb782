"""Writing numbers and titles for people to read."""

import math
from decimal import Decimal

_PREFIXES = dict(zip(range(-15, 15, 3), ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"], strict=True))
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def significant(value: float, digits: int = 3) -> float:
    """Rounded to significant digits, as someone would have typed it."""
    return float(f"{value:.{digits}g}")


def number(value: float, digits: int = 4) -> str:
    """Rounded to significant digits, with a true minus sign."""
    if math.isnan(value):
        return "undefined"
    text = f"{value + 0.0:.{digits}g}"
    if "e+" in text and abs(value) < 1e7:
        text = f"{float(text):.0f}"
    text = text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
    return text.replace("inf", "∞").replace("-", "−")


def exact(value: float) -> str:
    """The shortest plain text that reads back as the same double."""
    return repr(float(value) + 0.0).removesuffix(".0")


def complex_number(value: complex, digits: int = 4, pair: bool = False) -> str:
    if not value.imag:
        return number(value.real, digits)
    sign = "±" if pair else "+" if value.imag > 0 else "−"
    return f"{number(value.real, digits)} {sign} {number(abs(value.imag), digits)}j"


def quantity(value: float, unit: str, digits: int | None = 4) -> str:
    """In engineering notation, as in 4.7 kΩ. With `digits` None, it reads back as the same double."""
    if unit in ("", "dB") or not math.isfinite(value):
        return f"{exact(value) if digits is None else number(value, digits)} {unit}".strip()
    rounded = Decimal(repr(float(value)) if digits is None else f"{value:.{digits - 1}e}")
    power = 3 * (rounded.adjusted() // 3) if rounded else 0
    if unit in ("Hz", "Ω", "rad/s") and -3 <= rounded.adjusted() < 0:
        power = 0
    if power not in _PREFIXES:
        return f"{rounded.normalize():e} {unit}"
    return f"{rounded.scaleb(-power).normalize():f} {_PREFIXES[power]}{unit}".replace("-", "−")


def frequency(hz: float, sample_rate: float, shown_as: str = "hz", digits: int = 4) -> str:
    """In Hz, as a `fraction` of the sample rate, or in `radians` per sample."""
    if shown_as == "fraction":
        return f"{number(hz / sample_rate, digits)} fs"
    if shown_as == "radians":
        return f"{number(2 * hz / sample_rate, digits)}π"
    return quantity(hz, "Hz", digits)


def superscript(power: int) -> str:
    return str(power).translate(_SUPERSCRIPTS)


def subscript(index: int) -> str:
    return str(index).translate(_SUBSCRIPTS)


def one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
