"""The table of a document with a solution marked in it, as CSV or as a workbook."""

import re
from dataclasses import dataclass, replace
from typing import Any, cast

from featherweight import problems
from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.formats.document import Document
from featherweight.formats.tables.columns import EDGES
from featherweight.formats.tables.delimited import DelimitedText, quoted
from featherweight.formats.tables.instances import ticked_rows
from featherweight.formats.tables.numerals import find_mark, inert, read_number, read_numbers
from featherweight.formats.tables.reader import open_table
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.table import Table
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.package import Sheet
from featherweight.formats.workbooks.writing import edited, new_workbook, range_around

MARKED_SUFFIXES = (".csv", ".tsv", ".xlsx")
CHOSEN, POSITION = "Chosen", "Position"
_SYNONYMS = {CHOSEN: "chosen|selected", POSITION: "position|order"}


def can_mark(document: Document) -> bool:
    """Whether `document` is a table, and its solutions choose or order its rows."""
    return document.table is not None and heading(document.instance, document.table) is not None


def marked_table(document: Document, solution: Any, suffix: str) -> bytes:
    """The file for one of `MARKED_SUFFIXES`. A workbook keeps all else that it holds."""
    table, source = cast(Table, document.table), document.source
    column = solution_column(table, heading(document.instance, table) or "", solution)
    if suffix == ".xlsx" and isinstance(source, Sheet) and source.suffix != ".xlsm":
        return _marked_sheet(source, table, column)
    rows = _rows(table, column)
    if suffix == ".xlsx":
        return new_workbook(rows, table.mark)
    own = table.delimited.delimiter
    delimiter = "\t" if suffix == ".tsv" else own if own in ",;" else ";" if table.mark == "," else ","
    text = "".join(delimiter.join(quoted(inert(each), delimiter) for each in row) + "\n" for row in rows)
    return text.encode(document.encoding_for(text, "table"), errors="backslashreplace")


def read_marked(document: Document, source: Source) -> Any:
    """The solution in a table that `marked_table` wrote, or that a person marked likewise."""
    table = cast(Table, document.table)
    options = replace(document.options, delimiter=None, decimal=None, header=table.header is not None)
    try:
        marked = open_table(source, replace(options, problem=document.instance.problem))
    except InputError as error:
        raise error.at(error.place or source.name) from None
    return read_marks(marked, table, heading(document.instance, table) or "")


@dataclass(frozen=True)
class NewColumn:
    """The `cells`, by record, of a column at a `position` to the right of all that the table holds."""

    position: int
    cells: dict[int, Number | str]


def _marked_sheet(sheet: Sheet, table: Table, column: NewColumn) -> bytes:
    """Within a table or a filter of Excel, the marks move with their rows when those are sorted."""
    position, grown = column.position, None
    if table.header is not None and (around := range_around(sheet, table.rows[0], table.used[0])):
        rows = {*around.rows, *column.cells} & {*range(len(table.delimited.records))}
        if not any(table.delimited.column(sorted(rows), around.end)):
            position, name = around.end, str(column.cells[table.header])
            column.cells[around.rows[0]] = column.cells.get(around.rows[0], name)
            grown = around.part, str(column.cells[around.rows[0]])
    return edited(sheet, {(row, position): new for row, new in column.cells.items()}, False, grown)


def _rows(table: Table, column: NewColumn) -> list[list[str]]:
    delimited = table.delimited
    rows = [delimited.cells(record) for record in range(len(delimited.records))]
    if isinstance(delimited.source, Sheet):
        # Only a formula without a value starts so.
        rows = [["" if text.startswith("=") and text[1:] else text for text in row] for row in rows]
    for record, row in enumerate(rows):
        if record in column.cells or (any(row) and len(row) >= table.width):
            new = column.cells.get(record, "")
            padded = (row + [""] * column.position)[: column.position]
            rows[record] = [*padded, new if isinstance(new, str) else format_number(new)]
    while not any(rows[-1]):
        rows.pop()
    return [row for row in rows if not (row and row[0].lower().startswith("sep="))]


