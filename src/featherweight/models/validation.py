"""Making the parts of a linear model exact and valid. An error names the place, as `constraints[3].upper`.

Models are copied often, so each check first looks at all parts at once, and converts only if it must.
"""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from numbers import Integral, Real
from typing import Any, TypeVar

from featherweight.core.digits import brief, excerpt
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact, exact_list
from featherweight.core.numbers import Number
from featherweight.models.storage import ConstraintView, VariableView
from featherweight.models.variables_and_rows import Constraint, Objective, Term, Variable

_EXACT = {int, Fraction}
_EXACT_OR_NONE = {int, Fraction, type(None)}
_INFINITIES = {sign + word: float(sign + word) for sign in ("", "+", "-") for word in ("inf", "infinity")}
_Sum = TypeVar("_Sum", Constraint, Objective)


def exact_limit(value: object, place: str, *, upper: bool, floats: Floats = "decimal") -> Number | None:
    """A bound or a side as an exact number; None for None, and for the infinity on its own side."""
    if value is None or type(value) is int:
        return value
    size = _INFINITIES.get(str(value).strip().lower()) if isinstance(value, str | Decimal) else value
    if not isinstance(size, float | Real) or size not in (math.inf, -math.inf):
        return exact(value, floats, place)
    if (size == math.inf) != upper:
        raise InputError(f"{size} cannot be {'an upper' if upper else 'a lower'} limit", place)
    return None


def valid_variables(given: object) -> tuple[Variable, ...]:
    """The variables, with distinct names and exact bounds."""
    if isinstance(given, VariableView):
        return given
    variables: tuple[Variable, ...] = _tuple_of(Variable, given, "variables")
    names = [x.name for x in variables]
    if (
        _all_of({str}, names)
        and len(set(names)) == len(names)
        and _all_of(_EXACT_OR_NONE, [x.lower for x in variables] + [x.upper for x in variables])
        and _all_of({bool}, [x.integer for x in variables])
    ):
        return variables
    result: dict[str, Variable] = {}
    for index, x in enumerate(variables):
        place = f"variables[{index}]"
        if (name := _name(x.name, place)) in result:
            raise InputError(f"variables[{names.index(name)}] is named {excerpt(name)} too", place)
        if x.integer not in (True, False):
            raise InputError("expected True or False", f"{place}.integer")
        result[name] = Variable(name, *_limits(x, place), bool(x.integer))
    return tuple(result.values())


def valid_constraints(given: object, variables: Sequence[Variable]) -> tuple[Constraint, ...]:
    """The constraints, with exact numbers and terms over `variables`. Their names may repeat, as in files."""
    rows: tuple[Constraint, ...] = _tuple_of(Constraint, given, "constraints")
    # A view of a matrix was valid in its own model, and stays so while its variables exist.
    others = [row for row in rows if not 0 <= max(row.stored_columns, default=-1) < len(variables)]
    numbers = [number for row in others for number in (row.lower, row.upper, row.cost)]
    if _all_of(_EXACT_OR_NONE, numbers) and _are_valid(others, variables):
        return given if isinstance(given, ConstraintView) else rows
    result = []
    for index, row in enumerate(rows):
        place = f"constraints[{index}]"
        lower, upper = _limits(row, place)
        cost = None if row.cost is None else exact(row.cost, place=f"{place}.cost")
        result.append(replace(_valid_sum(row, variables, place), lower=lower, upper=upper, cost=cost))
    return tuple(result)


def valid_objective(given: object, variables: Sequence[Variable]) -> Objective:
    """The objective, with exact numbers and terms over `variables`."""
    if not isinstance(given, Objective):
        raise InputError(f"expected an Objective, found {type(given).__name__}", "objective")
    if type(given.constant) in _EXACT and _are_valid([given], variables):
        return given
    constant = exact(given.constant, place="objective.constant")
    return replace(_valid_sum(given, variables, "objective"), constant=constant)


def _are_valid(sums: Sequence[Constraint | Objective], variables: Sequence[Variable]) -> bool:
    """Whether `_valid_sum` would find nothing to convert and nothing to refuse in any of `sums`."""
    terms, coefficients = [one.terms for one in sums], [one.coefficients for one in sums]
    if not (
        _all_of({str}, [one.name for one in sums])
        and _all_of({tuple}, terms + coefficients)
        and list(map(len, terms)) == list(map(len, coefficients))
        and _all_of(_EXACT, chain.from_iterable(coefficients))
        # Rows share their terms. Equal ones are not enough, since (1.0,) equals (1,).
        and _all_of({tuple}, all_terms := {id(term): term for term in chain.from_iterable(terms)}.values())
        and all(all_terms)
        and _all_of({int}, factors := list(chain.from_iterable(all_terms)))
    ):
        return False
    if len(factors) == len(all_terms) and min(factors, default=0) >= 0:
        return max(factors, default=-1) < len(variables)
    return not any(_fault(term, variables) for term in set(all_terms))


def _valid_sum(given: _Sum, variables: Sequence[Variable], place: str) -> _Sum:
    coefficients = tuple(exact_list(given.coefficients, name=f"{place}.coefficients"))
    terms = []
    for index, factors in enumerate(_tuple_of(object, given.terms, f"{place}.terms")):
        here = f"{place}.terms[{index}]"
        if not isinstance(factors, Iterable):
            raise InputError("a term is a tuple of positions of variables, such as (0,)", here)
        terms.append(tuple(map(int, _tuple_of(Integral, factors, here))))
        if cause := _fault(terms[-1], variables):
            raise InputError(cause, here)
    if len(terms) != len(coefficients):
        raise InputError(f"has {len(terms):,} terms, but {len(coefficients):,} coefficients", place)
    return replace(given, terms=tuple(terms), coefficients=coefficients, name=_name(given.name, place))


def _fault(term: Term, variables: Sequence[Variable]) -> str | None:
    for factor in term:
        index = factor if factor >= 0 else ~factor
        if index >= len(variables):
            return f"there is no variable at position {brief(index)}: the model has {len(variables):,}"
        if (factor < 0 or len(term) > 1) and not _zero_or_one(variables[index]):
            return f"products and negations need 0-1 variables, and {excerpt(variables[index].name)} is not"
    return None if term else "a term needs at least one variable"


def _zero_or_one(x: Variable) -> bool:
    if x.lower is None or x.upper is None:
        return False
    return x.lower > -1 and x.upper < 2 if x.integer else x.span in ((0, 0), (1, 1))


def _limits(given: Variable | Constraint, place: str) -> tuple[Number | None, Number | None]:
    return (
        exact_limit(given.lower, f"{place}.lower", upper=False),
        exact_limit(given.upper, f"{place}.upper", upper=True),
    )


def _name(name: object, place: str) -> str:
    if not isinstance(name, str):
        raise InputError(f"expected a string, found {type(name).__name__}", f"{place}.name")
    return str(name)


def _tuple_of(kind: type, given: object, place: str) -> tuple[Any, ...]:
    if isinstance(given, str | bytes | Mapping | Set) or not isinstance(given, Iterable):
        raise InputError(f"expected a sequence, found {type(given).__name__}", place)
    items = tuple(given)
    for index, item in enumerate(items):
        if not isinstance(item, kind):
            raise InputError(f"expected {kind.__name__}, found {type(item).__name__}", f"{place}[{index}]")
    return items


def _all_of(kinds: Set[type], values: Iterable[object]) -> bool:
    return set(map(type, values)) <= kinds
