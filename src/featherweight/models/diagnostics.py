"""Numerical issues of a linear model: its ranges, its big-Ms, and what floating-point solvers misread."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from typing import Literal, NamedTuple

from featherweight.core.fitting import FloatSolver
from featherweight.core.numbers import Number, common_step, magnitude
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, Variable, term_variable

NOISE = 1e-9
"""Two sizes that are closer than this are equal, but for the rounding of logarithms."""
Kind = Literal["big-M", "dropped", "refused", "infinite", "large", "small", "rounded", "fine"]
Part = Literal["entry", "cost", "bound", "side"]
Fix = tuple[tuple[str, str], ...]
"""Options of shrinking, each with its value."""
DOUBLE_DIGITS = 15
"""A double keeps every decimal of this many digits apart from its neighbours."""
_FINEST = 10**9
"""The ratio of the largest cost to the step of all costs from which solvers miss a step."""
LEAK = -1
"""A tolerance defeats an M once it lets another variable of the row move by this power of ten."""
BIG = 4
"""Orders of magnitude above the least entry of its row from which some solver's tolerance defeats an M."""
_WORST_FIRST: tuple[Kind, ...] = ("refused", "dropped", "infinite", "large", "small")


def size(number: Number) -> float:
    """log10 of the absolute value of a number of any length, which must not be 0."""
    numerator, denominator = number.as_integer_ratio()
    return math.log10(abs(numerator)) - math.log10(denominator)


class Range(NamedTuple):
    """The least and the greatest `size` of some numbers. Without any, the least is the greater."""

    least: float = math.inf
    greatest: float = -math.inf

    @classmethod
    def of(cls, numbers: Iterable[Number | None]) -> "Range":
        """The range of those `numbers` that are finite and not 0."""
        sizes = [size(number) for number in numbers if number]
        return cls(min(sizes), max(sizes)) if sizes else cls()

    @property
    def empty(self) -> bool:
        """Whether there are no numbers."""
        return self.least > self.greatest

    @property
    def width(self) -> float:
        """The orders of magnitude between the ends."""
        return max(0.0, self.greatest - self.least)

    def including(self, *sizes: float) -> "Range":
        """The range, stretched to reach `sizes`."""
        return Range(min(self.least, *sizes), max(self.greatest, *sizes))

    def covers(self, other: "Range") -> bool:
        """Whether `other` lies within this range."""
        return self.least - NOISE <= other.least and other.greatest <= self.greatest + NOISE


class Ranges(NamedTuple):
    """The four ranges of a model."""

    matrix: Range
    costs: Range
    bounds: Range
    sides: Range

    @classmethod
    def of(cls, model: LinearModel) -> "Ranges":
        """Linear time. A row without a side does not count, as solvers drop it."""
        rows = [row for row in model.constraints if row.lower is not None or row.upper is not None]
        return cls(
            Range.of(chain.from_iterable(row.coefficients for row in rows)),
            Range.of(model.objective.coefficients),
            Range.of(bound for x in model.variables for bound in (x.lower, x.upper)),
            Range.of(side for row in rows for side in (row.lower, row.upper)),
        )


def harmless(solver: FloatSolver) -> Range:
    """The numbers that `solver` is comfortable with."""
    return Range(solver.small, solver.large)


@dataclass(frozen=True)
class Hazard:
    """A `number` of a model, and the names of the `solvers` that it misleads.

    For a big-M, `gated` is the one that can move most while `variable` passes for integral, and `ratio` is
    the M in that variable's units. For costs that are too fine, it is the largest in units of their step.
    `tried` says that `cure` was seen to work, or if empty that none does.
    """

    kind: Kind
    part: Part
    row: str
    variable: str
    number: Number
    solvers: tuple[str, ...]
    gated: str = ""
    ratio: Number = 0
    cure: Fix = ()
    tried: bool = False

    @property
    def grave(self) -> bool:
        """Whether the solver works on another model than this one."""
        return self.kind in ("big-M", "dropped", "refused", "infinite")

    @property
    def place(self) -> tuple[str, str, str]:
        """What stays the same when the number changes."""
        return self.part, self.row, self.variable


def big_terms(row: Constraint, variables: Sequence[Variable], gap: float = BIG) -> tuple[list[int], int]:
    """The positions of the row's big-Ms, and of its least entry. Fixed variables do not count.

    An M belongs to an integer variable, and is `gap` orders of magnitude above that entry.
    """
    sizes = [size(a) if a else None for a in row.coefficients]
    known = [each for each in sizes if each is not None]
    if len(known) < 2 or max(known) - min(known) < gap - NOISE or (row.lower is None and row.upper is None):
        return [], 0
    named = [term_variable(term, variables) for term in row.terms]
    free = {
        k: each
        for k, (each, x) in enumerate(zip(sizes, named))
        if each is not None and (x.lower is None or x.lower != x.upper)
    }
    least = min(free, key=free.__getitem__, default=0)
    return [k for k, each in free.items() if named[k].integer and each - free[least] >= gap - NOISE], least


