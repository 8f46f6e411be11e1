"""Finding the table in delimited text: its header and rows, among titles, comments, blanks and totals."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.spelling import option
from featherweight.formats.tables.delimited import WHOLE_LINES, DelimitedText, cell, usual
from featherweight.formats.tables.numerals import looks_like_name, looks_numeric
from featherweight.formats.tables.summary_rows import find_total

_TOP = 50
_SAMPLE = 1000
_YEAR = re.compile(r"(19|20)\d\d")


@dataclass(frozen=True)
class Table:
    """`rows`, `total` and `capacity` are indices of records; `names` is empty where there is no header."""

    delimited: DelimitedText
    width: int
    names: list[str]
    rows: list[int] = field(repr=False)
    numeric: list[int]
    """The columns that hold mostly numbers."""
    total: int | None
    capacity: tuple[int, int] | None
    """The record and the position of the number in a line `capacity, 50`."""
    notes: tuple[str, ...]

    def title(self, column: int) -> str:
        """How a message names a column."""
        name = self.names[column] if column < len(self.names) else ""
        return excerpt(name) if name else str(column + 1)


def plain_name(name: str) -> str:
    """A column's name without regard to case, punctuation or how its accents are stored."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold()))


def find_table(
    delimited: DelimitedText, header: bool | None, known: Callable[[str], bool], items: bool
) -> Table:
    """Find the table. `known` tells the likely names of columns; `items` may have a capacity."""
    filled = [i for i, row in enumerate(delimited.records) if any(map(cell, row))]
    width, _ = usual(
        [len(delimited.records[i]) for i in filled[:_SAMPLE] if not _is_remark(delimited.records[i])]
    )
    if "#" in delimited.source.text or "%" in delimited.source.text:
        # In a delimited table, a first cell such as `#1` is data if the record is as wide as the others.
        loose = delimited.delimiter in (" ", WHOLE_LINES)
        rows = ((i, delimited.records[i]) for i in filled)
        filled = [i for i, row in rows if not (_is_remark(row) and (loose or len(row) != width))]
    capacity = _capacity_line(delimited, filled) if items else None
    if capacity:
        filled.remove(capacity[0])
    start, named = _split(delimited, filled, width, header, known)
    names = [] if named is None else delimited.cells(named)
    rows_below = filled[start:]
    if names and not rows_below:
        width = len(names)
    _check_widths(delimited, rows_below, width, names)
    total, summaries = find_total(
        delimited, rows_below, _numeric_columns(delimited, rows_below[:_SAMPLE], width), width
    )
    rows_below = rows_below[: len(rows_below) - (total is not None)]
    notes = []
    if rows_below and any(i != named for i in filled[:start]):
        notes.append(
            f"the table starts on line {delimited.line(filled[start - bool(names)])}; "
            "what is above stays as it is"
        )
    if named is not None and header is None and not any(map(known, names)):
        notes.append(f"took line {delimited.line(named)} for the names of the columns")
    numeric = _numeric_columns(delimited, rows_below[:_SAMPLE], width)
    return Table(delimited, width, names, rows_below, numeric, total, capacity, (*notes, *summaries))


def _is_remark(row: list[str]) -> bool:
    first = row[0].strip()
    return first.startswith(("#", "%")) and (first == "#" or looks_like_name(first) or not first.strip("#"))


def _capacity_line(delimited: DelimitedText, filled: list[int]) -> tuple[int, int] | None:
    for record in (*filled[:_TOP], *filled[-3:]):
        cells = [(position, text) for position, text in enumerate(delimited.cells(record)) if text]
        if (
            len(cells) == 2
            and plain_name(cells[0][1]) in ("capacity", "budget")
            and looks_numeric(cells[1][1])
        ):
            return record, cells[1][0]
    return None


def _numeric_columns(delimited: DelimitedText, records: list[int], width: int) -> list[int]:
    columns = ([text for text in delimited.column(records, position) if text] for position in range(width))
    return [
        i for i, cells in enumerate(columns) if cells and 2 * sum(map(looks_numeric, cells)) >= len(cells)
    ]


def _split(
    delimited: DelimitedText, filled: list[int], width: int, header: bool | None, known: Callable[[str], bool]
) -> tuple[int, int | None]:
    """Where in `filled` the rows start, and the record that names the columns."""
    if header is False or not filled:
        return 0, None
    top = [delimited.cells(record) for record in filled[:_TOP]]
    wordy = [all(looks_like_name(text) for text in cells if text) for cells in top]
    sizes = [sum(map(bool, cells)) for cells in top]
    after_gap = [i > 0 and filled[i] > filled[i - 1] + 1 for i in range(len(top))]
    first = wordy.index(False) if False in wordy else len(top)
    # Details of an export, such as `Rows, 28`, hold numbers too. A gap and a wider row of names end them.
    for i in range(first + 1, len(top)):
        if wordy[i] and after_gap[i] and (sizes[i] > max(sizes[:i]) or sum(map(known, top[i])) > 1):
            return i + 1, filled[i]
    if delimited.delimiter == " ":
        fitting = [i for i in range(first) if len(top[i]) == width]
    else:
        fitting = [i for i in range(first) if sizes[i] == max(sizes[:first]) and len(top[i]) > (width > 1)]
        fitting = [i for i in fitting if sizes[i] > (width > 2)]
    if fitting:
        best = max(fitting, key=lambda i: (sum(map(known, top[i])), after_gap[i] and i, -i))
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
    if len(cells) == 1 or not years or not all(map(_YEAR.fullmatch, years)):
        return False
    if any(map(known, years)):
        return True
    if not any(_YEAR.fullmatch(text) for i in numeric for text in delimited.column(below, i)):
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
