"""The LP relaxation of a model, solved exactly and told in the model's own terms, with its duals."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from featherweight.core.numbers import Number, ratio, simplify
from featherweight.lp.apart import apart
from featherweight.lp.program import Translation, number, over_one_denominator, translate
from featherweight.lp.simplex import Outcome
from featherweight.lp.solver import solve_program
from featherweight.models import LinearModel


@dataclass(frozen=True, repr=False)
class Relaxed:
    """A proven verdict. Each part becomes fractions when it is first read."""

    translation: Translation
    outcome: Outcome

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
    return apart(lambda check: relax(model, check))
