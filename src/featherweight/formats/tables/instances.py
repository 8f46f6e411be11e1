"""From the columns of a table to an instance: weights, items, jobs, edges or points."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.spelling import option
from featherweight.formats.format import Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.ambiguity import find_ambiguity
from featherweight.formats.tables.capacity import capacity_strips, settle_capacity
from featherweight.formats.tables.column_names import candidates, choice, requests
from featherweight.formats.tables.column_roles import (
    EDGES,
    POINTS,
    assign,
    holds_ids,
    infer_problem,
    row_labels,
)
from featherweight.formats.tables.graph_tables import read_edges, read_points
from featherweight.formats.tables.number_cells import Strip, decimal_mark, read_cells
from featherweight.formats.tables.numerals import looks_like_name, looks_numeric
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.summary_rows import without_summaries
from featherweight.formats.tables.table import Table
from featherweight.formats.tables.units import PERCENT
from featherweight.problems import PROBLEMS, Knapsack
from featherweight.problems.weights import Weights

_RULE = re.compile(
    r"\b(?:mandatory|required?s?|must|compulsory|depends|prerequisites?|excludes|predecessors?)\b"
)


def read_problem(table: Table, options: ReadOptions) -> Parsed:
    """The instance of the problem that the options or the names of the columns show."""
    if not table.rows:
        raise InputError("there is no row of numbers")
    problem, roles = infer_problem(table, options)
    one_column = options.column or {"weight", "weights"} & set(map(plain_name, table.names))
    if problem == "weights" and len(table.rows) == 1 and len(table.numeric) > 1 and not one_column:
        parsed = _row_of_weights(table, options)
        return replace(parsed, notes=table.notes + parsed.notes, table=table)
    columns, notes = assign(table, roles, options)
    ends = columns[:2] if roles == EDGES else []
    table = without_summaries(table, columns[len(ends) :], options, ends)
    if roles == EDGES:
        parsed = read_edges(table, columns, options)
    elif roles == POINTS:
        parsed = read_points(table, columns, options)
    elif problem == "weights":
        parsed = _column_of_weights(table, columns[0], options)
    elif problem == "knapsack":
        parsed = _items(table, columns, options)
    else:
        parsed = _jobs(table, dict(zip(roles, columns)), PROBLEMS[problem or ""], options)
    if problem not in (None, "weights") and roles not in (EDGES, POINTS):
        parsed = replace(parsed, labels=row_labels(table))
        notes += _reading_notes(table, problem or "", columns, options)
    mark, _ = decimal_mark(table, [text for i in columns[len(ends) :] for text in table.column(i)], options)
    table = replace(table, used=tuple(columns), mark=mark)
    ambiguity = find_ambiguity(table, roles, options)
    return replace(parsed, notes=table.notes + notes + parsed.notes, table=table, ambiguity=ambiguity)


def _reading_notes(table: Table, problem: str, columns: list[int], options: ReadOptions) -> tuple[str, ...]:
    """What was inferred, and which numbers it leaves out: a quantity or a release date may matter."""
    other = option("problem", "weighted-tardiness" if problem == "tardy-jobs" else None)
    notes = [] if options.problem else [f"read as {problem}; {other} chooses otherwise"]
    used = {*columns, *(candidates(table, "capacity", options) if problem == "knapsack" else ())}
    if idle := [i for i in table.numeric if table.names and i not in used and not holds_ids(table, i)]:
        notes.append(f"{problem} makes no use of the numbers under {table.titles(idle)}")
    rules = [
        i for i, name in enumerate(table.names) if i not in table.numeric and _RULE.search(plain_name(name))
    ]
    if rules:
        notes.append(f"{problem} does NOT obey {table.titles(rules)}; for such rules, write a linear model")
    return tuple(notes)


def _column_of_weights(table: Table, column: int, options: ReadOptions) -> Parsed:
    rows = table.rows
    if table.width > 1:
        rows = [row for row, text in zip(rows, table.delimited.column(rows, column)) if text]
    cells = read_cells(table, [Strip(rows, column)], options)
    notes = cells.notes
    if empty := len(table.rows) - len(rows):
        notes += (
            f"left out the empty cells of column {table.title(column)}: {empty:,} of {len(table.rows):,}",
        )
    instance = Weights(cells.values[0])
    return Parsed(instance, cells.writer(instance, lambda changed: [changed.weights]), notes)


def _row_of_weights(table: Table, options: ReadOptions) -> Parsed:
    """Every cell is a weight, but for a name in the first. Only the end of the row may be empty."""
    texts = table.delimited.cells(table.rows[0])
    stop = max(position for position, text in enumerate(texts) if text) + 1
    labelled = looks_like_name(texts[0]) and not any(map(looks_numeric, texts[0].split()))
    strips = [Strip(table.rows, position) for position in range(labelled, stop)]
    cells = read_cells(table, strips, options)
    instance = Weights([value for (value,) in cells.values])
    notes = (f"took {excerpt(texts[0])} for the name of the row",) if labelled else ()
    return Parsed(
        instance, cells.writer(instance, lambda new: [[w] for w in new.weights]), notes + cells.notes
    )


def _items(table: Table, columns: list[int], options: ReadOptions) -> Parsed:
    stating = capacity_strips(table, columns, options)
    cells = read_cells(table, [*(Strip(table.rows, column) for column in columns), *stating], options)
    asked = {role or "values" for role, _ in requests(options)}
    if cells.units[0] == PERCENT != cells.units[1] and "values" not in asked:
        raise InputError(
            f"{table.title(columns[0])} holds percentages, and rates do not add up; "
            f"choose the values, this column or another, with {choice(['values'])}"
        )
    capacity, notes = settle_capacity(cells, options)
    instance = Knapsack(cells.values[0], cells.values[1], capacity)

    def lists(changed: Knapsack) -> list[Sequence[Number]]:
        # Without a cell for it, a new capacity fails to read back, and the result becomes JSON.
        stated = ([changed.capacity] * len(strip.records) for strip in stating)
        return [changed.values, changed.weights, *stated, [changed.capacity]]

    return Parsed(instance, cells.writer(instance, lists), (*cells.notes, *notes))


def _jobs(table: Table, columns: dict[str, int], kind: Any, options: ReadOptions) -> Parsed:
    strips = [Strip(table.rows, column, signed=role == "due") for role, column in columns.items()]
    cells = read_cells(table, strips, options)
    instance = kind(*cells.values)
    write = cells.writer(instance, lambda changed: [getattr(changed, role) for role in columns])
    return Parsed(instance, write, cells.notes)
