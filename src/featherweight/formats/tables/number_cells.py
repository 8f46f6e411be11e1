"""Reading the numbers in chosen cells of a table, and writing others in their place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.wording import option
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.delimited import WHOLE_LINES
from featherweight.formats.tables.numerals import (
    common_unit,
    find_mark,
    fitting_marks,
    looks_numeric,
    read_numbers,
    spell,
)
from featherweight.formats.tables.table import Table
from featherweight.formats.tables.units import PERCENT, undress
from featherweight.formats.text.replacing import same_structure

_POINT_CURRENCIES = {"$", "£", "¥", "₹"}
"""Before a number, these are the sign of a locale with a decimal point."""


@dataclass(frozen=True)
class Strip:
    """The cells at one position of some records.

    If they are `summed`, the table's summaries speak of them. A `labelled` one reads `Budget: 50`.
    """

    records: list[int] = field(repr=False)
    position: int
    signed: bool = True
    summed: bool = True
    labelled: bool = False


@dataclass(frozen=True)
class Cells:
    """The `values` in each of `strips`, read with one decimal mark, and the currency or `%` of each."""

    table: Table
    strips: Sequence[Strip]
    values: list[list[Number]] = field(repr=False)
    units: list[str]
    mark: str | None
    notes: tuple[str, ...]

    def writer(
        self, instance: Any, lists: Callable[[Any], list[Sequence[Number]]]
    ) -> Callable[[Any], str | None]:
        """A `Parsed.write` that fills the strips with `lists(changed)`."""

        def write(changed: Any) -> str | None:
            if not same_structure(instance, changed):
                return None
            delimited, new = self.table.delimited, lists(changed)
            if new == lists(instance):
                return delimited.source.text
            records = [row.copy() for row in delimited.records]
            for strip, values in zip(self.strips, new):
                for record, value in zip(strip.records, values, strict=True):
                    self._put(records[record], strip, value)
                if strip.summed and self.table.summaries:
                    self._update_summaries(records, strip, dict(zip(strip.records, values)))
            return delimited.join(records)

        return write

    def _update_summaries(self, records: list[list[str]], strip: Strip, values: dict[int, Number]) -> None:
        for summary in self.table.summaries:
            (old,) = self.table.delimited.column([summary.record], strip.position)
            if looks_numeric(old) and (parts := [values[row] for row in summary.rows if row in values]):
                self._put(records[summary.record], strip, summary.updated(parts))

    def _put(self, row: list[str], strip: Strip, value: Number) -> None:
        raw, text = row[strip.position], spell(value, self.mark)
        if not raw.isdigit() or self.table.delimited.delimiter in text:
            old = raw.strip()
            text = f"{old.strip(chr(34)).partition(':')[0]}: {text}" if strip.labelled else text
            quoted = old.startswith('"') or self.table.delimited.delimiter in text
            text = raw.replace(old, f'"{text}"' if quoted else text, 1)
        row[strip.position] = text


def read_cells(table: Table, strips: Sequence[Strip], options: ReadOptions) -> Cells:
    """Read `strips`."""
    texts = [table.delimited.column(strip.records, strip.position) for strip in strips]
    texts = [
        [text.partition(":")[2].strip() for text in cells] if strip.labelled else cells
        for cells, strip in zip(texts, strips)
    ]
    mark, notes = decimal_mark(table, [text for column in texts for text in column], options)
    values, units = [], []
    for cells, strip in zip(texts, strips):

        def place(index: int, strip: Strip = strip) -> str:
            line = table.delimited.place(strip.records[index])
            return line if table.width == 1 else f"{line}: column {table.title(strip.position)}"

        values.append(read_numbers(cells, mark, place, table.delimited.source.numbers.parse))
        units.append(common_unit(cells, values[-1], place))
        if not strip.signed and min(values[-1], default=0) < 0:
            index = next(i for i, value in enumerate(values[-1]) if value < 0)
            raise InputError(f"{excerpt(cells[index])} must not be negative", place(index))
        if bracketed := next((text for text in cells if ")" in text), None):
            notes.append(f"read {excerpt(bracketed)} as negative, as accountants write it")
        if units[-1] == PERCENT and strip.summed:
            notes.append(f"read the percentages in column {table.title(strip.position)} as hundredths")
    return Cells(table, strips, values, units, mark, tuple(notes))


def decimal_mark(table: Table, texts: list[str], options: ReadOptions) -> tuple[str | None, list[str]]:
    """The decimal mark, None if the cells leave it open, and a note if it is not the plain case."""
    marked = [text for text in texts if "," in text or "." in text]
    mark, delimiter = find_mark(marked, options.decimal), table.delimited.delimiter
    if mark == "," and options.decimal is None:
        return mark, [f"read the comma as the decimal mark; see {option('decimal')}"]
    if mark is not None or not marked:
        return mark, []
    units = {undress(text).unit for text in marked} - {"", PERCENT}
    if units and units <= _POINT_CURRENCIES and all(text[-1] not in "$£" and "," in text for text in marked):
        return ".", [
            f"read the comma in {excerpt(marked[0])} as separating thousands; see {option('decimal')}"
        ]
    # Semicolons are the sign of a locale in which 1.234 is a thousand and more. So may a currency be.
    if delimiter == ";" or units - _POINT_CURRENCIES or any("," in text for text in marked):
        return None, []
    doubtful = delimiter in ("\t", WHOLE_LINES) and fitting_marks(marked[0])
    note = f"read the point in {excerpt(marked[0])} as a decimal point; see {option('decimal')}"
    return ".", [note] if doubtful else []
