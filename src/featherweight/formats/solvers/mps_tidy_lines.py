"""Take the plain lines of a free MPS file in one loop for each section.

Each function stops at the first line that is anything else, and returns it untouched. They leave the
numbers of COLUMNS unchecked and count no lines, so after any error the file is read again without them.
"""

from collections.abc import Callable, Iterable

from featherweight.formats.solvers.mps_records import Records

Line = tuple[int, str]


def _rows(records: Records, lines: Iterable[Line]) -> Line | None:
    kinds, positions = records.kinds, records.positions
    for line in lines:
        words = line[1].split()
        if len(words) != 2 or words[0] not in ("L", "G", "E") or words[1] in kinds or words[1] == "$":
            return line
        positions[words[1]], kinds[words[1]] = len(kinds), words[0]
    return None


def _columns(records: Records, lines: Iterable[Line]) -> Line | None:
    name, positions, entries = "", records.positions, dict[int, str]()
    for line in lines:
        words = line[1].split()
        if len(words) not in (3, 5) or (row := positions.get(words[1])) is None:
            return line
        if words[0] != name:
            if words[0][0] in "*$" or words[0].upper() == "CSECTION":
                return line
            entries = records.turn_to(name := words[0])
        if row in entries:
            return line
        if len(words) == 3:
            entries[row] = words[2]
        elif (other := positions.get(words[3], row)) == row or other in entries:
            return line
        else:
            entries[row], entries[other] = words[2], words[4]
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
        sides[words[1]] = numbers[words[2]]
    return None


TIDY: dict[str, Callable[[Records, Iterable[Line]], Line | None]] = {
    "ROWS": _rows,
    "COLUMNS": _columns,
    "RHS": _sides,
    "RANGES": _sides,
}
