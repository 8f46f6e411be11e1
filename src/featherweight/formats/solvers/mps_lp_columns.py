"""What MPS and LP files share: variables that are declared bit by bit, and bounds that may be infinite."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from featherweight.core.digits import excerpt
from featherweight.core.numbers import Number
from featherweight.formats.text.source import Source
from featherweight.models.variables_and_rows import (
    INFINITE_BOUND,
    Constraint,
    Objective,
    Term,
    Variable,
    magnitude,
)

INFINITY = ("inf", "infinity")
_SOLVERS_INFINITY = 10**20


@dataclass
class Column:
    """A variable while its file is being read. All its entries share the one `term`."""

    term: Term
    lower: Number | None = 0
    upper: Number | None = None
    integer: bool = False


def read_bound(source: Source, word: str, line: int, *, upper: bool) -> Number | None:
    """A lower or an upper bound; None if it is infinite."""
    if word.lower().lstrip("+-") in INFINITY:
        positive = not word.startswith("-")
    elif -INFINITE_BOUND < (value := source.number(word, line)) < INFINITE_BOUND:
        return value
    else:
        positive = value > 0
    if positive != upper:
        side = "an upper" if upper else "a lower"
        raise source.error(f"{excerpt(word)} counts as infinite, and cannot be {side} bound", line)
    return None


def side_notes(constraints: Sequence[Constraint]) -> list[str]:
    """A long side may be meant as a number or as infinity. We take the number, and say so."""
    huge = (row for row in constraints if _reaches(row, INFINITE_BOUND))
    row = next((row for row in huge if all(magnitude(a) < INFINITE_BOUND for a in row.coefficients)), None)
    named = f", as in {excerpt(row.name)}," if row and row.name else ""
    return [f"a row's side of 1e30 or more{named} is taken as written; most solvers drop it"] if row else []


def bound_notes(variables: Sequence[Variable]) -> list[str]:
    """Pyomo and SCIP write a missing bound as a number below `INFINITE_BOUND`."""
    huge = next((x for x in variables if _reaches(x, _SOLVERS_INFINITY)), None)
    cause = "a bound from 1e20 to below 1e30, as on {}, is taken as written; most solvers drop it"
    return [cause.format(excerpt(huge.name))] if huge else []


def variables_of(columns: Mapping[str, Column]) -> tuple[Variable, ...]:
    """The finished variables, in the order of `columns`."""
    return tuple(Variable(name, c.lower, c.upper, c.integer) for name, c in columns.items())


def full_objective(
    columns: Mapping[str, Column], costs: Mapping[Term, Number], constant: Number, name: str
) -> Objective:
    """An objective that lists every variable, so that it does not matter which zeros a file spells out."""
    terms = tuple(column.term for column in columns.values())
    return Objective(terms, tuple(costs.get(term, 0) for term in terms), constant, name)


def costs_of(objective: Objective, variables: Sequence[Variable]) -> list[Number]:
    """The coefficient of each variable in a linear objective."""
    costs = dict(zip(objective.terms, objective.coefficients))
    return [costs.get((index,), 0) for index in range(len(variables))]


def _reaches(limited: Constraint | Variable, size: int) -> bool:
    for limit in (limited.lower, limited.upper):
        if limit is not None and abs(limit.numerator) >= size and magnitude(limit) >= size:
            return True
    return False
