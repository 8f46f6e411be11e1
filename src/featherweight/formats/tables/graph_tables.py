"""From the columns of a table to edges or points."""

import unicodedata
from collections.abc import Sequence

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.formats.format import Parsed
from featherweight.formats.graphs.instances import edge_problem, vertex_name
from featherweight.formats.graphs.points import euclidean_problem
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.column_names import find_column
from featherweight.formats.tables.delimited import quoted
from featherweight.formats.tables.inert import inert, unguarded
from featherweight.formats.tables.number_cells import Cells, Strip, read_cells
from featherweight.formats.tables.numerals import spell
from featherweight.formats.tables.table import Table
from featherweight.problems import EdgeProblem
from featherweight.problems.fields import Vertex

_ANSWERS = dict.fromkeys(("1", "true", "yes", "y", "x"), True) | dict.fromkeys(
    ("0", "false", "no", "n", ""), False
)


def read_edges(table: Table, columns: list[int], options: ReadOptions) -> Parsed:
    """The edge problem on the `columns` from, to and weight."""
    cells = read_cells(table, [Strip(table.rows, columns[2], signed=False)], options)
    edges = list(zip(_names(table, columns[0]), _names(table, columns[1]), cells.values[0]))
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
