"""A table of options and criteria, with a weight for each criterion: in a row, or else in a column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, magnitude
from featherweight.core.wording import option
from featherweight.formats.format import Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.columns import holds_ids
from featherweight.formats.tables.number_cells import Strip, read_cells
from featherweight.formats.tables.numerals import unguarded
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.statistics import MOST_ROUNDING, labelled_as
from featherweight.formats.tables.table import Table
from featherweight.formats.tables.units import PERCENT
from featherweight.problems import Scores

_WEIGHTS = re.compile(
    r"(?:(?:criteri(?:a|on)|relative|category) )?(?:weight(?:s|ings?|age)?|importance|gewicht(?:e|ung)?|"
    r"poids|pondération|pesos?)(?: (?:in|factors?|percent|pct))*"
)
_RESULT = re.compile(
    r"\b(?:weighted|gewichtete?r?|total|overall|final|score|result|grade|rank(?:ing)?|rang)\b"
)
_DERIVED = re.compile(r"\b(?:weighted|gewichtete?r?|rank(?:ing)?|rang)\b")
_MAXIMA = re.compile(
    r"max(?:imum)?(?: (?:points|marks|score))?|out of|(?:points|marks) (?:possible|available)"
)


class _Line(NamedTuple):
    """A row, by its record, or a column, by its position."""

    label: str
    place: int


def weight_rows(table: Table) -> list[int]:
    """The records that are labelled as weights, in a column that holds no numbers."""
    columns = (table.column(i) for i in range(table.width) if i not in table.numeric)
    return sorted({row for cells in columns for row, text in zip(table.rows, cells) if _is_weights(text)})


def read_scores(table: Table, options: ReadOptions) -> Parsed:
    """A line of weighted totals is no criterion, and a line of averages no option. Totals are kept up."""
    from featherweight.core.features import Features

    weights, choices, criteria, strip = _layout(table)

    def text(choice: _Line, criterion: _Line) -> str:
        cell = strip([choice], criterion)[0]
        return table.delimited.column(cell.records, cell.position)[0]

    def read(pairs: Sequence[tuple[Sequence[_Line], _Line]]) -> list[list[Number]]:
        values = iter(read_cells(table, [s for pair in pairs for s in strip(*pair)], options).values)
        return [[x for _ in strip(*pair) for x in next(values)] for pair in pairs]

    if maxima := next((each for each in choices if _MAXIMA.fullmatch(plain_name(each.label))), None):
        cause = "may be what the points are divided by; divide them, or if it is not, delete it"
        raise InputError(f"{excerpt(maxima.label)} {cause}")
    left_out = [
        each for each in choices if _is_summary(each.label) or _DERIVED.search(plain_name(each.label))
    ]
    choices = [each for each in choices if each not in left_out]
    weighted = [each for each in criteria if text(weights, each)]
    stated = dict(zip(weighted, (value for (value,) in read([([weights], each) for each in weighted]))))
    sums = [each for each in weighted if _is_total(each, stated)]
    used = [each for each in weighted if each not in sums]
    if not (used and choices):
        raise InputError("no criterion has a weight" if choices else "there is no option to score")
    strips = [s for each in used for s in strip([weights], each)]
    cells = read_cells(table, strips + [s for each in used for s in strip(choices, each)], options)
    if len({unit == PERCENT for unit, (w,) in zip(cells.units, cells.values[: len(used)]) if w}) > 1:
        raise InputError("some weights are percentages and others are not; write them alike")
    flat = [x for values in cells.values[len(used) :] for x in values]
    instance = Scores(
        [w for (w,) in cells.values[: len(used)]],
        Features.of([flat[i :: len(choices)] for i in range(len(choices))]),
    )

    def scores(changed: Scores) -> list[Number]:
        return list(map(changed.value, range(len(choices))))

    def holds_scores(line: _Line) -> bool:
        if not (_RESULT.search(plain_name(line.label)) or line in sums) or not all(
            text(each, line) for each in choices
        ):
            return False
        slack = MOST_ROUNDING * max(map(magnitude, true := scores(instance)))
        return all(magnitude(x - y) <= slack for x, y in zip(read([(choices, line)])[0], true))

    totals = [each for each in criteria if each not in used and holds_scores(each)]
    strips += [s for each in sums for s in strip([weights], each)] + [
        s for each in totals for s in strip(choices, each)
    ]

    def lists(changed: Scores) -> list[Sequence[Number]]:
        stream = iter([*changed.weights, *[sum(changed.weights)] * len(sums), *scores(changed) * len(totals)])
        return [[next(stream) for _ in each.records] for each in strips]

    notes = [*dict.fromkeys(note for note in cells.notes if "hundredths" not in note)]
    notes += ["read percentages as hundredths"] * (PERCENT in cells.units)
    if idle := [each for each in criteria if each not in used + totals] + left_out:
        notes.append(
            f"no part is played by {', '.join(excerpt(each.label) for each in idle[:10])}, whose numbers stay"
        )
    if not options.problem:
        notes.append(f"read as scores, by {excerpt(weights.label)}; {option('problem')} chooses otherwise")
    write = replace(cells, strips=strips).writer(instance, lists)
    return Parsed(instance, write, (*table.notes, *notes), tuple(each.label for each in choices), table=table)


def _layout(
    table: Table,
) -> tuple[_Line, list[_Line], list[_Line], Callable[[Sequence[_Line], _Line], list[Strip]]]:
    """The line of weights, the options, the criteria, and how to find some options' cells for a criterion."""
    numeric = [i for i in table.numeric if not holds_ids(table, i)]
    naming = [table.column(i) for i in range(table.width) if i not in numeric]
    labels = [next(filter(None, cells), "") for cells in zip(*naming)] or [""] * len(table.rows)
    rows = [_Line(unguarded(label), row) for label, row in zip(labels, table.rows)]
    columns = [_Line(table.names[i] if i < len(table.names) else str(i + 1), i) for i in numeric]
    labelled = weight_rows(table)
    found = [each for each in rows if each.place in labelled]
    # Weight is a criterion of many products, so a row of that name may stand beside a column of weights.
    across = [each for each in columns if _is_weights(each.label)]
    if len(found) + len(across) > 1 and not (
        len(found) == 1
        and {plain_name(each.label) for each in across} == {"weight"} != {plain_name(found[0].label)}
    ):
        names = " and ".join(excerpt(each.label) for each in found + across)
        raise InputError(f"{names} could each hold the weights of the criteria; rename all but one")
    if found:
        rows.remove(found[0])
        return (
            found[0],
            rows,
            columns,
            lambda some, column: [Strip([row.place for row in some], column.place)],
        )
    if not across:
        raise InputError("scores need a row, or a column, that is labelled Weight")
    columns.remove(across[0])
    return across[0], columns, rows, lambda some, row: [Strip([row.place], column.place) for column in some]


def _is_weights(label: str) -> bool:
    return len(label) < 40 and bool(_WEIGHTS.fullmatch(plain_name(label)))


def _is_summary(label: str) -> bool:
    return bool((found := labelled_as(label)) and found[1])


def _is_total(line: _Line, weights: dict[_Line, Number]) -> bool:
    """A total has the sum of the other weights. Where name and sum leave a doubt, we ask."""
    others, name = sum(weights.values()) - weights[line], plain_name(line.label)
    adds_up = magnitude(weights[line] - others) * 100 <= magnitude(others)
    if labelled_as(line.label) == ("sum", True) and not adds_up:
        raise InputError(
            f"the weight of {excerpt(line.label)} is not the sum of the others; correct it, or rename it"
        )
    if not (adds_up and len(weights) > 2):
        return labelled_as(line.label) == ("sum", True)
    if labelled_as(line.label) == ("sum", True) or (not _RESULT.sub("", name).strip() and name != "final"):
        return True
    if _RESULT.search(name) and not re.search(r"\b(?:exam|test|project|paper)\b", name):
        cause = (
            "weighs as much as all the others, and may be their total; name it Total, or say what it scores"
        )
        raise InputError(f"{excerpt(line.label)} {cause}")
    return False
