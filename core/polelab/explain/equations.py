"""The difference equation and H(z), as text."""

from collections.abc import Iterable

from polelab.formats.notation import exact, number, superscript

Coefficients = Iterable[float]
# A coefficient, and what it multiplies.
Term = tuple[float, str]

FRAGILE_NOTE = (
    "As one difference equation, this filter can go wrong or diverge even in double precision. "
    "Run it as its cascade of sections."
)


def difference_terms(b: Coefficients, a: Coefficients, source: str = "x", result: str = "y") -> list[Term]:
    """The right-hand side of y[n] = Σ b[k]·x[n−k] − Σ a[k]·y[n−k]."""
    forward = [(value, f"{source}[n−{k}]" if k else f"{source}[n]") for k, value in enumerate(b)]
    back = [(-value, f"{result}[n−{k}]") for k, value in enumerate(a) if k]
    return [term for term in forward + back if term[0]]


def polynomial_terms(coefficients: Coefficients) -> list[Term]:
    return [(value, f"z{superscript(-k)}" if k else "") for k, value in enumerate(coefficients) if value]


def signed_terms(terms: list[Term], digits: int | None = 4) -> list[str]:
    """Each term with its sign, ready to join with spaces. With `digits` None, every digit is kept."""
    pieces: list[str] = []
    for value, symbol in terms:
        size = exact(abs(value)) if digits is None else number(abs(value), digits)
        body = symbol if abs(value) == 1 and symbol else f"{size} {symbol}".strip()
        sign = "−" if value < 0 else "+"
        pieces.append(f"{sign} {body}" if pieces else f"{sign}{body}".removeprefix("+"))
    return pieces or ["0"]


def difference_equation(
    b: Coefficients, a: Coefficients, digits: int | None = None, source: str = "x", result: str = "y"
) -> str:
    """At full precision it is plain ASCII, to paste into a program."""
    text = f"{result}[n] = {' '.join(signed_terms(difference_terms(b, a, source, result), digits))}"
    return text.replace("−", "-") if digits is None else text


def transfer_function(b: Coefficients, a: Coefficients) -> str:
    """H(z) on one line, at full precision and in plain ASCII."""
    sides = [[(value, f"z^-{k}" if k else "") for k, value in enumerate(side) if value] for side in (b, a)]
    above, below = (" ".join(signed_terms(side, None)).replace("−", "-") for side in sides)
    return f"H(z) = ({above}) / ({below})"
