"""Pabulib elections: a knapsack of projects under the budget, or a committee election from the ballots."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.wording import option
from featherweight.formats.elections.ballots import committee, scores
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.delimited import DelimitedText, cut
from featherweight.formats.tables.numerals import find_mark, read_numbers, typed_number
from featherweight.formats.text.source import Source
from featherweight.problems import Knapsack

_SECTIONS = ("META", "PROJECTS", "VOTES")
_PROJECTS = re.compile(r'^"?PROJECTS"?[; ]*$', re.MULTILINE | re.IGNORECASE)


@dataclass(frozen=True)
class _Section:
    delimited: DelimitedText
    title: str
    names: list[str]
    rows: list[int]

    def column(self, name: str) -> list[str]:
        if name not in self.names:
            raise self.delimited.source.error(f"{self.title} has no column {excerpt(name)}")
        return self.delimited.column(self.rows, self.names.index(name))


def _sniff(source: Source) -> bool:
    starts = ["".join(words).upper().replace('"', "").strip(";") for _, words in islice(source.rows(), 1)]
    return starts == ["META"] or (starts == ["KEY;VALUE"] and bool(_PROJECTS.search(source.text)))


def _sections(source: Source) -> list[_Section]:
    delimited = cut(source, ";")
    # The line META may be missing, and so may the line `key;value` under it.
    found: dict[str, list[int]] = {"META": []}
    rows = found["META"]
    for record in range(len(delimited.records)):
        cells = [text for text in delimited.cells(record) if text]
        if len(cells) == 1 and cells[0].upper() in _SECTIONS and cells[0].upper() not in found:
            rows = found[cells[0].upper()] = []
        elif cells and (rows or [text.upper() for text in cells] != ["META"]):
            rows.append(record)
    sections = []
    for title in _SECTIONS:
        if not found.get(title):
            raise source.error(f"there is no {title} section")
        header, *rows = found[title]
        names = [name.lower() for name in delimited.cells(header)]
        if title == "META" and not {"key", "value"} <= {*names}:
            names, rows = ["key", "value"], found[title]
        sections.append(_Section(delimited, title, names, rows))
    return sections


def _parse(source: Source, options: ReadOptions) -> Parsed:
    head, projects, votes = _sections(source)
    delimited = head.delimited
    meta = {
        key.lower(): (text, row)
        for key, text, row in zip(head.column("key"), head.column("value"), head.rows)
    }
    for section, what in ((projects, "projects"), (votes, "votes")):
        if stated := meta.get(f"num_{what}"):
            line = delimited.line(stated[1])
            if (declared := source.count(stated[0], line, what)) > len(section.rows):
                raise source.error(
                    f"{declared:,} {what} are declared, but only {len(section.rows):,} follow", line
                )
    index: dict[str, int] = {}
    for row, name in zip(projects.rows, projects.column("project_id")):
        if name in index:
            raise InputError(f"project {excerpt(name)} is listed twice", delimited.place(row))
        index[name] = len(index)
    if options.problem == "committee":
        return _committee(votes, index, meta.get("vote_type", ("approval",))[0].lower(), options)
    if "budget" not in meta and options.budget is None:
        raise source.error(f"META gives no budget; give {option('budget')}")
    return _knapsack(projects, votes, index, meta.get("budget", ("0", 0)), options)


def _knapsack(
    projects: _Section, votes: _Section, index: dict[str, int], budget: tuple[str, int], options: ReadOptions
) -> Parsed:
    def numbers(cells: list[str], rows: list[int]) -> list[Number]:
        mark = find_mark(cells, options.decimal) or (None if "," in "".join(cells) else ".")
        return read_numbers(cells, mark, lambda i: projects.delimited.place(rows[i]))

    worth = options.column[-1].lower() if options.column else "votes"
    if options.column or worth in projects.names:
        values = numbers(projects.column(worth), projects.rows)
    else:
        tally = Counter(project for ballot in _choices(votes, index) for project in set(ballot))
        values = [tally[project] for project in index.values()]
    *costs, capacity = numbers([*projects.column("cost"), budget[0]], [*projects.rows, budget[1]])
    if options.budget is not None:
        capacity = typed_number(options.budget, "budget")
    notes = (
        []
        if options.problem
        else [f"read as knapsack; {option('problem', 'committee')} reads the ballots instead"]
    )
    if "score" in projects.names and not options.column:
        notes.append(f"a project is worth its votes; with {option('column', 'score')} it is worth its points")
    return Parsed(Knapsack(values, costs, capacity), notes=tuple(notes), labels=tuple(index))


def _choices(votes: _Section, index: dict[str, int]) -> list[list[int]]:
    ballots = []
    for row, vote in zip(votes.rows, votes.column("vote")):
        try:
            ballots.append([index[name.strip()] for name in vote.split(",") if vote])
        except KeyError as error:
            raise InputError(
                f"there is no project {excerpt(error.args[0])}", votes.delimited.place(row)
            ) from None
    return ballots


def _committee(votes: _Section, index: dict[str, int], kind: str, options: ReadOptions) -> Parsed:
    delimited, ranked = votes.delimited, kind == "ordinal"
    worth = scores(options.scoring, len(index)) if ranked and index else [1] * len(index)
    listed = votes.column("points") if kind in ("cumulative", "scoring") else None
    tally: Counter[frozenset[tuple[int, Number]]] = Counter()
    for i, (row, chosen) in enumerate(zip(votes.rows, _choices(votes, index))):
        points = worth
        if listed is not None:
            cells = [text.strip() for text in listed[i].split(",") if listed[i]]
            points = read_numbers(cells, ".", lambda _, row=row: delimited.place(row))  # type: ignore[misc]
            if len(points) != len(chosen) or min(points, default=0) < 0:
                raise InputError(
                    "expected points, not negative, for each project chosen", delimited.place(row)
                )
        if len(set(chosen)) < len(chosen):
            raise InputError("a project is chosen twice", delimited.place(row))
        tally[frozenset(zip(chosen, points))] += 1
    ballots = [(dict(ballot), count) for ballot, count in tally.items()]
    instance, notes = committee(
        delimited.source, ballots, worth[-1] if ranked and index else 0, len(index), options
    )
    if ranked and options.scoring is None:
        notes += (f"scored the places by Borda; {option('scoring')} names another rule",)
    if "weight" in votes.names:
        notes += ("every ballot counts once: the column 'weight' plays no part",)
    return Parsed(instance, notes=notes, labels=tuple(index))


FORMAT = Format(
    "pabulib",
    (".pb",),
    _sniff,
    _parse,
    ("knapsack", "committee"),
    ("column", "decimal", "scoring", "size", "budget"),
)
