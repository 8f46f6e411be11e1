"""From the columns of a table to an instance: weights, items, jobs, edges or points."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from featherweight.core.digits import excerpt, format_number, parse_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.spelling import option
from featherweight.formats.format import Parsed
from featherweight.formats.graphs.instances import edge_problem, vertex_name
from featherweight.formats.graphs.points import euclidean_problem
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.column_roles import (
    EDGES,
    POINTS,
    assign,
    find_column,
    holds_ids,
    infer_problem,
    row_labels,
    titles,
)
from featherweight.formats.tables.header_and_rows import Table, plain_name
from featherweight.formats.tables.number_cells import Cells, Strip, read_cells
from featherweight.formats.tables.numerals import looks_like_name, looks_numeric, spell
from featherweight.problems import PROBLEMS, EdgeProblem, Knapsack
from featherweight.problems.fields import Vertex
from featherweight.problems.weights import Weights

_ANSWERS = dict.fromkeys(("1", "true", "yes", "y", "x"), True) | dict.fromkeys(
    ("0", "false", "no", "n", ""), False
)


def read_problem(table: Table, options: ReadOptions) -> Parsed:
    """The instance in `table`, of the problem that the options or the names of the columns show."""
    if not table.rows:
        raise InputError("there is no row of numbers")
    problem, roles = infer_problem(table, options)
    one_column = options.column or {"weight", "weights"} & set(map(plain_name, table.names))
    if problem == "weights" and len(table.rows) == 1 and len(table.numeric) > 1 and not one_column:
        return _row_of_weights(table, options)
    columns, notes = assign(table, roles, options)
    if roles == EDGES:
        parsed = _edges(table, columns, options)
    elif roles == POINTS:
        parsed = _points(table, columns, options)
    elif problem == "weights":
        parsed = _column_of_weights(table, columns[0], options)
    elif problem == "knapsack":
        parsed = _items(table, columns, options)
    else:
        parsed = _jobs(table, dict(zip(roles, columns)), PROBLEMS[problem or ""], options)
    if problem not in (None, "weights") and roles not in (EDGES, POINTS):
        parsed = replace(parsed, labels=row_labels(table))
        notes += _reading_notes(table, problem or "", columns, options)
    return replace(parsed, notes=notes + parsed.notes)


def _reading_notes(table: Table, problem: str, columns: list[int], options: ReadOptions) -> tuple[str, ...]:
    """What was inferred, and which numbers it leaves out: a quantity or a release date may matter."""
    notes = [] if options.problem else [f"read as {problem}; {option('problem')} chooses otherwise"]
    used = {*columns, find_column(table, "capacity", options) if problem == "knapsack" else None}
    if idle := [i for i in table.numeric if table.names and i not in used and not holds_ids(table, i)]:
        notes.append(f"{problem} makes no use of the numbers under {titles(table, idle)}")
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
    strips = [Strip(table.rows, column) for column in columns]
    if table.capacity:
        strips.append(Strip([table.capacity[0]], table.capacity[1], summed=False))
    elif (column := find_column(table, "capacity", options)) is not None:
        rows = [row for row, text in zip(table.rows, table.delimited.column(table.rows, column)) if text]
        strips.append(Strip(rows, column, summed=False))
    cells = read_cells(table, strips, options)
    stated = cells.values[2] if len(strips) > 2 else []
    capacities = set(stated) if options.capacity is None else {parse_number(options.capacity)}
    if len(capacities) != 1:
        raise InputError(
            f"these are items with values and weights, and a knapsack needs one capacity: "
            f"give {option('capacity')}, "
            f"or shrink one column on its own with {option('column')}"
        )
    instance = Knapsack(cells.values[0], cells.values[1], capacities.pop())

    def lists(changed: Knapsack) -> list[Sequence[Number]]:
        # Without a cell for it, a new capacity fails to read back, and the result becomes JSON.
        return [changed.values, changed.weights, [changed.capacity] * len(stated), [changed.capacity]]

    return Parsed(instance, cells.writer(instance, lists), cells.notes)


def _jobs(table: Table, columns: dict[str, int], kind: Any, options: ReadOptions) -> Parsed:
    strips = [Strip(table.rows, column, signed=role == "due") for role, column in columns.items()]
    cells = read_cells(table, strips, options)
    instance = kind(*cells.values)
    write = cells.writer(instance, lambda changed: [getattr(changed, role) for role in columns])
    return Parsed(instance, write, cells.notes)


def _edges(table: Table, columns: list[int], options: ReadOptions) -> Parsed:
    cells = read_cells(table, [Strip(table.rows, columns[2], signed=False)], options)
    edges = list(zip(_names(table, columns[0]), _names(table, columns[1]), cells.values[0]))
    marks = find_column(table, "required", options) if options.problem == "rural-postman" else None
    instance, notes = edge_problem(options.problem, edges, options, _required(table, marks))
    in_place = cells.writer(instance, lambda changed: [[weight for _, _, weight in changed.edges]])
    return Parsed(
        instance, lambda new: in_place(new) or _other_edges(cells, columns, marks, new), cells.notes + notes
    )


def _other_edges(cells: Cells, columns: list[int], marks: int | None, graph: EdgeProblem) -> str:
    """The table of a kernel. Its edges are not the file's, so the other columns have nothing to say."""
    delimited = cells.table.delimited
    records = delimited.records[: cells.table.rows[0]]
    required = set(getattr(graph, "required", ()))
    for index, (u, v, weight) in enumerate(graph.edges):
        ends = [format_number(end) if isinstance(end, int) else str(end) for end in (u, v)]
        answer = "1" if index in required else "0"
        texts = dict(zip([*columns, marks], [*ends, spell(weight, cells.mark), answer]))
        row = [_quoted(texts.get(position, ""), delimited.delimiter) for position in range(cells.table.width)]
        records.append([" ".join(row)] if delimited.delimiter == " " else row)
    return delimited.join([*records, []])


