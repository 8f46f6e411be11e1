"""Read MPS, in free format or in fixed columns, in one pass."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import Literal

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, magnitude
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers.linear_files import (
    WIDE_BINARY,
    Declared,
    are_decimals,
    common_notes,
    full_objective,
    matrix_of,
    read_bound,
)
from featherweight.formats.solvers.mps_writer import stated_sense, write_mps
from featherweight.formats.text.source import Source
from featherweight.models.linear import LinearModel
from featherweight.models.storage import Rows

_Line = tuple[int, str]

_PREAMBLE = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_SECTIONS = (*_PREAMBLE, "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_UNSUPPORTED = {
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    "INDICATORS": "indicator constraints",
    "CSECTION": "cones",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise-linear objective",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
}
_KEYWORDS = {*_SECTIONS, *_UNSUPPORTED}
_VALUED_BOUNDS, _BARE_BOUNDS = ("UP", "LO", "FX", "UI", "LI"), ("FR", "MI", "PL", "BV")
_COMMENT_COLUMNS = (14, 39)
"""Where the third and the fifth field start. A `$` there makes the rest of the line a comment."""
_FORTRAN = re.compile(r"([+-]?[0-9.]+)[dD]([+-]?[0-9]{1,3})")
_MAXIMISING = re.compile(r"\bmaximi[sz]|\b(?:obj)?sense\W+max", re.IGNORECASE)
_NO_END = "the file ends without ENDATA, and may be cut off; if it is whole, add that line"


@dataclass
class _Reader:
    """What has been read up to `line`. A method for a line of data changes nothing if it raises an error.

    A fixed file is also a free one, unless names are blank or hold spaces. So fields are cut at spaces until
    a line makes sense only by position, and from then on the file is `fixed`.
    """

    source: Source
    line: int = 0
    section: str = ""
    fixed: bool = False
    title: str = ""
    sense: Literal["min", "max"] | None = None
    objective: str = ""
    comments: dict[int, str] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    entries: dict[str, dict[int, str]] = field(default_factory=dict)
    """For each row, the word for the coefficient of each column."""
    variables: Declared = field(default_factory=Declared)
    in_marker: bool = False
    column_name: str = ""
    out_of_order: bool = False
    sides: dict[str, dict[str, Number]] = field(default_factory=lambda: {"RHS": {}, "RANGES": {}})
    set_names: dict[str, str] = field(default_factory=dict)
    with_lower: set[int] = field(default_factory=set)
    with_upper: set[int] = field(default_factory=set)
    binary: set[int] = field(default_factory=set)
    ambiguity: InputError | None = None

    def read(self) -> Parsed:
        lines = self.source.lines()
        for first in lines:
            plain = self.section == "COLUMNS" and not self.fixed
            self.line, text = self._plain_entries(chain([first], lines)) if plain else first
            if words := text.split():
                self._line(text, words)
        if self.section != "ENDATA":
            self.line = self.source.text.rstrip().count("\n") + 1
            raise self._error(_NO_END)
        model = self._model()
        write = partial(write_mps, title=self.title, comments=list(self.comments.values()), kinds=self.kinds)
        notes = (*self.notes, *common_notes(model, self.source))
        return Parsed(model, write, notes, ambiguity=self.ambiguity)

    def _plain_entries(self, lines: Iterator[_Line]) -> _Line:
        """Most of a file is lines of a column, a row and a number. Returns the first line that is not."""
        rows, positions, name, j = self.entries, self.variables.positions, "", -1
        for line in lines:
            words = line[1].split()
            if len(words) not in (3, 5) or (row := rows.get(words[1])) is None:
                break
            if words[0] != name:
                if words[0][0] in "*$" or words[0] in positions or words[0].upper() == "CSECTION":
                    break
                self.column_name = name = words[0]
                j = positions[name] = len(positions)
            if j in row:
                break
            if len(words) == 5:
                if (other := rows.get(words[3], row)) is row or j in other:
                    break
                other[j] = words[4]
            row[j] = words[2]
        else:
            line = self.line, ""
        self.variables.complete(self.in_marker)
        return line

    def _line(self, text: str, words: list[str]) -> None:
        if words[0][0] in "*$":
            if text[0] == "*" or not words[0].strip("*"):
                self.comments[self.line] = text.strip()
                return None
            if words[0] == "$" or (words[0][0] == "$" and self.section not in ("COLUMNS", *self.sides)):
                return None
        if self._header(text, words):
            return None
        if self.section in _PREAMBLE:
            return self._data(text, words)
        if self.fixed:
            return self._data(text, self._fixed_fields(text))
        try:
            self._data(text, words)
        except InputError as error:
            with suppress(InputError):
                self._data(text, self._fixed_fields(text))
                self.fixed = True
                return None
            raise error from None

    def _header(self, text: str, words: list[str]) -> bool:
        word, flush = words[0].upper(), not text[0].isspace()
        if not flush and word not in _KEYWORDS and self.section not in ("", "NAME", "ENDATA"):
            return False
        if flush and word != "NAME" and "$" in text:
            words = self._without_comment(words, 1)
        if word in _UNSUPPORTED and (
            len(words) == 1 or (flush and len(words) % 2 == 0) or word == "CSECTION"
        ):
            raise self._error(f"the {word} section ({_UNSUPPORTED[word]}) is not supported")
        early = self.section in ("", *_PREAMBLE)
        if self.section == "ENDATA":
            self.notes["the text after ENDATA is no part of the model, and is left out"] = None
        elif word in _SECTIONS and (len(words) == 1 or (early and word in _PREAMBLE)):
            self.section = word
            if word == "NAME":
                self.title = " ".join(words[1:])
            else:
                self._data("", words[1:])
        elif self.section in ("", "NAME") or (flush and len(words) == 1 and not early):
            raise self._error(f"expected a section such as ROWS or RHS, found {excerpt(words[0])}")
        else:
            return False
        return True

    def _without_comment(self, words: list[str], fresh: int) -> list[str]:
        """The words before a `$` comment. The first `fresh` words and known names may start with `$`."""
        for index, word in enumerate(words):
            if word == "$" or (word[:1] == "$" and index >= fresh and not self._knows(word)):
                return words[:index]
        return words

    def _knows(self, name: str) -> bool:
        return name in self.kinds or name in self.variables.positions

    def _fixed_fields(self, text: str) -> list[str]:
        """The fields that are not empty. A number that ends the line may overrun its field."""
        for start in _COMMENT_COLUMNS:
            if text[start - 1 : start + 1] == " $" and not self._knows(text[start : start + 8].strip()):
                text = text[:start]
        if (text[0] + text[3:4] + text[12:14] + text[22:24]).strip():
            return text.split()
        rest = text[24:].split()
        rest = rest if len(rest) < 4 or rest[1][0] == "$" else [rest[0], text[39:47], *text[47:].split()]
        words = [word for part in (text[1:3], text[4:12], text[14:22], *rest) if (word := part.strip())]
        continued = self.section == "COLUMNS" and words and text[:14].isspace() and len(words) % 2 == 0
        return [self.column_name, *words] if continued else words

    def _data(self, text: str, words: list[str]) -> None:
        if "$" in text:
            words = self._without_comment(words, 2 if self.section in ("ROWS", "BOUNDS") else 1)
        if not words:
            return
        if self.section == "COLUMNS":
            self._add_entries(words)
        elif self.section == "ROWS":
            self._add_row(words)
        elif self.section == "BOUNDS":
            self._add_bound(words[0].upper(), words[1:])
        elif self.section in self.sides:
            self._add_sides(words)
        elif self.section == "OBJNAME":
            self.objective = " ".join(words)
        elif (sense := " ".join(words).upper())[:3] in ("MIN", "MAX") and sense[3:] in ("", "IMIZE", "IMISE"):
            self.sense = "max" if sense[:3] == "MAX" else "min"
        else:
            raise self._error(f"expected MIN or MAX, found {excerpt(words[0])}")

    def _add_row(self, words: list[str]) -> None:
        if len(words) != 2 or (kind := words[0].upper()) not in ("N", "L", "G", "E"):
            if len(words) == 6 and words[0].upper() == "N" and words[2].lstrip("+-")[:1].isdigit():
                advice = "keep one objective, without its four numbers"
                raise self._error(f"a multi-objective model is not supported; {advice}")
            raise self._error("expected N, L, G or E, and the name of a row")
        if words[1] in self.kinds:
            raise self._error(f"row {excerpt(words[1])} is declared twice")
        self.kinds[words[1]], self.entries[words[1]] = kind, {}

    def _add_entries(self, words: list[str]) -> None:
        if len(words) == 3 and words[1] not in self.kinds and words[1].strip("'\"").upper() == "MARKER":
            if (marker := words[2].strip("'\"").upper()) not in ("INTORG", "INTEND"):
                raise self._error(f"the marker {excerpt(marker)} is not supported")
            self.in_marker = marker == "INTORG"
            return
        if not (name := words[0]):
            raise self._error("a blank name continues the column before it, and there is none")
        positions, pairs = self.variables.positions, self._pairs(words[1:])
        j = positions.get(name, len(positions))
        if name in positions and self.variables.integer[j] != self.in_marker:
            raise self._error(f"column {excerpt(name)} stands both inside and outside the integer markers")
        for k, (row, _) in enumerate(pairs):
            if j in self.entries[row] or row in dict(pairs[:k]):
                raise self._error(f"a second entry for column {excerpt(name)} in row {excerpt(row)}")
        for row, word in pairs:
            self.entries[row][j] = word
        self.out_of_order |= j < len(positions) - 1
        positions[name], self.column_name = j, name
        self.variables.complete(self.in_marker)

    def _add_sides(self, words: list[str]) -> None:
        sides, named = self.sides[self.section], len(words) % 2
        pairs = self._pairs(words[named:])
        for k, (row, _) in enumerate(pairs):
            if row in sides or (k and row in dict(pairs[:k])):
                raise self._error(f"a second {self.section} entry for row {excerpt(row)}")
        self._require_one_set(words[:named])
        for row, word in pairs:
            sides[row] = self.source.numbers[word]

    def _add_bound(self, kind: str, words: list[str]) -> None:
        if kind in ("SC", "SI"):
            raise self._error(f"{kind} bounds (semi-continuous variables) are not supported")
        if kind not in _VALUED_BOUNDS and kind not in _BARE_BOUNDS:
            raise self._error(f"{excerpt(kind)} is not a type of bound")
        # The name of the set may be left out, and a bound that needs no number may have one all the same.
        value, x = "", self.variables
        if len(words) > 1 and (kind in _VALUED_BOUNDS or len(words) > 2 or words[1] not in x.positions):
            value = _with_e(words.pop())
        if len(words) not in (1, 2) or (kind in _VALUED_BOUNDS and not value):
            raise self._error("expected a type of bound, the name of its set, a column and a number")
        if (j := x.positions.get(words[-1])) is None:
            found = " ".join([*words, value]).strip()
            raise self._error(f"no column of this bound is in COLUMNS: {excerpt(found)}")
        new: dict[bool, Number | None] = {}
        if kind in ("LO", "LI", "FX", "FR", "MI"):
            new[False] = (
                None if kind in _BARE_BOUNDS else read_bound(self.source, value, self.line, upper=False)
            )
        if kind in ("UP", "UI", "FX", "FR", "PL"):
            new[True] = (
                None if kind in _BARE_BOUNDS else read_bound(self.source, value, self.line, upper=True)
            )
        self._require_one_set(words[:-1])
        x.integer[j] |= kind in ("UI", "LI", "BV")
        if kind == "BV":
            self._make_binary(j)
        for upper, bound in new.items():
            bounds, given = (x.upper, self.with_upper) if upper else (x.lower, self.with_lower)
            narrows_binary = j in self.binary and bound is not None and 0 <= bound <= 1
            if (bounds[j] != bound and j in given) or (j in self.binary and not narrows_binary):
                self.ambiguity = self.ambiguity or self._error(
                    f"a second {'upper' if upper else 'lower'} bound on {excerpt(words[-1])}: "
                    "Gurobi and HiGHS take the first, SCIP the last, and CPLEX neither; delete one"
                )
            bounds[j] = bound
            given.add(j)

    def _make_binary(self, j: int) -> None:
        """Bounds within 0 and 1 stay: Gurobi writes a fixed binary variable as FX, and then BV."""
        if self.variables.make_binary(j):
            self.notes[WIDE_BINARY] = None
        self.binary.add(j)

    def _pairs(self, words: list[str]) -> list[tuple[str, str]]:
        if not words or len(words) % 2:
            raise self._error("expected names of rows, each followed by a number")
        pairs, numbers = [], self.source.numbers
        for index in range(0, len(words), 2):
            if (row := words[index]) not in self.kinds:
                raise self._error(f"row {excerpt(row)} is not declared in ROWS")
            if (word := words[index + 1]) not in numbers:
                word = _with_e(word)
                numbers[word] = self.source.number(word, self.line)
            pairs.append((row, word))
        return pairs

    def _require_one_set(self, names: Sequence[str]) -> None:
        if names and self.set_names.setdefault(self.section, names[0]) != names[0]:
            raise self._error(f"a second set in {self.section}, {excerpt(names[0])}, is not supported")

    def _error(self, cause: str) -> InputError:
        return self.source.error(cause, self.line)

    def _model(self) -> LinearModel:
        sense = self._settle_sense()
        self._default_bounds()
        goal = self._objective_row()
        if self.out_of_order:
            self.entries = {name: dict(sorted(row.items())) for name, row in self.entries.items()}
        costs = self.entries.pop(goal, {})
        names, columns = list(self.entries), self.variables.columns()
        words = [" ".join(row.values()) for row in (costs, *self.entries.values())]
        if not (checked := all(map(are_decimals, words))):
            words = [" ".join(map(self._valid_number, text.split())) for text in words]
        matrix = matrix_of(list(self.entries.values()), words[1:], self.source.numbers, checked)
        limits = [self._limits(name) for name in names]
        rows = Rows.hard(matrix, [lower for lower, _ in limits], [upper for _, upper in limits], names)
        # The right-hand side of the objective row is minus its constant.
        constant, numbers = -self.sides["RHS"].get(goal, 0), self.source.numbers.each(words[0].split())
        objective = full_objective(len(columns), zip(costs, numbers), constant, goal)
        return LinearModel.from_storage(columns, rows, objective, sense, None, "mps")

    def _valid_number(self, word: str) -> str:
        """A word that `_plain_entries` took on trust. Its line is looked for only if it is no number."""
        try:
            self.source.numbers[valid := _with_e(word)]
        except InputError as error:
            lines = (line for line, words in self.source.rows(("*",)) if word in words[2::2])
            raise error.at(self.source.place(next(lines, None))) from None
        return valid

    def _objective_row(self) -> str:
        free = [name for name, kind in self.kinds.items() if kind == "N"]
        if self.objective and self.objective not in free:
            raise self.source.error(f"OBJNAME {excerpt(self.objective)} is not a row of type N")
        if len(free) > 1 and not self.objective:
            self.notes[f"the first N row, {excerpt(free[0])}, is the objective; the others limit nothing"] = (
                None
            )
        unused = (name for n in range(len(self.kinds) + 1) if (name := f"obj{n}") not in self.kinds)
        return self.objective or (free[0] if free else next(unused))

    def _default_bounds(self) -> None:
        x, bounded = self.variables, self.with_lower | self.with_upper | self.binary
        for j in self.with_upper - self.with_lower - self.binary:
            if (x.upper[j] or 0) < 0:
                x.lower[j] = None
                self.notes["a column with only a negative upper bound is taken to have no lower bound"] = None
        for j in (j for j, integer in enumerate(x.integer) if integer and j not in bounded):
            x.upper[j] = 1
            self.notes["integer columns without any bound are taken to be 0 or 1"] = None

    def _limits(self, row: str) -> tuple[Number | None, Number | None]:
        kind, side, width = self.kinds[row], self.sides["RHS"].get(row, 0), self.sides["RANGES"].get(row)
        if width is None or kind == "N":
            return side if kind in "GE" else None, side if kind in "LE" else None
        upwards = kind == "G" or (kind == "E" and width > 0)
        return (side, side + magnitude(width)) if upwards else (side - magnitude(width), side)

    def _settle_sense(self) -> Literal["min", "max"]:
        """PuLP states the sense only in a comment."""
        sense = self.sense
        for line, text in self.comments.items():
            if (stated := stated_sense(text)) and sense not in (None, stated):
                other = "OBJSENSE" if self.sense else "an earlier one"
                cause = f"the comment {excerpt(text)} contradicts {other}; delete the wrong one"
                raise self.source.error(cause, line)
            if stated == "max" and sense is None:
                self.notes[f"maximising, as the comment {excerpt(text)} says; most solvers ignore it"] = None
            sense = stated or sense
        hint = next((line for line, text in self.comments.items() if _MAXIMISING.search(text)), None)
        if hint and sense is None:
            advice = "to maximise, put the line 'OBJSENSE MAX' before ROWS"
            self.notes[f"minimising, although the comment on line {hint} speaks of maximising; {advice}"] = (
                None
            )
        return sense or "min"


def _with_e(word: str) -> str:
    """Fortran writes the exponent of a double with a D."""
    return f"{match[1]}e{match[2]}" if (match := _FORTRAN.fullmatch(word)) else word


def _sniff(source: Source) -> bool:
    starts = [words[0].upper() for _, words in islice(source.rows(comments=("*", "$")), 6)]
    return "ROWS" in starts and starts[0] in (*_PREAMBLE, "ROWS")


def _parse(source: Source, _: ReadOptions) -> Parsed:
    return _Reader(source).read()


FORMAT = Format("mps", (".mps",), _sniff, _parse, problems=("mps",))
