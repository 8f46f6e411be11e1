"""Find the sums of rows that bound a gated expression or the objective, by exact linear programming."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from featherweight.core.numbers import Number, common_step, simplify
from featherweight.lp.program import number, rational, translate
from featherweight.lp.solver import solve_program
from featherweight.proof.dual_bounds import Bound, Terms
from featherweight.reductions.implied.deduction import Multipliers
from featherweight.reductions.implied.notebook import Notebook


class Best(NamedTuple):
    """An optimal `point`, and `multipliers` that prove it; or no point, and they prove that."""

    multipliers: Multipliers
    point: Sequence[Number]


class Relaxation:
    """The rows of a notebook as they stand. It must be made anew once one of them has changed."""

    def __init__(self, notebook: Notebook, check: Callable[[], None]) -> None:
        self._box, self._check = notebook.box, check
        self._translation = translate(replace(notebook.model, constraints=tuple(notebook.rows)))
        self.entries = sum(len(row.terms) for row in notebook.rows)

    def maximise(self, terms: Terms, cases: Sequence[Bound] = ()) -> Best | None:
        """The most that terms . x can be where `cases` hold; None if it is unbounded."""
        box = self._box.within(cases)
        limits = [[None if value is None else rational(value) for value in side] for side in box.limits]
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
        return Best(multipliers, list(map(number, outcome.point)) if outcome.status == "optimal" else [])
