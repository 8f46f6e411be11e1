"""A workbook as a zip archive within the limits, and one sheet of it as text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import iterparse

from featherweight.core import limits
from featherweight.core.errors import FeatherweightError, InputError, LimitError
from featherweight.formats.text.source import Source

MAGIC = b"PK\x03\x04"
FREE_BYTES = 2**23
"""Size that any workbook may expand to."""
MAX_EXPANSION = 100
"""Times its own size that a larger one may expand to. The XML of real sheets packs by 5 to 30."""
_LISTED_ROWS = 8
LAST_ROW = 2**20
"""The last row of a sheet."""


def open_package(data: bytes) -> zipfile.ZipFile:
    """The archive. `zipfile` never yields more of a member than its declared size, so those hold."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    if "[Content_Types].xml" not in names or not any(name.startswith("xl/") for name in names):
        raise InputError(
            "this is a zip archive, but no .xlsx workbook; unpack it, or save it as .xlsx or CSV"
        )
    size = sum(member.file_size for member in archive.infolist())
    if size > min(limits.MAX_FILE_BYTES, max(FREE_BYTES, MAX_EXPANSION * len(data))):
        raise LimitError(
            f"the workbook expands to {size:,} bytes, past the limit of {MAX_EXPANSION} times its size"
        )
    return archive


@contextmanager
def as_input_errors() -> Iterator[None]:
    """A damaged workbook can make its readers raise nearly anything, and warn of parts that we skip."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (FeatherweightError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"cannot read the workbook, which may be damaged or cut short: {error}") from None


@dataclass(frozen=True)
class Sheet(Source):
    """`text` has commas between its cells, and its lines are the sheet's rows.

    `data` is the workbook, and `part` the sheet's file within it. `hidden` and `tidied` hold records, from 0.
    """

    data: bytes = field(default=b"", repr=False)
    title: str = ""
    part: str = ""
    notes: tuple[str, ...] = ()
    hidden: frozenset[int] = field(default=frozenset(), repr=False)
    tidied: frozenset[int] = field(default=frozenset(), repr=False)

    def remarks(self, rows: list[int]) -> tuple[str, ...]:
        """The notes for a table with these `rows`."""
        notes = list(self.notes)
        if hidden := _listed(self.hidden.intersection(rows)):
            notes.append(f"hidden rows count like the others: {hidden}")
        if tidied := _listed(self.tidied.intersection(rows)):
            notes.append(
                f"took numbers with round-off in their 16th digit as the sheet shows them, in rows {tidied}"
            )
        return tuple(notes)


def _listed(records: frozenset[int]) -> str:
    more = f" and {len(records) - _LISTED_ROWS:,} more" if len(records) > _LISTED_ROWS else ""
    return ", ".join(str(record + 1) for record in sorted(records)[:_LISTED_ROWS]) + more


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
