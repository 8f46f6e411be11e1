"""Solve a linear program exactly. HiGHS finds a basis, and exact pivots confirm or correct it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain

from flint import fmpq

from featherweight.core.numbers import Number, ratio, simplify
from featherweight.core.threads import in_own_thread
from featherweight.lp.highs import FloatRow, Highs
from featherweight.lp.program import ZERO, LinearProgram, Translation, number, over_one_denominator, translate
from featherweight.lp.scaling import ScaledLp, scaled, scaled_limit
from featherweight.lp.simplex import Basis, LpSolution, Simplex, magnitude
from featherweight.models import LinearModel

_REFINEMENTS = 12
_CHEAP_ENTRIES = 10_000
"""Before each refinement, as many exact pivots are tried as read about this many entries."""
_FAR = 2.0**30
"""Iterative refinement clips scaled residuals here. The correction is of size 1, so they barely matter."""


def solve_program(
    program: LinearProgram, check: Callable[[], None], scaled_lp: ScaledLp | None = None
) -> LpSolution:
    """The proven verdict on `program`, with integrality ignored.

    `check` is called often, and may raise to stop the work. `scaled_lp` is the program's, if already solved.
    Bounds or sides that cross give "infeasible" with all multipliers 0.
    """
    limits = chain(zip(program.lower, program.upper), ((row.lower, row.upper) for row in program.rows))
    if any(lower is not None and upper is not None and lower > upper for lower, upper in limits):
        return LpSolution("infeasible", multipliers=[ZERO] * len(program.rows))
    if scaled_lp is None:
        scaled_lp = ScaledLp(program, check)
        scaled_lp.highs.solve()
    simplex = Simplex(program, scaled_lp.highs.basis(), scaled_lp.sizes, check)
    steps = 1 + _CHEAP_ENTRIES // (1 + program.matrix.nonzeros)
    for _ in range(_REFINEMENTS):
        if outcome := simplex.run(steps):
            return outcome
        guess = refine(simplex, scaled_lp, check)
        if not guess.basic:
            break
        simplex = Simplex(program, guess, scaled_lp.sizes, check)
    outcome = simplex.run(math.inf)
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


@dataclass(frozen=True, repr=False)
class Relaxed:
    """A proven verdict. Each part becomes fractions when it is first read."""

    translation: Translation
    outcome: LpSolution

    @property
    def status(self) -> str:
        """One of "optimal", "infeasible" and "unbounded"."""
        return self.outcome.status

    @cached_property
    def value(self) -> Fraction | None:
        """The objective at `solution`."""
        if self.status == "infeasible":
            return None
        return self.translation.value(self.translation.program.value(self.outcome.point))

    @cached_property
    def solution(self) -> dict[str, Number] | None:
        """An optimum, or for an unbounded model any solution."""
        return None if self.status == "infeasible" else self.translation.solution(self.outcome.point)

    @cached_property
    def multipliers(self) -> list[Number]:
        """At an optimum, the rate at which `value` changes with the binding side of each row.

        If it is infeasible, a Farkas vector: positive on a lower side, negative on an upper one.
        """
        unit = self.translation.unit if self.status == "optimal" else 1
        pairs = zip(self.outcome.multipliers, self.translation.scales)
        return [simplify(number(y) * scale * unit) if y else 0 for y, scale in pairs]

    @cached_property
    def reduced_costs(self) -> list[Number]:
        """At an optimum, the rate at which `value` changes with the binding bound of each variable."""
        program, unit = self.translation.program, self.translation.unit
        numerators, denominator = over_one_denominator(self.outcome.multipliers)
        totals = program.matrix.transposed_times(numerators, len(program.cost))
        reduced = [c * denominator - total for c, total in zip(program.cost, totals)]
        exact = {r: ratio(r * unit.numerator, denominator * unit.denominator) for r in set(reduced)}
        return list(map(exact.__getitem__, reduced))


def relax(model: LinearModel, check: Callable[[], None]) -> Relaxed:
    """The verdict on `model` without integrality, in this thread. `check` may raise to stop the work."""
    translation = translate(model)
    return Relaxed(translation, solve_program(translation.program, check))


def solve_relaxation(model: LinearModel) -> Relaxed:
    """`relax`, for a caller in the user's thread."""
    return in_own_thread(lambda check: relax(model, check))


def refine(simplex: Simplex, scaled_lp: ScaledLp, check: Callable[[], None]) -> Basis:
    """A basis that is probably closer to the verdict.

    The origin moves to the basic solution and the cost becomes the reduced cost. That gives the rows'
    activities a cost, so each gets a column.
    """
    sizes, n = simplex.sizes, len(scaled_lp.column_sizes)
    reduced, denominator = simplex.reduced_costs(simplex.multipliers())
    violations = [magnitude(excess) - sizes[k] for k in simplex.basic if (excess := simplex.excess(k))]
    prices = {k: r.bit_length() - denominator.bit_length() + sizes[k] for k, r in enumerate(reduced) if r}
    wrong = [bits for k, bits in prices.items() if simplex.may_move(k, -reduced[k])]
    primal_zoom, dual_zoom = -max(violations, default=0), -max(wrong, default=scaled_lp.cost_size)

    cost, lower, upper = [], [], []
    for k, (value, least, most) in enumerate(zip(simplex.values, simplex.lower, simplex.upper)):
        cost.append(max(-_FAR, min(_FAR, scaled(reduced[k], sizes[k] + dual_zoom, denominator))))
        below = scaled_limit(None if least is None else least - value, primal_zoom - sizes[k], -math.inf)
        above = scaled_limit(None if most is None else most - value, primal_zoom - sizes[k], math.inf)
        lower.append(below if least is None else max(below, -_FAR))
        upper.append(above if most is None else min(above, _FAR))
    highs = Highs(cost, lower, upper, check)
    rows = enumerate(scaled_lp.highs.rows, n)
    highs.add_rows([FloatRow([*row.columns, k], [*row.coefficients, -1.0], 0.0, 0.0) for k, row in rows])
    highs.start_from(Basis(simplex.basic, [k for k, above in enumerate(upper) if above == 0]))
    highs.solve()

    # A row's own slack, which is fixed at 0, stands for the column of its activity.
    found, m = highs.basis(), len(scaled_lp.row_sizes)
    basic = [k if k < n + m else k - m for k in found.basic]
    suspect = found.suspect if found.suspect is None or found.suspect < n + m else found.suspect - m
    return Basis(basic, found.at_upper, suspect)
