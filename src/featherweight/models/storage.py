"""How a linear model stores its variables and constraints: in parallel lists around one sparse matrix.

`Variable` and `Constraint` objects are views of these, made only when someone reads them.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any, Self

from featherweight.core.collector import paused_collection
from featherweight.core.numbers import Number, ratio, simplify
from featherweight.core.rationals import Rationals
from featherweight.models.matrix import Matrix
from featherweight.models.variables_and_rows import Constraint, Term, Variable, linear_terms


@dataclass(frozen=True, repr=False)
class Columns:
    """The fields of `Variable`, each as a list that nobody changes."""

    names: list[str]
    lower: list[Number | None]
    upper: list[Number | None]
    integer: list[bool]

    @classmethod
    def of(cls, variables: Sequence[Variable]) -> "Columns":
        """The inverse of `view`."""
        if isinstance(variables, VariableView):
            return variables.columns
        names, integer = [x.name for x in variables], [x.integer for x in variables]
        return cls(names, [x.lower for x in variables], [x.upper for x in variables], integer)

    def __len__(self) -> int:
        return len(self.names)

    def view(self) -> tuple[Variable, ...]:
        """A `Variable` for each."""
        with paused_collection():
            view = VariableView(map(Variable, self.names, self.lower, self.upper, self.integer))
        view.columns = self
        return view


@dataclass(frozen=True, repr=False)
class Rows:
    """lower[i] <= row i of the matrix <= upper[i]. The other lists are the fields of `Constraint`.

    Column j >= 0 of the matrix is variable j. Column ~p is `products[p]`: a negation or a product of 0-1
    variables, numbered as they first occur.
    """

    matrix: Matrix
    lower: list[Number | None]
    upper: list[Number | None]
    names: list[str]
    costs: list[Number | None]
    products: tuple[Term, ...] = ()

    @classmethod
    def hard(
        cls, matrix: Matrix, lower: list[Number | None], upper: list[Number | None], names: list[str]
    ) -> Self:
        """Rows over plain variables, none of them soft."""
        return cls(matrix, lower, upper, names, [None] * len(matrix))

    @classmethod
    def of(cls, constraints: Sequence[Constraint]) -> "Rows":
        """The inverse of `view`."""
        if isinstance(constraints, ConstraintView):
            return constraints.rows
        numbered: dict[Term, int] = {}

        def columns(row: Constraint) -> Iterable[int]:
            return row.stored_columns or [
                term[0] if len(term) == 1 and term[0] >= 0 else numbered.setdefault(term, ~len(numbered))
                for term in row.terms
            ]

        matrix = Matrix.from_integer_rows((columns(row), *row.integers) for row in constraints)
        lower, upper = [row.lower for row in constraints], [row.upper for row in constraints]
        names, costs = [row.name for row in constraints], [row.cost for row in constraints]
        return cls(matrix, lower, upper, names, costs, tuple(numbered))

    @classmethod
    def stacked(cls, parts: Sequence["Rows"]) -> "Rows":
        """Hard rows over plain variables, one part after another."""
        if len(filled := [part for part in parts if len(part)]) == 1:
            return filled[0]
        matrix = Matrix.from_integer_rows(row for part in parts for row in part.matrix)
        lower, upper = [x for part in parts for x in part.lower], [x for part in parts for x in part.upper]
        return cls.hard(matrix, lower, upper, [name for part in parts for name in part.names])

    def __len__(self) -> int:
        return len(self.names)

    def view(self) -> tuple[Constraint, ...]:
        """A `Constraint` for each, whose terms and coefficients stay in the matrix until they are read."""
        fields = zip(range(len(self)), self.lower, self.upper, self.names, self.costs)
        with paused_collection():
            view = ConstraintView([Constraint.in_matrix(self.matrix, self.products, *row) for row in fields])
        view.rows = self
        return view

    def violated(self, values: Sequence[Number]) -> list[int]:
        """The rows, hard or soft, that these values of the variables do not satisfy."""
        factors = (
            (values[j] if j >= 0 else 1 - values[~j] for j in term) for term in reversed(self.products)
        )
        return self.violated_by(Rationals.of([*values, *map(prod, factors)]))

    def violated_by(self, vector: Rationals, check: Callable[[], None] = lambda: None) -> list[int]:
        """`violated`, for a value in each column of the matrix."""
        return self.matrix.sums_against(vector, *self.limits, check).outside(*self.limits)

    @cached_property
    def limits(self) -> tuple[list[Number | None], list[Number | None]]:
        """`lower` and `upper` for the matrix's integers: each times the denominator of its row."""
        lower, upper = (
            [
                x if not x or own == 1 else ratio(x.numerator * own, x.denominator)
                for x, own in zip(sides, self.matrix.denominators)
            ]
            for sides in (self.lower, self.upper)
        )
        return lower, upper

    def canonical(self) -> "Rows":
        """The same rows with a `canonical` matrix, if no term is a product of several variables."""
        return self if self.matrix.canonical else self._summed

    @cached_property
    def _summed(self) -> "Rows":
        sums = [linear_terms(row) for row in self.view()]
        lower, upper = (
            [None if side is None else simplify(side - constant) for side, (_, constant) in zip(sides, sums)]
            for sides in (self.lower, self.upper)
        )
        matrix = Matrix.from_rows((terms, list(terms.values())) for terms, _ in sums)
        return Rows(matrix, lower, upper, self.names, self.costs)


class VariableView(tuple[Variable, ...]):
    """A tuple that knows its storage, so that a model made from it shares that."""

    columns: Columns

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (list(self),)


class ConstraintView(tuple[Constraint, ...]):
    """Likewise for constraints."""

    rows: Rows

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (list(self),)
