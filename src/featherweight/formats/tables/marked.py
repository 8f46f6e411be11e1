"""A user's table with one more column, which holds a solution: writing it, and reading it back."""

import re
from dataclasses import dataclass, replace
from typing import Any

from featherweight import problems
from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.formats.tables.column_roles import EDGES
from featherweight.formats.tables.delimited import DelimitedText
from featherweight.formats.tables.graph_tables import ticked_rows
from featherweight.formats.tables.numerals import find_mark, read_number, read_numbers
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.table import Table

CHOSEN, POSITION = "Chosen", "Position"

_SYNONYMS = {CHOSEN: "chosen|selected", POSITION: "position|order"}


@dataclass(frozen=True)
class NewColumn:
    """The `cells`, by record, of a column at a `position` to the right of all that the table holds."""

    position: int
    cells: dict[int, Number | str]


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
