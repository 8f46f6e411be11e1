"""Take the plain lines of a free MPS file in one loop for each section.

Each function stops at the first line that is anything else, a mistake included, and returns it untouched.
"""

from collections.abc import Callable, Iterable

from featherweight.core.errors import InputError
from featherweight.formats.solvers.mps_records import Records

Line = tuple[int, str]


def _rows(records: Records, lines: Iterable[Line]) -> Line | None:
    kinds, entries = records.kinds, records.entries
    for line in lines:
        words = line[1].split()
        if len(words) != 2 or words[0] not in ("L", "G", "E") or words[1] in kinds or words[1] == "$":
            return line
        kinds[words[1]], entries[words[1]] = words[0], {}
    return None


def _columns(records: Records, lines: Iterable[Line]) -> Line | None:
    """The further lines of the current column."""
    name, entries, takes = records.column_name, records.entries, records.source.numbers.takes
    column = records.columns.get(name)
    if column is None or column.integer != records.in_marker or name[0] == "*":
        return next(iter(lines))
    term = column.term
    for line in lines:
        words = line[1].split()
        try:
            if (
                len(words) == 3
                and words[0] == name
                and term not in (row := entries[words[1]])
                and takes(words[2])
            ):
                row[term] = words[2]
            elif len(words) == 5 and words[0] == name and takes(words[2]) and takes(words[4]):
                row, other = entries[words[1]], entries[words[3]]
                if term in row or term in other or row is other:
                    return line
                row[term], other[term] = words[2], words[4]
            else:
                return line
        except KeyError:
            return line
    return None


def _sides(records: Records, lines: Iterable[Line]) -> Line | None:
    """The further lines of the one set."""
    name, sides = records.set_names.get(records.section, "*"), records.sides[records.section]
    kinds, numbers = records.kinds, records.source.numbers
    for line in lines:
        words = line[1].split()
        if (
            len(words) != 3
            or words[0] != name
            or name[0] == "*"
            or words[1] in sides
            or words[1] not in kinds
        ):
            return line
        try:
            sides[words[1]] = numbers[words[2]]
        except InputError:
            return line
    return None


TIDY: dict[str, Callable[[Records, Iterable[Line]], Line | None]] = {
    "ROWS": _rows,
    "COLUMNS": _columns,
    "RHS": _sides,
    "RANGES": _sides,
}
