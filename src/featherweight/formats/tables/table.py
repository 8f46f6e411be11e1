"""A table that has been found in delimited text."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from featherweight.core.digits import excerpt
from featherweight.formats.tables.delimited import DelimitedText
from featherweight.formats.tables.numerals import looks_numeric
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.statistics import Summary
from featherweight.formats.tables.units import CODES

_SHOWN_COLUMNS = 20
_NEAR_AN_END = 50
_QUALIFIER = (
    rf"total|available|max|maximum|limit|cap|annual|overall|approved|capital|knapsack|weight|in|for|kg|\d+|"
    rf"{CODES.lower()}"
)
_LABEL = re.compile(
    rf"(?:(?:{_QUALIFIER}) )*(?:budget|capacity|max(?:imum)? (?:weight|cost)|(?:weight|cost|spending) limit)"
    rf"(?: (?:{_QUALIFIER}))*"
)


class CapacityCell(NamedTuple):
    """Where the `number` stands. `label` is the position of its label, which may share its cell."""

    record: int
    position: int
    label: int
    number: str


@dataclass(frozen=True)
class Table:
    """`header` and `rows` are indices of records; `names` is empty where there is no header."""

    delimited: DelimitedText
    width: int
    header: int | None
    names: list[str]
    rows: list[int] = field(repr=False)
    numeric: list[int]
    """The columns that hold mostly numbers."""
    capacities: list[CapacityCell]
    notes: tuple[str, ...]
    summaries: tuple[Summary, ...] = ()
    """The rows that sum up others. They are among `rows` until it is known which columns matter."""
    used: tuple[int, ...] = ()
    """Once the table is read, the column for each role that its problem needs."""
    mark: str | None = None
    """Once it is read, its decimal mark, unless no cell shows one."""

    def column(self, position: int) -> list[str]:
        """The contents of a column."""
        return self.delimited.column(self.rows, position)

    def title(self, column: int) -> str:
        """How a message names a column."""
        name = self.names[column] if column < len(self.names) else ""
        return excerpt(name) if name else str(column + 1)

    def titles(self, columns: list[int]) -> str:
        """How a message names some columns."""
        more = ", ..." if len(columns) > _SHOWN_COLUMNS else ""
        return ", ".join(map(self.title, columns[:_SHOWN_COLUMNS])) + more


def find_capacities(delimited: DelimitedText, filled: list[int]) -> list[CapacityCell]:
    """Each label and number that are alone in their record, or set off from the rest by an empty cell."""
    ends = dict.fromkeys((*filled[:_NEAR_AN_END], *filled[-_NEAR_AN_END:]))
    return [found for record in ends if (found := _in_record(record, delimited.cells(record)))]


def _in_record(record: int, cells: list[str]) -> CapacityCell | None:
    if not (filled := [position for position, text in enumerate(cells) if text]):
        return None
    last = filled[-1]
    label, colon, number = cells[last].partition(":")
    start = last
    if not (colon and number) and len(filled) > 1:
        start = filled[-2]
        label, number = cells[start], cells[last]
    apart = start == filled[0] or not cells[start - 1]
    if apart and looks_numeric(number.strip()) and _is_label(label):
        return CapacityCell(record, last, start, number.strip())
    return None


def _is_label(text: str) -> bool:
    return bool(_LABEL.fullmatch(plain_name(re.sub(r"\(.*?\)", "", text[:100]))))
