"""Rows that sum up a table and are no part of it, such as the one that a spreadsheet's AutoSum adds."""

import re

from featherweight.core.errors import InputError
from featherweight.formats.tables.delimited import DelimitedText
from featherweight.formats.tables.numerals import find_mark, read_numbers

_TOTALS = "totals?|grand total|sum|summe|gesamt|totale|totaal|suma|somme"
_TOTAL = re.compile(rf"\W*(?:{_TOTALS})\W*", re.IGNORECASE)
_SUMMARY = re.compile(
    rf"\W*(?:{_TOTALS}|sub-?totals?|average|mean|median|mittelwert|moyenne)\b", re.IGNORECASE
)
_MOST_NOTES = 3


def find_total(
    delimited: DelimitedText, rows: list[int], numeric: list[int], width: int
) -> tuple[int | None, list[str]]:
    """The last of `rows` if it holds their totals, and notes on it and on other rows that may be summaries.

    It does if it is labelled `Total`; or if it adds up, and its label starts so or is the only one missing.
    """
    if len(rows) < 2:
        return None, []
    *body, last = rows
    labels = [delimited.column(rows, position) for position in range(width) if position not in numeric]
    likely = any(_SUMMARY.match(column[-1]) or (all(column[:-1]) and not column[-1]) for column in labels)
    sums = (likely or len(numeric) > 1) and len(body) > 1 and _adds_up(delimited, body, last, numeric)
    total = last if any(map(_TOTAL.fullmatch, delimited.cells(last))) or (likely and sums) else None

    doubtful = {row for column in labels for row, label in zip(rows, column) if _SUMMARY.match(label)}
    doubtful = (doubtful | ({last} if sums else set())) - {total}
    notes = [
        f"line {delimited.line(row)} looks like a summary, but counts as data; remove it if it is one"
        for row in sorted(doubtful)[-_MOST_NOTES:]
    ]
    if total is not None:
        notes.append(f"took line {delimited.line(total)} for totals, which are kept up to date")
    return total, notes


def _adds_up(delimited: DelimitedText, body: list[int], last: int, numeric: list[int]) -> bool:
    """Whether each number in the last row is the sum of those above it."""
    stated = [position for position in numeric if any(delimited.column([last], position))]
    for position in stated:
        cells = [text for text in delimited.column([*body, last], position) if text]
        try:
            *numbers, total = read_numbers(cells, find_mark(cells, None) or ".", str)
        except InputError:
            return False
        if sum(numbers) != total:
            return False
    return bool(stated)
