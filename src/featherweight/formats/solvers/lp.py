"""The LP format of CPLEX, as also written by Gurobi, HiGHS, SCIP, GLPK, PuLP and Pyomo."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Literal

from featherweight.core.digits import excerpt
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers.lp_sections import KEYWORD, LISTS, comment_lines, sections
from featherweight.formats.solvers.lp_statements import read_bounds, read_list, read_objective, read_rows
from featherweight.formats.solvers.lp_variables import Variables
from featherweight.formats.solvers.lp_writer import write_lp
from featherweight.formats.solvers.mps_lp_columns import (
    Column,
    bound_notes,
    full_objective,
    side_notes,
    variables_of,
)
from featherweight.formats.text.source import Source
from featherweight.models.linear import LinearModel

_GLPK_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")
_NO_END = "the file ends without End, so check that it was not cut off"


def _sniff(source: Source) -> bool:
    first = next((" ".join(words[:2]) for _, words in source.rows(comments=("\\",))), "")
    match = KEYWORD.match(first)
    if not match or match.lastgroup not in ("min", "max") or first[match.end() :].lstrip().startswith(":"):
        return False
    return any(
        (match := KEYWORD.match(line)) and match.lastgroup in ("rows", "end") for _, line in source.lines()
    )


def _parse(source: Source, _: ReadOptions) -> Parsed:
    found, comments = sections(source), comment_lines(source)
    variables = Variables.of(found, comments)
    has_goal = found[0].name in ("min", "max")
    goal = read_objective(found[0], variables) if has_goal else ({}, 0, "")
    constraints, binaries = [], []
    for section in found:
        if section.name == "rows":
            constraints += read_rows(section, variables)
        elif section.name == "bounds":
            read_bounds(section, variables)
        elif section.name in LISTS:
            listed = read_list(section, variables)
            for column in listed:
                column.integer = True
            binaries += listed if section.name == "binaries" else []
    notes = [*variables.check(found), *side_notes(constraints), *_narrow(binaries)]
    sense: Literal["min", "max"] = "max" if found[0].name == "max" else "min"
    columns = variables.columns
    objective = full_objective(columns, *goal)
    model = LinearModel.of_valid_parts(
        variables_of(columns), tuple(constraints), objective, sense, None, "lp"
    )
    notes += bound_notes(model.variables)
    notes += [
        f"values leave out the objective's constant, {excerpt(match[1])}, which stands only in a comment"
        for match in map(_GLPK_CONSTANT.match, comments)
        if match
    ]
    # Files that people typed often lack it, and have always been read.
    notes += [] if any(section.name == "end" for section in found) else [_NO_END]
    return Parsed(model, partial(write_lp, comments=comments), tuple(notes))


def _narrow(binaries: Sequence[Column]) -> list[str]:
    """Keep the binary variables within 0 and 1. Returns a note if that drops a bound."""
    wider = any(column.lower is None or column.lower < 0 or (column.upper or 0) > 1 for column in binaries)
    for column in binaries:
        column.lower = 0 if column.lower is None else max(0, column.lower)
        column.upper = 1 if column.upper is None else min(1, column.upper)
    note = "a binary variable with wider bounds is taken to be 0 or 1; some solvers keep the bounds"
    return [note] if wider else []


FORMAT = Format("lp", (".lp",), _sniff, _parse, problems=("lp",))
