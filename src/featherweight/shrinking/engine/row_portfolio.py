"""Choose the methods for a row. Each starts from the best row so far, the cheapest method first."""

import math
from collections.abc import Callable

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import NormalRow, normalise, span
from featherweight.core.points import larger_half
from featherweight.shrinking.engine.effort import SECOND, Step, Work, encode_split
from featherweight.shrinking.engine.portfolio import WITHOUT_LEVELS, shrink_weights
from featherweight.shrinking.engine.units import find_split

MOST_ROW_VARIABLES = 32
"""Distinct coefficients of a row whose own facets are searched."""

_DEEPEST = 12
_ROUNDS = 8
_MOST_VARIABLES_MINIMAL = 80


def shrink_normal_row(row: NormalRow, work: Work, method: str = "auto") -> Step:
    """Numbers with the same solutions, for the row that `row` is the normal form of."""
    forms, steps = [row], []
    minimal, offered = False, set()

    def apply(change: Callable[[NormalRow, Work], Step | None]) -> bool:
        nonlocal minimal
        current = forms[-1]
        step = change(current, work) if max(current.weights, default=0) > 1 else None
        if step is None:
            return False
        offered.add(change)
        new = current.with_numbers(step.numbers)
        minimal = step.minimal
        if _size(new) >= _size(current) and method != "frank-tardos":
            return False
        forms.append(new)
        steps.append(step)
        return True

    if method in ("auto", "levels"):
        for _ in range(_ROUNDS):
            if not (apply(_saturate) | apply(_levels)):
                break
    if method != "gcd":
        affordable = _table_cost(forms[-1], work) <= _most_table_cost(work) * work.effort
        searched = affordable and method in ("auto", "near-minimal")
        # The row's own facets give far shorter weights than keeping all signs, and only need them short.
        if not searched or max(forms[-1].weights, default=0).bit_length() > 128:
            share = 0.01 if searched else 1.0
            # Where the weights have no levels, they have none with the right-hand side among them.
            plan = WITHOUT_LEVELS if method == "auto" and _levels not in offered else method
            if apply(lambda current, _: _signs(current, work.part(share), plan)) and method == "auto":
                apply(_saturate)
        if method in ("auto", "near-minimal"):
            apply(_facets)

    last = forms[-1]
    numbers = last.numbers
    for form in reversed(forms):
        numbers = form.restore(numbers)
    proof = [entry for step in steps for entry in step.proof]
    methods = tuple(name for step in steps for name in step.methods)
    # In normal form a row with weights is neither always true nor, if those are all 1, never true.
    return Step(numbers, proof, methods, minimal or max(last.weights, default=0) <= 1)


def _size(row: NormalRow) -> tuple[int, int, int]:
    return max(row.weights, default=0), sum(row.weights), row.rhs


def _saturate(row: NormalRow, work: Work) -> Step | None:
    return None if row.equal else Step(row.saturated(), [{"step": "saturate"}], ("saturation",))


def _levels(row: NormalRow, work: Work) -> Step | None:
    """Only one count of the upper level leaves the row undecided, so the lower level is a row again."""
    normal = normalise(row.weights, Comparisons(row.box))
    found = find_split(normal.weights, normal.comparisons, work) if work.depth < _DEEPEST else None
    if not found or not (parts := row.split(found[0])):
        return None
    rest = shrink_normal_row(row.with_numbers(parts[1]), work.part(0.5))
    proof = [{"step": "levels", **encode_split(found[0]), "rest": rest.proof}]
    return Step(row.stack(parts[0], rest.numbers), proof, ("levels", *rest.methods))


def _signs(row: NormalRow, work: Work, method: str) -> Step:
    """Keep the sign of b.weights - rhs over the whole box: more than a row needs, but at any size."""
    step = shrink_weights(row.numbers, Comparisons(row.box).with_threshold(), work, method)
    return Step(step.numbers, [{"step": "signs", "proof": step.proof}], step.methods)


def _facets(row: NormalRow, work: Work) -> Step | None:
    if not work.may_search(cost := _table_cost(row, work), _most_table_cost(work)):
        return None
    work.spend(cost)
    from featherweight.shrinking.engine.row_facets import search_row

    return search_row(row, work)


def _most_table_cost(work: Work) -> float:
    return 30 * SECOND if work.minimal else 4 * SECOND


def _table_cost(row: NormalRow, work: Work) -> float:
    """The work of a typical search: some rounds of cuts, each of which lists the sums of both halves."""
    merged = row.merged()
    n = len(row.weights) if work.minimal else len(merged)
    if n > (_MOST_VARIABLES_MINIMAL if work.minimal else MOST_ROW_VARIABLES):
        return math.inf
    sizes = [room + 1 for room in (row.box if work.minimal else merged.values())]
    entries = larger_half(sizes)
    if not row.equal:
        entries = min(entries, span(row.weights, row.box)[1])
    return math.inf if entries > 2**19 else 5000 + 2 * n * (entries / 2 + 25 * n * n)
