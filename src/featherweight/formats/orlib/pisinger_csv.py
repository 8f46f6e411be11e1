"""Pisinger's collections of knapsacks.

Each instance is a name, the lines `n`, `c`, `z` and `time`, then `id,value,weight,chosen` for each item.
"""

import re

from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.orlib.knapsack import knapsack_numbers
from featherweight.formats.text.number_stream import opening_rows, pick
from featherweight.formats.text.replacing import rewriter
from featherweight.formats.text.source import Source
from featherweight.problems import Knapsack

_WORD = re.compile(r"([^\s,]+)")
_KEYS = ["n", "c", "z", "time"]


def _has_keys(rows: list[list[str]]) -> bool:
    return [words[0].lower() for words in rows if len(words) == 2] == _KEYS


def _parse(source: Source, options: ReadOptions) -> Parsed:
    rows = [(line, words) for line, text in source.lines() if (words := _WORD.findall(text))]
    starts = [i for i, (_, words) in enumerate(rows) if words[0].lower() == "n"] or [0]
    index, notes = pick(source, options.instance, len(starts))
    start, stop = [*starts, len(rows)][index : index + 2]
    head = rows[start : start + len(_KEYS)]
    if not _has_keys([words for _, words in head]):
        raise source.error("expected the lines n, c, z and time", head[0][0] if head else None)
    (count_line, (_, declared)), (capacity_line, (_, capacity)), (optimum_line, _), _ = head
    # Lines of one word are the dashes that end an instance and the name that starts the next.
    items = [(line, words) for line, words in rows[start + len(_KEYS) : stop] if len(words) > 1]
    for line, words in items:
        if len(words) != 4 or words[3] not in ("0", "1"):
            raise source.error("expected an item, as `id,value,weight,chosen`", line)
    if source.count(declared, count_line, "items") != len(items):
        raise source.error(f"{declared} items are declared, but {len(items):,} follow", count_line)
    values, weights = ([source.number(words[i], line) for line, words in items] for i in (1, 2))
    instance = Knapsack(values, weights, source.number(capacity, capacity_line))

    def numbers(knapsack: Knapsack) -> list[Number]:
        optimum = sum(value for value, (_, words) in zip(knapsack.values, items) if words[3] == "1")
        return [*knapsack_numbers(knapsack), optimum]

    spots = [*((line, i) for i in (1, 2) for line, _ in items), (capacity_line, 1), (optimum_line, 1)]
    return Parsed(instance, rewriter(source, instance, lambda: spots, numbers, _WORD), notes)


FORMAT = Format(
    "pisinger-csv",
    (".csv",),
    lambda source: _has_keys(opening_rows(source, 5)[1:]),
    _parse,
    ("knapsack",),
    ("instance",),
)
