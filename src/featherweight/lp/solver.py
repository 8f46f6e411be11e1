"""Solve a linear program exactly. HiGHS finds a basis, and exact arithmetic confirms or corrects it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from flint import fmpq

from featherweight.core.rationals import Rationals
from featherweight.lp.program import LinearProgram, SparseLp
from featherweight.lp.scaling import ScaledLp
from featherweight.lp.simplex import Basis, LpSolution, Simplex

if TYPE_CHECKING:
    from featherweight.lp.vertex import Vertex

Seen = Callable[["Vertex"], None]
_REFINEMENTS = 40
SMALL = 1500
"""Up to so many nonzeros and rows, a few exact pivots cost less than SciPy's calls."""
_CHEAP_NONZEROS = 10_000
"""There, as many exact pivots are tried as read about this many nonzeros."""


def solve_program(
    program: LinearProgram, check: Callable[[], None], scaled_lp: ScaledLp | None = None
) -> LpSolution:
    """`solve_lp` for the relaxation of `program`."""
    return solve_lp(program.lp, check, scaled_lp)


def solve_lp(
    program: SparseLp,
    check: Callable[[], None],
    scaled_lp: ScaledLp | None = None,
    seen: Seen = lambda _: None,
) -> LpSolution:
    """The proven verdict on `program`. Limits that cross give "infeasible" with all multipliers 0.

    `check` is called often, and may raise to stop the work. `scaled_lp` is the program's, if already solved.
    `seen` gets each vertex that is worked out on the way and gives no verdict.
    """
    if any(x is not None and y is not None and x > y for x, y in zip(program.lower, program.upper)):
        return LpSolution("infeasible", Basis(), y=Rationals.of([0] * len(program.matrix)))
    if scaled_lp is None:
        scaled_lp = ScaledLp(program, check)
        scaled_lp.highs.solve()
    guess = scaled_lp.highs.basis()
    outcome = _from_basis(program, guess, scaled_lp, check, seen)
    return outcome if list(outcome.basis.basic) == list(guess.basic) else replace(outcome, corrected=True)


def _from_basis(
    program: SparseLp, basis: Basis, scaled_lp: ScaledLp, check: Callable[[], None], seen: Seen
) -> LpSolution:
    if program.matrix.nonzeros + len(program.matrix) <= SMALL:
        simplex = Simplex(program, basis, scaled_lp.sizes, check)
        if outcome := simplex.run(1 + _CHEAP_NONZEROS // (1 + program.matrix.nonzeros)):
            return outcome
        basis = simplex.basis()
    from featherweight.lp.refinement import refine
    from featherweight.lp.triangular import Singular
    from featherweight.lp.vertex import Vertex

    tried = set()
    for _ in range(_REFINEMENTS):
        try:
            vertex = Vertex(program, basis, check)
            if outcome := vertex.verdict():
                return outcome
            seen(vertex)
            guess = refine(vertex, scaled_lp, check)
        except Singular:
            guess = Simplex(program, basis, scaled_lp.sizes, check).basis()
        if (
            len(guess.basic) != len(program.matrix)
            or (key := (frozenset(guess.basic), frozenset(guess.at_upper))) in tried
        ):
            break
        tried.add(key)
        basis = guess
    outcome = Simplex(program, basis, scaled_lp.sizes, check).run(math.inf)
    assert outcome is not None
    return outcome


def complete(
    program: LinearProgram, guess: Sequence[float], check: Callable[[], None]
) -> Sequence[fmpq] | None:
    """The best exact point whose integers are those of `guess`, rounded; None if there is none.

    If the cost has no lower bound there, it is any such point.
    """
    lower, upper = list(program.lower), list(program.upper)
    for j, (x, integer, least, most) in enumerate(zip(guess, program.integer, lower, upper)):
        if integer:
            value = lower[j] = upper[j] = fmpq(round(x))
            if (least is not None and value < least) or (most is not None and value > most):
                return None
    if all(program.integer):
        point = [x for x in lower if x is not None]
        return point if all(row.holds(point) for row in program.rows) else None
    outcome = solve_program(replace(program, lower=lower, upper=upper), check)
    return None if outcome.status == "infeasible" else outcome.point
