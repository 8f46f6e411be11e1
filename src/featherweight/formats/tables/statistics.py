"""What a summary row can say about other rows, and whether its numbers bear that out."""

import re
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number, simplify

MOST_ROUNDING = Fraction(1, 50)
"""The share by which a stated total may differ from the true one and still count as rounded."""

_WORDS = {
    "sum": r"(?:grand |sub[ -]?)?totals?|sum|overall|all (?:items|projects|jobs)|[∑Σ]|totalt|"
    r"(?:zwischen|gesamt)?summe|(?:ins)?gesamt|(?:sub)?totale|(?:sub)?totaal|sous-total|"
    r"summ?a|soma|somme|razem|итого|合計|合计|总计",
    "mean": r"averages?|avg|mean|^[Ø⌀]$|mittelwert|durchschnitt|moyenne|promedio|gemiddelde",
    "median": "median",
    "min": "min|minimum|lowest",
    "max": "max|maximum|highest",
    "count": "count|rows|records|anzahl",
    "spread": r"std|std\.? ?dev|stdev|standard deviation|variance",
}
_ANY = "|".join(f"(?P<{kind}>{words})" for kind, words in _WORDS.items())
_WHOLE = re.compile(rf"[^\w∑⌀]*+(?:{_ANY})(?:\s*\(.*\))?\W*+", re.IGNORECASE)
_FIRST = re.compile(rf"\W*+(?:{_ANY})\b", re.IGNORECASE)
_LAST = re.compile(
    r"\b(?:(?P<sum>(?:sub)?total|sum|summe|gesamt|ergebnis)|(?P<mean>average|avg|mean))\W*+$", re.IGNORECASE
)

_FUNCTIONS: dict[str, Callable[[Sequence[Number]], Number]] = {
    "sum": sum,
    "mean": lambda values: Fraction(sum(values), len(values)),
    "median": lambda values: statistics.median(map(Fraction, values)),
    "min": min,
    "max": max,
    "count": len,
}
_SHOWN_PLACES = 2
_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Summary:
    """The row `record` states the statistic `kind` of `rows`; of none, if its numbers fit no rows."""

    record: int
    kind: str
    rows: list[int] = field(repr=False)

    def updated(self, values: Sequence[Number]) -> Number:
        """What it should say of `values`."""
        value = statistic(self.kind, values)
        return simplify(round(Fraction(value), _SHOWN_PLACES)) if self.kind == "mean" else value


def labelled_as(label: str) -> tuple[str, bool] | None:
    """The statistic that `label` speaks of, and whether it says nothing else, as `Total:` does."""
    label = label[:_LONGEST_LABEL]
    for pattern in (_WHOLE.fullmatch, _FIRST.match, _LAST.search):
        if found := pattern(label):
            return str(found.lastgroup), found.re is _WHOLE
    return None


def statistic(kind: str, values: Sequence[Number]) -> Number:
    """The sum, mean, median, min, max or count of `values`."""
    return simplify(Fraction(_FUNCTIONS[kind](values)))


def is_computable(kind: str) -> bool:
    """Whether `statistic` knows it. A spread has several definitions."""
    return kind in _FUNCTIONS


def last_place(value: Number) -> Fraction:
    """The unit of the last digit that is not zero: 0.01 for 33.33, and 100 for 83500."""
    text = format_number(value)
    if "/" in text:
        return Fraction(0)
    if "." in text:
        return Fraction(1, 10 ** len(text.partition(".")[2]))
    return Fraction(10 ** (len(text) - len(text.rstrip("0"))) if value else 1)


def agrees(stated: Number, true: Number, slack: Fraction, kind: str) -> bool:
    """Whether `stated` is `true` but for its own rounding and the `slack` from that of its parts."""
    if kind in ("min", "max", "count") or stated == true:
        return stated == true
    own = last_place(stated) / 2
    cap = max(MOST_ROUNDING * max(true, -true), min(own, Fraction(1, 2)) if kind != "sum" else 0)
    return max(stated - true, true - stated) <= min(own + slack, cap)
