"""Tables that read well, but probably not as they are meant: units that conflict, and stray quotes."""

import re
from collections.abc import Iterator, Sequence

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.columns import find_column
from featherweight.formats.tables.numerals import looks_numeric, typed_unit
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.table import Table
from featherweight.formats.tables.units import measures_in, undress
from featherweight.formats.workbooks.package import Sheet

_COMPARED = (("processing", "due"), ("x", "y"))
"""Roles whose numbers are added to each other or compared."""
_UNIT_COLUMN = re.compile(r"\b(?:units?|uom|measure|currency|ccy|einheit|währung|unité|unidad)\b")


def find_ambiguity(table: Table, roles: Sequence[str], options: ReadOptions) -> InputError | None:
    """The first question that the user must settle in a table that has been read for these `roles`."""
    checks = (stray_quotes(table), _mixed_units(table, roles), _conflicting_units(table, roles, options))
    return next((error for check in checks for error in check), None)


def stray_quotes(table: Table) -> Iterator[InputError]:
    """Two quotes that have nothing to do with each other make one cell of all that lies between them."""
    text = table.delimited
    numeric = [i for i in table.used if i in table.numeric]
    if '"' not in text.source.text or isinstance(text.source, Sheet) or not numeric:
        return
    for record, row in enumerate(text.records):
        lines = [line.split(text.delimiter) for line in text.delimiter.join(row).split("\n")]
        whole = [cells for cells in lines if len(cells) == table.width]
        if sum(all(looks_numeric(cells[i].strip('" ')) for i in numeric) for cells in whole) > 1:
            yield InputError(
                f"a quote opens here and closes {len(lines) - 1:,} lines on, which makes one row of several; "
                "close it on this line, or delete it",
                text.place(record),
            )


def _mixed_units(table: Table, roles: Sequence[str]) -> Iterator[InputError]:
    """A column of units speaks of the one that it names, or else of the numbers next to it."""
    used = [i for i, role in zip(table.used, roles) if role not in ("from", "to")]
    for column in (i for i in range(table.width) if i not in table.numeric and i not in table.used):
        name = plain_name(" ".join(table.names[column : column + 1]))
        cells = list(dict.fromkeys(filter(None, table.column(column))))
        if not _UNIT_COLUMN.search(name) and (name or column - 1 not in used or len(cells) > 10):
            continue
        words = set(name.split())
        named = [
            i for i in table.numeric if table.names and words & set(plain_name(table.names[i]).split()[:1])
        ]
        near = named or [i for i in table.numeric if i < column][-1:] or table.numeric[:1]
        if (about := next((i for i in near if i in used), None)) is None:
            continue
        for other in cells[1:]:
            if first := next((cell for cell in cells[:20] if _conflict(f"({cell})", f"({other})")), None):
                row = table.rows[table.column(column).index(other)]
                cause = f"column {table.title(column)} mixes {excerpt(first)} and {excerpt(other)}"
                yield InputError(
                    f"{cause}; convert {table.title(about)} to one unit", table.delimited.place(row)
                )


def _conflicting_units(table: Table, roles: Sequence[str], options: ReadOptions) -> Iterator[InputError]:
    if len(table.names) < table.width:
        return
    columns, text = dict(zip(roles, table.used)), table.delimited
    labels = {role: table.names[i] + _unit_beside(table, i) for role, i in columns.items()}
    pairs = [(labels[one], labels[other]) for one, other in _COMPARED if {one, other} <= labels.keys()]
    if "values" in labels and options.limit:
        pairs.append((labels["weights"], f"the capacity ({typed_unit(options.limit[1])})"))
    elif "values" in labels:
        stated = [(text.cells(each.record), each.label, each.position) for each in table.capacities]
        if not stated and (column := find_column(table, "capacity", options)) is not None:
            pairs.append((labels["weights"], table.names[column] + _unit_beside(table, column)))
        for cells, label, position in stated:
            after = cells[position + 1] if len(cells) > position + 1 else ""
            unit = undress(cells[position]).unit or (after if len(after.split()) == 1 else "")
            pairs.append((labels["weights"], cells[label] + f" ({unit})" * bool(unit)))
    for one, other in pairs:
        if _conflict(one, other):
            cause = f"{excerpt(one)} and {excerpt(other)} are in different units; convert one to the other's"
            yield InputError(cause, text.place(table.header or 0))


def _unit_beside(table: Table, column: int) -> str:
    """The one unit in the next column, if that is a column of units."""
    named = _UNIT_COLUMN.search(plain_name(" ".join(table.names[column + 1 : column + 2])))
    cells = set(table.column(column + 1)) - {""} if named else set()
    return f" ({cells.pop()})" if len(cells) == 1 else ""


def _conflict(one: str, other: str) -> bool:
    """Whether two labels measure one thing in two units. A bare currency counts in ones."""
    first, second = measures_in(one), measures_in(other)
    if "currency" in first and "currency" in second:
        first, second = {"scale": "1"} | first, {"scale": "1"} | second
    return any(first[kind] != second[kind] for kind in first.keys() & second.keys())
