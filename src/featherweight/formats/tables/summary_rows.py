"""Rows that sum up others and are no part of the data: totals, subtotals and averages, wherever they stand.

A label alone drops no row, as a firm may be called Total. Nor do numbers alone.
Where the two half agree, we ask.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from featherweight.core.digits import readable
from featherweight.core.errors import InputError
from featherweight.core.spelling import option
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.numerals import looks_like_name
from featherweight.formats.tables.row_groups import Figures, Group, Pool
from featherweight.formats.tables.statistics import Summary, is_computable, labelled_as
from featherweight.formats.tables.table import Table

NEARLY = Fraction(1, 4)
"""A row that is called a total and is within this share of one may be a stale total, so we ask."""

_RECENT_SECTIONS = 3
_GLANCE = 100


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
