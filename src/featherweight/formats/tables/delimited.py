"""Text cut into records and cells, in such a way that joining them again gives the text back."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate, islice

from featherweight.core.digits import excerpt
from featherweight.core.wording import option
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.numerals import fitting_marks, looks_numeric
from featherweight.formats.tables.role_names import NAMES
from featherweight.formats.text.source import Source

DELIMITERS = {"semicolon": ";", "tab": "\t", "pipe": "|", "comma": ",", "space": " "}
"""In the order of preference where several fit equally well."""

WHOLE_LINES = "\n"
"""The delimiter of a file with one cell on each line."""

_QUOTED_ROWS = 8
_QUOTED = r'"(?>[^"]++|"")*+"'
_SPACED_CELL = re.compile(rf"[ \t]*+(?:{_QUOTED}(?![^ \t])|[^ \t]++)")
_ALIGNED_CELL = re.compile(rf"[ \t]*+(?:{_QUOTED}(?![^ \t])|[^ \t]++(?> [^ \t]++)*+)")
_SAMPLE = 1000
_ROLE_WORDS = {word for words in NAMES.values() for word in words}
_SPACED_NUMBER = re.compile(r"^ *+[+-]?\d{1,3}+(?> \d{3})++(?:[.,]\d*+)? *+$", re.MULTILINE)
_BARE_NUMBERS = re.compile(r"(?>[+-]?[\d.][\d.,eE/+-]*+(?<!,)(?:[ \t]++|$))++")


@dataclass(frozen=True)
class DelimitedText:
    """`records` hold their cells as written, with any quotes and spaces; `cell` takes those off."""

    source: Source
    delimiter: str
    records: list[list[str]] = field(repr=False)

    def cells(self, record: int) -> list[str]:
        """The contents of the cells of one record."""
        return list(map(cell, self.records[record]))

    def column(self, records: list[int], position: int) -> list[str]:
        """The contents of one cell of each of `records`; empty where a record is too short."""
        rows = map(self.records.__getitem__, records)
        return [cell(row[position]) if position < len(row) else "" for row in rows]

    def line(self, record: int) -> int:
        """The line on which a record starts. A quoted cell may span several."""
        return 1 + record + sum(raw.count("\n") for row in islice(self.records, record) for raw in row)

    def place(self, record: int) -> str:
        """`file:line` of a record."""
        return self.source.place(self.line(record))

    def quote(self, records: list[int]) -> str:
        """How a note lists rows: `line 5 ('Total')`."""
        firsts = ((record, next(filter(None, self.cells(record)), "")) for record in records[:_QUOTED_ROWS])
        listed = ", ".join(f"line {self.line(record)} ({excerpt(text)})" for record, text in firsts)
        return listed + (f" and {len(records) - _QUOTED_ROWS:,} more" if records[_QUOTED_ROWS:] else "")

    def join(self, records: list[list[str]]) -> str:
        """The text of `records`."""
        # Where spaces separate the cells, each cell holds those before it.
        return "\n".join(map(("" if self.delimiter == " " else self.delimiter).join, records))


def cell(raw: str) -> str:
    """What a cell holds, without its quotes and the spaces around it."""
    text = raw.strip()
    if len(text) > 1 and text[0] == '"' == text[-1]:
        return text[1:-1].replace('""', '"').strip()
    return text


def quoted(text: str, delimiter: str) -> str:
    """`text` as it is written in a cell."""
    plain = not set(text) & {'"', "\n", "\r", delimiter} and (text or delimiter != " ")
    return text if plain else '"' + text.replace('"', '""') + '"'


def cut(source: Source, delimiter: str) -> DelimitedText:
    """Cut at `delimiter`, except inside quotes. A quote that does not enclose a whole cell is just text."""
    return DelimitedText(source, delimiter, _records(source.text, delimiter))


def _records(text: str, delimiter: str) -> list[list[str]]:
    if delimiter == " ":
        lines = [line.rstrip(" \t") for line in text.split("\n")]
        return list(map((_ALIGNED_CELL if _is_aligned(lines[:_SAMPLE]) else _SPACED_CELL).findall, lines))
    if '"' not in text:
        return [line.split(delimiter) for line in text.split("\n")]
    mark = re.escape(delimiter)
    records: list[list[str]] = [[]]
    for match in re.finditer(rf"( *+{_QUOTED} *+|[^{mark}\n]*+)([{mark}\n]|\Z)", text):
        records[-1].append(match[1])
        if not match[2]:
            break
        if match[2] == "\n":
            records.append([])
    return records


def _is_aligned(lines: list[str]) -> bool:
    """Whether two or more spaces stand between cells, and single ones within names such as `Phase 1`."""
    wide = [_ALIGNED_CELL.findall(line) for line in lines if line.strip("-= \t")]
    width, count = usual(list(map(len, wide)))
    wide = [row for row in wide if len(row) == width]
    phrases = [words for row in wide for raw in row if len(words := raw.split()) > 1]
    if (
        width < 2
        or 2 * count <= sum(map(bool, lines))
        or all(all(map(looks_numeric, words)) for words in phrases)
    ):
        return False
    if sum(any(looks_numeric(raw.strip()) for raw in row) for row in wide) < count - 1:
        return False
    narrow = [_SPACED_CELL.findall("".join(row)) for row in wide]
    if len(set(map(len, narrow))) > 1:
        return True
    # Every line has as many words by chance, if the names stand above their cells only in the wide cut.
    header = [raw.strip() for raw in narrow[0]]
    named = not any(map(looks_numeric, header)) and not set(map(str.lower, header)) <= _ROLE_WORDS
    return named and _lines_up(wide) and not _lines_up(narrow)


def _lines_up(rows: list[list[str]]) -> bool:
    """Whether each cell shares a position with the one in the first row."""

    def spans(row: list[str]) -> list[tuple[int, int]]:
        return [(end - len(raw.strip()), end) for raw, end in zip(row, accumulate(map(len, row)))]

    top = spans(rows[0])
    return all(a < d and c < b for row in rows for (a, b), (c, d) in zip(top, spans(row)))


def find_delimiter(source: Source, options: ReadOptions) -> str:
    """The delimiter that is asked for or announced, else the one that cuts most lines into as many cells."""
    if options.delimiter is not None:
        return DELIMITERS[options.delimiter]
    if announced := re.match(r'"?sep=([;,|\t])"?\n', source.text, re.IGNORECASE):
        return announced[1]
    sample = next(source.chunks())
    lines = [line.strip(" ") for line in re.sub(_QUOTED, "q", sample).split("\n")]
    lines = [line for line in lines if line.strip() and not line.startswith(("#", "%"))]
    # Section titles and footers may outnumber the rows.
    voting = [line for line in lines if re.search(r"[\d,;|\t]", line)] or lines
    best, most = WHOLE_LINES, 0
    for delimiter in DELIMITERS.values():
        width, agreeing = usual([len(row) for row in _records("\n".join(voting), delimiter)])
        bare = delimiter == " " and agreeing == len(lines) and all(map(_BARE_NUMBERS.fullmatch, lines))
        # Names have spaces in them, so spaces must do much better than a real delimiter.
        if width > 1 and (bare or agreeing > (2 * most if delimiter == " " else most)):
            best, most = delimiter, agreeing
    if best == WHOLE_LINES and options.decimal is None and (spaced := _SPACED_NUMBER.search(source.text)):
        raise source.error(
            f"{spaced[0].strip()[:40]!r} is ambiguous: for one number with spaces between its thousands give "
            f"{option('decimal', 'point')} or {option('decimal', 'comma')}; "
            "otherwise put each number on a line of its own",
            source.text.count("\n", 0, spaced.start()) + 1,
        )
    return WHOLE_LINES if best == "," and _commas_are_in_numbers(source, lines, options) else best


def usual(widths: list[int]) -> tuple[int, int]:
    """The commonest width and how often it occurs. In a tie the later one wins, since titles come first."""
    return Counter(reversed(widths)).most_common(1)[0] if widths else (0, 0)


def _commas_are_in_numbers(source: Source, lines: list[str], options: ReadOptions) -> bool:
    """Whether lines such as `1,5` are one column of numbers, not two."""
    start = next((i for i, line in enumerate(lines) if looks_numeric(line)), len(lines))
    above, rows = lines[:start], [line.strip() for line in lines[start:]]
    if not rows or (above and "," in above[-1]) or options.problem not in (None, "weights"):
        return False
    if not all(fitting_marks(row) and not re.match(r"0\d|.* ", row) for row in rows):
        return False
    if len(rows) == 1 and (rows[0].count(",") > 1 or not (above or len(fitting_marks(rows[0])) > 1)):
        return False
    if above or options.decimal == "comma" or len({row.count(",") for row in rows}) > 1:
        return True
    if options.column:
        return False
    if options.decimal == "point":
        return all("." in fitting_marks(row) for row in rows)
    line = next((number for number, text in source.lines() if text.strip() == rows[0]), None)
    raise source.error(
        f"{rows[0][:40]!r} is ambiguous: for one column of numbers "
        f"give {option('decimal', 'comma')} or {option('decimal', 'point')}, "
        f"and for several give {option('delimiter', 'comma')}",
        line,
    )
