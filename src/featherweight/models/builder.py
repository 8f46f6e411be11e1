"""Building a linear model from labelled variables and rows of any numbers."""

import math
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from featherweight.core.errors import InputError
from featherweight.core.inputs import Doubles, Floats, exact, require_floats
from featherweight.core.numbers import Number, simplify
from featherweight.models.linear import LinearModel
from featherweight.models.validation import exact_limit
from featherweight.models.variables_and_rows import Constraint, Objective, Term, Variable


class Paired(NamedTuple):
    """Labels beside their coefficients, as a row of a sparse matrix has them. It is the quickest form."""

    labels: tuple[Any, ...]
    coefficients: tuple[Any, ...]


Terms = Mapping[Any, object] | Iterable[tuple[Any, object]] | Paired
"""Labels of variables with their coefficients, as a mapping or as pairs. Those of one label add up."""


class ModelBuilder:
    """Collects variables, rows and an objective, and gives a valid, exact `LinearModel`.

    A number is an int, float, Fraction, Decimal, string or NumPy scalar. A limit may also be None or an
    infinity. A call that raises an error leaves the builder as it was.

    Parameters
    ----------
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `exact`.

    Raises
    ------
    InputError
        From any method, for a bad number, an unknown label, or a label or name that is taken.

    Examples
    --------
    >>> builder = ModelBuilder()
    >>> builder.add_variable("flow", upper=0.3)
    >>> builder.add_binary("open")
    >>> builder.add_row({"flow": 1, "open": -1e9}, "<=", 0, name="link")
    >>> builder.maximise({"flow": 10, "open": -0.1})
    >>> builder.build().value({"flow": 0.3, "open": 1})
    Fraction(29, 10)
    """

    def __init__(self, *, floats: Floats = "decimal") -> None:
        self._floats = require_floats(floats)
        self._doubles = Doubles(floats)
        self._terms: dict[Hashable, Term] = {}
        self._names: dict[Hashable, str] = {}
        self._variables: dict[str, Variable] = {}
        self._rows: list[Constraint] = []
        self._row_names: set[str] = set()
        self._objective = Objective()
        self._sense: Literal["min", "max"] = "min"

    @property
    def names(self) -> Mapping[Any, str]:
        """For each label so far, the name under which a solution holds its value."""
        return MappingProxyType(self._names)

    def add_variable(
        self,
        label: Hashable,
        lower: object = 0,
        upper: object = None,
        *,
        integer: bool = False,
        name: str | None = None,
    ) -> None:
        """Add a variable, by default continuous and not negative.

        Rows refer to it by `label`, which is anything hashable. Solutions use `name`, by default the label as
        text: `("x", 1, 2)` is named `x_1_2`.
        """
        if name is None:
            name = "_".join(map(str, label)) if isinstance(label, tuple) else str(label)
        place = f"variable {name!r}"
        if not isinstance(name, str) or not name:
            raise InputError("a name is a string that is not empty", place)
        try:
            if label in self._terms or name in self._variables:
                raise InputError(f"this {'label' if label in self._terms else 'name'} is taken", place)
        except TypeError:
            raise InputError(
                f"a label must be hashable, and this {type(label).__name__} is not", place
            ) from None
        if integer not in (True, False):
            raise InputError("integer must be True or False", place)
        self._variables[name] = Variable(name, *self._limits(lower, upper, place), bool(integer))
        self._terms[label], self._names[label] = (len(self._terms),), name

    def add_binary(self, label: Hashable, *, name: str | None = None) -> None:
        """Add a variable that is 0 or 1."""
        self.add_variable(label, 0, 1, integer=True, name=name)

    def add_row(self, terms: Terms, sense: Literal["<=", ">=", "=="], rhs: object, *, name: str = "") -> None:
        """Require that the sum of `terms` is at most, at least, or exactly `rhs`."""
        if sense not in ("<=", ">=", "=="):
            raise InputError(f"expected '<=', '>=' or '==', found {sense!r}", self._row_place(name))
        if rhs is None and sense == "==":
            raise InputError("an equation needs a right-hand side", self._row_place(name))
        self.add_range(terms, None if sense == "<=" else rhs, None if sense == ">=" else rhs, name=name)

    def add_range(self, terms: Terms, lower: object, upper: object, *, name: str = "") -> None:
        """Require that the sum of `terms` lies between `lower` and `upper`. Either may be no limit."""
        place = self._row_place(name)
        if not isinstance(name, str):
            raise InputError("a name is a string", place)
        if name and name in self._row_names:
            raise InputError("this name is taken", place)
        self._rows.append(Constraint(*self._sum(terms, place), *self._limits(lower, upper, place), name))
        self._row_names.add(name)

    def minimise(self, terms: Terms, constant: object = 0, *, name: str = "") -> None:
        """Minimise the sum of `terms` plus `constant`, in place of any earlier objective."""
        self._objective, self._sense = self.expression(terms, constant, name=name), "min"

    def maximise(self, terms: Terms, constant: object = 0, *, name: str = "") -> None:
        """Maximise the sum of `terms` plus `constant`, in place of any earlier objective."""
        self.minimise(terms, constant, name=name)
        self._sense = "max"

    minimize, maximize = minimise, maximise

    def expression(self, terms: Terms, constant: object = 0, *, name: str = "") -> Objective:
        """The sum of `terms` plus `constant`, as an objective over the model's variables."""
        constant = exact(constant, self._floats, "objective, constant")
        return Objective(*self._sum(terms, "objective"), constant, name)

    def build(self) -> LinearModel:
        """The model so far. Later calls to the builder do not change it."""
        return LinearModel(tuple(self._variables.values()), tuple(self._rows), self._objective, self._sense)

    def __repr__(self) -> str:
        return f"<ModelBuilder: {len(self._variables):,} variables, {len(self._rows):,} rows>"

    def _row_place(self, name: str) -> str:
        return f"row {name!r}" if name else f"row {len(self._rows) + 1}"

    def _sum(self, terms: Terms, place: str) -> tuple[tuple[Term, ...], tuple[Number, ...]]:
        try:
            labels, given = _apart(terms)
            found = tuple(map(self._terms.__getitem__, labels))
        except KeyError as error:
            raise InputError(f"there is no variable {error.args[0]!r}; add it first", place) from None
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError("expected labels with their coefficients, as a dict or pairs", place) from error
        values = self._numbers(given, labels, place)
        if len(set(labels)) == len(labels):
            return found, values
        total: dict[Term, Number] = {}
        for term, value in zip(found, values):
            total[term] = simplify(total.get(term, 0) + value)
        return tuple(total), tuple(total.values())

    def _numbers(self, given: tuple[Any, ...], labels: tuple[Any, ...], place: str) -> tuple[Number, ...]:
        doubles, floats, kinds = self._doubles, self._floats, set(map(type, given))
        if kinds <= {int}:
            return given
        with suppress(InputError):
            if kinds == {float}:
                return tuple(map(doubles.__getitem__, given))
            if kinds <= {int, Fraction}:
                return tuple(map(simplify, given))
            return tuple([doubles[a] if isinstance(a, float) else exact(a, floats) for a in given])
        places = (f"{place}, coefficient of {self._names[label]!r}" for label in labels)
        return tuple(exact(a, floats, here) for a, here in zip(given, places))

    def _limits(self, lower: object, upper: object, place: str) -> tuple[Number | None, Number | None]:
        return self._limit(lower, place, upper=False), self._limit(upper, place, upper=True)

    def _limit(self, given: object, place: str, *, upper: bool) -> Number | None:
        if given is None or type(given) is int:
            return given
        if isinstance(given, float):
            if math.isfinite(given):
                return self._doubles[given]
            if given == (math.inf if upper else -math.inf):
                return None
        side = "upper" if upper else "lower"
        return exact_limit(given, f"{place}, {side} limit", upper=upper, floats=self._floats)


def _apart(terms: Terms) -> tuple[tuple[Any, ...], ...]:
    if isinstance(terms, Paired):
        return terms
    if type(terms) is dict:
        return tuple(terms), tuple(terms.values())
    return tuple(zip(*(terms.items() if hasattr(terms, "items") else terms), strict=True)) or ((), ())
