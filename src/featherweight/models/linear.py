"""Linear and pseudo-Boolean models: what OPB, WBO, MPS and LP files hold."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import chain
from operator import attrgetter, is_
from typing import Any, Literal, Self, cast

from featherweight.core.blocks import Block, Row, Sensitivity
from featherweight.core.collector import paused_collection
from featherweight.core.comparisons import Comparisons
from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, clear_denominators, simplify
from featherweight.core.on_demand import assembled, on_demand
from featherweight.core.rationals import Point, Rationals, Sums, reduced
from featherweight.models import row_blocks
from featherweight.models.matrix import Matrix
from featherweight.models.storage import Columns, Rows
from featherweight.models.validation import exact_limit, valid_constraints, valid_objective, valid_variables
from featherweight.models.variables_and_rows import Constraint, Objective, Variable, activity, term_variable

ORDER = "the order and ties of all solutions"

_FIELDS = ("columns", "rows", "objective", "sense", "top", "problem")
_CONTENT = attrgetter(*_FIELDS)


@on_demand(columns=lambda model: Columns.of(model.variables), rows=lambda model: Rows.of(model.constraints))
class _Stored:
    """A model is made from its storage or from objects, and derives the other form once, if it is read."""

    columns: Columns
    rows: Rows


@on_demand(variables=lambda model: model.columns.view(), constraints=lambda model: model.rows.view())
@dataclass(frozen=True, eq=False, repr=False)
class LinearModel(_Stored):
    """Minimise or maximise `objective`; or, with soft constraints, minimise the cost of those broken.

    That cost must stay below `top`, if there is one. `problem` names the family of files, which decides
    what a helper variable may be. A solution maps names of variables to numbers; one left out is 0.

    Its numbers may be given in any form, and become exact; a float means its shortest decimal. Anything
    invalid is an `InputError` that names the place. `ModelBuilder` makes one from labels.

    The model lies in `columns`, `rows` and their `matrix`, of which `variables` and `constraints` are views.
    """

    variables: tuple[Variable, ...]
    constraints: tuple[Constraint, ...]
    objective: Objective = field(default_factory=Objective)
    sense: Literal["min", "max"] = "min"
    top: Number | None = None
    problem: Literal["opb", "wbo", "mps", "lp"] = "lp"

    def __post_init__(self) -> None:
        for name, choices in (("sense", ("min", "max")), ("problem", ("opb", "wbo", "mps", "lp"))):
            if (found := getattr(self, name)) not in choices:
                raise InputError(f"expected one of {', '.join(choices)}, found {found!r}", name)
        store = partial(object.__setattr__, self)
        store("variables", valid_variables(self.variables))
        store("constraints", valid_constraints(self.constraints, self.variables))
        store("objective", valid_objective(self.objective, self.variables))
        store("top", exact_limit(self.top, "top", upper=True))
        if (self.costs or self.top is not None) and (self.objective.terms or self.sense == "max"):
            raise InputError("a model with soft constraints minimises their cost, and has no other objective")
        if min(self.costs, default=0) < 0:
            index = next(i for i, row in enumerate(self.constraints) if (row.cost or 0) < 0)
            raise InputError("the cost of a soft constraint must not be negative", f"constraints[{index}]")

    @classmethod
    def from_storage(
        cls,
        columns: Columns,
        rows: Rows,
        objective: Objective,
        sense: Literal["min", "max"] = "min",
        top: Number | None = None,
        problem: Literal["opb", "wbo", "mps", "lp"] = "lp",
    ) -> Self:
        """The model, unchecked: for a reader or an adapter, which has named every mistake already."""
        parts = {"columns": columns, "rows": rows, "objective": objective}
        return assembled(cls, {**parts, "sense": sense, "top": top, "problem": problem})

    @classmethod
    def of_valid_parts(
        cls,
        variables: tuple[Variable, ...],
        constraints: tuple[Constraint, ...],
        objective: Objective,
        sense: Literal["min", "max"],
        top: Number | None,
        problem: Literal["opb", "wbo", "mps", "lp"],
    ) -> Self:
        """The model, unchecked."""
        parts = {"variables": variables, "constraints": constraints, "objective": objective}
        return assembled(cls, {**parts, "sense": sense, "top": top, "problem": problem})

    @property
    def matrix(self) -> Matrix:
        """The coefficients of the constraints."""
        return self.rows.matrix

    @property
    def pseudo_boolean(self) -> bool:
        """Whether its files hold only 0-1 variables."""
        return self.problem in ("opb", "wbo")

    @cached_property
    def linear(self) -> bool:
        """Whether it has neither products nor soft constraints."""
        terms = chain(self.objective.terms, self.rows.products)
        return max(map(len, terms), default=0) <= 1 and not self.costs and self.top is None

    @cached_property
    def continuous(self) -> bool:
        """Whether some variable is neither an integer nor fixed."""
        kinds = zip(self.columns.integer, self.columns.lower, self.columns.upper)
        return any(not integer and (lower is None or lower != upper) for integer, lower, upper in kinds)

    @cached_property
    def costs(self) -> list[Number]:
        """The costs of the soft constraints, in order."""
        costs = self.rows.costs if "rows" in vars(self) else (row.cost for row in self.constraints)
        return [cost for cost in costs if cost is not None]

    @cached_property
    def spans(self) -> row_blocks.Spans:
        """`Variable.span` for each variable."""
        return [variable.span for variable in self.variables]

    def row_name(self, index: int) -> str:
        """What reports call constraint `index`: by its name, else by its position from 1."""
        return f"row {self.rows.names[index] or index + 1}"

    def blocks(self) -> list[Block | Row]:
        """The block named "objective", if there is one, then a block for each row that limits anything."""
        objective = self._objective_block or self._cost_block
        return [objective, *self._row_blocks] if objective else list(self._row_blocks)

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> Self:
        """The model with new numbers. A changed objective loses its constant, which is in the old units."""
        groups = iter(numbers)
        weights = next(groups) if self._objective_block or self._cost_block else []
        constraints = tuple(
            row_blocks.with_row_numbers(row, next(groups), self.spans) if row_blocks.has_block(row) else row
            for row in self.constraints
        )
        exact_already = set(map(type, chain.from_iterable(numbers))) <= {int, Fraction}
        return self._with(constraints, weights, exact_already)

    def with_weights(self, weights: Sequence[Number]) -> Self:
        """`with_numbers` for the block named "objective" alone. The rows stay as they are."""
        return self._with(self.constraints, weights, set(map(type, weights)) <= {int, Fraction})

    def values(self, solution: object) -> list[Number]:
        """The value of each variable under `solution`, by position."""
        if not isinstance(solution, Mapping):
            raise InputError("expected names of variables with their values", "solution")
        if vector := self._vector(solution):
            return vector.numbers()
        if list(solution) == self.columns.names and set(map(type, solution.values())) <= {int, Fraction}:
            return [x if type(x) is int else simplify(x) for x in solution.values()]
        values: dict[str, Number] = dict.fromkeys(self.columns.names, 0)
        for name, value in solution.items():
            if not isinstance(name, str) or name not in values:
                shown = excerpt(name) if isinstance(name, str) else f"named by a {type(name).__name__}"
                raise InputError(f"the model has no variable {shown}", "solution")
            values[name] = value if type(value) is int else exact(value, place=f"solution[{excerpt(name)}]")
        return list(values.values())

    def violation(self, solution: object) -> str | None:
        """The first thing that `solution` breaks, in words; None if it is feasible."""
        values, x = self.values(solution), self.columns
        for name, lower, upper, integer, value in zip(x.names, x.lower, x.upper, x.integer, values):
            if integer and value.denominator != 1:
                return f"{name} is not integral"
            if lower is not None and value < lower:
                return f"{name} is below its lower bound"
            if upper is not None and value > upper:
                return f"{name} is above its upper bound"
        for index in self.rows.violated(values):
            if self.rows.costs[index] is None:
                return f"{self.row_name(index)} does not hold"
        if self.top is not None and self._penalty(values) >= self.top:
            return "its cost is not below the top cost"
        return None

    def feasible(self, solution: object) -> bool:
        """Whether `solution` meets every bound and every hard constraint, exactly."""
        if (vector := self._vector(solution)) and not any(self.columns.integer):
            x = self.columns
            return not (vector.outside(x.lower, x.upper) or self.rows.canonical().violated_by(vector))
        return self.violation(solution) is None

    def value(self, solution: object) -> Fraction:
        """The objective with its constant, or the cost of the soft constraints that `solution` breaks."""
        if vector := self._vector(solution):
            pairs = zip(self.objective.terms, self.objective.coefficients)
            used = [(j, a) for (j,), a in pairs if j < 0 or vector.numerators[j]]
            if all(j >= 0 for j, _ in used):
                weights, denominator = clear_denominators([a for _, a in used])
                total, unit = Sums(vector).of((j for j, _ in used), weights)
                return Fraction(reduced(total, unit * denominator) + self.objective.constant)
        values = self.values(solution)
        return Fraction(activity(self.objective, values) + self.objective.constant + self._penalty(values))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LinearModel) or type(other) is not type(self):
            return NotImplemented
        return _CONTENT(self) == _CONTENT(other)

    def __hash__(self) -> int:
        return hash((*self.columns.names, *self.rows.names, self.objective, self.sense))

    def __getstate__(self) -> dict[str, Any]:
        return dict(zip(_FIELDS, _CONTENT(self)))

    def __repr__(self) -> str:
        return f"<LinearModel: {len(self.columns):,} variables, {len(self.rows):,} constraints>"

    def _with(self, constraints: tuple[Constraint, ...], weights: Sequence[Number], valid: bool) -> Self:
        """Exact numbers in the places of others are `valid`: they leave nothing to check."""
        if self._cost_block:
            return self._with_costs(constraints, weights)
        objective, coefficients = (
            self.objective,
            row_blocks.refill(self.objective.coefficients, iter(weights)),
        )
        if coefficients != objective.coefficients:
            objective = replace(objective, coefficients=coefficients, constant=0)
        if not valid:
            return replace(self, constraints=constraints, objective=objective)
        model = self.of_valid_parts(
            self.variables, constraints, objective, self.sense, self.top, self.problem
        )
        if all(map(is_, constraints, self.constraints)):
            vars(model).update({key: vars(self)[key] for key in vars(self).keys() & {"rows", "_row_blocks"}})
        return model

    def _vector(self, solution: object) -> Rationals | None:
        """The values of an LP's vertex, which can be judged without reducing them."""
        ours = isinstance(solution, Point) and self.linear and solution.names == self.columns.names
        return cast(Point, solution).vector if ours else None

    def _penalty(self, values: Sequence[Number]) -> Number:
        return sum(self.rows.costs[i] or 0 for i in self.rows.violated(values)) if self.costs else 0

    @cached_property
    def _row_blocks(self) -> list[Block | Row]:
        with paused_collection():
            unit_box = cache(lambda n: ([0] * n, [1] * n)) if set(self.spans) == {(0, 1)} else None
            return [
                row_blocks.row_block(row, self.row_name(index), self.spans, unit_box)
                for index, row in enumerate(self.constraints)
                if row_blocks.has_block(row)
            ]

    @cached_property
    def _objective_block(self) -> Block | None:
        terms, weights = (
            row_blocks.live_terms(self.objective),
            list(filter(None, self.objective.coefficients)),
        )
        if not terms:
            return None
        # Two solutions differ by at most the width of each range; what they share cancels.
        ranges = row_blocks.term_spans(terms, self.spans)
        box = None if ranges is None else Comparisons([greatest - least for least, greatest in ranges])
        variables = [term_variable(term, self.variables) for term in terms]
        sizes = [None if x.lower is None or x.upper is None else max(-x.lower, x.upper, 0) for x in variables]
        multiples = [max(1, math.ceil(size or 0)) for size in sizes]
        if None in sizes:
            return Block("objective", weights, None, ORDER, None, multiples)
        sensitivity = Sensitivity(sum(filter(None, sizes)), linear=box is not None)
        return Block("objective", weights, box, ORDER, sensitivity, multiples)

    @cached_property
    def _cost_block(self) -> Block | None:
        if not self.costs or (self.top is not None and self.top <= 0):
            return None
        payable = list(filter(self._payable, self.costs))
        box = Comparisons([1] * len(payable))
        if self.top is None or sum(payable) < self.top:
            return Block("objective", payable, box, ORDER, Sensitivity(len(payable), linear=True))
        keeps = f"{ORDER}, and which of them cost less than top"
        return Block("objective", [*payable, self.top], box.with_threshold(), keeps)

    def _payable(self, cost: Number) -> bool:
        """A constraint that costs `top` or more is hard in effect, and its cost is compared with nothing."""
        return self.top is None or cost < self.top

    def _with_costs(self, constraints: Sequence[Constraint], numbers: Sequence[Number]) -> Self:
        binding = len(numbers) > sum(map(self._payable, self.costs))
        top = numbers[-1] if binding else sum(numbers) + 1
        costs = iter(numbers)
        priced = tuple(
            row if row.cost is None else replace(row, cost=next(costs) if self._payable(row.cost) else top)
            for row in constraints
        )
        return replace(self, constraints=priced, top=None if self.top is None else top)
