"""The parts of a linear model: variables, terms, constraints and the objective."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, ClassVar

from featherweight.core.digits import parse_number
from featherweight.core.numbers import Number, clear_denominators, ratio
from featherweight.core.on_demand import assembled, on_demand
from featherweight.models.matrix import Matrix

Term = tuple[int, ...]
"""A product of factors: j >= 0 is variable j, and ~j is 1 minus variable j.

`(j,)` is the ordinary case. Negations and longer products occur over 0-1 variables only.
"""

INFINITE_BOUND = 10**30
"""In MPS and LP files, a bound of this size on a variable means no bound."""

NUMBERED = re.compile(r"x(?:0|[1-9][0-9]{0,17})")
"""The names that pseudo-Boolean solvers expect of variables."""


@dataclass(frozen=True, slots=True, repr=False)
class Variable:
    """A bound of None is infinite. The default is a 0-1 variable."""

    name: str
    lower: Number | None = 0
    upper: Number | None = 1
    integer: bool = True

    @property
    def span(self) -> tuple[int, int] | None:
        """The least and greatest value, if the variable takes finitely many values, all of them integral."""
        if self.lower is None or self.upper is None or not (self.integer or self.lower == self.upper):
            return None
        least, greatest = math.ceil(self.lower), math.floor(self.upper)
        return (least, greatest) if least <= greatest else None

    def __repr__(self) -> str:
        return f"<Variable {self.name}>"


def _stored_terms(row: "Constraint") -> tuple[Term, ...]:
    matrix, products, i = vars(row)["_place"]
    columns = matrix.columns[matrix.starts[i] : matrix.starts[i + 1]]
    return tuple([(j,) if j >= 0 else products[~j] for j in columns] if products else zip(columns))


def _stored_coefficients(row: "Constraint") -> tuple[Number, ...]:
    values, denominator = row.integers
    return tuple(values if denominator == 1 else [ratio(value, denominator) for value in values])


@on_demand(terms=_stored_terms, coefficients=_stored_coefficients)
@dataclass(frozen=True, repr=False)
class Constraint:
    """lower <= coefficients . terms <= upper, where None is no limit.

    With a `cost` it is soft: it may be broken at that price. The name is empty where the file gives none.
    """

    terms: tuple[Term, ...]
    coefficients: tuple[Number, ...]
    lower: Number | None = None
    upper: Number | None = None
    name: str = ""
    cost: Number | None = None
    plain: ClassVar[str] = ""
    """The coefficients as text, if the row was made by `from_plain`."""

    @classmethod
    def from_plain(
        cls, terms: tuple[Term, ...], plain: str, lower: Number | None, upper: Number | None, name: str
    ) -> "Constraint":
        """A hard row from the text of its coefficients, with spaces between them."""
        row = cls(terms, tuple(map(parse_number, plain.split())), lower, upper, name)
        vars(row)["plain"] = plain
        return row

    @classmethod
    def in_matrix(
        cls,
        matrix: Matrix,
        products: tuple[Term, ...],
        i: int,
        lower: Number | None,
        upper: Number | None,
        name: str,
        cost: Number | None,
    ) -> "Constraint":
        """A view of row i; see `Rows`."""
        place = matrix, products, i
        return assembled(cls, {"_place": place, "lower": lower, "upper": upper, "name": name, "cost": cost})

    @property
    def integers(self) -> tuple[Sequence[int], int]:
        """The coefficients times a common denominator, and that denominator. A view makes no fractions."""
        if "_place" not in vars(self):
            return clear_denominators(self.coefficients)
        matrix, _, i = vars(self)["_place"]
        return matrix.values[matrix.starts[i] : matrix.starts[i + 1]], matrix.denominators[i]

    @property
    def stored_columns(self) -> Sequence[int]:
        """The variable of each term, if this is a view of a matrix without products; else empty."""
        matrix, products, i = vars(self).get("_place", (None, None, 0))
        return () if matrix is None or products else matrix.columns[matrix.starts[i] : matrix.starts[i + 1]]

    @property
    def sides(self) -> list[Number]:
        """The distinct finite limits, lower first: none for a free row, two for a ranged one."""
        if self.lower is None:
            return [] if self.upper is None else [self.upper]
        return [self.lower] if self.upper is None or self.lower == self.upper else [self.lower, self.upper]

    def holds(self, values: Sequence[Number]) -> bool:
        """Whether the values of the variables, by position, satisfy it."""
        total = activity(self, values)
        return (self.lower is None or self.lower <= total) and (self.upper is None or total <= self.upper)

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __setstate__(self, state: dict[str, Any] | list[Any]) -> None:
        # Stored pickles hold a list, or the coefficients as text.
        if isinstance(state, list):
            state = dict(zip((each.name for each in fields(self)), state))
        if "coefficients" not in state:
            state["coefficients"] = tuple(map(parse_number, state["plain"].split()))
        vars(self).update(state)

    def __repr__(self) -> str:
        return f"<Constraint {self.name or 'without a name'}: {len(self.terms):,} terms>"


@dataclass(frozen=True, slots=True, repr=False)
class Objective:
    """coefficients . terms + constant."""

    terms: tuple[Term, ...] = ()
    coefficients: tuple[Number, ...] = ()
    constant: Number = 0
    name: str = ""
    plain: ClassVar[str] = ""
    """As for a `Constraint`, but always empty."""

    @property
    def integers(self) -> tuple[Sequence[int], int]:
        """As for a `Constraint`."""
        return clear_denominators(self.coefficients)

    def __repr__(self) -> str:
        return f"<Objective: {len(self.terms):,} terms>"


def activity(expression: Constraint | Objective, values: Sequence[Number]) -> Number:
    """coefficients . terms, at the given values of the variables."""
    total: Number = 0
    for term, product in zip(expression.terms, expression.coefficients):
        for factor in term:
            if not (value := values[factor] if factor >= 0 else 1 - values[~factor]):
                break
            product *= value
        else:
            total += product
    return total


def linear_terms(expression: Constraint | Objective) -> tuple[dict[int, Number], Number]:
    """The coefficient of each variable, and the constant that negated variables leave."""
    terms: dict[int, Number] = {}
    constant: Number = 0
    for (j,), a in zip(expression.terms, expression.coefficients):
        if j < 0:
            j, a, constant = ~j, -a, constant + a
        terms[j] = terms[j] + a if j in terms else a
    return {j: a for j, a in terms.items() if a}, constant


def term_variable(term: Term, variables: Sequence[Variable]) -> Variable:
    """A variable that ranges over every value of `term`."""
    return variables[term[0]] if len(term) == 1 and term[0] >= 0 else _ZERO_ONE


_ZERO_ONE = Variable("")
