"""Changing cells in the XML of one sheet.

openpyxl would drop charts, pictures and the values of all formulas. This leaves every other part as it is.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any
from xml.dom import minidom

from featherweight.core.digits import format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.workbooks.cell_text import SHOWN_DIGITS
from featherweight.formats.workbooks.markup import position_of
from featherweight.formats.workbooks.package import as_input_errors, open_package
from featherweight.formats.workbooks.ranges import with_column
from featherweight.formats.workbooks.sheet import Sheet

Edits = Mapping[tuple[int, int], Number | str]
"""New contents by row and column, from 0."""

LONGEST_TEXT = 32_767
"""The characters that a cell holds."""

_ILLEGAL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CHAIN = re.compile(rb"<(?:\w+:)?(?:Override|Relationship)\b[^>]*calcChain[^>]*/>")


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
        for cell in _children(rows[index], "c"):
            position = position_of(cell.getAttribute("r"), position)
            cells[position] = cell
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
