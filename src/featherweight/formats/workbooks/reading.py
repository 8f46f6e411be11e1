"""From the bytes of a workbook to one of its sheets."""

import datetime
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from featherweight.core import limits
from featherweight.core.digits import excerpt, format_number, parse_number
from featherweight.core.errors import InputError, LimitError
from featherweight.core.numbers import Number, simplify
from featherweight.core.wording import option
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.delimited import quoted
from featherweight.formats.tables.numerals import find_mark, fitting_marks, inert, looks_numeric, spell
from featherweight.formats.tables.units import CURRENCY, PERCENT
from featherweight.formats.text.number_stream import small_counts
from featherweight.formats.text.source import check_exponents
from featherweight.formats.workbooks.package import (
    LAST_ROW,
    Markup,
    Sheet,
    as_input_errors,
    open_package,
    read_markup,
)

FREE_CELLS = 100_000
"""Cells, most of them empty, that the filled rows of any sheet may span."""
CELLS_PER_FILLED = 20
"""Further cells that each filled one allows."""
_SAMPLED_ROWS = 200
_CHARACTERS_PER_CELL = 10
SHOWN_DIGITS = 15
"""The digits of a number that a spreadsheet shows and compares."""
_SHORT_DIGITS = 12
_SYMBOL = re.compile(rf"\[\$({CURRENCY})[-\]]|\[[^\]]*\]|[_*].|(?<![A-Za-z])({CURRENCY})(?![A-Za-z])")


class Stored(NamedTuple):
    """A number, the currency or `%` of its format, and whether round-off was `tidied` away."""

    value: Number
    unit: str
    tidied: bool


Rows = dict[int, dict[int, Stored | str]]
"""The cells that hold something, by row and column from 0."""


def read_sheet(name: str, data: bytes, options: ReadOptions, title: str | None = None) -> Sheet:
    """The sheet with this `title`, else the one that `options` name, else the only one with a table."""
    from openpyxl.reader.excel import ExcelReader

    with as_input_errors():
        archive = open_package(data)
        # Streaming, since a full load makes an object for each cell that a merged range spans.
        reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        reader.read()
        sheets = reader.wb.worksheets
        if title is not None and len(sheets) == 1:
            title = sheets[0].title
        sheet, notes = _choose(sheets, title if title in reader.wb.sheetnames else options.sheet)
        part = next(link.target for entry, link in reader.parser.find_sheets() if entry.name == sheet.title)
        with archive.open(part) as stream:
            markup = read_markup(stream)
        rows = dict(_rows(sheet, LAST_ROW, len(data)))
    _complete(rows, markup)
    if not rows:
        raise InputError(f"sheet {excerpt(sheet.title)} is empty")
    tidied = (i for i, row in rows.items() if any(isinstance(c, Stored) and c.tidied for c in row.values()))
    check_exponents(text := _text(rows, options.decimal), name)
    return Sheet(
        name,
        text,
        data=data,
        title=sheet.title,
        part=part,
        notes=notes,
        hidden=frozenset(markup.hidden),
        tidied=frozenset(tidied),
    )


def _choose(sheets: list[Any], wanted: str | None) -> tuple[Any, tuple[str, ...]]:
    def titles(among: list[Any]) -> str:
        return ", ".join(excerpt(sheet.title) for sheet in among[:20])

    if wanted is not None:
        named = [sheet for sheet in sheets if sheet.title.strip().casefold() == wanted.strip().casefold()]
        named += [sheets[place - 1] for place in small_counts([wanted]) if 1 <= place <= len(sheets)]
        if not named:
            raise InputError(f"there is no sheet {excerpt(wanted)}, only {titles(sheets)}")
        return named[0], ()
    if len(sheets) == 1:
        return sheets[0], ()
    likely = [sheet for sheet in sheets if sheet.sheet_state == "visible" and _has_numbers(sheet)]
    if len(likely) != 1:
        raise InputError(f"choose among the sheets {titles(likely or sheets)} with {option('sheet')}")
    note = f"read sheet {titles(likely)}, the only visible one with a table; {option('sheet')} picks another"
    return likely[0], (note,)


def _has_numbers(sheet: Any) -> bool:
    """Whether there are two numbers. One may be the year on a cover."""
    cells = (cell for _, row in _rows(sheet, _SAMPLED_ROWS, 0) for cell in row.values())
    numbers = (cell for cell in cells if isinstance(cell, Stored) or looks_numeric(cell))
    return len(list(islice(numbers, 2))) == 2


