"""Find the sums of rows that bound a gated expression or the objective, by exact linear programming."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from featherweight.core.numbers import common_step, simplify
from featherweight.lp.program import number, rational, translate
from featherweight.lp.solver import solve_program
from featherweight.proof.dual_bounds import Bound, Terms
from featherweight.reductions.implied.deduction import Multipliers
from featherweight.reductions.implied.notebook import Notebook


class Relaxation:
    """The rows of a notebook as they stand. It must be made anew once one of them has changed."""

    def __init__(self, notebook: Notebook, check: Callable[[], None]) -> None:
        self._box, self._check = notebook.box, check
        self._translation = translate(replace(notebook.model, constraints=tuple(notebook.rows)))
        self.entries = sum(len(row.terms) for row in notebook.rows)

    def maximise(self, terms: Terms, case: Bound | None = None) -> tuple[Multipliers, bool] | None:
        """The multipliers that bound terms . x best where `case` holds; None if it is unbounded.

        With them, whether there is such a point at all. If not, they prove that instead.
        """
        limits = [[None if value is None else rational(value) for value in side] for side in self._box.limits]
        if case:
            old, new = limits[case.upper][case.variable], rational(case.value)
            limits[case.upper][case.variable] = new if old is None else (min if case.upper else max)(old, new)
        step = common_step(list(terms.values()))
        cost = [-terms.get(j, 0) // step for j in range(len(limits[0]))]
        program = replace(self._translation.program, cost=cost, lower=limits[0], upper=limits[1])
        outcome = solve_program(program, self._check)
        if outcome.status == "unbounded":
            return None
        multipliers = {
            i: simplify(Fraction(-number(y) * scale * step))
            for i, (y, scale) in enumerate(zip(outcome.multipliers, self._translation.scales))
            if y
        }
        return multipliers, outcome.status == "optimal"
