"""Replay the proof that new numbers replace a block or a row exactly."""

from bisect import bisect_right
from collections import Counter
from itertools import accumulate, pairwise
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import CheckError
from featherweight.core.normal_form import (
    Normal,
    NormalRow,
    Split,
    normalise,
    normalise_row,
    stack,
    worth_merging,
)
from featherweight.core.numbers import clear_denominators, dot, primitive, sign
from featherweight.core.points import share_out
from featherweight.proof.parsing import Meter, integer, integers, longest, objects, require, sized

Table = dict[int, tuple[int, int]]
"""For each sum that one vector reaches, the least and the largest sum of another at the same points."""
Inequality = tuple[list[int], int]
"""normal . b >= least."""


def replay(block: Block | Row, proof: object) -> list[int]:
    """The numbers that `proof` shows to be an exact replacement for `block.numbers`, or `CheckError`."""
    if isinstance(block, Row):
        if proof == [{"step": "scale"}]:
            return primitive(block.numbers)
        normal, orientation = normalise_row(block)
        return [orientation * number for number in replay_row(normal, proof, Meter())]
    if block.comparisons is None:
        require(proof == [], "these numbers may only be scaled")
        return primitive(block.numbers)
    return replay_block(clear_denominators(block.numbers)[0], block.comparisons, proof, Meter())


def replay_block(values: list[int], comparisons: Comparisons, proof: object, meter: Meter) -> list[int]:
    """The replacement for `values` that `proof` establishes."""
    steps = objects(proof)
    only_levels = all(step.get("step") == "levels" for step in steps)
    normal = normalise(values, comparisons, merge=not only_levels or (bool(steps) and worth_merging(values)))
    weights = normal.weights
    with meter.nested():
        for number, step in enumerate(steps):
            require(normal.weights, "a step has no weights to work on")
            meter.pay_pass(len(weights), 0)
            current = normalise(weights, normal.comparisons) if number else normal
            new = _apply(step, current, meter)
            weights = current.restore(new) if number else new
    return normal.restore(weights)


def read_split(fields: dict[str, Any], weights: list[int], meter: Meter) -> Split:
    """The split that `fields` describes, paid for."""
    multiplier, unit, offset = (integer(fields.get(key)) for key in ("multiplier", "unit", "offset"))
    require(multiplier > 0 and 0 <= offset < unit, "a level needs a positive multiplier and unit")
    meter.pay_pass(len(weights), longest(weights, [unit]) + multiplier.bit_length())
    return Split(multiplier, unit, offset)


def _apply(step: dict[str, Any], normal: Normal, meter: Meter) -> list[int]:
    weights, comparisons = normal.weights, normal.comparisons
    match step.get("step"):
        case "ranks":
            return _ranks(weights, comparisons)
        case "levels":
            return _levels(step, normal, meter)
        case "order":
            return _order(integers(step.get("weights"), len(weights)), normal, meter)
        case "gap":
            from featherweight.proof.lattice_gap import check_gap

            upper, lower = check_gap(step, weights, comparisons, meter)
            return stack(upper, replay_block(lower, comparisons, step.get("rest"), meter), comparisons)
        case "cases":
            return check_cases(step, weights, comparisons, meter)
        case "walls":
            from featherweight.proof.facets import check_facets

            return check_facets(weights, integers(step.get("weights"), len(weights)), comparisons, meter)
    raise CheckError("unknown step")


def _ranks(weights: list[int], comparisons: Comparisons) -> list[int]:
    """A comparison of norm 2 sees only signs and order; one of norm 1 only signs."""
    norm = comparisons.largest_norm()
    require(norm <= 2, "ranks are exact only up to norm 2")
    rank = {weight: place if norm == 2 else 1 for place, weight in enumerate(sorted(weights), 1)}
    return [rank[weight] for weight in weights]


