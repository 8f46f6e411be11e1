"""The table of a document with a solution marked in it, as CSV or as a workbook."""

from dataclasses import replace
from typing import Any, cast

from featherweight.core.digits import format_number
from featherweight.core.errors import InputError
from featherweight.formats.document import Document
from featherweight.formats.tables.delimited import quoted
from featherweight.formats.tables.inert import inert
from featherweight.formats.tables.marked import NewColumn, heading, read_marks, solution_column
from featherweight.formats.tables.reader import open_table
from featherweight.formats.tables.table import Table
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.editing import edited
from featherweight.formats.workbooks.ranges import range_around
from featherweight.formats.workbooks.sheet import Sheet
from featherweight.formats.workbooks.writing import new_workbook

MARKED_SUFFIXES = (".csv", ".tsv", ".xlsx")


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
