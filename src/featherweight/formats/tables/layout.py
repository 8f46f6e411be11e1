"""Finding the table in delimited text: its header and rows, among titles, comments, blanks and footers."""

import re
from collections.abc import Callable
from dataclasses import replace

from featherweight.core.errors import InputError
from featherweight.core.wording import option
from featherweight.formats.tables.delimited import WHOLE_LINES, DelimitedText, cell, usual
from featherweight.formats.tables.numerals import looks_like_name, looks_missing, looks_numeric
from featherweight.formats.tables.role_names import is_unit
from featherweight.formats.tables.statistics import labelled_as
from featherweight.formats.tables.table import CapacityCell, Table, find_capacities

_TOP = 50
_SAMPLE = 1000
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


def find_table(whole: DelimitedText, header: bool | None, known: Callable[[str], bool], items: bool) -> Table:
    """Find the table. `known` tells the likely names of columns; `items` may have a capacity."""
    filled = [i for i, row in enumerate(whole.records) if any(map(cell, row))]
    width = _usual_width(whole, filled[:_SAMPLE])
    if "#" in whole.source.text or "%" in whole.source.text:
        # In a delimited table, a first cell such as `#1` is data if the record is as wide as the others.
        loose = whole.delimiter in (" ", WHOLE_LINES)
        rows = ((i, whole.records[i]) for i in filled)
        filled = [i for i, row in rows if not (_is_remark(row) and (loose or len(row) != width))]
    capacities = find_capacities(whole, filled) if items else []
    delimited = _without(whole, capacities)
    if emptied := {each.record for each in capacities if not any(delimited.cells(each.record))}:
        filled = [i for i in filled if i not in emptied]
        width = _usual_width(whole, filled[:_SAMPLE])
    start, named = _split(delimited, filled, width, header, known)
    names = [] if named is None else delimited.cells(named)
    body, notes = filled[start:], []
    if names and not body:
        width = len(names)
    if body and any(i != named for i in filled[:start]):
        line = delimited.line(filled[start - bool(names)])
        notes.append(f"the table starts on line {line}; what is above stays as it is")
    if named is not None and header is None and not any(map(known, names)):
        notes.append(f"took line {delimited.line(named)} for the names of the columns")
    numeric = _numeric_columns(delimited, body[:_SAMPLE], width)
    plain_names = names
    while names and len(body) > 1 and continues_header(delimited.cells(body[0]), numeric):
        notes.append(f"took {delimited.quote(body[:1])} for units or a second row of names")
        names, body = joined_names(names, delimited.cells(body[0])), body[1:]
    if asides := find_asides(delimited, body, numeric, plain_names):
        notes.append(f"passed over as titles or footers: {delimited.quote(sorted(asides))}")
        body = [i for i in body if i not in asides]
    _check_widths(delimited, body, width, names)
    numeric = _numeric_columns(delimited, body[:_SAMPLE], width)
    return Table(whole, width, named, names, body, numeric, capacities, tuple(notes))


def _usual_width(delimited: DelimitedText, records: list[int]) -> int:
    rows = [row for row in map(delimited.records.__getitem__, records) if not _is_remark(row)]
    with_numbers = [row for row in rows if any(looks_numeric(cell(raw)) for raw in row)]
    return usual([len(row) for row in with_numbers or rows])[0]


def _is_remark(row: list[str]) -> bool:
    first = row[0].strip()
    return first.startswith(("#", "%")) and (first == "#" or looks_like_name(first) or not first.strip("#"))


def _without(delimited: DelimitedText, capacities: list[CapacityCell]) -> DelimitedText:
    records = delimited.records.copy()
    for record, position, label, _ in capacities:
        records[record] = ["" if i in (position, label) else raw for i, raw in enumerate(records[record])]
    return replace(delimited, records=records)


