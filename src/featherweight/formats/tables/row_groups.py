"""Runs of a table's rows, with running sums, so that trying a row as their summary costs little."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.tables.numerals import find_mark, read_number
from featherweight.formats.tables.statistics import agrees, last_place, statistic
from featherweight.formats.tables.table import Table

_SAMPLE = 1000


class Figures:
    """The numbers in some `columns` of a table, None where a cell has none. Errors are left to the reader."""

    def __init__(self, table: Table, columns: list[int], decimal: str | None) -> None:
        texts = [table.column(position) for position in columns]
        mark = find_mark((text for column in texts for text in column), decimal)
        # The table is ambiguous and will be refused, or its marks are all points; either guess is harmless.
        mark = mark or ("," if table.delimited.delimiter == ";" else ".")
        self.columns = columns
        self.values = [[_number(text, mark) for text in column] for column in texts]

    def stated(self, index: int) -> list[int]:
        """Which of the columns have a number in this row."""
        return [column for column, values in enumerate(self.values) if values[index] is not None]

    @cached_property
    def places(self) -> list[Fraction]:
        """The unit to which each column seems rounded."""
        return [min([Fraction(1), *map(last_place, filter(None, each[:_SAMPLE]))]) for each in self.values]


class Pool:
    """Rows, by their rising indices. The running sums are made when they are first needed."""

    def __init__(self, figures: Figures, members: Iterable[int] = ()) -> None:
        self.figures, self.members = figures, list(members)
        self._sums: list[list[Number]] = [[0] for _ in figures.values]

    def add(self, index: int) -> None:
        """Append a row."""
        self.members.append(index)

    def between(self, first: int, stop: int) -> "Group":
        """The members from the index `first` up to `stop`."""
        return Group(self, bisect_left(self.members, first), bisect_left(self.members, stop))

    def running(self, column: int, count: int) -> Number:
        """The sum of a column over the first `count` members."""
        sums, values = self._sums[column], self.figures.values[column]
        for index in self.members[len(sums) - 1 : count]:
            sums.append(sums[-1] + (values[index] or 0))
        return sums[count]


@dataclass(frozen=True)
class Group:
    """The members of a `pool` from `start` up to `stop`."""

    pool: Pool
    start: int
    stop: int

    def __len__(self) -> int:
        return self.stop - self.start

    @cached_property
    def members(self) -> list[int]:
        """The indices of its rows."""
        return self.pool.members[self.start : self.stop]

    def value(self, kind: str, column: int) -> Number:
        """A statistic of one column."""
        if kind not in ("sum", "mean"):
            return statistic(kind, [self.pool.figures.values[column][i] or 0 for i in self.members])
        total = self.pool.running(column, self.stop) - self.pool.running(column, self.start)
        return total if kind == "sum" else Fraction(total, len(self))

    def is_exactly(self, kind: str, index: int) -> bool:
        """Whether each number of the row `index` is the statistic."""
        return all(stated == true for _, stated, true in self._pairs(kind, index))

    def agreement(self, kind: str, index: int) -> list[bool]:
        """For each number of the row `index`, whether it is the statistic, but for rounding."""
        parts = Fraction(len(self) if kind == "sum" else 1, 2)
        places = self.pool.figures.places
        return [agrees(stated, true, parts * places[i], kind) for i, stated, true in self._pairs(kind, index)]

    def is_near(self, kind: str, index: int, share: Fraction) -> bool:
        """Whether each number of the row `index` is within `share` of the statistic."""
        pairs = self._pairs(kind, index)
        return all(abs(Fraction(stated - true)) <= share * abs(Fraction(true)) for _, stated, true in pairs)

    def is_exceeded(self, index: int) -> bool:
        """Whether each number of the row `index` is above the largest, and no more than the sum."""
        return all(self.value("max", i) < stated <= total for i, stated, total in self._pairs("sum", index))

    def _pairs(self, kind: str, index: int) -> list[tuple[int, Number, Number]]:
        figures = self.pool.figures
        return [(i, figures.values[i][index] or 0, self.value(kind, i)) for i in figures.stated(index)]


def _number(text: str, mark: str) -> Number | None:
    try:
        return read_number(text, mark)
    except InputError:
        return None
