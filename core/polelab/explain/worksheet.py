"""Worked steps as data, and the sheet that they are written on.

The sheet computes nothing: each line is given its result, from the design's own computation. In a rule,
`<x>` marks a symbol whose number is put in, and ` * ` a product that needs a dot only between numbers.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from polelab.explain.formula import Formula
from polelab.explain.numbers import Number, number
from polelab.system.roots import Roots, halves

_FOLDS_PAST = 5
_SHOWN_WHEN_FOLDED = 2
_SYMBOL = re.compile(r"<([^>]+)>")

# The symbol of each different root.
Names = dict[complex, str]


@dataclass
class Listing:
    """Lines of one sort, such as one for each pole. A long list starts folded up."""

    lines: list[Formula] = field(default_factory=list)

    @property
    def folds(self) -> bool:
        return len(self.lines) > _FOLDS_PAST

    @property
    def when_folded(self) -> list[Formula]:
        return self.lines[:_SHOWN_WHEN_FOLDED] if self.folds else self.lines


@dataclass
class Step:
    """`formulas` hold for any design, and `working` has this one's numbers. `values` has them unrounded."""

    title: str
    explanation: str
    formulas: list[Formula]
    working: list[Formula | Listing] = field(default_factory=list)
    values: dict[str, Number] = field(default_factory=dict)

    @property
    def lines(self) -> list[Formula]:
        """All the working, with nothing folded."""
        groups = (item.lines if isinstance(item, Listing) else [item] for item in self.working)
        return [line for group in groups for line in group]


class Worksheet:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._known: dict[str, Number] = {}

    def step(self, title: str, explanation: str, *formulas: str) -> None:
        self.steps.append(Step(title, explanation, [Formula(symbolic(text)) for text in formulas]))

    def write(self, *equals: str) -> None:
        """A line of things that are equal."""
        self.steps[-1].working.append(_chain(equals))

    def listing(self, lines: Iterable[Iterable[str]]) -> None:
        if formulas := [_chain(equals) for equals in lines]:
            self.steps[-1].working.append(Listing(formulas))

    def given(self, *quantities: tuple[str, float, str]) -> None:
        """Symbols with their values and units, side by side."""
        parts = [f"{symbol} = {self.result(symbol, value, unit)}" for symbol, value, unit in quantities]
        self.write(r", \quad ".join(parts))

    def derive(self, symbol: str, rule: str, value: Number, unit: str = "") -> None:
        """symbol = its rule = the rule with numbers = its value."""
        self.write(symbol, rule, self.filled(rule), self.result(symbol, value, unit))

    def result(self, symbol: str, value: Number, unit: str = "", pair: bool = False) -> str:
        """Remember a value for later rules, and give it as it is shown."""
        self._known[symbol] = self.steps[-1].values[symbol] = value
        return number(value, pair) + (rf"\,\mathrm{{{unit}}}" if unit else "")

    def filled(self, rule: str) -> str:
        """A rule with numbers in place of its marked symbols, or nothing if that would add nothing."""

        def value(match: re.Match[str]) -> str:
            text = number(self._known[match[1]])
            before, after = rule[: match.start()], rule[match.end() :]
            alone = before.endswith(("{", "(")) and after.startswith(("}", ")", r"\right"))
            compound = "j" in text or text.startswith("-") or (after.startswith("^") and "^" in text)
            return f"({text})" if compound and not alone else text

        if _SYMBOL.fullmatch(rule) or not _SYMBOL.search(rule):
            return ""
        return _SYMBOL.sub(value, rule).replace(" * ", r" \cdot ")

    def roots(self, letter: str, roots: Roots, rules: Iterable[str] = ()) -> None:
        """List each different root. `rules` go with the entries, and the first is worked in full."""
        ruled = dict(reversed(list(zip(roots.entries, rules, strict=False))))
        names = named(letter, roots)
        lines: list[list[str]] = []
        for root, count in Counter(roots.entries).items():
            name, rule = names[root], ruled.get(root, "")
            times = rf" \quad \text{{({'twice' if count == 2 else f'{count} times'})}}" if count > 1 else ""
            worked = "" if lines else self.filled(rule)
            lines.append([name, rule, worked, self.result(name, root, pair=True) + times])
        self.listing(lines)


def named(letter: str, roots: Roots) -> Names:
    return {root: f"{letter}_{{{place}}}" for place, root in enumerate(dict.fromkeys(roots.entries), 1)}


def carried(rule: str, letter: str, source: Roots, image: Roots, each: int = 1) -> Iterator[str]:
    """For each entry of `image`, the rule with `#` as the root that it came from. A root gives `each`."""
    names, images = named(letter, source), iter(image.entries)
    for root in source.entries:
        owed = each * len(halves(root))
        while owed > 0 and (made := next(images, None)) is not None:
            owed -= len(halves(made))
            yield rule.replace("#", f"<{names[root]}>")


def symbolic(rule: str) -> str:
    return rule.replace("<", "").replace(">", "").replace(" * ", " ")


def _chain(equals: Iterable[str]) -> Formula:
    return Formula(" = ".join(dict.fromkeys(symbolic(part) for part in equals if part)))