def hazards(model: LinearModel, solvers: Sequence[FloatSolver]) -> list[Hazard]:
    """Every hazard for any of `solvers`, in linear time. The model has no products."""
    return [*big_m_hazards(model, solvers), *size_hazards(model, solvers)]


def big_m_hazards(model: LinearModel, solvers: Sequence[FloatSolver]) -> Iterator[Hazard]:
    """Each M that the integrality tolerance of one of `solvers` defeats."""
    gap = min(LEAK - solver.integrality for solver in solvers)
    for index, row in enumerate(model.constraints):
        big, least = big_terms(row, model.variables, gap)
        for k in big:
            ratio = magnitude(Fraction(row.coefficients[k], row.coefficients[least]))
            misled = tuple(s.name for s in solvers if size(ratio) + s.integrality >= LEAK - NOISE)
            switch, gated = (_name(model, row.terms[position][0]) for position in (k, least))
            yield Hazard(
                "big-M", "entry", model.row_name(index), switch, row.coefficients[k], misled, gated, ratio
            )


def size_hazards(model: LinearModel, solvers: Sequence[FloatSolver]) -> Iterator[Hazard]:
    """Each number outside the harmless range of one of `solvers`, under the worst that happens to it."""
    small, large = max(s.small for s in solvers) - NOISE, min(s.large for s in solvers) + NOISE
    for part, index, factor, number in _numbers(model):
        if number and not small <= (each := size(number)) <= large:
            verdicts = {solver.name: _verdict(part, each, solver) for solver in solvers}
            worst = next(kind for kind in _WORST_FIRST if kind in verdicts.values())
            misled = tuple(name for name, kind in verdicts.items() if kind == worst)
            row = "" if index is None else model.row_name(index)
            yield Hazard(worst, part, row, "" if factor is None else _name(model, factor), number, misled)


def rounded_numbers(model: LinearModel, solver: FloatSolver) -> Iterator[Hazard]:
    """Each number with more digits than a double holds."""
    for part, index, factor, number in _numbers(model):
        if number and (number.denominator > 1 or abs(number.numerator) > 2**53):
            places = DOUBLE_DIGITS - 1 - math.floor(size(number))
            numerator, denominator = number.as_integer_ratio()
            if numerator * 10 ** max(0, places) % (denominator * 10 ** max(0, -places)):
                row = "" if index is None else model.row_name(index)
                variable = "" if factor is None else _name(model, factor)
                yield Hazard("rounded", part, row, variable, number, (solver.name,))


def too_fine(costs: Sequence[Number]) -> bool:
    """Whether two integer combinations of `costs` can be so close that a solver takes them for equal."""
    return _hides(max(map(magnitude, costs), default=0), common_step(costs))


def cost_step(model: LinearModel) -> Number | None:
    """What the values of two solutions are a multiple of apart, if only integer variables have a cost."""
    costs = {
        term: cost
        for term, cost in zip(model.objective.terms, model.objective.coefficients)
        if cost and ((x := term_variable(term, model.variables)).lower is None or x.lower != x.upper)
    }
    integral = all(term_variable(term, model.variables).integer for term in costs)
    return common_step(list(costs.values())) if costs and integral else None


def fine_costs(model: LinearModel, solver: FloatSolver) -> Iterator[Hazard]:
    """The largest cost, if the step of the objective is too fine beside it."""
    if step := cost_step(model):
        term, cost = max(
            zip(model.objective.terms, model.objective.coefficients), key=lambda x: magnitude(x[1])
        )
        if _hides(cost, step):
            ratio = magnitude(Fraction(cost, step))
            yield Hazard("fine", "cost", "", _name(model, term[0]), cost, (solver.name,), ratio=ratio)


def _hides(cost: Number, step: Number) -> bool:
    return magnitude(cost) >= _FINEST * step


def _verdict(part: Part, each: float, solver: FloatSolver) -> Kind | None:
    if part == "entry" and each >= solver.refused:
        return "refused"
    if part == "entry" and each <= solver.dropped + NOISE:
        return "dropped"
    if each >= {"cost": solver.infinite_cost, "entry": solver.refused}.get(part, solver.infinite):
        return "infinite"
    least, greatest = harmless(solver)
    return "small" if each < least - NOISE else "large" if each > greatest + NOISE else None


def _numbers(model: LinearModel) -> Iterator[tuple[Part, int | None, int | None, Number | None]]:
    for index, row in enumerate(model.constraints):
        if sides := row.sides:
            yield from (("entry", index, term[0], a) for term, a in zip(row.terms, row.coefficients))
            yield from (("side", index, None, side) for side in sides)
    yield from (
        ("cost", None, term[0], c) for term, c in zip(model.objective.terms, model.objective.coefficients)
    )
    for j, x in enumerate(model.variables):
        yield from (("bound", None, j, bound) for bound in dict.fromkeys((x.lower, x.upper)))


def _name(model: LinearModel, factor: int) -> str:
    return model.variables[factor if factor >= 0 else ~factor].name
