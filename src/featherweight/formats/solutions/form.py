"""What a form of solution file consists of, and how values without names find their variables."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, magnitude
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel
from featherweight.models.variables_and_rows import activity

Entry = tuple[int, str, str]
"""A line, the name of a variable, and the text of its value."""
_AGREEMENT = Fraction(1, 10**6)
"""How far a row's printed activity may be from the computed one, relative to the size of its terms."""
Printed = Sequence[tuple[int, str]]
"""Lines, each with the text of a value."""


class Form(NamedTuple):
    """`name` stands in the list of known forms. `digits` are the significant ones, if they are few."""

    name: str
    recognises: Callable[[Source, LinearModel], object]
    entries: Callable[[Source, LinearModel], Iterable[Entry]]
    digits: int | None = None


def first_line(source: Source) -> str:
    """The first line that is not blank, with single spaces."""
    return next((" ".join(words) for _, words in source.rows()), "")


def no_solution(source: Source, why: str = "", line: int | None = None) -> InputError:
    """The error for a file in a known form that holds no solution. A solver can be wrong about that too."""
    advice = "`featherweight solve` on the model tells whether it has one"
    return source.error(f"there is no solution in this file{why and f': {why}; {advice}'}", line)


def named(source: Source, model: LinearModel, columns: Printed, rows: Printed) -> list[Entry]:
    """Give the columns their names, in an order that the printed activities of the rows confirm.

    Solvers number the columns of an MPS file as they are listed, and of an LP file as they first occur.
    """
    advice = "have the solver write a form with names"
    if len(columns) != len(model.variables):
        raise source.error(f"it has {len(columns):,} values for {len(model.variables):,} variables; {advice}")
    listed = range(len(columns))
    terms = chain(model.objective.terms, *(row.terms for row in model.constraints))
    occurring = list(dict.fromkeys([*(max(j, ~j) for term in terms for j in term), *listed]))
    numbers, activities = ([source.number(word, line) for line, word in part] for part in (columns, rows))
    for order in (occurring, listed) if model.problem == "lp" else (listed, occurring):
        values = [number for _, number in sorted(zip(order, numbers))]
        if _confirmed(model, values, activities):
            return [(line, model.variables[j].name, word) for j, (line, word) in zip(order, columns)]
    raise source.error(
        f"its values have no names, and in the model's order they do not give its rows; {advice}"
    )


def _confirmed(model: LinearModel, values: Sequence[Number], activities: Sequence[Number]) -> bool:
    """The solver may have more rows than the model: the objective, or both halves of a range."""
    printed = iter(activities)
    for row in model.constraints:
        total = activity(row, values)
        size = 1 + sum(magnitude(a * values[max(t[0], ~t[0])]) for t, a in zip(row.terms, row.coefficients))
        if row.sides and not any(magnitude(other - total) <= _AGREEMENT * size for other in printed):
            return False
    return True
