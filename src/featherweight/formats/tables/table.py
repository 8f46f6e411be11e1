"""A table that has been found in delimited text."""

from dataclasses import dataclass, field

from featherweight.core.digits import excerpt
from featherweight.formats.tables.capacity_lines import CapacityCell
from featherweight.formats.tables.delimited import DelimitedText
from featherweight.formats.tables.statistics import Summary

_SHOWN_COLUMNS = 20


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
