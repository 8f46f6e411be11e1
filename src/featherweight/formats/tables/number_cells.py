"""Reading the numbers in chosen cells of a table, and writing others in their place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.spelling import option
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.delimited import WHOLE_LINES
from featherweight.formats.tables.header_and_rows import Table
from featherweight.formats.tables.numerals import find_mark, fitting_marks, read_numbers, spell
from featherweight.formats.text.replacing import same_structure


@dataclass(frozen=True)
class Strip:
    """The cells at one position of some records. If they are `summed`, a row of totals speaks of them."""

    records: list[int] = field(repr=False)
    position: int
    signed: bool = True
    summed: bool = True


@dataclass(frozen=True)
class Cells:
    """The `values` in each of `strips`, all read with the same decimal mark."""

    table: Table
    strips: Sequence[Strip]
    values: list[list[Number]] = field(repr=False)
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
                    self._put(records[record], strip.position, value)
                if (total := _total_row(self.table, strip)) is not None:
                    self._put(records[total], strip.position, sum(values))
            return delimited.join(records)

        return write

    def _put(self, row: list[str], position: int, value: Number) -> None:
        raw, text = row[position], spell(value, self.mark)
        if not raw.isdigit() or self.table.delimited.delimiter in text:
            old = raw.strip()
            quoted = old.startswith('"') or self.table.delimited.delimiter in text
            text = raw.replace(old, f'"{text}"' if quoted else text, 1)
        row[position] = text


def read_cells(table: Table, strips: Sequence[Strip], options: ReadOptions) -> Cells:
    """Read `strips`, and check any totals under them."""
    delimited = table.delimited
    texts = [delimited.column(strip.records, strip.position) for strip in strips]
    marked = [text for column in texts for text in column if "," in text or "." in text]
    mark, notes = find_mark(marked, options.decimal), []
    # Semicolons are the sign of a locale in which 1.234 is a thousand and more. Elsewhere it is not.
    if mark is None and marked and delimited.delimiter != ";" and not any("," in text for text in marked):
        mark = "."
        if delimited.delimiter in ("\t", WHOLE_LINES) and fitting_marks(marked[0]):
            notes.append(
                f"read the point in {excerpt(marked[0])} as a decimal point; see {option('decimal')}"
            )
    elif mark == "," and options.decimal is None:
        notes.append(f"read the comma as the decimal mark; see {option('decimal')}")

    def read(cells: list[str], records: list[int], strip: Strip) -> list[Number]:
        def place(index: int) -> str:
            line = delimited.place(records[index])
            return line if table.width == 1 else f"{line}: column {table.title(strip.position)}"

        values = read_numbers(cells, mark, place)
        if not strip.signed and min(values, default=0) < 0:
            index = next(i for i, value in enumerate(values) if value < 0)
            raise InputError(f"{excerpt(cells[index])} must not be negative", place(index))
        return values

    values = [read(cells, strip.records, strip) for cells, strip in zip(texts, strips)]
    for strip, numbers in zip(strips, values):
        if (total := _total_row(table, strip)) is None:
            continue
        if read(delimited.column([total], strip.position), [total], strip) != [sum(numbers)]:
            raise InputError(
                f"this looks like a row of totals, but column {table.title(strip.position)} adds up to "
                f"{excerpt(format_number(sum(numbers)))}; remove or rename the row",
                delimited.place(total),
            )
    return Cells(table, strips, values, mark, tuple(notes))


def _total_row(table: Table, strip: Strip) -> int | None:
    stated = (
        strip.summed
        and table.total is not None
        and any(table.delimited.column([table.total], strip.position))
    )
    return table.total if stated else None