def _rows(sheet: Any, count: int, size: int) -> Iterator[tuple[int, dict[int, Stored | str]]]:
    # The size that a sheet declares is often wrong.
    sheet.reset_dimensions()
    spanned = 0
    for index, row in enumerate(islice(sheet.iter_rows(), count)):
        _afford(spanned := spanned + len(row), size)
        cells = {i: content(c.value, c.number_format) for i, c in enumerate(row) if c.value is not None}
        # One long text may stand in every cell, though the file holds it once.
        spanned += sum(len(cell) for cell in cells.values() if isinstance(cell, str)) // _CHARACTERS_PER_CELL
        if filled := {i: cell for i, cell in cells.items() if cell != ""}:
            yield index, filled


def _complete(rows: Rows, markup: Markup) -> None:
    """Show the formulas that have no value. A name that is merged over several rows holds for each."""
    for (row, column), formula in markup.unvalued.items():
        rows.setdefault(row, {})[column] = " ".join(formula.split())
    last, spanned = max(rows, default=0), 0
    for top, bottom, column in markup.merges:
        if isinstance(name := rows.get(top, {}).get(column), str) and not looks_numeric(name):
            below = range(top + 1, min(bottom, last) + 1)
            _afford(spanned := spanned + len(below), 0)
            for row in filter(rows.__contains__, below):
                rows[row].setdefault(column, name)


def _text(rows: Rows, decimal: str | None) -> str:
    width = max(map(max, rows.values())) + 1
    if width * len(rows) > FREE_CELLS + CELLS_PER_FILLED * sum(map(len, rows.values())):
        cause = f"the sheet spans {len(rows):,} rows of {width:,} columns, which are nearly all empty"
        raise LimitError(f"{cause}; delete the stray cells far to the right")
    mark = sheet_mark((c for row in rows.values() for c in row.values() if isinstance(c, str)), decimal)
    lines = [""] * (max(rows) + 2)
    for index, row in rows.items():
        cells = [""] * width
        for column, cell in row.items():
            cells[column] = quoted(cell if isinstance(cell, str) else numeral(cell, mark), ",")
        lines[index] = ",".join(cells)
    return "\n".join(lines)


def _afford(cells: int, size: int) -> None:
    if cells > (limit := limits.MAX_IMPLIED_SIZE + limits.IMPLIED_PER_CHARACTER * size):
        raise LimitError(f"the sheet spans more cells than the limit of {limit:,} for a file of this size")


def content(value: object, number_format: str | None) -> Stored | str:
    """What a cell holds. Dates, times and truth values are text."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return Stored(value, _unit(number_format or ""), False)
    if isinstance(value, float) and value - value == 0:
        exact, shown = parse_number(repr(value)), f"{value:.{SHOWN_DIGITS}g}"
        # 0.1 * 3 is stored as 0.30000000000000004. A number that really is long stays as it is.
        tidy = parse_number(shown) if shown == f"{value:.{_SHORT_DIGITS}g}" else exact
        return Stored(tidy, _unit(number_format or ""), tidy != exact)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return inert(re.sub(r"[\r\n\0]+", " ", str(value)).strip())


def sheet_mark(texts: Iterable[str], decimal: str | None) -> str | None:
    """The decimal mark of the numbers that are stored as text, or None if they leave it open."""
    marked = [text for text in texts if "," in text or "." in text]
    open_question = any("," in text and fitting_marks(text) for text in marked)
    return find_mark(marked, decimal) or (None if open_question else ".")


def numeral(stored: Stored, mark: str | None) -> str:
    """A stored number under `mark`. Without one it has an exponent, so that it settles no question."""
    value = simplify(stored.value * 100) if stored.unit == PERCENT else stored.value
    whole, _, decimals = format_number(value).partition(".")
    text = f"{whole}{decimals}e-{len(decimals)}" if decimals and not mark else spell(value, mark)
    if stored.unit in ("", PERCENT):
        return text + stored.unit
    return f"{stored.unit}{text}" if len(stored.unit) == 1 else f"{text} {stored.unit}"


def _unit(number_format: str) -> str:
    first = number_format.partition(";")[0]
    if PERCENT in re.sub(r'"[^"]*"|[\\_*].', "", first):
        return PERCENT
    return next((found[1] or found[2] for found in _SYMBOL.finditer(first) if found[1] or found[2]), "")
