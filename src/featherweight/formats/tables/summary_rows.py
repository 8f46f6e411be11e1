"""Rows that sum up others and are no part of the data: totals, subtotals and averages, wherever they stand.

A label alone drops no row, as a firm may be called Total. Nor do numbers alone.
Where the two half agree, we ask.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from featherweight.core.digits import readable
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.wording import option
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.numerals import find_mark, looks_like_name, read_number
from featherweight.formats.tables.statistics import (
    Summary,
    agrees,
    is_computable,
    labelled_as,
    last_place,
    statistic,
)
from featherweight.formats.tables.table import Table

NEARLY = Fraction(1, 4)
"""A row that is called a total and is within this share of one may be a stale total, so we ask."""
_RECENT_SECTIONS = 3
_GLANCE = 100
_SAMPLE = 1000


class _Suspect(NamedTuple):
    """A row whose label names the statistic `kind`, `strict`ly or among other words; or that lacks one."""

    kind: str
    strict: bool
    labelled: bool = True


def without_summaries(table: Table, columns: list[int], options: ReadOptions, ends: list[int]) -> Table:
    """`table` with its summaries set apart, judged by the numbers in `columns`. `ends` name an edge."""
    rows = table.rows
    if options.summaries is False or len(rows) < 2:
        return table
    suspects = _suspects(table, columns, ends)
    if not suspects and not _may_end_in_sums(table, columns, options):
        return table
    figures = Figures(table, columns, options.decimal)
    judge = _Judge(table, figures, suspects, forced=bool(options.summaries))
    for index in range(len(rows)):
        judge.take(index)
    judge.refuse_doubts()
    kept = [rows[index] for index in judge.data.members]
    return replace(table, rows=kept, summaries=tuple(judge.found), notes=(*table.notes, *judge.notes()))


def _may_end_in_sums(table: Table, columns: list[int], options: ReadOptions) -> bool:
    """A glance that spares a long table the search: a sum of many rows is above the sum of a few."""
    if len(columns) < 2 or len(table.rows) <= _GLANCE:
        return len(columns) > 1
    few = replace(table, rows=[*table.rows[:_GLANCE], table.rows[-1]])
    figures = Figures(few, columns, options.decimal).values
    return all(last is None or last >= sum(filter(None, first)) for *first, last in figures)


def _suspects(table: Table, columns: list[int], ends: list[int]) -> dict[int, _Suspect]:
    found: dict[int, _Suspect] = {}
    labels = {i: table.column(i) for i in range(table.width) if i not in columns}
    for cells in labels.values():
        meanings = {
            label: labelled_as(label) for label in set(cells) if not label[:1].isdigit() or " " in label
        }
        for index, label in enumerate(cells):
            if meaning := meanings.get(label):
                found.setdefault(index, _Suspect(*meaning))
    naming = [cells for i, cells in labels.items() if i not in table.numeric or i == 0]
    blank = [i for i in range(len(table.rows)) if not any(cells[i] for cells in naming)]
    if 3 * len(blank) <= len(table.rows):
        found |= {index: _Suspect("sum", False, False) for index in blank if index not in found}
    # A summary of edges names no pair of vertices.
    return {i: each for i, each in found.items() if not (ends and all(labels[end][i] for end in ends))}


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


class _Judge:
    """Goes through the rows in order. `data` are those so far that count."""

    def __init__(self, table: Table, figures: Figures, suspects: dict[int, _Suspect], forced: bool) -> None:
        self.table, self.figures, self.suspects, self.forced = table, figures, suspects, forced
        self.data, self.found = Pool(figures), list[Summary]()
        self._unsuspected = Pool(figures, [i for i in range(len(table.rows)) if i not in suspects])
        self._sections = [0]
        self._doubts: dict[int, str] = {}
        self._alike: list[int] = []
        self._rounded: list[int] = []

    def take(self, index: int) -> None:
        if self._follows_break(index) and self._sections[-1] < len(self.data.members):
            self._sections.append(len(self.data.members))
        if index in self.suspects and (summary := self._summary(index, self.suspects[index])):
            self.found.append(summary)
            return
        if index == len(self.table.rows) - 1 > 1 and index not in self.suspects and self._sums_all(index):
            # In several columns that is seldom chance. But a row with a name may be an item.
            named = any(map(looks_like_name, self.table.delimited.cells(self.table.rows[index])))
            if self.forced:
                self.found.append(self._confirmed(index, "sum", Group(self.data, 0, len(self.data.members))))
                return
            if named or index < 3 or self.figures.values[0] == self.figures.values[1]:
                self._alike.append(index)
            else:
                self._doubts[index] = "this may be a row of totals, as it is the sum of those above"
        self.data.add(index)

    def refuse_doubts(self) -> None:
        for index, cause in self._doubts.items():
            choice = f"give {option('summaries', True)} if it is one, or {option('summaries', False)} if not"
            raise InputError(f"{cause}; {choice}", self.table.delimited.place(self.table.rows[index]))

    def notes(self) -> Iterator[str]:
        quote, rows = self.table.delimited.quote, self.table.rows
        if self.found:
            listed = quote([summary.record for summary in self.found])
            yield f"left out as summing up other rows: {listed}; {option('summaries', False)} keeps all rows"
        if self._rounded:
            yield f"took for a total, though off by rounding: {quote([rows[i] for i in self._rounded])}"
        if self._alike:
            yield f"counted as data, though like a summary: {quote([rows[i] for i in self._alike])}"

    def _sums_all(self, index: int) -> bool:
        everything = Group(self.data, 0, len(self.data.members))
        return len(self.figures.stated(index)) > 1 and everything.is_exactly("sum", index)

    def _summary(self, index: int, suspect: _Suspect) -> Summary | None:
        kind, record, stated = suspect.kind, self.table.rows[index], self.figures.stated(index)
        at_edge, in_block = self._at_edge(index), self._in_block(index)
        # `Max` is a name, and one number may well be the largest.
        weak = kind not in ("sum", "mean")
        trusted = not weak or in_block or (suspect.strict and at_edge and len(stated) > 1)
        trusted |= kind == "count" and self._follows_break(index)
        groups = list(self._groups(index, at_edge)) if trusted and stated and is_computable(kind) else []
        groups = [each for each in groups if len(each) > 1 or suspect.strict or len(stated) > 1]
        for group in sorted(groups, key=lambda each: not each.is_exactly(kind, index)):
            if all(group.agreement(kind, index)):
                return self._confirmed(index, kind, group)
        incomplete = len(stated) < len(self.figures.columns)
        if (suspect.strict and (incomplete or (in_block and not is_computable(kind)))) or (
            self.forced and (suspect.strict or any(each.is_near(kind, index, NEARLY) for each in groups))
        ):
            return Summary(record, kind, [])
        several = [each for each in groups if len(each) > 1]
        near = [each for each in several if each.is_near(kind, index, NEARLY)]
        near = near if at_edge or suspect.strict else []
        if suspect.labelled and kind == "sum":
            near += [each for each in several if any(each.agreement(kind, index))]
            last = index == len(self.table.rows) - 1
            near += [each for each in several if last and each.is_exceeded(index)]
        plain = suspect.strict and (in_block if weak else at_edge)
        if groups and (plain or (near and not weak)):
            self._doubts[index] = self._doubt(index, kind, (near or groups)[0])
        if suspect.labelled and not weak:
            self._alike.append(index)
        return None

    def _confirmed(self, index: int, kind: str, group: Group) -> Summary:
        if not group.is_exactly(kind, index):
            self._rounded += [index] * (kind == "sum")
        elif kind == "sum":
            # A total that counts a doubtful row shows that it is an item.
            self._doubts = {i: cause for i, cause in self._doubts.items() if i not in group.members}
        return Summary(self.table.rows[index], kind, [self.table.rows[i] for i in group.members])

    def _doubt(self, index: int, kind: str, group: Group) -> str:
        column = self.figures.stated(index)[group.agreement(kind, index).index(False)]
        title, true = self.table.title(self.figures.columns[column]), readable(group.value(kind, column) or 0)
        return f"this looks like a row of {'totals' if kind == 'sum' else 'summaries'}, " + (
            f"but the {kind} of column {title} is {true}"
        )

    def _groups(self, index: int, at_edge: bool) -> Iterator[Group]:
        """The rows that a summary here may speak of: sections above, all above, the section below, or all."""
        done, plain = len(self.data.members), self._unsuspected
        starts = dict.fromkeys([*reversed(self._sections[-_RECENT_SECTIONS:]), 0])
        groups = [Group(self.data, start, done) for start in starts]
        if self.suspects[index].labelled or self._follows_break(index):
            rest = range(index + 1, len(self.table.rows))
            gaps = (i for i in rest if i in self.suspects or self.table.rows[i] > self.table.rows[i - 1] + 1)
            groups.append(plain.between(index, next(gaps, rest.stop)))
        if at_edge:
            groups.append(Group(plain, 0, len(plain.members)))
        return filter(len, groups)

    def _follows_break(self, index: int) -> bool:
        rows = self.table.rows
        after_summary = bool(self.found) and self.found[-1].record == rows[index - 1]
        return index == 0 or rows[index] > rows[index - 1] + 1 or after_summary

    def _at_edge(self, index: int) -> bool:
        rows = self.table.rows
        last = index + 1 == len(rows) or rows[index + 1] > rows[index] + 1
        return last or self._follows_break(index) or self._in_block(index)

    def _in_block(self, index: int) -> bool:
        """Whether a neighbour is called a summary too."""
        return any(i in self.suspects and self.suspects[i].strict for i in (index - 1, index + 1))


def _number(text: str, mark: str) -> Number | None:
    try:
        return read_number(text, mark)
    except InputError:
        return None
