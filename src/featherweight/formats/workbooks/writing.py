"""The text of a table as a workbook: the one that it came from, or a new one."""

import io
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.tables.delimited import cell, cut
from featherweight.formats.tables.inert import unguarded
from featherweight.formats.tables.numerals import find_mark, read_number
from featherweight.formats.tables.units import PERCENT, undress
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.editing import edited, storable
from featherweight.formats.workbooks.sheet import Sheet


def with_text(sheet: Sheet, text: str) -> bytes:
    """The workbook of `sheet`, changed in the cells in which `text` differs from its own."""
    if text == sheet.text:
        return sheet.data
    old, new = (cut(Source("", each), ",").records for each in (sheet.text, text))
    changes = {
        (row, column): cell(after)
        for row, (before_row, after_row) in enumerate(zip_longest(old, new, fillvalue=list[str]()))
        for column, (before, after) in enumerate(zip_longest(before_row, after_row, fillvalue=""))
        if before != after
    }
    mark = find_mark(changes.values(), None)
    return edited(sheet, {place: _content(each, mark) for place, each in changes.items()}, freeze=True)


def new_workbook(rows: Iterable[Sequence[str]], mark: str | None) -> bytes:
    """A workbook of one sheet. A number under the decimal `mark` is stored as one, in its currency."""
    from openpyxl import Workbook

    book, packed = Workbook(), io.BytesIO()
    for row, texts in enumerate(rows, 1):
        for column, text in enumerate(texts, 1):
            if not text:
                continue
            content = storable(_content(text, mark))
            target = book.active.cell(
                row, column, content if isinstance(content, str | int) else float(content)
            )
            if isinstance(content, str):
                target.data_type, target.quotePrefix = "s", content.startswith(tuple("=+-@"))
            elif unit := undress(text).unit:
                target.number_format = "0.00%" if unit == PERCENT else f'"{unit}"#,##0.00'
    book.save(packed)
    return packed.getvalue()


def _content(text: str, mark: str | None) -> Number | str:
    if text[:1] in ("0", "+") and text[1:2].isdigit():  # a code, or a telephone number
        return text
    try:
        return read_number(text, mark)
    except InputError:
        return unguarded(text)
