"""A table of options and criteria, with a weight for each criterion: in a row, or else in a column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, magnitude, simplify
from featherweight.core.wording import option
from featherweight.formats.format import Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.columns import holds_ids
from featherweight.formats.tables.number_cells import Strip, decimal_mark, read_cells
from featherweight.formats.tables.numerals import MARKS, looks_numeric, unguarded
from featherweight.formats.tables.role_names import plain_name
from featherweight.formats.tables.statistics import MOST_ROUNDING, labelled_as, last_place
from featherweight.formats.tables.table import Table
from featherweight.formats.tables.units import PERCENT
from featherweight.problems import Scores

_WEIGHTS = re.compile(
    r"(?:(?:criteri(?:a|on)|relative|category|normali[sz]ed) )?"
    r"(?:weight(?:s|ings?|age)?|importance|gewicht(?:e|ung)?|"
    r"poids|pondération|pesos?)(?: (?:in|factors?|percent|pct|\d+(?: to)? \d+))*"
)
_RESULT = re.compile(
    r"\b(?:weighted|gewichtete?r?|total|overall|final|score|result|grade|rank(?:ing)?|rang)\b"
)
_WEIGHTED_TOTAL = re.compile(r"weighted (?:total|sum|average|avg|mean)")
_DERIVED = re.compile(r"\b(?:weighted|gewichtete?r?)\b|\b(?:rank(?:ing)?|rang)$|\w (?:average|avg|mean)$")
_POINTS = r"(?:points?|pts|marks|punkte|punktzahl)"
_MAXIMA = re.compile(
    rf"(?:(?:max(?:imum|imale?)?|possible|available|full)(?: (?:{_POINTS}|score|grade|mark|possible))*|"
    rf"(?:total )?{_POINTS}(?: (?:possible|available|max))?|total possible|(?:{_POINTS} )?out of)"
)
_OUT_OF = re.compile(rf"(?:out of|max\.?|[ (]/) ?(\d+)|(\d+) ?{_POINTS}\b", re.IGNORECASE)
_DIRECTION = re.compile(r"direction|sign|sense|polarity|(?:benefit|cost) (?:or )?(?:benefit|cost)")
_LESS_IS_BETTER = re.compile(r"\b(?:(?:low|lower|less|smaller|fewer) (?:is )?better|minimi[sz]e|non benefi)")
_MEAN_PLACES = 4


class _Line(NamedTuple):
    """A row, by its record, or a column, by its position."""

    label: str
    place: int


def weight_rows(table: Table) -> list[int]:
    """The records that are labelled as weights, in the first column or in one that holds no numbers."""
    columns = (table.column(i) for i in range(table.width) if i == 0 or i not in table.numeric)
    return sorted({row for cells in columns for row, text in zip(table.rows, cells) if _is_weights(text)})


def read_scores(table: Table, options: ReadOptions) -> Parsed:
    """A line of weighted totals is no criterion, and a line of averages no option. Totals are kept up."""
    from featherweight.core.features import Features

    weights, choices, criteria, strip = _layout(table)
    # Lines are read one by one, and a cell of any of them may show the decimal mark.
    texts = [text for i in _scored_columns(table) for text in table.column(i) if looks_numeric(text)]
    mark, marked = decimal_mark(table, texts, options)
    options = replace(options, decimal=next((name for name, each in MARKS.items() if each == mark), None))

    def text(choice: _Line, criterion: _Line) -> str:
        cell = strip([choice], criterion)[0]
        return table.delimited.column(cell.records, cell.position)[0]

    def read(pairs: Sequence[tuple[Sequence[_Line], _Line]]) -> list[list[Number]]:
        values = iter(read_cells(table, [s for pair in pairs for s in strip(*pair)], options).values)
        return [[x for _ in strip(*pair) for x in next(values)] for pair in pairs]

    def numbers(line: _Line) -> list[Number] | None:
        return (
            read([(choices, line)])[0] if all(looks_numeric(text(each, line)) for each in choices) else None
        )

    weighted = [each for each in criteria if text(weights, each)]
    stated = dict(zip(weighted, (value for (value,) in read([([weights], each) for each in weighted]))))
    _require_plain_sums(table, choices, stated, transposed := not weight_rows(table))
    left_out = [
        each for each in choices if _is_summary(each.label) or _DERIVED.search(plain_name(each.label))
    ]
    choices = [each for each in choices if each not in left_out]
    for first, second in pairwise(choices if transposed else ()):
        parts = [each for each in weighted if not _is_summary(each.label)]
        if _RESULT.search(plain_name(second.label)) and _are_products(
            read([([first, second], each) for each in parts]), [stated[each] for each in parts]
        ):
            cause = f"is {excerpt(first.label)} times the weights; name it Weighted, or if it is an option,"
            raise InputError(f"{excerpt(second.label)} {cause} by its name alone")

    def sums_up(line: _Line) -> bool | None:
        """Whether it holds the weighted sums of the other lines; None if it holds no numbers."""
        if not choices or (found := numbers(line)) is None:
            return None
        others = {each: w for each, w in stated.items() if each != line}
        rows = zip(*read([(choices, each) for each in others]))
        products = [sum(w * x for w, x in zip(others.values(), row)) for row in rows]
        return _are_totals(found, products, sum(others.values()))

    sums = [each for each in weighted if _is_total(each, stated, sums_up)]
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
        name = plain_name(line.label)
        if not (_RESULT.search(name) or line in sums) or not (found := numbers(line)):
            return False
        holds = _are_totals(found, scores(instance), sum(instance.weights))
        if not holds and (line in sums or _WEIGHTED_TOTAL.fullmatch(name)):
            raise InputError(
                f"{excerpt(line.label)} is not the weighted sum of the other scores, so the rule may be "
                "another; correct or delete it, or if it is a criterion, rename it"
            )
        return holds

    def updated(line: _Line, changed: Scores) -> list[Number]:
        if (labelled_as(line.label) or ("",))[0] != "mean" or not (whole := sum(changed.weights)):
            return scores(changed)
        return [simplify(round(Fraction(x, whole), _MEAN_PLACES)) for x in scores(changed)]

    totals = [each for each in criteria if each not in used and holds_scores(each)]
    strips += [s for each in sums for s in strip([weights], each)] + [
        s for each in totals for s in strip(choices, each)
    ]

    def lists(changed: Scores) -> list[Sequence[Number]]:
        results = [x for each in totals for x in updated(each, changed)]
        stream = iter([*changed.weights, *[sum(changed.weights)] * len(sums), *results])
        return [[next(stream) for _ in each.records] for each in strips]

    notes = [*dict.fromkeys(note for note in (*marked, *cells.notes) if "hundredths" not in note)]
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
    labelled, numeric = weight_rows(table), _scored_columns(table)
    naming = [table.column(i) for i in range(table.width) if i not in numeric]
    labels = [next(filter(None, cells), "") for cells in zip(*naming)] or [""] * len(table.rows)
    rows = [_Line(unguarded(label), row) for label, row in zip(labels, table.rows)]
    columns = [_Line(table.names[i] if i < len(table.names) else str(i + 1), i) for i in numeric]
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


def _scored_columns(table: Table) -> list[int]:
    """Whatever its name or its other cells, a column with a weight is a criterion. Likewise a column with
    some number, to the right of a column of weights, is an option. Neither may be passed over.
    """
    numeric = {i for i in table.numeric if not holds_ids(table, i)}
    if labelled := weight_rows(table):
        cells = table.delimited.cells(labelled[0])[: table.width]
        label = next(i for i, text in enumerate(cells) if _is_weights(text))
        return sorted(numeric - {label} | {i for i in range(label, len(cells)) if looks_numeric(cells[i])})
    start = next((i for i, name in enumerate(table.names) if _is_weights(name)), table.width)
    return sorted(
        numeric | {i for i in range(start, table.width) if any(map(looks_numeric, table.column(i)))}
    )


def _require_plain_sums(
    table: Table, choices: list[_Line], weights: dict[_Line, Number], transposed: bool
) -> None:
    """Raise `InputError` if the table hints that points are scaled, or count against an option."""
    divide = "may be what the points are divided by; divide them, or if it is not, delete it"
    negate = "give such a criterion a negative weight, or delete that remark if its scores allow for it"
    for each in choices:
        if _MAXIMA.fullmatch(name := plain_name(each.label)):
            raise InputError(f"{excerpt(each.label)} {divide}")
        if _DIRECTION.fullmatch(name):
            raise InputError(f"{excerpt(each.label)} may say that less is better; {negate}")
    limits = {found[1] or found[2]: found[0] for each in weights if (found := _OUT_OF.search(each.label))}
    if len(limits) > 1:
        raise InputError(f"{excerpt(next(iter(limits.values())).strip(' ('))} in a criterion's name {divide}")
    remarks = {
        each: {
            plain_name(text)
            for text in (table.delimited.cells(each.place) if transposed else each.label.split("("))
        }
        for each in weights
    }
    said = {text for each, texts in remarks.items() for text in texts - {plain_name(each.label)}}
    # Alone, "min" may be minutes and "cost" a category.
    against = {less for less, more in (("min", "max"), ("cost", "benefit")) if {less, more} <= said}
    for each, texts in remarks.items():
        if weights[each] > 0 and (texts & against or any(map(_LESS_IS_BETTER.search, texts))):
            raise InputError(f"for {excerpt(each.label)}, the table says that less is better; {negate}")


def _are_products(points: list[list[Number]], weights: list[Number]) -> bool:
    """Whether the second of each pair of points is the first times its weight, perhaps a percentage."""
    return bool(points) and any(
        all(a * w == b * unit for (a, b), w in zip(points, weights)) for unit in (1, 100)
    )


def _are_totals(stated: list[Number], sums: list[Number], whole: Number) -> bool:
    """Whether `stated` are `sums` or their means, but for rounding and a change to or from percentages."""
    roundings = [min(last_place(x), Fraction(1)) / 2 for x in stated]
    for factor in {Fraction(unit) / (w or 1) for w in (1, whole) for unit in (1, 100, Fraction(1, 100))}:
        slack = MOST_ROUNDING * magnitude(factor) * max(map(magnitude, sums), default=0)
        if sums and all(
            magnitude(x - factor * y) <= max(slack, min(own, 5 * slack))
            for x, y, own in zip(stated, sums, roundings)
        ):
            return True
    return False


def _is_weights(label: str) -> bool:
    return len(label) < 40 and bool(_WEIGHTS.fullmatch(plain_name(label)))


def _is_summary(label: str) -> bool:
    return bool((found := labelled_as(label)) and found[1])


def _is_total(line: _Line, weights: dict[_Line, Number], sums_up: Callable[[_Line], bool | None]) -> bool:
    """A total has the sum of the other weights. Where name and sum leave a doubt, we ask."""
    others, name = sum(weights.values()) - weights[line], plain_name(line.label)
    adds_up = magnitude(weights[line] - others) * 100 <= magnitude(others)
    if labelled_as(line.label) == ("sum", True) and not adds_up:
        raise InputError(
            f"the weight of {excerpt(line.label)} is not the sum of the others; correct it, or rename it"
        )
    if labelled_as(line.label) == ("sum", False) and not adds_up:
        before = list(weights.values())[: list(weights).index(line)]
        if weights[line] in list(accumulate(reversed(before)))[1:] and name.endswith("total"):
            raise InputError(f"{excerpt(line.label)} may be a subtotal; delete it, or say what it scores")
    if not (adds_up and len(weights) > 2):
        return labelled_as(line.label) == ("sum", True)
    if labelled_as(line.label) == ("sum", True) or (not _RESULT.sub("", name).strip() and name != "final"):
        return True
    complete = others in (1, 100) and sum(map(bool, weights.values())) > 2
    if (
        _RESULT.search(name)
        and (complete or sums_up(line))
        and not re.search(r"\b(?:exam|test|project|paper)\b", name)
    ):
        cause = (
            "weighs as much as all the others, and may be their total; name it Total, or say what it scores"
        )
        raise InputError(f"{excerpt(line.label)} {cause}")
    return False
