"""Choose the methods for a block. Each starts from the best weights so far, the cheapest method first."""

import math
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import NamedTuple

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import Normal, normalise, worth_merging
from featherweight.core.numbers import gcd
from featherweight.shrinking.engine import effort
from featherweight.shrinking.engine.effort import SECOND, Recurse, Step, Work
from featherweight.shrinking.engine.frank_tardos import frank_tardos, paper_bound_bits
from featherweight.shrinking.engine.levels import levels
from featherweight.shrinking.engine.order import order, ranks
from featherweight.shrinking.engine.ties import forced_from_below, pinned_by_ties

Method = Callable[[Normal, Recurse, Work], Step | None]
"""Returns a replacement for `normal.weights`, or None if it has nothing to offer."""


class Attempt(NamedTuple):
    """A method's place in a plan."""

    method: Method
    afresh: bool = False
    """It starts from the given weights, and so is only worth a try once another method has changed them."""
    for_bound: bool = False
    """It secures the paper's bound, so any smaller largest number counts, even that of a threshold."""


_DEEPEST = 24
_FEW = 12
_FEW_FOR_GAP = 24
_MANY = 100_000
_LONGEST_LISTED = 511


def shrink_weights(values: list[int], comparisons: Comparisons, work: Work, method: str = "auto") -> Step:
    """An exact replacement for `values`. Except under "frank-tardos", no longer than gcd scaling gives."""
    # Of all methods but ranks, only levels serve a vector so long and so varied.
    ranked = comparisons.norm is not None and comparisons.norm <= 2
    normal = normalise(values, comparisons, ranked or method == "frank-tardos" or worth_merging(values))
    if method == "frank-tardos" and normal.weights:
        best = frank_tardos(normal, shrink_weights, work) or Step(normal.weights, [])
    else:
        best = _chain(normal, PLANS.get(method, ()) if work.depth < _DEEPEST else (), work)
    return Step(normal.restore(best.numbers), best.proof, best.methods, best.minimal)


def _chain(normal: Normal, plan: Sequence[Attempt], work: Work) -> Step:
    best, current = Step(normal.weights, [], minimal=forced_from_below(normal)), normal
    for method, afresh, for_bound in plan:
        if best.minimal:
            break
        if afresh and not best.proof:
            continue
        base = Step(normal.weights, []) if afresh else best
        step = method(current if base.proof else normal, shrink_weights, work)
        if step is None:
            continue
        numbers = current.restore(step.numbers) if base.proof else step.numbers
        needed = for_bound and max(numbers) < max(best.numbers)
        if needed or _shorter(numbers, best.numbers, normal.comparisons, work):
            proof = base.proof + step.proof
            if (divisor := gcd(numbers)) > 1:
                # Each step starts by dividing by it, and this one does no more.
                numbers = [number // divisor for number in numbers]
                proof.append({"step": "levels", "levels": [], "rest": []})
            if len(numbers) > _MANY and min(numbers) > 1:  # No later method or proof serves so many.
                return Step(numbers, proof, base.methods + step.methods, step.minimal)
            current = normalise(numbers, normal.comparisons)
            best = Step(
                numbers, proof, base.methods + step.methods, step.minimal or forced_from_below(current)
            )
        elif (
            step.minimal
            and _size(numbers, normal.comparisons)[0] == _size(best.numbers, normal.comparisons)[0]
        ):
            best = Step(best.numbers, best.proof, best.methods, minimal=True)
    return best


def _size(numbers: list[int], comparisons: Comparisons) -> tuple[int, int, int]:
    """The largest weight, which a threshold is not; then the largest number; then the sum."""
    largest = max(numbers)
    if comparisons.threshold is None:
        return largest, largest, sum(numbers)
    return (
        max((number for number, room in zip(numbers, comparisons.box) if room), default=0),
        largest,
        sum(numbers),
    )


def _shorter(new: list[int], old: list[int], comparisons: Comparisons, work: Work) -> bool:
    if comparisons.threshold is None and (gain := max(old) - max(new)):
        return gain > 0
    after, before = _size(new, comparisons), _size(old, comparisons)
    return after < before and (work.minimal or after[1] <= before[1])


def _levels(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """Few weights are searched as a whole afterwards, so their levels get little work of their own."""
    return levels(normal, recurse, work.part(0.002) if len(normal.weights) <= _FEW else work)


def _levels_alone(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    return levels(
        normal, lambda values, comparisons, part: shrink_weights(values, comparisons, part, "levels"), work
    )


def _pinned(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """Only the whole block is ever called minimal; for a part, the proof pays where it saves a search."""
    wanted = work.depth == 0 or len(normal.weights) <= effort.MOST_LISTED_WEIGHTS
    return Step(normal.weights, [], minimal=True) if wanted and pinned_by_ties(normal, work) else None


def _gap(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    comparisons = normal.comparisons
    if not 1 < len(normal.weights) <= effort.MOST_GAP_WEIGHTS:
        return None
    pays = max(normal.weights).bit_length() > 0.6 * effort.gap_bits(comparisons) + 8
    if not pays or not work.may_search(cost := effort.gap_cost(comparisons), 45 * SECOND):
        return None
    work.spend(cost)
    from featherweight.shrinking.engine.gap import find_gap

    return find_gap(normal, recurse, work)


def _gap_afresh(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """The gap on the given weights, not the best so far. Among few, it beats levels that fit by chance."""
    return _gap(normal, recurse, work.part(0.1)) if len(normal.weights) <= _FEW_FOR_GAP else None


def _bound(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """Frank-Tardos, if nothing else has met the paper's bound."""
    length = max(normal.weights).bit_length()
    if length <= 4 * len(normal.weights) ** 3 or length <= paper_bound_bits(normal.comparisons):
        return None
    return frank_tardos(normal, recurse, work)


def _facets(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    cost, length = effort.listing_cost(normal.comparisons), max(normal.weights).bit_length()
    if cost == math.inf or length > _LONGEST_LISTED:
        return None
    most = (
        60 * SECOND
        if work.minimal
        else max(1, 4 * (length - effort.floor_bits(normal.comparisons))) * SECOND / 20
    )
    if not work.may_search(cost + 3000, most):
        return None
    work.spend(cost + 3000)
    from featherweight.shrinking.engine.facets import search_cell

    return search_cell(normal, cost, work)


def _few(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """For the blocks whose comparisons were too many, or too crowded, for `_facets` to list."""
    cost = effort.slicing_cost(normal.comparisons, max(normal.weights).bit_length())
    if not work.may_search(cost, 60 * SECOND if work.minimal else 3 * SECOND):
        return None
    from featherweight.shrinking.engine.few_weights import search_few

    with nullcontext() if work.minimal else work.capped(3 * SECOND):
        return search_few(normal, work)


PLANS: dict[str, tuple[Attempt, ...]] = {
    "auto": (
        *map(Attempt, (ranks, _levels, _pinned, order)),
        Attempt(_gap_afresh, afresh=True),
        Attempt(_gap),
        Attempt(_bound, for_bound=True),
        Attempt(_facets),
        Attempt(_few),
    ),
    "levels": (Attempt(ranks), Attempt(_levels_alone)),
    "lattice-gap": (Attempt(_gap),),
    "near-minimal": (Attempt(_gap), Attempt(_facets), Attempt(_few)),
}

WITHOUT_LEVELS = "auto without levels"
PLANS[WITHOUT_LEVELS] = tuple(attempt for attempt in PLANS["auto"] if attempt.method is not _levels)
