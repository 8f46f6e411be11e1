"""The LP relaxation of a model, with its verdict in the model's own names and units."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.rationals import Point, Rationals, Sums, reduced
from featherweight.core.threads import in_own_thread
from featherweight.lp.program import SparseLp, integer_cost
from featherweight.lp.simplex import LpSolution
from featherweight.lp.solver import solve_lp
from featherweight.models import LinearModel


@dataclass(frozen=True, repr=False)
class ModelLp:
    """Row i of `program` is that of `model` times its denominator. A value is `unit` * cost + `offset`."""

    model: LinearModel
    program: SparseLp
    unit: Fraction
    offset: Number

    @classmethod
    def of(cls, model: LinearModel) -> "ModelLp":
        """It shares the model's matrix."""
        if not model.linear:
            raise InputError("this needs a linear model, without products of variables or soft constraints")
        rows, x, (cost, unit, offset) = model.rows.canonical(), model.columns, integer_cost(model)
        program = SparseLp(
            cost, rows.matrix, x.lower + rows.limits[0], x.upper + rows.limits[1], [False] * len(x)
        )
        return cls(model, program, unit, offset)

    def value(self, point: Rationals) -> Fraction:
        """The objective at a point."""
        cost = self.program.cost
        return self.unit * reduced(*Sums(point).of(range(len(cost)), cost)) + self.offset


@dataclass(frozen=True, repr=False)
class Relaxed:
    """A proven verdict. Each number is reduced when it is first read."""

    lp: ModelLp
    outcome: LpSolution

    @property
    def status(self) -> str:
        """One of "optimal", "infeasible" and "unbounded"."""
        return self.outcome.status

    @cached_property
    def value(self) -> Fraction | None:
        """The objective at `solution`."""
        return None if self.status == "infeasible" else self.lp.value(self.outcome.x)

    @cached_property
    def solution(self) -> Point | None:
        """An optimum, or for an unbounded model any solution."""
        return None if self.status == "infeasible" else Point(self.lp.model.columns.names, self.outcome.x)

    @cached_property
    def multipliers(self) -> list[Number]:
        """At an optimum, the rate at which `value` changes with the binding side of each row.

        If it is infeasible, a Farkas vector: positive on a lower side, negative on an upper one.
        """
        unit, scales = self.lp.unit if self.status == "optimal" else 1, self.lp.program.matrix.denominators
        triples = zip(*self.outcome.y, scales)
        return [reduced(p * own * unit.numerator, q * unit.denominator) if p else 0 for p, q, own in triples]

    @cached_property
    def reduced_costs(self) -> list[Number]:
        """At an optimum, the rate at which `value` changes with the binding bound of each variable."""
        program, (up, down) = self.lp.program, self.lp.unit.as_integer_ratio()
        triples = zip(program.cost, *program.by_column.sums(self.outcome.y))
        return [reduced((c * q - p) * up, q * down) for c, p, q in triples]


def relax(model: LinearModel, check: Callable[[], None]) -> Relaxed:
    """The verdict on `model` without integrality, in this thread. `check` may raise to stop the work."""
    lp = ModelLp.of(model)
    return Relaxed(lp, solve_lp(lp.program, check))


def solve_relaxation(model: LinearModel) -> Relaxed:
    """`relax`, for a caller in the user's thread."""
    return in_own_thread(lambda check: relax(model, check))
