"""Solve a model that is infeasible only through the rounding of its doubles.

The error of a row grows with its variables, so a solution of a far wider model says how large those are.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from featherweight.core.numbers import Number, magnitude, rounded_up
from featherweight.mip.state import SearchState
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.models.editing import edited
from featherweight.models.widening import Moves, is_computed, rounding_errors, widen

Solve = Callable[[LinearModel], SearchState]

_WIDER = 2**10
_LARGEST_GUESS = 10**9
_ROUNDS = 3
_SAME_VALUE = Fraction(1, 10**12)
_TYPED = 2**20
"""How much dearer it is to move a limit that looks typed than one that looks computed."""


def solve_widened(model: LinearModel, solve: Solve) -> tuple[Moves, SearchState] | None:
    """Moves within the rounding errors at the solution, and the search with them; None if none are found."""
    x, rows = model.columns, model.rows
    largest = max(map(magnitude, filter(None, {*x.lower, *x.upper, *rows.lower, *rows.upper})), default=1)
    moves = rounding_errors(model, [min(max(largest, 1), _LARGEST_GUESS)] * len(x), _WIDER)
    if not moves.largest or not (found := solve(widen(model, moves))).best:
        return None
    sizes: Sequence[Number] = []
    for turn in range(2 * _ROUNDS):
        earlier, sizes = sizes, _sizes(model, found)
        if turn >= _ROUNDS:  # A value that lives on its own error, as in 0.1 x = 0, shrinks without end.
            sizes = [0 if size * _WIDER < old else size for size, old in zip(sizes, earlier)]
        moves = rounding_errors(model, sizes)
        if not (found := solve(widen(model, moves))).best:
            return None
        if _holds(model, found):
            return moves, found
    return None


def _holds(model: LinearModel, found: SearchState) -> bool:
    """Whether the solution is within twice the rounding errors at its own values."""
    assert found.best
    return widen(model, rounding_errors(model, _sizes(model, found), 2)).feasible(found.best[1])


def with_least_moves(
    model: LinearModel, moves: Moves, found: SearchState, solve: Solve
) -> tuple[Moves, SearchState]:
    """Move only what must move, if that costs the optimum no more than round-off. Then 5/3 stays 5/3."""
    if not (found.optimal and found.best):
        return moves, found
    n, elastic, slots = len(model.columns), *_elastic(model, moves)
    if not (least := solve(elastic)).best:
        return moves, found
    needed = Moves([0] * len(moves.lower), [0] * len(moves.upper))
    for (upper, k), value in zip(slots, elastic.values(least.best[1])[n:]):
        needed[upper][k] = value  # type: ignore[index]
    tidy, weights = solve(widen(model, needed)), model.objective.coefficients
    reach = _SAME_VALUE * sum(map(magnitude, weights)) * max(_sizes(model, found), default=0)
    close = tidy.optimal and tidy.best and magnitude(tidy.best[0] - found.best[0]) <= reach
    return (needed, tidy) if close else (moves, found)


def _sizes(model: LinearModel, found: SearchState) -> Sequence[Number]:
    assert found.best
    return [rounded_up(magnitude(value), 3) for value in model.values(found.best[1])]


def _elastic(model: LinearModel, moves: Moves) -> tuple[LinearModel, list[tuple[bool, int]]]:
    """A variable for each move, whose shares are to sum to the least. Also the side and the limit of each."""
    wide, n = widen(model, moves), len(model.columns)
    variables = [replace(x, name=f"x{j}") for j, x in enumerate(wide.variables)]
    limits = [Constraint(((j,),), (1,), x.lower, x.upper) for j, x in enumerate(model.variables)]
    rows, costs, slots = [], list[Number](), []
    for k, row in enumerate((*limits, *edited(model, rows=model.rows.canonical()).constraints)):
        # One row cannot hold sides that cross, whatever is added to it.
        crossed = row.lower is not None and row.upper is not None and row.lower > row.upper
        for sides in [(row.lower, None), (None, row.upper)] if crossed else [(row.lower, row.upper)]:
            terms, coefficients = list(row.terms), list(row.coefficients)
            for upper, side in zip((False, True), sides):
                if side is not None and (most := moves[upper][k]):
                    terms.append((len(variables),))
                    coefficients.append(-1 if upper else 1)
                    variables.append(Variable(f"x{len(variables)}", 0, most, integer=False))
                    computed = any(map(is_computed, (side, *row.coefficients)))
                    costs.append(rounded_up(Fraction(1 if computed else _TYPED, most), 1))
                    slots.append((upper, k))
            if k >= n or len(terms) > 1:
                rows.append(Constraint(tuple(terms), tuple(coefficients), *sides))
    objective = Objective(tuple((j,) for j in range(n, len(variables))), tuple(costs))
    return LinearModel(tuple(variables), tuple(rows), objective), slots
