"""The capacity of a table of items: from an option, a line of the sheet, or a column."""

import re
from typing import NamedTuple

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.wording import option, option_place
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.columns import find_column
from featherweight.formats.tables.number_cells import Cells, Strip
from featherweight.formats.tables.numerals import is_two_way, typed_number, typed_unit
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.table import Table
from featherweight.formats.tables.units import CURRENCY, PERCENT, names_a_scale

OUT_OF_SCALE = 10
"""Times the sum of a column in thousands that a capacity may be, before it seems to be in other units."""

_CURRENCY_NAMES = ("currency", "currency code", "ccy", "währung", "devise", "moneda")


class _Given(NamedTuple):
    value: Number
    text: str
    unit: str
    place: str


def capacity_strips(table: Table, columns: list[int], options: ReadOptions) -> list[Strip]:
    """The cells that state a capacity."""
    if table.capacities:
        return [
            Strip([record], position, summed=False, labelled=position == label)
            for record, position, label, _ in table.capacities
        ]
    column = find_column(table, "capacity", options)
    if column is None or column in columns:
        return []
    return [Strip([row for row, text in zip(table.rows, table.column(column)) if text], column, summed=False)]


def settle_capacity(cells: Cells, options: ReadOptions) -> tuple[Number, list[str]]:
    """The capacity and notes on it, from `cells` that hold values, weights and any `capacity_strips`."""
    table, notes = cells.table, []
    stated = {
        value: (record, unit)
        for strip, values, unit in zip(cells.strips[2:], cells.values[2:], cells.units[2:])
        for record, value in zip(strip.records, values)
    }
    if limit := options.limit:
        name, text = limit
        given = _Given(typed_number(text, name, cells.mark), text, typed_unit(text), option_place(name))
        if is_two_way(text) and format_number(given.value) != text:
            notes.append(f"read {option(name, text)} as {format_number(given.value)}")
        if stated and [*stated] != [given.value]:
            notes.append(f"{option(name, text)} replaces the capacity that the table states")
    elif len(stated) == 1:
        ((value, (record, unit)),) = stated.items()
        given = _Given(value, format_number(value), unit, table.delimited.place(record))
        notes.append(f"took the capacity {given.text} from line {table.delimited.line(record)}")
    else:
        several = f", not {len(stated):,}" if stated else ""
        raise InputError(
            f"these items need one capacity{several}: give {option('capacity')} or {option('budget')}; "
            f"or read one column on its own with {option('column')}"
        )
    _require_same_unit(given, cells)
    _require_one_currency(cells)
    if given.value > 0 and max(cells.values[1]) <= 0 > min(cells.values[1]):
        title = table.title(cells.strips[1].position)
        raise table.delimited.source.error(
            f"no number under {title} is positive; write costs without a minus"
        )
    return given.value, notes


def _require_same_unit(given: _Given, cells: Cells) -> None:
    column, unit, total = cells.strips[1].position, cells.units[1], sum(cells.values[1])
    title, shown = cells.table.title(column), excerpt(given.text)
    if given.unit not in ("", unit) and (unit or given.unit == PERCENT):
        cause = f"the capacity is in {given.unit}, but column {title} is {f'in {unit}' if unit else 'not'}"
        raise InputError(cause, given.place)
    if unit == PERCENT and not given.unit and given.value > 1:
        raise InputError(
            f"column {title} holds percentages; write the capacity {shown} with a %", given.place
        )
    if (
        names_a_scale(" ".join(cells.table.names[column : column + 1]))
        and given.value > OUT_OF_SCALE * total > 0
    ):
        raise InputError(
            f"column {title} adds up to only {format_number(total)}; give the capacity {shown} in its units",
            given.place,
        )


def _require_one_currency(cells: Cells) -> None:
    """A column `Currency` speaks of the costs, unless they name their own."""
    table, costs = cells.table, cells.strips[1].position
    if cells.units[1] or not table.names or re.search(CURRENCY, " ".join(table.names[costs : costs + 1])):
        return
    for column, name in enumerate(table.names):
        if plain_name(name) in _CURRENCY_NAMES and len({*map(str.upper, table.column(column))} - {""}) > 1:
            cause = f"column {table.title(column)} mixes currencies; convert the amounts to one"
            raise table.delimited.source.error(cause)
