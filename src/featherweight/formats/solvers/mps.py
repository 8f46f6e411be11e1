"""MPS, in free format or in fixed columns."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers.mps_comments import Sense, read_sense
from featherweight.formats.solvers.mps_fields import fixed_fields, without_comment
from featherweight.formats.solvers.mps_model import model_of
from featherweight.formats.solvers.mps_records import Records
from featherweight.formats.solvers.mps_tidy_lines import TIDY
from featherweight.formats.solvers.mps_writer import write_mps
from featherweight.formats.text.source import Source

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
_NO_END = "the file ends without ENDATA, and may be cut off; if it is whole, add that line"


@dataclass
class _Reader(Records):
    """One pass over a file. If `fixed`, fields are cut by position, may hold spaces, and may be blank.

    A `hasty` pass takes tidy lines in bulk, and its errors name no place.
    """

    fixed: bool = False
    hasty: bool = False
    title: str = ""
    sense: Sense | None = None
    objective: str = ""
    comments: dict[int, str] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)

    def read(self) -> Parsed:
        lines = self.source.lines()
        for first in lines:
            tidy = TIDY.get(self.section) if self.hasty else None
            self.line, text = (tidy(self, chain([first], lines)) if tidy else first) or (first[0], "")
            if words := text.split():
                self._line(text, words)
        if self.section != "ENDATA":
            self.line = self.source.text.rstrip().count("\n") + 1
            raise self.error(_NO_END)
        sense, sense_notes = read_sense(self.source, self.comments, self.sense)
        model, notes = model_of(self, self.objective, sense)
        write = partial(write_mps, title=self.title, comments=list(self.comments.values()), kinds=self.kinds)
        return Parsed(model, write, (*sense_notes, *self.notes, *notes))

    def _line(self, text: str, words: list[str]) -> None:
        if text[0] == "*" or not words[0].strip("*"):
            self.comments[self.line] = text.strip()
        elif words[0] == "$" or (words[0][0] == "$" and self.section not in ("COLUMNS", *self.sides)):
            return
        elif not self._header(text, words):
            fixed = self.fixed and self.section not in _PREAMBLE
            if fixed:
                words = fixed_fields(text, self.kinds, self.columns)
            if fixed and self.section == "COLUMNS" and words and text[:14].isspace() and len(words) % 2 == 0:
                words.insert(0, self.column_name)
            if "$" in text:
                fresh = 2 if self.section in ("ROWS", "BOUNDS") else 1
                words = without_comment(words, fresh, self.kinds, self.columns)
            self._data(words)

    def _header(self, text: str, words: list[str]) -> bool:
        word, flush = words[0].upper(), not text[0].isspace()
        if flush and word != "NAME" and "$" in text:
            words = without_comment(words, 1, self.kinds, self.columns)
        if word in _UNSUPPORTED and (
            len(words) == 1 or (flush and len(words) % 2 == 0) or word == "CSECTION"
        ):
            raise self.error(f"the {word} section ({_UNSUPPORTED[word]}) is not supported")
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
            raise self.error(f"expected a section such as ROWS or RHS, found {excerpt(words[0])}")
        else:
            return False
        return True

    def _data(self, words: list[str]) -> None:
        if not words:
            return
        if self.section == "COLUMNS":
            self.add_column(words)
        elif self.section == "ROWS":
            self.add_row(words)
        elif self.section == "BOUNDS":
            self.add_bound(words[0].upper(), words[1:])
        elif self.section in self.sides:
            self.add_sides(words)
        elif self.section == "OBJNAME":
            self.objective = " ".join(words)
        elif (sense := " ".join(words).upper())[:3] in ("MIN", "MAX") and sense[3:] in ("", "IMIZE", "IMISE"):
            self.sense = "max" if sense[:3] == "MAX" else "min"
        else:
            raise self.error(f"expected MIN or MAX, found {excerpt(words[0])}")


def _sniff(source: Source) -> bool:
    starts = [words[0].upper() for _, words in islice(source.rows(comments=("*", "$")), 6)]
    return "ROWS" in starts and starts[0] in (*_PREAMBLE, "ROWS")


def _parse(source: Source, _: ReadOptions) -> Parsed:
    """A fixed file is also a free one, unless names are blank or hold spaces; and then it is never one."""
    with suppress(InputError):
        return _Reader(source, hasty=True).read()
    failures = []
    for fixed in (False, True):
        reader = _Reader(source, fixed=fixed)
        try:
            return reader.read()
        except InputError as error:
            failures.append((reader.line, error))
    raise max(failures, key=lambda failure: failure[0])[1]


FORMAT = Format("mps", (".mps",), _sniff, _parse, problems=("mps",))
