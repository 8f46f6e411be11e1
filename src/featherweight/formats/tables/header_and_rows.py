"""Finding the table in delimited text: its header and rows, among titles, comments, blanks and footers."""

from collections.abc import Callable
from dataclasses import replace

from featherweight.core.errors import InputError
from featherweight.core.spelling import option
from featherweight.formats.tables.asides import YEAR, continues_header, find_asides, joined_names
from featherweight.formats.tables.capacity_lines import CapacityCell, find_capacities
from featherweight.formats.tables.delimited import WHOLE_LINES, DelimitedText, cell, usual
from featherweight.formats.tables.numerals import looks_like_name, looks_numeric
from featherweight.formats.tables.table import Table

_TOP = 50
_SAMPLE = 1000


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
