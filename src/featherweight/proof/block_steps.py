"""The steps of a block's proof. Each takes weights in normal form and returns equivalent ones."""

from itertools import pairwise
from typing import Any

from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import CheckError
from featherweight.core.normal import Normal, Split, normalise, stack, worth_merging
from featherweight.core.numbers import sign
from featherweight.proof.cases_step import check_cases
from featherweight.proof.reading import Meter, integer, integers, longest, objects, require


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
            from featherweight.proof.gap_step import check_gap

            upper, lower = check_gap(step, weights, comparisons, meter)
            return stack(upper, replay_block(lower, comparisons, step.get("rest"), meter), comparisons)
        case "cases":
            return check_cases(step, weights, comparisons, meter)
        case "walls":
            from featherweight.proof.walls_step import check_walls

            return check_walls(weights, integers(step.get("weights"), len(weights)), comparisons, meter)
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
