"""Near-minimal and minimal rows. A row's only facets are the points on either side of its right-hand side.

The variables of the integer program are the new weights, the new right-hand side, and the largest weight.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from featherweight.core.normal_form import NormalRow, span
from featherweight.shrinking.engine.effort import SECOND, Step, Work, encode
from featherweight.shrinking.engine.integer_program import (
    GiveUpError,
    IntegerProgram,
    Objection,
    bounding_cuts,
)
from featherweight.shrinking.engine.pareto import ParetoFront
from featherweight.shrinking.engine.simplex import Cut

_GUIDE_BITS = 44

_EQUATION_WORK = 12 * SECOND
"""Each branch on a non-solution rules out one hyperplane only, so more work seldom ends the search."""


def search_row(row: NormalRow, work: Work) -> Step:
    """The shortest row found with the same solutions, marked minimal if that is proven."""
    numbers, proven = _search(row, work)
    return Step(numbers, [{"step": "table", "numbers": encode(numbers)}], ("near-minimal",), proven)


def _search(row: NormalRow, work: Work) -> tuple[list[int], bool]:
    merged = row.merged()
    weights, box = list(merged), list(merged.values())
    if row.equal and ParetoFront(weights, weights, box, complete=True).on(row.rhs) is None:
        return [0] * len(row.weights) + [-1], True
    # Equal weights are first kept equal, and the two sides of an equation kept apart. The minimum may need
    # neither: from nine voters on, some games have no least weights that treat equals equally.
    whole = len(weights) == len(row.weights) and not row.equal
    first = work if whole else replace(work, minimal=False)
    found, proven = _keep_sides([*weights, row.rhs], box, row.equal, first)
    new = dict(zip(weights, found))
    numbers = [*(new[weight] for weight in row.weights), found[-1]]
    if whole or not work.minimal:
        return numbers, proven and whole
    return (
        _keep_solutions(numbers, row.box, work) if row.equal else _keep_sides(numbers, row.box, False, work)
    )


def _keep_sides(numbers: list[int], box: list[int], equal: bool, work: Work) -> tuple[list[int], bool]:
    """The least row under which each point stays on its side of the right-hand side."""
    *weights, rhs = numbers
    n, total = len(weights), span(weights, box)[1]

    def judge(point: list[int], denominator: int) -> Objection | None:
        shift = (
            0
            if denominator == 1
            else max(0, denominator.bit_length() - max(8, _GUIDE_BITS - rhs.bit_length()))
        )
        *gains, limit = (value >> shift for value in point[:-1])
        one = denominator >> shift
        front = _paid(ParetoFront(weights, gains, box), n, work)
        cuts = []
        for lower in range(1 + equal):  # An equation keeps its sides if "<= rhs" and "<= rhs - 1" do.
            inside = front.above(rhs - lower, limit - lower * one, n // 2 + 1)
            cuts += [_beyond(x, 1 - lower).opposite() for x in inside]
            # The least gain of a point outside is the largest gain of the complement of one.
            slack = span(gains, box)[1] - limit - (1 - lower) * one
            for complement in front.above(total - rhs + lower - 1, slack, n // 2 + 1):
                cuts.append(_beyond([room - x for room, x in zip(box, complement)], 1 - lower))
        cuts = [cut for cut in cuts if cut.slack(point, denominator) < 0]
        cuts += [cut.mirror() for cut in cuts if equal and cut.slack([*numbers, 0]) == cut.least == 0]
        return Objection(cuts) if cuts else None

    start, caps = bounding_cuts(n + 1, range(n), 0)
    program = IntegerProgram(start, caps, [1] * (n + 1) + [0], judge, [*numbers, max(weights)], work)
    proven = program.solve()
    return program.best[:-1], proven


def _keep_solutions(numbers: list[int], box: list[int], work: Work) -> tuple[list[int], bool]:
    """The least equation with the same solutions. Any other point may fall on either side of it."""
    *weights, rhs = numbers
    n = len(weights)
    solution = ParetoFront(weights, weights, box, complete=True).on(rhs)
    assert solution is not None
    stop = math.inf if work.clock.limited else work.spent + _EQUATION_WORK * work.effort

    def judge(point: list[int], denominator: int) -> Objection | None:
        if work.spent > stop:
            work.record("stopped")
            raise GiveUpError
        *gains, limit = point[:-1]
        if lost := _paid(ParetoFront(weights, gains, box, complete=True), n, work).on(rhs, limit):
            return Objection([_beyond(lost, 0), _beyond(lost, 0).mirror()])
        if gained := _paid(ParetoFront(gains, weights, box, complete=True), n, work).on(limit, rhs):
            return Objection(either=(_beyond(gained, 1), _beyond(gained, 0).opposite()))
        return None

    floors, caps = bounding_cuts(n + 1, range(n), 0)
    signed = [Cut((*(-entry for entry in cap.normal[:-1]), 1), 0) for cap in caps]
    on_solution = _beyond(solution, 0)
    start = [*signed, on_solution, floors[-1]]
    best = [*numbers, max(weights)]
    program = IntegerProgram(start, [*caps, on_solution.mirror()], [0] * (n + 1) + [1], judge, best, work)
    proven = program.solve()
    return program.best[:-1], proven


def _beyond(x: Sequence[int], margin: int) -> Cut:
    """new weights . x >= new right-hand side + margin."""
    return Cut((*x, -1, 0), margin)


def _paid(front: ParetoFront, n: int, work: Work) -> ParetoFront:
    if not work.afford_search(60 * n + front.entries / 4):
        raise GiveUpError
    return front
