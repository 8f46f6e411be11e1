"""The ranges that Excel sorts as one: tables and filters. A new column must lie within them."""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.dom import minidom

from featherweight.formats.workbooks.package import as_input_errors, open_package
from featherweight.formats.workbooks.sheet import Sheet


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
