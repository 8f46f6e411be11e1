"""Reading the numbers in chosen cells of a sheet, and writing others in their place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.delimited import WHOLE_LINES
from featherweight.formats.tables.header_and_rows import Sheet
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

    sheet: Sheet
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
            grid, new = self.sheet.grid, lists(changed)
            if new == lists(instance):
                return grid.source.text
            records = [row.copy() for row in grid.records]
            for strip, values in zip(self.strips, new):
                for record, value in zip(strip.records, values, strict=True):
                    self._put(records[record], strip.position, value)
                if (total := _total_row(self.sheet, strip)) is not None:
                    self._put(records[total], strip.position, sum(values))
            return grid.join(records)

        return write

    def _put(self, row: list[str], position: int, value: Number) -> None:
        raw, text = row[position], spell(value, self.mark)
        if not raw.isdigit() or self.sheet.grid.delimiter in text:
            old = raw.strip()
            quoted = old.startswith('"') or self.sheet.grid.delimiter in text
            text = raw.replace(old, f'"{text}"' if quoted else text, 1)
        row[position] = text


def read_cells(sheet: Sheet, strips: Sequence[Strip], options: ReadOptions) -> Cells:
    """Read `strips`, and check any totals under them."""
    grid = sheet.grid
    texts = [grid.column(strip.records, strip.position) for strip in strips]
    marked = [text for column in texts for text in column if "," in text or "." in text]
    mark, notes = find_mark(marked, options.decimal), []
    # Semicolons are the sign of a locale in which 1.234 is a thousand and more. Elsewhere it is not.
    if mark is None and marked and grid.delimiter != ";" and not any("," in text for text in marked):
        mark = "."
        if grid.delimiter in ("\t", WHOLE_LINES) and fitting_marks(marked[0]):
            notes.append(f"read the point in {excerpt(marked[0])} as a decimal point; see --decimal")
    elif mark == "," and options.decimal is None:
        notes.append("read the comma as the decimal mark; see --decimal")

    def read(cells: list[str], records: list[int], strip: Strip) -> list[Number]:
        def place(index: int) -> str:
            line = grid.place(records[index])
            return line if sheet.width == 1 else f"{line}: column {sheet.title(strip.position)}"

        values = read_numbers(cells, mark, place)
        if not strip.signed and min(values, default=0) < 0:
            index = next(i for i, value in enumerate(values) if value < 0)
            raise InputError(f"{excerpt(cells[index])} must not be negative", place(index))
        return values

    values = [read(cells, strip.records, strip) for cells, strip in zip(texts, strips)]
    for strip, numbers in zip(strips, values):
        if (total := _total_row(sheet, strip)) is None:
            continue
        if read(grid.column([total], strip.position), [total], strip) != [sum(numbers)]:
            raise InputError(
                f"this looks like a row of totals, but column {sheet.title(strip.position)} adds up to "
                f"{excerpt(format_number(sum(numbers)))}; remove or rename the row",
                grid.place(total),
            )
    return Cells(sheet, strips, values, mark, tuple(notes))


def _total_row(sheet: Sheet, strip: Strip) -> int | None:
    stated = (
        strip.summed and sheet.total is not None and any(sheet.grid.column([sheet.total], strip.position))
    )
    return sheet.total if stated else None
