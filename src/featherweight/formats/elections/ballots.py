"""From ballots to the utilities of a committee election."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact_list
from featherweight.core.numbers import Number, simplify
from featherweight.core.wording import option, option_place
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.source import Source
from featherweight.problems import Committee

DEFAULT_SIZE = 3
"""The size of a committee, which no file of ballots states."""

# The score of place k among m, counted from 1.
_RULES: dict[str, Callable[[int, int], Number]] = {
    "borda": lambda k, m: m - k,
    "plurality": lambda k, m: int(k == 1),
    "veto": lambda k, m: int(k < m),
    "dowdall": lambda k, m: simplify(Fraction(1, k)),
}


def scores(rule: str | None, places: int) -> list[Number]:
    """What each of `places` is worth, best first, by a named rule or a list such as `10,6,3`.

    >>> scores("borda", 4), scores("2-approval", 4), scores("10,6,3", 4)
    ([3, 2, 1, 0], [1, 1, 0, 0], [10, 6, 3, 0])
    """
    name = (rule or "borda").strip().lower()
    if name in _RULES:
        return [_RULES[name](place, places) for place in range(1, places + 1)]
    if approved := re.fullmatch(r"([0-9]{1,9})-approval", name):
        return [int(place < int(approved[1])) for place in range(places)]
    if "," not in name:
        known = ", ".join(_RULES)
        raise InputError(
            f"{excerpt(name)} is not {known}, K-approval or a list such as 10,6,3", option_place("scoring")
        )
    listed = exact_list(name.split(","), name=option_place("scoring"))
    return (listed + [0] * places)[:places]


def committee(
    source: Source,
    ballots: Sequence[tuple[Mapping[int, Number], int]],
    others: Number,
    alternatives: int,
    options: ReadOptions,
) -> tuple[Committee, tuple[str, ...]]:
    """An election. A ballot is its utilities by index, with `others` for the rest, and its multiplicity."""
    source.afford(len(ballots) * alternatives, "utilities")
    rows = []
    for utilities, _ in ballots:
        row = [others] * alternatives
        for index, utility in utilities.items():
            row[index] = utility
        rows.append(row)
    size = min(DEFAULT_SIZE, alternatives) if options.size is None else options.size
    notes = (f"assumed a committee of {size}; {option('size')} sets another",) if options.size is None else ()
    return Committee(rows, size, [count for _, count in ballots]), notes
