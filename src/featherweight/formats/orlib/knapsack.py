"""Knapsack files of bare numbers.

Pisinger's: `n capacity`, then `value weight` for each item, and perhaps a solution as a row of 0 and 1.
Jooken's: `n`, then `id value weight` for each item, then `capacity`.
Pisinger's collections: a name, lines `n`, `c`, `z` and `time`, then `id,value,weight,chosen` for each item.
"""

import re

from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.number_stream import opening_rows, pick, small_counts
from featherweight.formats.text.replacing import rewriter
from featherweight.formats.text.source import Source
from featherweight.problems import Knapsack

_WORD = re.compile(r"([^\s,]+)")
_KEYS = ["n", "c", "z", "time"]


def _sniff(source: Source) -> bool:
    head, item = opening_rows(source, 2)
    declared = small_counts(head[:1])
    if not declared or (len(head), len(item)) not in ((2, 2), (1, 3)):
        return False
    rows = [words for _, words in source.rows()]
    items, rest = rows[1 : declared[0] + 1], rows[declared[0] + 1 :]
    if len(head) == 1:
        return list(map(len, rest)) == [1]
    return len(items) == declared[0] and (not rest or (len(rest) == 1 and _is_solution(rest[0], len(items))))


def _meant(source: Source, options: ReadOptions) -> bool:
    (head,) = opening_rows(source, 1)
    return options.problem == "knapsack" and bool(small_counts(head[:1]))


def _is_solution(words: list[str], items: int) -> bool:
    return len(words) == items and set(words) <= {"0", "1"}


def _parse(source: Source, options: ReadOptions) -> Parsed:
    (first, head), *rows = source.rows()
    if len(head) > 2:
        raise source.error("expected the number of items, alone or with the capacity", first)
    count = source.count(head[0], first, "items")
    columns = ["value", "weight"] if len(head) == 2 else ["id", "value", "weight"]
    items, rest = rows[:count], rows[count:]
    for line, words in items:
        if len(words) != len(columns):
            raise source.error(f"expected one of {count:,} items, as `{' '.join(columns)}`", line)
    if len(items) < count:
        raise source.error(f"{count:,} items are declared, but only {len(items):,} follow", first)
    if len(head) == 2:
        capacity_line, capacity_row = first, head
        rest = rest[1:] if rest and _is_solution(rest[0][1], count) else rest
    elif rest and len(rest[0][1]) == 1:
        (capacity_line, capacity_row), *rest = rest
    else:
        raise source.error(f"expected the capacity after the {count:,} items", rest[0][0] if rest else first)
    if rest:
        raise source.error(f"there are more rows than the {count:,} items declared", rest[0][0])
    values, weights = ([source.number(words[i], line) for line, words in items] for i in (-2, -1))
    instance = Knapsack(values, weights, source.number(capacity_row[-1], capacity_line))
    spots = [(line, len(columns) + i) for i in (-2, -1) for line, _ in items]
    spots.append((capacity_line, len(capacity_row) - 1))
    return Parsed(instance, rewriter(source, instance, lambda: spots, knapsack_numbers))


def knapsack_numbers(instance: Knapsack) -> list[Number]:
    """The values, the weights, then the capacity."""
    return [*instance.values, *instance.weights, instance.capacity]


FORMAT = Format("knapsack", (), _sniff, _parse, ("knapsack",), meant=_meant)


def _has_keys(rows: list[list[str]]) -> bool:
    return [words[0].lower() for words in rows if len(words) == 2] == _KEYS


def _parse_collection(source: Source, options: ReadOptions) -> Parsed:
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


PISINGER_CSV_FORMAT = Format(
    "pisinger-csv",
    (".csv",),
    lambda source: _has_keys(opening_rows(source, 5)[1:]),
    _parse_collection,
    ("knapsack",),
    ("instance",),
)