def _levels(step: dict[str, Any], normal: Normal, meter: Meter) -> list[int]:
    """Split off one level after another, then stack their replacements again, the last first."""
    weights, comparisons = normal.weights, normal.comparisons
    done = []
    levels = objects(step.get("levels"))
    for level in levels:
        split = read_split(level, weights, meter)
        upper, lower = split.apply(weights)
        require(comparisons.reach(lower) < split.unit, "the lower levels can outweigh the one above them")
        rest = normalise(lower, comparisons, merge=level is not levels[-1] and worth_merging(lower))
        done.append((replay_block(upper, comparisons, level.get("proof"), meter), comparisons, rest))
        weights, comparisons = rest.weights, rest.comparisons
    weights = replay_block(weights, comparisons, step.get("rest"), meter)
    for upper, comparisons, rest in reversed(done):
        meter.pay_pass(len(upper), longest(upper, weights))
        weights = stack(upper, rest.restore(weights), comparisons)
    return weights


def _order(new: list[int], normal: Normal, meter: Meter) -> list[int]:
    """Each comparison is a difference of two points of half its norm: those must keep order and ties."""
    radius = (normal.comparisons.largest_norm() + 1) // 2
    meter.hold(radius)
    by_norm: list[list[tuple[int, int]]] = [[(0, 0)]] + [[] for _ in range(radius)]
    length, held = longest(normal.weights, new), 1
    for w, v, extent in zip(normal.weights, new, normal.comparisons.extents()):
        meter.pay(radius * min(radius, extent))
        for used in range(radius, 0, -1):
            for size in range(1, min(used, extent) + 1):
                held += 2 * len(by_norm[used - size]) * (1 + length // 512)
                meter.hold(held)
                for times in (size, -size):
                    by_norm[used] += [(x + times * w, y + times * v) for x, y in by_norm[used - size]]
    meter.pay(3 * held)
    sums = sorted(pair for pairs in by_norm for pair in pairs)
    kept = all(sign(x1 - x0) == sign(y1 - y0) for (x0, y0), (x1, y1) in pairwise(sums))
    require(kept, "two sums change their order")
    return new


def replay_row(row: NormalRow, proof: object, meter: Meter) -> list[int]:
    """The numbers that `proof` establishes for the row that `row` is the normal form of."""
    forms = [row]
    with meter.nested():
        for step in objects(proof):
            require(forms[-1].weights, "a step has no weights to work on")
            meter.pay_pass(4 * len(forms[-1].weights), longest(forms[-1].numbers))
            forms.append(forms[-1].with_numbers(_apply_to_row(step, forms[-1], meter)))
    numbers = forms[-1].numbers
    for form in reversed(forms):
        numbers = form.restore(numbers)
    return numbers


def _apply_to_row(step: dict[str, Any], row: NormalRow, meter: Meter) -> list[int]:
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


def check_cases(step: dict[str, Any], w: list[int], comparisons: Comparisons, meter: Meter) -> list[int]:
    """The step's weights. As -b is a comparison whenever b is, the positive signs settle all signs."""
    v = integers(step.get("weights"), len(w))
    for (first, second), tree in zip(((w, v), (v, w)), sized(step.get("trees"), 2)):
        _refute([(first, 1), _at_most(second, 0)], tree, comparisons, meter)
    return v


def _refute(known: list[Inequality], tree: Any, comparisons: Comparisons, meter: Meter) -> None:
    """Confirm that no comparison satisfies all that is `known`.

    A leaf holds a multiplier for each inequality, and their sum must be out of reach. Any other node has a
    case for each value of a form from `first` on, between one for all below and one for all above.
    """
    if isinstance(tree, dict):
        form, first = integers(tree.get("form"), len(comparisons.box)), integer(tree.get("first"))
        cases: Any = tree.get("cases")
        require(isinstance(cases, list) and len(cases) >= 2, "malformed proof: expected two cases or more")
        with meter.nested():
            _refute([*known, _at_most(form, first - 1)], cases[0], comparisons, meter)
            for value, case in enumerate(cases[1:-1], first):
                _refute([*known, (form, value), _at_most(form, value)], case, comparisons, meter)
            _refute([*known, (form, first + len(cases) - 2)], cases[-1], comparisons, meter)
        return
    multipliers, (normals, leasts) = integers(tree, len(known)), zip(*known)
    meter.pay_pass(len(known) * len(comparisons.box), longest(multipliers, leasts, *normals))
    total = [dot(multipliers, column) for column in zip(*normals)]
    refuted = min(multipliers) >= 0 and comparisons.reach(total) < dot(multipliers, leasts)
    require(refuted, "a comparison may change its sign")


def _at_most(normal: list[int], most: int) -> Inequality:
    return [-entry for entry in normal], -most
