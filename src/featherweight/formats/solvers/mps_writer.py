"""Write a linear model as MPS."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.formats.solvers.linear_files import coefficient_words, costs_of
from featherweight.formats.solvers.refusals import mps_objections, refuse
from featherweight.models.linear import LinearModel

_STATED = re.compile(r"\*+\s*(?:OBJ)?SENSE\s*[:=]\s*(min|max)(?:imi[sz]e)?", re.IGNORECASE)


def stated_sense(comment: str) -> Literal["min", "max"] | None:
    """The sense that a comment such as PuLP's states."""
    match = _STATED.fullmatch(comment)
    return None if match is None else "max" if match[1].lower() == "max" else "min"


def as_first_released(text: str) -> str:
    """Our `text` as it goes with a certificate of version 1, where a sense in a comment got no section."""
    stated = any(stated_sense(line) for line in text.split("\n") if line.startswith("*"))
    return text.replace("\nOBJSENSE\n    MAX\n", "\n", 1) if stated else text


def write_mps(model: LinearModel, title: str, comments: Sequence[str], kinds: Mapping[str, str]) -> str:
    """The text of `model`, which is both free and fixed MPS as long as names and numbers fit their fields.

    `kinds` gives the type that each ranged row had.
    """
    refuse("MPS", mps_objections(model))
    rows, x, goal = model.rows, model.columns, model.objective.name
    limits = list(zip(rows.names, rows.lower, rows.upper))
    types = [_type(*row, kinds) for row in limits]
    right = f"*SENSE:{model.sense.title()}imize"
    lines = [text if stated_sense(text) in (None, model.sense) else right for text in comments]
    lines += [f"NAME          {title}".rstrip(), *(["OBJSENSE", "    MAX"] if model.sense == "max" else [])]
    lines += ["ROWS", f" N  {goal}", *(f" {kind}  {name}" for kind, name in zip(types, rows.names))]
    lines += ["COLUMNS", *_columns(model), "RHS"]
    # Readers that let a file leave out the name of a set would take a row's or column's name for just that.
    taken = {goal, *rows.names, *x.names}
    name = next(name for n in range(len(taken) + 1) if (name := f"SET{n + 1}") not in taken)
    sides = [(row, upper if kind == "L" else lower) for kind, (row, lower, upper) in zip(types, limits)]
    lines += [_card("", name, row, side) for row, side in [(goal, -model.objective.constant), *sides] if side]
    ranges = [
        _card("", name, row, upper - lower)
        for row, lower, upper in limits
        if lower is not None and upper is not None and lower != upper
    ]
    bounds = [
        _card(kind, name, column, value)
        for column, lower, upper, integer in zip(x.names, x.lower, x.upper, x.integer)
        for kind, value in _bounds(lower, upper, integer)
    ]
    for section, cards in (("RANGES", ranges), ("BOUNDS", bounds)):
        lines += [section, *cards] if cards else []
    return "\n".join([*lines, "ENDATA", ""])


def _type(name: str, lower: Number | None, upper: Number | None, kinds: Mapping[str, str]) -> str:
    if lower is None:
        return "N" if upper is None else "L"
    return "G" if upper is None else "E" if lower == upper else kinds.get(name, "G")


def _columns(model: LinearModel) -> Iterator[str]:
    entries: list[list[str]] = [[] for _ in model.columns.names]
    for name, (columns, words) in zip(model.rows.names, coefficient_words(model.matrix)):
        field = name.ljust(8) + "  "
        for j, word in zip(columns, words):
            entries[j].append(field + word.rjust(12))
    inside = False
    for name, integer, cost, column in zip(
        model.columns.names, model.columns.integer, costs_of(model), entries
    ):
        if integer != inside:
            inside = integer
            yield _marker("INTORG" if inside else "INTEND")
        if cost or not column:
            yield _card("", name, model.objective.name, cost)
        if column:
            start = f"    {name:8}  "
            yield start + f"\n{start}".join(column)
    if inside:
        yield _marker("INTEND")


def _bounds(lower: Number | None, upper: Number | None, integer: bool) -> Iterator[tuple[str, Number | None]]:
    """Spelled out wherever readers differ: for every integer, and below a negative upper bound."""
    if lower == upper:
        yield "FR" if lower is None else "FX", lower
        return
    if lower != 0 or (upper is not None and upper < 0):
        yield "MI" if lower is None else "LO", lower
    if upper is not None or integer:
        yield "PL" if upper is None else "UP", upper


def _marker(word: str) -> str:
    return f"    MARKER    'MARKER'                 '{word}'"


def _card(kind: str, first: str, second: str, value: Number | None) -> str:
    number = "" if value is None else format_number(value)
    return f" {kind.ljust(2)} {first.ljust(8)}  {second.ljust(8)}  {number.rjust(12)}".rstrip()