def heading(instance: Instance, table: Table) -> str | None:
    """The name of the column for a solution, or None if a solution says nothing of single rows."""
    if isinstance(instance, problems.Scheduling):
        return POSITION
    on_rows = isinstance(instance, problems.MinPower) and len(table.used) == len(EDGES)
    return CHOSEN if on_rows or isinstance(instance, problems.Knapsack | problems.FacilityLocation) else None


def solution_column(table: Table, name: str, solution: list[int] | None) -> NewColumn:
    """`yes` or `no` for each row, or its place in the order from 1. Without a solution, nothing."""
    places = {table.rows[index]: place for place, index in enumerate(solution or (), 1)}
    cells: dict[int, Number | str] = {}
    if solution is not None:
        cells = {
            row: places[row] if name == POSITION else "yes" if row in places else "no" for row in table.rows
        }
    if table.header is not None:
        earlier = len(_columns_named(table, name.lower()))
        cells[table.header] = f"{name} {earlier + 1}" if earlier else name
    return NewColumn(max(table.width, _used_width(table.delimited)), cells)


def read_marks(marked: Table, original: Table, name: str) -> Any:
    """The solution in the last column called `name`. Rows may have been sorted or deleted."""
    named = _columns_named(marked, _SYNONYMS[name])
    if not named and (marked.names or marked.width <= original.width):
        raise marked.delimited.source.error(f"there is no column {excerpt(name)}")
    column = named[-1] if named else marked.width - 1
    marked = replace(marked, rows=[row for row, text in zip(marked.rows, marked.column(column)) if text])
    if not marked.rows:
        raise marked.delimited.source.error(f"it holds no solution: column {marked.title(column)} is empty")
    indices = _original_indices(marked, original)
    if name == CHOSEN:
        return sorted(indices[row] for row in ticked_rows(marked, column))
    places = read_numbers(marked.column(column), ".", lambda i: marked.delimited.place(marked.rows[i]))
    if len(set(places)) < len(places):
        raise marked.delimited.source.error(f"two rows have the same number under {marked.title(column)}")
    return [index for _, index in sorted(zip(places, indices))]


def _original_indices(marked: Table, original: Table) -> list[int]:
    """A row is known by its name and the cells that were read, however its numbers are now written."""
    naming = [i for i in range(original.width) if i not in original.numeric and all(original.column(i))]
    columns = [*original.used, *naming[:1]]
    waiting: dict[tuple[object, ...], list[int]] = {}
    for index, key in reversed(list(enumerate(_keys(original, columns, original.mark)))):
        waiting.setdefault(key, []).append(index)
    mark = find_mark((text for i in original.used for text in marked.column(i)), None) or original.mark
    indices = []
    for row, key in zip(marked.rows, _keys(marked, columns, mark)):
        if not waiting.get(key):
            cause = f"this row is not in {original.delimited.source.name}, or not as often"
            raise InputError(cause, marked.delimited.place(row))
        indices.append(waiting[key].pop())
    return indices


def _keys(table: Table, columns: list[int], mark: str | None) -> list[tuple[object, ...]]:
    def meaning(text: str) -> object:
        try:
            return read_number(text, mark)
        except InputError:
            return "".join(filter(str.isalnum, text))

    return list(zip(*(map(meaning, table.column(i)) for i in columns)))


def _columns_named(table: Table, words: str) -> list[int]:
    return [
        i for i, name in enumerate(table.names) if re.fullmatch(rf"(?:{words})(?: \d+)?", plain_name(name))
    ]


def _used_width(delimited: DelimitedText) -> int:
    if delimited.delimiter == " ":
        return 0
    return max(i + 1 for row in delimited.records for i, raw in enumerate(row) if raw.strip())
