"""Write a new workbook, or change cells in the XML of one sheet.

openpyxl would drop charts, pictures and the values of all formulas. Editing the XML leaves all that as it is.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple
from xml.dom import minidom

from featherweight.core.digits import format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.tables.delimited import cell, cut
from featherweight.formats.tables.numerals import find_mark, read_number, unguarded
from featherweight.formats.tables.units import PERCENT, undress
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.package import Sheet, as_input_errors, open_package, position_of
from featherweight.formats.workbooks.reading import SHOWN_DIGITS

Edits = Mapping[tuple[int, int], Number | str]
"""New contents by row and column, from 0."""
LONGEST_TEXT = 32_767
"""The characters that a cell holds."""
_ILLEGAL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CHAIN = re.compile(rb"<(?:\w+:)?(?:Override|Relationship)\b[^>]*calcChain[^>]*/>")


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


def edited(sheet: Sheet, edits: Edits, freeze: bool, grown: tuple[str, str] | None = None) -> bytes:
    """The workbook with `edits` in `sheet`. `freeze` replaces that sheet's formulas by their values.

    `grown` is the part of a table or filter that gains a column, and the name of that column.
    """
    with as_input_errors():
        archive = open_package(sheet.data)
        page = minidom.parseString(archive.read(sheet.part))
        (body,) = page.getElementsByTagNameNS("*", "sheetData")
        _apply(body, edits)
        for formula in list(body.getElementsByTagNameNS("*", "f")) if freeze else ():
            if (cell := formula.parentNode) and any(value.firstChild for value in _children(cell, "v")):
                cell.removeChild(formula)
        for extent in _children(page.documentElement, "dimension"):
            _widen(extent, edits)
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as result:
            for member in archive.infolist():
                data = page.toxml("utf-8") if member.filename == sheet.part else archive.read(member)
                if grown and member.filename == grown[0]:
                    data = with_column(data, grown[1])
                # The order of calculation must list only formulas that exist; Excel makes it anew.
                if member.filename.endswith((".rels", "[Content_Types].xml")):
                    data = _CHAIN.sub(b"", data)
                if not member.filename.endswith("calcChain.xml"):
                    result.writestr(member, data)
    return packed.getvalue()


def storable(content: Number | str) -> Number | str:
    """`content` as a cell can hold it exactly: a number that a spreadsheet would round becomes text."""
    text = (
        _ILLEGAL.sub("\N{REPLACEMENT CHARACTER}", content)
        if isinstance(content, str)
        else format_number(content)
    )
    if len(text) > LONGEST_TEXT:
        raise InputError(f"a cell of a workbook cannot hold {len(text):,} characters; write CSV instead")
    short = "/" not in text and len(text.replace(".", "").lstrip("-0")) <= SHOWN_DIGITS
    return content if short and not isinstance(content, str) else text


def _apply(body: Any, edits: Edits) -> None:
    from openpyxl.utils import get_column_letter

    rows, index = {}, -1
    for row in _children(body, "row"):
        index = int(row.getAttribute("r") or index + 2) - 1
        rows[index] = row
    for (index, column), content in sorted(edits.items()):
        if index not in rows:
            rows[index] = _insert(body, "row", str(index + 1), rows, index)
        cells, position = {}, -1
        for element in _children(rows[index], "c"):
            position = position_of(element.getAttribute("r"), position)
            cells[position] = element
        reference = f"{get_column_letter(column + 1)}{index + 1}"
        _fill(cells.get(column) or _insert(rows[index], "c", reference, cells, column), storable(content))
        if rows[index].hasAttribute("spans"):
            rows[index].removeAttribute("spans")


def _fill(cell: Any, content: Number | str) -> None:
    # The style goes too: the new number is in no currency.
    for name in {*cell.attributes.keys()} - {"r"}:
        cell.removeAttribute(name)
    for child in list(cell.childNodes):
        cell.removeChild(child)
    if content == "":
        return
    if isinstance(content, str):
        # An inline string is never run as a formula, whatever it starts with.
        cell.setAttribute("t", "inlineStr")
        holder = cell.appendChild(_element(cell, "is")).appendChild(_element(cell, "t"))
    else:
        holder, content = cell.appendChild(_element(cell, "v")), format_number(content)
    holder.appendChild(cell.ownerDocument.createTextNode(content))


def _widen(extent: Any, edits: Edits) -> None:
    """Streaming readers stop at the size that a sheet declares."""
    from openpyxl.utils import get_column_letter, range_boundaries

    *_, right, bottom = range_boundaries(extent.getAttribute("ref"))
    right, bottom = (
        max([right or 1, *(c + 1 for _, c in edits)]),
        max([bottom or 1, *(r + 1 for r, _ in edits)]),
    )
    extent.setAttribute("ref", f"A1:{get_column_letter(right)}{bottom}")


def _insert(parent: Any, tag: str, reference: str, siblings: dict[int, Any], index: int) -> Any:
    element = _element(parent, tag)
    element.setAttribute("r", reference)
    later = min((i for i in siblings if i > index), default=None)
    return parent.insertBefore(element, None if later is None else siblings[later])


def _element(beside: Any, tag: str) -> Any:
    name = f"{beside.prefix}:{tag}" if beside.prefix else tag
    return beside.ownerDocument.createElementNS(beside.namespaceURI, name)


def _children(parent: Any, tag: str) -> Iterator[Any]:
    return (child for child in parent.childNodes if child.localName == tag)


class SortedRange(NamedTuple):
    """`part` is the file that defines it. `rows` count from 0, and `end` is past its columns."""

    part: str
    rows: range
    end: int


def range_around(sheet: Sheet, row: int, column: int) -> SortedRange | None:
    """The table or filter that holds this cell."""
    from openpyxl.utils import range_boundaries

    with as_input_errors():
        archive = open_package(sheet.data)
        for part in (*_table_parts(archive, sheet.part), sheet.part):
            for element in _extents(minidom.parseString(archive.read(part)))[:1]:
                left, top, right, bottom = range_boundaries(element.getAttribute("ref"))
                if None not in (left, top) and top <= row + 1 <= bottom and left <= column + 1 <= right:
                    return SortedRange(part, range(top - 1, bottom), right)
    return None


def with_column(markup: bytes, name: str) -> bytes:
    """The XML of a range's part, with one more column at the right."""
    from openpyxl.utils import get_column_letter, range_boundaries

    page = minidom.parseString(markup)
    for element in _extents(page):
        left, top, right, bottom = range_boundaries(element.getAttribute("ref"))
        element.setAttribute("ref", f"{get_column_letter(left)}{top}:{get_column_letter(right + 1)}{bottom}")
    for listing in page.getElementsByTagNameNS("*", "tableColumns"):
        columns = listing.getElementsByTagNameNS("*", "tableColumn")
        new = listing.appendChild(page.createElementNS(columns[0].namespaceURI, columns[0].tagName))
        new.setAttribute("id", str(1 + max(int(each.getAttribute("id")) for each in columns)))
        new.setAttribute("name", name)
        listing.setAttribute("count", str(len(columns) + 1))
    return page.toxml("utf-8")


def _extents(page: Any) -> list[Any]:
    """The elements whose `ref` spans the range."""
    root = page.documentElement
    filters = [child for child in root.childNodes if child.localName == "autoFilter"]
    sorts = (
        list(page.getElementsByTagNameNS("*", "sortState")) if filters or root.localName == "table" else []
    )
    return [root] * (root.localName == "table") + filters + sorts


def _table_parts(archive: zipfile.ZipFile, part: str) -> Iterator[str]:
    folder, name = posixpath.split(part)
    if (listing := f"{folder}/_rels/{name}.rels") in archive.namelist():
        for link in minidom.parseString(archive.read(listing)).getElementsByTagNameNS("*", "Relationship"):
            if link.getAttribute("Type").endswith("/table"):
                yield posixpath.normpath(posixpath.join(folder, link.getAttribute("Target"))).lstrip("/")
