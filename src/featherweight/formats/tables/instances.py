"""From the columns of a table to an instance: weights, items, jobs, edges or points."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.wording import option
from featherweight.formats.format import Parsed
from featherweight.formats.graphs.instances import edge_problem, vertex_name
from featherweight.formats.graphs.points import euclidean_problem
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.ambiguity import find_ambiguity, stray_quotes
from featherweight.formats.tables.capacity import capacity_strips, settle_capacity
from featherweight.formats.tables.columns import (
    EDGES,
    POINTS,
    assign,
    candidates,
    choice,
    find_column,
    holds_ids,
    infer_problem,
    named_weight,
    requests,
    row_labels,
)
from featherweight.formats.tables.delimited import quoted
from featherweight.formats.tables.number_cells import Cells, Strip, decimal_mark, read_cells
from featherweight.formats.tables.numerals import inert, looks_like_name, looks_numeric, spell, unguarded
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.scores import read_scores, weight_rows
from featherweight.formats.tables.summary_rows import without_summaries
from featherweight.formats.tables.table import Table
from featherweight.formats.tables.units import PERCENT
from featherweight.problems import PROBLEMS, EdgeProblem, Knapsack
from featherweight.problems.fields import Vertex
from featherweight.problems.routes import zero_length
from featherweight.problems.weights import Weights

_RULE = re.compile(
    r"\b(?:mandatory|required?s?|must|compulsory|depends|prerequisites?|excludes|predecessors?)\b"
)
_ANSWERS = dict.fromkeys(("1", "true", "yes", "y", "x"), True) | dict.fromkeys(
    ("0", "false", "no", "n", ""), False
)


def read_problem(table: Table, options: ReadOptions) -> Parsed:
    """The instance of the problem that the options or the names of the columns show."""
    if not table.rows:
        raise InputError("there is no row of numbers")
    if options.problem == "scores" or _has_scores(table, options):
        parsed = read_scores(table, options)
        return replace(parsed, ambiguity=next(stray_quotes(replace(table, used=tuple(table.numeric))), None))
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


def _has_scores(table: Table, options: ReadOptions) -> bool:
    """A row of weights across several columns, in a table that is not complete as any other problem."""
    if options.problem or options.column or options.limit or table.capacities or len(table.numeric) < 2:
        return False
    if not (weight_rows(table) and len(table.rows) > 1):
        return False
    problem = infer_problem(table, options)[0]
    if problem == "knapsack":
        return not candidates(table, "capacity", options)
    return problem == "weights" and named_weight(table, options) is None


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


def read_edges(table: Table, columns: list[int], options: ReadOptions) -> Parsed:
    """The edge problem on the `columns` from, to and weight."""
    cells = read_cells(table, [Strip(table.rows, columns[2], signed=False)], options)
    edges = list(zip(_names(table, columns[0]), _names(table, columns[1]), cells.values[0]))
    for row, (u, v, length) in zip(table.rows, edges) if options.problem == "routes" else ():
        if not length and u != v:
            raise InputError(zero_length(u, v), table.delimited.place(row))
    marks = find_column(table, "required", options) if options.problem == "rural-postman" else None
    required = None if marks is None else ticked_rows(table, marks)
    instance, notes = edge_problem(options.problem, edges, options, required)
    notes += _merged_spellings(table.column(columns[0]) + table.column(columns[1]))
    in_place = cells.writer(instance, lambda changed: [[weight for _, _, weight in changed.edges]])
    return Parsed(
        instance, lambda new: in_place(new) or _other_edges(cells, columns, marks, new), cells.notes + notes
    )


def _merged_spellings(names: list[str]) -> tuple[str, ...]:
    spellings = set(names)
    twice = sorted(name for name in spellings if name != vertex_name(name) in spellings)
    return tuple(
        f"the accents of {excerpt(name)} are stored in two ways; it is one vertex" for name in twice[:1]
    )


def _other_edges(cells: Cells, columns: list[int], marks: int | None, graph: EdgeProblem) -> str:
    """The table of a kernel. Its edges are not the file's, so the other columns have nothing to say."""
    delimited = cells.table.delimited
    records = delimited.records[: cells.table.rows[0]]
    required = set(getattr(graph, "required", ()))
    for index, (u, v, weight) in enumerate(graph.edges):
        ends = [format_number(end) if isinstance(end, int) else inert(str(end)) for end in (u, v)]
        answer = "1" if index in required else "0"
        texts = dict(zip([*columns, marks], [*ends, spell(weight, cells.mark), answer]))
        row = [quoted(texts.get(position, ""), delimited.delimiter) for position in range(cells.table.width)]
        records.append([" ".join(row)] if delimited.delimiter == " " else row)
    return delimited.join([*records, []])


def ticked_rows(table: Table, column: int) -> list[int]:
    """The indices of the rows that say yes in a column."""
    answers = [text.lower() for text in table.column(column)]
    for row, answer in zip(table.rows, answers):
        if answer not in _ANSWERS:
            cause = f"expected yes or no under {table.title(column)}, found {excerpt(answer)}"
            raise InputError(cause, table.delimited.place(row))
    return [index for index, answer in enumerate(answers) if _ANSWERS[answer]]


def _names(table: Table, column: int) -> list[Vertex]:
    """The vertices in a column."""
    texts = table.column(column)
    if "" in texts:
        raise InputError(
            "the name of a vertex is missing", table.delimited.place(table.rows[texts.index("")])
        )
    return list(map(vertex_name, map(unguarded, texts)))


def read_points(table: Table, columns: list[int], options: ReadOptions) -> Parsed:
    """The problem on the points with the `columns` x and y."""
    height, opening = (find_column(table, role, options) for role in ("z", "opening"))
    axes = columns if height is None else [*columns, height]
    strips = [Strip(table.rows, column) for column in axes]
    if opening is not None:
        strips.append(Strip(table.rows, opening, signed=False))
    cells = read_cells(table, strips, options)
    labels = [] if 0 in (*axes, opening) else table.column(0)
    named = all(labels) and len({unicodedata.normalize("NFC", label) for label in labels}) == len(table.rows)
    names: Sequence[Vertex] = _names(table, 0) if named else range(1, len(table.rows) + 1)
    points = list(zip(*cells.values[: len(axes)]))
    costs = None if opening is None else cells.values[-1]
    instance, notes = euclidean_problem(table.delimited.source, names, points, options, costs)
    if not named and len(table.numeric) < table.width:
        notes += ("the points are numbered in their order, as the first column does not name them",)
    return Parsed(instance, notes=cells.notes + notes)
