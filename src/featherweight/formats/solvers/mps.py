"""MPS, in free format or in fixed columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Literal

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers.mps_lp_columns import (
    Column,
    full_objective,
    read_bound,
    side_notes,
    variables_of,
)
from featherweight.formats.solvers.mps_writer import write_mps
from featherweight.formats.text.source import Source
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, Term, magnitude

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
_VALUED_BOUNDS, _BARE_BOUNDS = ("UP", "LO", "FX", "UI", "LI"), ("FR", "MI", "PL", "BV")


@dataclass
class _Reader:
    """The state of one pass over a file. If `fixed`, fields are cut by position and may hold spaces."""

    source: Source
    fixed: bool
    line: int = 0
    section: str = ""
    title: str = ""
    sense: Literal["min", "max"] = "min"
    objective: str = ""
    in_marker: bool = False
    comments: list[str] = field(default_factory=list)
    notes: dict[str, None] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    entries: dict[str, dict[Term, Number]] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)
    sides: dict[str, dict[str, Number]] = field(default_factory=lambda: {"RHS": {}, "RANGES": {}})
    set_names: dict[str, str] = field(default_factory=dict)
    bounded: set[str] = field(default_factory=set)
    floored: set[str] = field(default_factory=set)

    def read(self) -> Parsed:
        for self.line, text in self.source.lines():  # noqa: B020
            if not (words := text.split()):
                continue
            if text[0] == "*" or not words[0].strip("*"):
                self.comments.append(text.strip())
            elif not self._header(text, words):
                self._data(_fixed_fields(text) if self.fixed and self.section not in _PREAMBLE else words)
        if self.section != "ENDATA":
            raise self._error("the file ends without ENDATA")
        model = self._model()
        write = partial(write_mps, title=self.title, comments=self.comments, kinds=self.kinds)
        return Parsed(model, write, (*self.notes, *side_notes(model.constraints)))

    def _header(self, text: str, words: list[str]) -> bool:
        word, flush = words[0].upper(), not text[0].isspace()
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
            elif words[1:]:
                self._data(words[1:])
        elif self.section in ("", "NAME") or (flush and len(words) == 1 and not early):
            raise self._error(f"expected a section such as ROWS or RHS, found {excerpt(words[0])}")
        else:
            return False
        return True

    def _data(self, words: list[str]) -> None:
        if "$" in words:
            words = words[: words.index("$")]
        if not words:
            return
        if self.section == "COLUMNS":
            self._column(words)
        elif self.section == "ROWS":
            self._row(words)
        elif self.section == "BOUNDS":
            self._bound(words[0].upper(), words[1:])
        elif self.section in self.sides:
            self._one_set(words[: len(words) % 2])
            for row, value in self._pairs(words[len(words) % 2 :]):
                if row in self.sides[self.section]:
                    raise self._error(f"a second {self.section} entry for row {excerpt(row)}")
                self.sides[self.section][row] = value
        elif self.section == "OBJNAME":
            self.objective = " ".join(words)
        elif (sense := " ".join(words).upper())[:3] in ("MIN", "MAX") and sense[3:] in ("", "IMIZE", "IMISE"):
            self.sense = "max" if sense[:3] == "MAX" else "min"
        else:
            raise self._error(f"expected MIN or MAX, found {excerpt(words[0])}")

    def _row(self, words: list[str]) -> None:
        if len(words) != 2 or words[0].upper() not in ("N", "L", "G", "E"):
            raise self._error("expected N, L, G or E, and the name of a row")
        if words[1] in self.kinds:
            raise self._error(f"row {excerpt(words[1])} is declared twice")
        self.kinds[words[1]], self.entries[words[1]] = words[0].upper(), {}

    def _column(self, words: list[str]) -> None:
        if len(words) == 3 and words[1] not in self.kinds and words[1].strip("'\"").upper() == "MARKER":
            if (marker := words[2].strip("'\"").upper()) not in ("INTORG", "INTEND"):
                raise self._error(f"the marker {excerpt(marker)} is not supported")
            self.in_marker = marker == "INTORG"
            return
        name = words[0]
        if (column := self.columns.get(name)) is None:
            column = self.columns[name] = Column((len(self.columns),), integer=self.in_marker)
        elif column.integer != self.in_marker:
            raise self._error(f"column {excerpt(name)} stands both inside and outside the integer markers")
        for row, value in self._pairs(words[1:]):
            if column.term in self.entries[row]:
                raise self._error(f"a second entry for column {excerpt(name)} in row {excerpt(row)}")
            self.entries[row][column.term] = value

    def _pairs(self, words: list[str]) -> list[tuple[str, Number]]:
        if not words or len(words) % 2:
            raise self._error("expected names of rows, each followed by a number")
        for row in words[::2]:
            if row not in self.kinds:
                raise self._error(f"row {excerpt(row)} is not declared in ROWS")
        return [(row, self.source.number(word, self.line)) for row, word in zip(words[::2], words[1::2])]

    def _bound(self, kind: str, words: list[str]) -> None:
        if kind in ("SC", "SI"):
            raise self._error(f"{kind} bounds (semi-continuous variables) are not supported")
        if kind not in _VALUED_BOUNDS + _BARE_BOUNDS:
            raise self._error(f"{excerpt(kind)} is not a type of bound")
        # The name of the set may be left out, and a bound that needs no number may have one all the same.
        value = ""
        if len(words) > 1 and (kind in _VALUED_BOUNDS or len(words) > 2 or words[1] not in self.columns):
            value = words.pop()
        if len(words) not in (1, 2) or (kind in _VALUED_BOUNDS and not value):
            raise self._error("expected a type of bound, the name of its set, a column and a number")
        if (column := self.columns.get(name := words[-1])) is None:
            raise self._error(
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

    def _one_set(self, names: Sequence[str]) -> None:
        if names and self.set_names.setdefault(self.section, names[0]) != names[0]:
            raise self._error(f"a second set in {self.section}, {excerpt(names[0])}, is not supported")

    def _model(self) -> LinearModel:
        for name, column in self.columns.items():
            if column.integer and name not in self.bounded:
                column.upper = 1
                self.notes["integer columns without any bound are taken to be 0 or 1"] = None
            if column.upper is not None and column.upper < 0 and name not in self.floored:
                column.lower = None
                self.notes["a column with only a negative upper bound is taken to have no lower bound"] = None
        if self.objective and self.kinds.get(self.objective) != "N":
            raise self.source.error(f"OBJNAME {excerpt(self.objective)} is not a row of type N")
        unused = (name for n in range(len(self.kinds) + 1) if (name := f"obj{n}") not in self.kinds)
        goal = self.objective or next(
            (name for name, kind in self.kinds.items() if kind == "N"), next(unused)
        )
        # The right-hand side of the objective row is minus its constant.
        objective = full_objective(
            self.columns, self.entries.get(goal, {}), -self.sides["RHS"].get(goal, 0), goal
        )
        constraints = tuple(self._constraint(name) for name in self.kinds if name != goal)
        return LinearModel(variables_of(self.columns), constraints, objective, self.sense, problem="mps")

    def _constraint(self, name: str) -> Constraint:
        kind, side, width = self.kinds[name], self.sides["RHS"].get(name, 0), self.sides["RANGES"].get(name)
        lower, upper = side if kind in "GE" else None, side if kind in "LE" else None
        if width is not None and (kind == "G" or (kind == "E" and width > 0)):
            upper = side + magnitude(width)
        elif width is not None and kind != "N":
            lower = side - magnitude(width)
        entries = self.entries[name]
        terms = tuple(sorted(entries))
        return Constraint(terms, tuple(map(entries.__getitem__, terms)), lower, upper, name)

    def _error(self, cause: str) -> InputError:
        return self.source.error(cause, self.line)


def _fixed_fields(text: str) -> list[str]:
    """The fields that are not empty. A number that ends the line may overrun its field."""
    if (text[0] + text[3:4] + text[12:14] + text[22:24]).strip():
        return text.split()
    rest = text[24:].split()
    fields = [
        text[1:3],
        text[4:12],
        text[14:22],
        *(rest if len(rest) < 4 else [rest[0], text[39:47], text[47:]]),
    ]
    return [field.strip() for field in fields if field.strip()]


def _sniff(source: Source) -> bool:
    starts = [words[0].upper() for _, words in islice(source.rows(comments=("*",)), 6)]
    return "ROWS" in starts and starts[0] in (*_PREAMBLE, "ROWS")


def _parse(source: Source, _: ReadOptions) -> Parsed:
    """A fixed file without spaces in its names is also a free one, and one with them is never a free one."""
    failures = []
    for fixed in (False, True):
        reader = _Reader(source, fixed)
        try:
            return reader.read()
        except InputError as error:
            failures.append((reader.line, error))
    raise max(failures, key=lambda failure: failure[0])[1]


FORMAT = Format("mps", (".mps",), _sniff, _parse, problems=("mps",))