def _quoted(text: str, delimiter: str) -> str:
    plain = not set(text) & {'"', "\n", delimiter} and (text or delimiter != " ")
    return text if plain else '"' + text.replace('"', '""') + '"'


def _required(table: Table, column: int | None) -> list[int] | None:
    if column is None:
        return None
    answers = [text.lower() for text in table.delimited.column(table.rows, column)]
    for row, answer in zip(table.rows, answers):
        if answer not in _ANSWERS:
            raise InputError(
                f"expected yes or no for required, found {excerpt(answer)}", table.delimited.place(row)
            )
    return [index for index, answer in enumerate(answers) if _ANSWERS[answer]]


def _names(table: Table, column: int) -> list[Vertex]:
    """The vertices in a column."""
    texts = table.delimited.column(table.rows, column)
    if "" in texts:
        raise InputError(
            "the name of a vertex is missing", table.delimited.place(table.rows[texts.index("")])
        )
    return list(map(vertex_name, texts))


def _points(table: Table, columns: list[int], options: ReadOptions) -> Parsed:
    height, opening = (find_column(table, role, options) for role in ("z", "opening"))
    axes = columns if height is None else [*columns, height]
    strips = [Strip(table.rows, column) for column in axes]
    if opening is not None:
        strips.append(Strip(table.rows, opening, signed=False))
    cells = read_cells(table, strips, options)
    labels = [] if 0 in (*axes, opening) else table.delimited.column(table.rows, 0)
    named = all(labels) and len({unicodedata.normalize("NFC", label) for label in labels}) == len(table.rows)
    names: Sequence[Vertex] = _names(table, 0) if named else range(1, len(table.rows) + 1)
    points = list(zip(*cells.values[: len(axes)]))
    costs = None if opening is None else cells.values[-1]
    instance, notes = euclidean_problem(table.delimited.source, names, points, options, costs)
    return Parsed(instance, notes=cells.notes + notes)
