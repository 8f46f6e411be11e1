"""The steps of a row's proof. Each takes a row in normal form and returns one with the same solutions."""

from bisect import bisect_right
from collections import Counter
from itertools import accumulate
from typing import Any

from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import CheckError
from featherweight.core.normal_row import NormalRow
from featherweight.core.points import share_out
from featherweight.proof.block_steps import read_split, replay_block
from featherweight.proof.reading import Meter, integers, longest, objects, require

Table = dict[int, tuple[int, int]]
"""For each sum that one vector reaches, the least and the largest sum of another at the same points."""


def replay_row(row: NormalRow, proof: object, meter: Meter) -> list[int]:
    """The numbers that `proof` establishes for the row that `row` is the normal form of."""
    forms = [row]
    with meter.nested():
        for step in objects(proof):
            require(forms[-1].weights, "a step has no weights to work on")
            meter.pay_pass(4 * len(forms[-1].weights), longest(forms[-1].numbers))
            forms.append(forms[-1].with_numbers(_apply(step, forms[-1], meter)))
    numbers = forms[-1].numbers
    for form in reversed(forms):
        numbers = form.restore(numbers)
    return numbers


def _apply(step: dict[str, Any], row: NormalRow, meter: Meter) -> list[int]:
    match step.get("step"):
        case "saturate":
            require(not row.equal, "an equation cannot be saturated")
            return row.saturated()
        case "levels":
            parts = row.split(read_split(step, row.numbers, meter))
            if parts is None:
                raise CheckError("the lower level can outweigh the one above it")
            return row.stack(parts[0], replay_row(row.with_numbers(parts[1]), step.get("rest"), meter))
        case "signs":
            return replay_block(row.numbers, Comparisons(row.box).with_threshold(), step.get("proof"), meter)
        case "table":
            new = integers(step.get("numbers"), len(row.numbers))
            if row.equal:
                same = _implies(row.numbers, new, row.box, meter) and _implies(
                    new, row.numbers, row.box, meter
                )
            else:
                same = _same_inequality(new, row.numbers, row.box, meter)
            require(same, "the new row has other solutions")
            return new
    raise CheckError("unknown step")


def _same_inequality(new: list[int], old: list[int], box: list[int], meter: Meter) -> bool:
    """Whether `old` holds wherever `new` holds, and fails wherever it fails."""
    left, right = _halves(new, old, box, meter)
    keys = sorted(right)
    most_up_to = list(accumulate((right[key][1] for key in keys), max))
    least_from = list(accumulate((right[key][0] for key in reversed(keys)), min))[::-1]
    for key, (least, most) in left.items():
        fitting = bisect_right(keys, new[-1] - key)
        if fitting and most + most_up_to[fitting - 1] > old[-1]:
            return False
        if fitting < len(keys) and least + least_from[fitting] <= old[-1]:
            return False
    return True


def _implies(first: list[int], second: list[int], box: list[int], meter: Meter) -> bool:
    """Whether each solution of the equation `first` solves `second`."""
    left, right = _halves(first, second, box, meter)
    matches = ((ends, right[first[-1] - key]) for key, ends in left.items() if first[-1] - key in right)
    return all(a[0] + b[0] == second[-1] == a[1] + b[1] for a, b in matches)


def _halves(keys: list[int], values: list[int], box: list[int], meter: Meter) -> list[Table]:
    """The table of each half of the variables, by dynamic programming over reachable sums."""
    merged: Counter[tuple[int, int]] = Counter()
    for key, value, room in zip(keys, values, box):
        merged[key, value] += room
    items, words = list(merged.items()), 1 + longest(keys, values) // 512
    tables = []
    for half in share_out([room + 1 for _, room in items], 2):
        table: Table = {0: (0, 0)}
        for (key, value), room in (items[i] for i in half):
            copies = 1
            while room:  # Bundles of 1, 2, 4, ... copies and a remainder make each count up to `room`.
                meter.hold(2 * len(table) * words)
                meter.pay(len(table) * words)
                for reached, (least, most) in list(table.items()):
                    least, most = least + copies * value, most + copies * value
                    known = table.get(reached + copies * key, (least, most))
                    table[reached + copies * key] = min(least, known[0]), max(most, known[1])
                room -= copies
                copies = min(2 * copies, room)
        tables.append(table)
    return tables
