"""Rows among the data that hold none: units, a second header, section titles and footers."""

import re

from featherweight.formats.tables.delimited import WHOLE_LINES, DelimitedText
from featherweight.formats.tables.numerals import looks_missing, looks_numeric
from featherweight.formats.tables.role_names import is_unit
from featherweight.formats.tables.statistics import labelled_as

YEAR = re.compile(r"(19|20)\d\d")

_THOUSANDS = re.compile(r"\D*(?<![\d.,])000s?\D*|\D*\b(?:in|x) \D?1[,. ]?000\D*")
_HAS_NUMBER = re.compile(r"(?<![^\W\d_])\d|^=|^(?i:nan|inf)")
_NO_NAME = re.compile(r"\W*(?:units?|einheit|text|name)?\W*|[(\[].*[)\]]", re.IGNORECASE)
_RULE = re.compile(r"[-=_:+]{3,}")
_FOOTER = re.compile(
    r"(?:source|notes?|generated|exported|printed|prepared|created|(?:last )?updated|page|version|date|as of|"
    r"remaining|unspent|left over|(?:budget|capacity) (?:remaining|left|used))\b|.*:$",
    re.IGNORECASE,
)


def continues_header(cells: list[str], numeric: list[int]) -> bool:
    """Whether the row under a header holds units or more names, and is no first item with faulty numbers."""
    texts = [cells[i] for i in numeric if i < len(cells) and cells[i]]
    if not texts or len(cells) == 1:
        return False
    others = [text for i, text in enumerate(cells) if i not in numeric]
    unnamed = all(_NO_NAME.fullmatch(text) for text in others)
    if others and unnamed and len(texts) > 1 and all(map(YEAR.fullmatch, texts)):
        return True
    if any(_HAS_NUMBER.search(text) and not _THOUSANDS.fullmatch(text) for text in texts):
        return False
    if all(looks_missing(text) or looks_numeric(text) for text in texts):
        return unnamed and not any(text.isdigit() for text in texts) and (bool(others) or set(texts) == {"-"})
    return unnamed or len(texts) > 1 or is_unit(texts[0])


def joined_names(upper: list[str], lower: list[str]) -> list[str]:
    """The names from two rows. A name spans the empty cells to its right, as a merged cell does."""
    names, spanning = [], ""
    for i, name in enumerate(upper):
        below = lower[i] if i < len(lower) else ""
        spanning = name or (spanning if below else "")
        names.append(f"{spanning} ({below})" if spanning and below not in ("", name) else spanning or below)
    return names


def find_asides(delimited: DelimitedText, rows: list[int], numeric: list[int], names: list[str]) -> set[int]:
    """The section titles, repeated headers and footers among `rows`."""
    if not numeric or not rows:
        return set()
    columns = [delimited.column(rows, position) for position in numeric]
    lacking = sorted({i for column in columns for i, text in enumerate(column) if not looks_numeric(text)})
    last_full = next((i for i in reversed(range(len(rows))) if all(looks_numeric(c[i]) for c in columns)), -1)
    found, closed = set(), last_full >= 0 and _is_total(delimited.cells(rows[last_full]))
    loose = delimited.delimiter in (" ", WHOLE_LINES)
    for i in lacking:
        cells, below = delimited.cells(rows[i]), i > last_full >= 0
        texts = [text for text in cells if text]
        after_gap = i > 0 and rows[i] > rows[i - 1] + 1
        numbers = [column[i] for column in columns if _is_for_a_number(column[i])]
        prose = not numbers and len(" ".join(texts).split()) > 2
        if loose:
            # A word or two may be an edge that was cut short, or a mistyped number.
            aside = prose and (after_gap or closed) and below
        elif len(texts) == 1:
            aside = not numbers and bool(names or after_gap or closed or " " in texts[0])
            # A last line that names a vertex and then stops was cut off.
            if aside and len(cells) == 1 and i == len(rows) - 1:
                aside = not any(texts[0] in delimited.column(rows[:-1], end) for end in (0, 1))
        else:
            aside = below and (bool(_FOOTER.match(texts[0])) or ((after_gap or closed) and not numbers))
            aside |= below and closed and len(numbers) < len(numeric) and not labelled_as(texts[0])
        if aside or (names and cells == names) or all(map(_RULE.fullmatch, texts)):
            found.add(rows[i])
        closed |= below and (_is_total(cells) or (aside and after_gap and not numbers and loose))
    return found


def _is_for_a_number(text: str) -> bool:
    return looks_numeric(text) or looks_missing(text) or text.startswith("=")


def _is_total(cells: list[str]) -> bool:
    return any(labelled_as(text) == ("sum", True) for text in cells)
