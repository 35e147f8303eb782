"""The steps that end every design: from roots to coefficients, sections and the difference equation."""

import cmath
import math
from collections.abc import Iterable

from polelab.explain.equations import FRAGILE_NOTE, difference_terms
from polelab.explain.numbers import in_z, number, over, products, total
from polelab.explain.worksheet import Worksheet, named
from polelab.system.digital import DigitalFilter

POLYNOMIALS = r"\frac{b_0 + b_1 z^{-1} + b_2 z^{-2} + \text{…}}{1 + a_1 z^{-1} + a_2 z^{-2} + \text{…}}"
# The highest orders at which H(z) fits on a line, and at which one equation is worth reading.
ONE_LINE_ORDER = 4
_ONE_EQUATION_ORDER = 10


def ratio(b: Iterable[float], a: Iterable[float]) -> str:
    return over(in_z(b), in_z(a))


def factored(digital: DigitalFilter) -> str:
    return f"G {products('(z - Z_k)', '(z - P_k)', digital.zeros, digital.poles)}".strip()


def sample_rate(sheet: Worksheet, rate: float) -> None:
    sheet.given(("f_s", rate, "Hz"))
    sheet.derive("T", r"\frac{1}{<f_s>}", 1 / rate, "s")


def all_roots(sheet: Worksheet, digital: DigitalFilter) -> None:
    """The roots and gain, where no rule gives them one by one."""
    sheet.roots("P", digital.poles)
    sheet.roots("Z", digital.zeros)
    sheet.given(("G", digital.gain, ""))


def level_at(sheet: Worksheet, digital: DigitalFilter, level: str, point: str) -> None:
    """The gain that makes the magnitude `level` at z = `point`."""
    to_poles, to_zeros = (rf"\left|{point} - {letter}_k\right|" for letter in "PZ")
    rule = f"{level} {products(to_poles, to_zeros, digital.poles, digital.zeros)}".strip()
    sheet.write("G", rule, sheet.result("G", digital.gain))


def ending(sheet: Worksheet, digital: DigitalFilter) -> None:
    stability(sheet, digital)
    sections(sheet, digital)
    multiply_out(sheet, digital)
    difference_equation(sheet, digital)


def multiply_out(sheet: Worksheet, digital: DigitalFilter) -> None:
    sheet.step(
        "Multiply out",
        "Expand both products, and divide through by the highest power of z.",
        f"H(z) = {POLYNOMIALS}",
    )
    coefficients(sheet, digital, factored(digital))


def coefficients(sheet: Worksheet, digital: DigitalFilter, rule: str = "") -> None:
    if digital.order <= ONE_LINE_ORDER:
        sheet.write("H(z)", rule, ratio(digital.b, digital.a))
        return
    if rule:
        sheet.write("H(z)", rule)
    sheet.listing(
        [f"b_{{{k}}}", sheet.result(f"b_{{{k}}}", b) + rf", \quad a_{{{k}}}", sheet.result(f"a_{{{k}}}", a)]
        for k, (b, a) in enumerate(zip(digital.b.tolist(), digital.a.tolist(), strict=True))
    )


def stability(sheet: Worksheet, digital: DigitalFilter) -> None:
    if not digital.order:
        return
    verdict = (
        "Every radius is below 1, so it is stable"
        if digital.stable
        else "Not every radius is below 1, so it is not stable"
    )
    sheet.step(
        "Check the poles",
        f"A pole's radius sets how slowly the filter rings down, and its angle the frequency. {verdict}.",
    )
    sheet.listing(
        [
            rf"\left|{name}\right| = {number(abs(pole))}, \quad \frac{{\arg({name})}}{{2 \pi T}}",
            number(cmath.phase(pole) / math.tau * digital.sample_rate) + r"\,\mathrm{Hz}",
        ]
        for pole, name in named("P", digital.poles).items()
    )


def difference_equation(sheet: Worksheet, digital: DigitalFilter) -> None:
    explanation = (
        "Each z⁻¹ is a delay of one sample. Here b feeds forward and a feeds back; some books swap them."
    )
    rule = r"y[n] = \sum_{k=0} b_k x[n - k] - \sum_{k=1} a_k y[n - k]"
    fragile = digital.direct_form_is_fragile
    if digital.order <= _ONE_EQUATION_ORDER and not fragile:
        sheet.step("Difference equation", explanation, rule)
        sheet.write("y[n]", _recursion(digital.b, digital.a, "x", "y"))
        return
    advice = FRAGILE_NOTE if fragile else "Each section's output is the next one's input."
    sheet.step("Difference equations", f"{explanation} {advice}", rule)
    signals = ["x", *(f"w_{{{place}}}" for place in range(1, len(digital.sections))), "y"]
    sheet.listing(
        [f"{result}[n]", _recursion(section.row[:3], section.row[3:], source, result)]
        for section, source, result in zip(digital.sections, signals, signals[1:], strict=False)
    )


def sections(sheet: Worksheet, digital: DigitalFilter) -> None:
    if len(digital.sections) == 1:
        return
    sheet.step(
        "Sections",
        "A pair of roots multiplies out to a real quadratic. The sharpest poles take the zeros nearest "
        "to them, and the sections share the gain.",
        r"(1 - P z^{-1})(1 - P^* z^{-1}) = 1 - 2 \operatorname{Re}(P) z^{-1} + \left|P\right|^2 z^{-2}",
    )
    cascade(sheet, digital, origins=True)


def cascade(sheet: Worksheet, digital: DigitalFilter, origins: bool) -> None:
    """With `origins`, each section names the roots that it was made from."""
    poles, zeros = named("P", digital.poles), named("Z", digital.zeros)
    lines = []
    for place, section in enumerate(digital.sections, 1):
        used = [*map(poles.get, section.poles.entries), *map(zeros.get, section.zeros.entries)]
        names = ", ".join(filter(None, used))
        origin = rf" \quad \text{{from }} {names}" if names and origins else ""
        lines.append([f"H_{{{place}}}(z)", ratio(section.row[:3], section.row[3:]) + origin])
    sheet.listing(lines)
    sheet.write("H(z)", r"\prod H_k(z)")


def _recursion(b: Iterable[float], a: Iterable[float], source: str, result: str) -> str:
    return total(
        (value, symbol.replace("−", " - ")) for value, symbol in difference_terms(b, a, source, result)
    )
