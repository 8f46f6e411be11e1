"""Write a linear model as MPS."""

from collections.abc import Iterator, Mapping, Sequence

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.formats.solvers.mps_comments import with_sense
from featherweight.formats.solvers.mps_lp_columns import costs_of
from featherweight.formats.solvers.refusals import mps_objections, refuse
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, Variable, coefficient_text


def write_mps(model: LinearModel, title: str, comments: Sequence[str], kinds: Mapping[str, str]) -> str:
    """The text of `model`, which is both free and fixed MPS as long as names and numbers fit their fields.

    `kinds` gives the type that each ranged row had.
    """
    refuse("MPS", mps_objections(model))
    rows, goal = model.constraints, model.objective.name
    types = [_type(row, kinds) for row in rows]
    lines = [*with_sense(comments, model.sense), f"NAME          {title}".rstrip()]
    if model.sense == "max":
        lines += ["OBJSENSE", "    MAX"]
    lines += ["ROWS", f" N  {goal}", *(f" {kind}  {row.name}" for kind, row in zip(types, rows))]
    lines += ["COLUMNS", *_columns(model), "RHS"]
    # Readers that let a file leave out the name of a set would take a row's or column's name for just that.
    taken = {goal, *(row.name for row in rows), *(variable.name for variable in model.variables)}
    name = next(name for n in range(len(taken) + 1) if (name := f"SET{n + 1}") not in taken)
    sides = [(row.name, row.upper if kind == "L" else row.lower) for kind, row in zip(types, rows)]
    lines += [_card("", name, row, side) for row, side in [(goal, -model.objective.constant), *sides] if side]
    ranges = [
        _card("", name, row.name, row.upper - row.lower)
        for row in rows
        if row.lower is not None and row.upper is not None and row.lower != row.upper
    ]
    bounds = [_card(kind, name, x.name, value) for x in model.variables for kind, value in _bounds(x)]
    for section, cards in (("RANGES", ranges), ("BOUNDS", bounds)):
        lines += [section, *cards] if cards else []
    return "\n".join([*lines, "ENDATA", ""])


def _type(row: Constraint, kinds: Mapping[str, str]) -> str:
    if row.lower is None:
        return "N" if row.upper is None else "L"
    return "G" if row.upper is None else "E" if row.lower == row.upper else kinds.get(row.name, "G")


def _columns(model: LinearModel) -> Iterator[str]:
    entries: list[list[str]] = [[] for _ in model.variables]
    for row in model.constraints:
        field = row.name.ljust(8) + "  "
        for (index,), number in zip(row.terms, coefficient_text(row).split()):
            entries[index].append(field + number.rjust(12))
    inside = False
    for variable, cost, column in zip(model.variables, costs_of(model.objective, model.variables), entries):
        if variable.integer != inside:
            inside = variable.integer
            yield _marker("INTORG" if inside else "INTEND")
        if cost or not column:
            yield _card("", variable.name, model.objective.name, cost)
        if column:
            start = f"    {variable.name:8}  "
            yield start + f"\n{start}".join(column)
    if inside:
        yield _marker("INTEND")


def _bounds(variable: Variable) -> Iterator[tuple[str, Number | None]]:
    """Spelled out wherever readers differ: for every integer, and below a negative upper bound."""
    lower, upper = variable.lower, variable.upper
    if lower == upper:
        yield "FR" if lower is None else "FX", lower
        return
    if lower != 0 or (upper is not None and upper < 0):
        yield "MI" if lower is None else "LO", lower
    if upper is not None or variable.integer:
        yield "PL" if upper is None else "UP", upper


def _marker(word: str) -> str:
    return f"    MARKER    'MARKER'                 '{word}'"


def _card(kind: str, first: str, second: str, value: Number | None) -> str:
    number = "" if value is None else format_number(value)
    return f" {kind.ljust(2)} {first.ljust(8)}  {second.ljust(8)}  {number.rjust(12)}".rstrip()
