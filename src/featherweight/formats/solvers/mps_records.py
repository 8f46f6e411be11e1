"""The data lines of an MPS file, gathered one by one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.solvers.mps_lp_columns import Column, read_bound
from featherweight.formats.text.source import Source

_VALUED_BOUNDS, _BARE_BOUNDS = ("UP", "LO", "FX", "UI", "LI"), ("FR", "MI", "PL", "BV")
_FORTRAN = re.compile(r"([+-]?[0-9.]+)[dD]([+-]?[0-9]{1,3})")


@dataclass
class Records:
    """What has been read up to `line`.

    `bounded` are the columns with any bound, and `floored` those with a lower one. The `entries` of a column
    map the `positions` of rows to the words for its numbers.
    """

    source: Source
    line: int = 0
    section: str = ""
    in_marker: bool = False
    column_name: str = ""
    kinds: dict[str, str] = field(default_factory=dict)
    positions: dict[str, int] = field(default_factory=dict)
    entries: dict[str, dict[int, str]] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)
    sides: dict[str, dict[str, Number]] = field(default_factory=lambda: {"RHS": {}, "RANGES": {}})
    set_names: dict[str, str] = field(default_factory=dict)
    bounded: set[str] = field(default_factory=set)
    floored: set[str] = field(default_factory=set)

    def add_row(self, words: list[str]) -> None:
        """A line of ROWS."""
        if len(words) == 6 and words[0].upper() == "N" and words[2].lstrip("+-")[:1].isdigit():
            raise self.error(
                "a multi-objective model is not supported; keep one objective, without its four numbers"
            )
        if len(words) != 2 or words[0].upper() not in ("N", "L", "G", "E"):
            raise self.error("expected N, L, G or E, and the name of a row")
        if words[1] in self.kinds:
            raise self.error(f"row {excerpt(words[1])} is declared twice")
        self.positions[words[1]], self.kinds[words[1]] = len(self.kinds), words[0].upper()

    def add_column(self, words: list[str]) -> None:
        """A line of COLUMNS."""
        if len(words) == 3 and words[1] not in self.kinds and words[1].strip("'\"").upper() == "MARKER":
            if (marker := words[2].strip("'\"").upper()) not in ("INTORG", "INTEND"):
                raise self.error(f"the marker {excerpt(marker)} is not supported")
            self.in_marker = marker == "INTORG"
            return
        if not (name := words[0]):
            raise self.error("a blank name continues the column before it, and there is none")
        entries = self.turn_to(name)
        for row, word in self._pairs(words[1:]):
            if self.positions[row] in entries:
                raise self.error(f"a second entry for column {excerpt(name)} in row {excerpt(row)}")
            entries[self.positions[row]] = word

    def turn_to(self, name: str) -> dict[int, str]:
        """Make this column, which may be new, the current one. Returns its entries."""
        if (column := self.columns.get(name)) is None:
            self.columns[name], self.entries[name] = Column((len(self.columns),), integer=self.in_marker), {}
        elif column.integer != self.in_marker:
            raise self.error(f"column {excerpt(name)} stands both inside and outside the integer markers")
        self.column_name = name
        return self.entries[name]

    def add_sides(self, words: list[str]) -> None:
        """A line of RHS or RANGES."""
        self._one_set(words[: len(words) % 2])
        for row, word in self._pairs(words[len(words) % 2 :]):
            if row in self.sides[self.section]:
                raise self.error(f"a second {self.section} entry for row {excerpt(row)}")
            self.sides[self.section][row] = self.source.numbers[word]

    def add_bound(self, kind: str, words: list[str]) -> None:
        """A line of BOUNDS."""
        if kind in ("SC", "SI"):
            raise self.error(f"{kind} bounds (semi-continuous variables) are not supported")
        if kind not in _VALUED_BOUNDS + _BARE_BOUNDS:
            raise self.error(f"{excerpt(kind)} is not a type of bound")
        # The name of the set may be left out, and a bound that needs no number may have one all the same.
        value = ""
        if len(words) > 1 and (kind in _VALUED_BOUNDS or len(words) > 2 or words[1] not in self.columns):
            value = _with_e(words.pop())
        if len(words) not in (1, 2) or (kind in _VALUED_BOUNDS and not value):
            raise self.error("expected a type of bound, the name of its set, a column and a number")
        if (column := self.columns.get(name := words[-1])) is None:
            raise self.error(
                f"no column of this bound is in COLUMNS: {excerpt(' '.join([*words, value]).strip())}"
            )
        self._one_set(words[:-1])
        self.bounded.add(name)
        column.integer |= kind in ("UI", "LI", "BV")
        if kind in ("LO", "LI", "FX"):
            column.lower = read_bound(self.source, value, self.line, upper=False)
        elif kind in ("FR", "MI", "BV"):
            column.lower = 0 if kind == "BV" else None
        if kind in ("UP", "UI", "FX"):
            column.upper = read_bound(self.source, value, self.line, upper=True)
        elif kind in ("FR", "PL", "BV"):
            column.upper = 1 if kind == "BV" else None
        if kind not in ("UP", "UI", "PL"):
            self.floored.add(name)

    def error(self, cause: str) -> InputError:
        """An error on the current line."""
        return self.source.error(cause, self.line)

    def _pairs(self, words: list[str]) -> list[tuple[str, str]]:
        if not words or len(words) % 2:
            raise self.error("expected names of rows, each followed by a number")
        pairs = []
        for index in range(0, len(words), 2):
            if (row := words[index]) not in self.kinds:
                raise self.error(f"row {excerpt(row)} is not declared in ROWS")
            if (word := words[index + 1]) not in self.source.numbers:
                word = _with_e(word)
                self.source.numbers[word] = self.source.number(word, self.line)
            pairs.append((row, word))
        return pairs

    def _one_set(self, names: Sequence[str]) -> None:
        if names and self.set_names.setdefault(self.section, names[0]) != names[0]:
            raise self.error(f"a second set in {self.section}, {excerpt(names[0])}, is not supported")


def _with_e(word: str) -> str:
    """Fortran writes the exponent of a double with a D."""
    return f"{match[1]}e{match[2]}" if (match := _FORTRAN.fullmatch(word)) else word
