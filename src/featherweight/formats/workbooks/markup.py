"""What openpyxl leaves out when it streams: hidden rows, merged cells, formulas without values."""

from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import iterparse

from featherweight.core.errors import InputError

LAST_ROW = 2**20
"""The last row of a sheet."""


@dataclass(frozen=True)
class Markup:
    """Rows and columns count from 0. A merge is its first row, its last row and its first column."""

    hidden: set[int] = field(default_factory=set)
    merges: list[tuple[int, int, int]] = field(default_factory=list)
    unvalued: dict[tuple[int, int], str] = field(default_factory=dict)


def read_markup(stream: IO[bytes]) -> Markup:
    """One pass over the XML of a sheet."""
    found, row = Markup(), -1
    for _, element in iterparse(stream):
        tag = element.tag.rpartition("}")[2]
        if tag == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            if not 0 <= row < LAST_ROW:
                raise InputError(f"a sheet has no row {row + 1:,}")
            if element.get("hidden") in ("1", "true"):
                found.hidden.add(row)
            for cell in element:
                column = position_of(cell.get("r"), column)
                formula = cell.find("{*}f")
                if formula is not None and not cell.findtext("{*}v") and cell.get("t") != "str":
                    found.unvalued[row, column] = f"={formula.text or '...'}"
            element.clear()
        elif tag == "mergeCell":
            from openpyxl.utils import range_boundaries

            left, top, _, bottom = range_boundaries(element.get("ref"))
            if top and left:
                found.merges.append((top - 1, bottom - 1, left - 1))
    return found


def position_of(reference: str | None, previous: int) -> int:
    """The column of a cell such as `C7`. Without a reference, a cell follows the `previous` one."""
    from openpyxl.utils import column_index_from_string

    return int(column_index_from_string(reference.rstrip("0123456789"))) - 1 if reference else previous + 1