def _numeric_columns(delimited: DelimitedText, records: list[int], width: int) -> list[int]:
    """A formula without its value counts as a number, so that it is refused and not passed over."""
    rows = (delimited.cells(record) for record in records)
    counts = [[0, 0] for _ in range(width)]
    for cells in rows:
        flags = [
            bool(text) and (looks_numeric(text) or (i > 0 and text[0] == "=")) for i, text in enumerate(cells)
        ]
        # A title in the first column does not speak against its holding numbers.
        for count, text, flag in zip(counts, cells, flags) if any(flags) or width == 1 else ():
            count[flag] += bool(text)
    return [i for i, (words, numbers) in enumerate(counts) if numbers and numbers >= words]


def _split(
    delimited: DelimitedText, filled: list[int], width: int, header: bool | None, known: Callable[[str], bool]
) -> tuple[int, int | None]:
    """Where in `filled` the rows start, and the record that names the columns."""
    if header is False or not filled:
        return 0, None
    top = [delimited.cells(record) for record in filled[:_TOP]]
    wordy = [all(looks_like_name(text) for text in cells if text) for cells in top]
    sizes = [sum(map(bool, cells)) for cells in top]
    telling = [sum(map(known, filter(None, cells))) if words else 0 for cells, words in zip(top, wordy)]
    after_gap = [i > 0 and filled[i] > filled[i - 1] + 1 for i in range(len(top))]
    first = wordy.index(False) if False in wordy else len(top)
    # Details of an export, such as `Rows, 28`, hold numbers too. A gap and a wider row of names end them.
    for i in range(first + 1, len(top)):
        surer = sizes[i] > max(sizes[:i]) or telling[i] > max(1, *telling[:i])
        if wordy[i] and after_gap[i] and surer and top[i] not in top[:first]:
            return i + 1, filled[i]
    if delimited.delimiter == " ":
        fitting = [i for i in range(first) if len(top[i]) == width]
    else:
        fitting = [i for i in range(first) if sizes[i] == max(sizes[:first]) or telling[i] > 1]
        fitting = [i for i in fitting if len(top[i]) > (width > 1)]
        fitting = [i for i in fitting if sizes[i] > (width > 2)]
    if fitting:
        best = max(fitting, key=lambda i: (telling[i], after_gap[i] and i, -i))
        return best + 1, filled[best]
    if first < len(top) and (
        header or (len(top[first]) == width and _has_numbers_for_names(delimited, filled[first:], known))
    ):
        return first + 1, filled[first]
    return first, None


def _has_numbers_for_names(
    delimited: DelimitedText, records: list[int], known: Callable[[str], bool]
) -> bool:
    """Whether a first row that is not all words is a header even so, as `state,2010,2020` is."""
    cells, below = delimited.cells(records[0]), records[1:_SAMPLE]
    numeric = _numeric_columns(delimited, below, len(cells))
    if any(looks_like_name(cells[i]) and known(cells[i]) for i in numeric):
        return True
    years = [cells[i] for i in numeric if looks_numeric(cells[i])]
    if len(cells) == 1 or not years or not all(map(YEAR.fullmatch, years)):
        return False
    if any(map(known, years)):
        return True
    if not any(YEAR.fullmatch(text) for i in numeric for text in delimited.column(below, i)):
        raise InputError(
            f"this row may hold years or numbers; give {option('header', True)} or {option('header', False)}",
            delimited.place(records[0]),
        )
    return False


def _check_widths(delimited: DelimitedText, rows: list[int], width: int, names: list[str]) -> None:
    """A cell too many or too few shifts the numbers into the wrong columns."""
    most = len(names) or width
    for record in rows:
        row = delimited.records[record]
        if len(row) < width or (len(row) > most and any(map(cell, row[most:]))):
            expected = width if len(row) < width else most
            advice = f"see {option('delimiter')} and {option('format')}"
            cause = f"expected {expected:,} cells, found {len(row):,}; {advice}"
            raise InputError(cause, delimited.place(record))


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
