"""Read the LP format of CPLEX, as also written by Gurobi, HiGHS, SCIP, GLPK, PuLP and Pyomo.

A statement that is spaced as programs write it is cut at its spaces. Any other is taken token by token.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, simplify
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers import lp_names
from featherweight.formats.solvers.linear_files import (
    DECIMAL,
    INFINITY,
    WIDE_BINARY,
    common_notes,
    full_objective,
    matrix_of,
    read_bound,
)
from featherweight.formats.solvers.lp_scanner import KEYWORD, LISTS, Section, comment_lines, sections
from featherweight.formats.solvers.lp_variables import Variables
from featherweight.formats.solvers.lp_writer import write_lp
from featherweight.formats.text.source import Source
from featherweight.models.linear import LinearModel
from featherweight.models.storage import Rows

_Limit = tuple[bool, str]
"""Whether it is an upper limit, and the text of its value."""

_SPACED_ROW = re.compile(
    rf"\s*+(?>({lp_names.PLAIN}):(?=\s))?+([^=]++)=[ \t]*+([+-]?{DECIMAL})[ \t]*+(?=\n|\Z)"
)
_BOUND = rf"[+-]?+(?:{DECIMAL}|(?i:inf(?>inity)?+))"
_SPACED_BOUND = re.compile(
    rf"\s*+(?>({_BOUND}) <= )?+({lp_names.PLAIN})(?> ([<>]?=) ({_BOUND}))?+[ \t]*+(?=\n\s*+[^<>=]|\s*\Z)"
)
_ARE_SIGNED = re.compile(rf"(?>[+-]{DECIMAL}(?: |\Z))*+").fullmatch
_PLUS_NAME, _MINUS_NAME = (re.compile(rf" \{sign}(?=[A-Za-z_])") for sign in "+-")
_LP_SOLVE = re.compile(r"\s*+(?:/[*/]|(?:max|min)\w*+\s*+:[^;]*+;[^\S\n]*+(?:$|/[*/]))", re.I | re.MULTILINE)
_LP_SOLVE_ONLY = re.compile(r"\A\s*+/[*/]|^\s*+(?:int|bin|free|sec) ++\w[\w ,]*+;", re.MULTILINE)
_GLPK_CONSTANT = re.compile(r"\\\* constant term = (\S+) \*\\")
_NO_END = "the file ends without End, so check that it was not cut off"


@dataclass
class _Reader:
    """Row i has the variables `columns[i]`, and its coefficients as the text `words[i]`."""

    source: Source
    variables: Variables
    columns: list[Sequence[int]] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    lower: list[Number | None] = field(default_factory=list)
    upper: list[Number | None] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    exact_rows: dict[int, list[Number]] = field(default_factory=dict)
    """The coefficients of the rows that were taken token by token."""
    ambiguity: InputError | None = None

    def objective(self, section: Section) -> tuple[dict[int, Number], Number, str]:
        """The costs, the constant and the name."""
        if section.content[section.start : section.start + 80].lstrip().lower().startswith("multi-objective"):
            raise section.error("the 'multi-objectives' section is not supported")
        name = self.variables.label(section)
        if spaced := self._spaced_sum(section.content[section.position : section.end], section):
            return dict(zip(spaced[0], self.source.numbers.each(spaced[1].split()))), 0, name
        costs, constant = self._sum(section)
        if section.kind():
            raise section.unexpected("+, - or 'Subject To'")
        return costs, constant, name

    def rows(self, section: Section) -> None:
        """All rows of the section."""
        while True:
            match = _SPACED_ROW.match(section.content, section.position, section.end)
            if match and self._spaced_row(match, section):
                section.move_to(match.end())
            elif section.kind():
                self._row(section)
            else:
                return

    def bounds(self, section: Section) -> None:
        """Give the variables their bounds. To every solver a later one counts, unless it is `free`."""
        declared = self.variables.declared
        while statement := self._spaced_bound(section) or (section.kind() and self._bound(section)):
            j, limits = statement
            declared.complete()
            if not limits and declared.upper[j] is not None:
                cause = (
                    "Gurobi and SCIP keep the upper bound before 'free', CPLEX and HiGHS drop it; delete one"
                )
                self.ambiguity = self.ambiguity or section.error(cause)
            for upper, word in limits or [(False, "-inf"), (True, "inf")]:
                (declared.upper if upper else declared.lower)[j] = _limit(section, word, upper)

    def listed(self, section: Section) -> list[int]:
        """The variables under Generals or Binaries."""
        names = section.content[section.position : section.end].split()
        if (found := self.variables.columns(names, section)) is not None and self._all_plain(names):
            return found
        found = []
        while section.kind():
            found.append(self.variables.column(section.take("name", "a variable"), section))
        return found

    def _all_plain(self, names: list[str]) -> bool:
        return not any(map(lp_names.needs_listing, self.variables.odd.keys() & names))

    def _spaced_row(self, match: re.Match[str], section: Section) -> bool:
        label, body, word = match.groups("")
        relation, body = (body[-1], body[:-1]) if body[-1] in "<>" else ("=", body)
        if (terms := self._spaced_sum(body, section)) is None:
            return False
        side = self.source.numbers[word]
        self._add(*terms, None if relation == "<" else side, None if relation == ">" else side, label)
        return True

    def _spaced_sum(self, body: str, section: Section) -> tuple[list[int], str] | None:
        """The variables and the text of the numbers, if each term is a sign, perhaps a number, and a name."""
        body = body.replace("\n", " ").lstrip()
        body = f" {body}" if body[:1] in ("+", "-") else f" +{body}"
        body = body.replace(" + ", " +").replace(" - ", " -")
        words = body.split()
        if len(words) % 2 or not _ARE_SIGNED(numbers := " ".join(words[::2])):
            words = _MINUS_NAME.sub(" -1 ", _PLUS_NAME.sub(" +1 ", body)).split()
            if len(words) % 2 or not _ARE_SIGNED(numbers := " ".join(words[::2])):
                return None
        if self.variables.odd and not self._all_plain(words[1::2]):
            return None
        columns = self.variables.columns(words[1::2], section)
        return None if columns is None else (columns, numbers)

    def _spaced_bound(self, section: Section) -> tuple[int, list[_Limit]] | None:
        match = _SPACED_BOUND.match(section.content, section.position, section.end)
        if match is None or not (match[1] or match[3]):
            return None
        section.move_to(match.end())
        j = self.variables.column(match[2], section)
        trailing = [(upper, match[4]) for upper in _uppers(match[3])] if match[3] else []
        return j, [(False, match[1]), *trailing] if match[1] else trailing

    def _bound(self, section: Section) -> tuple[int, list[_Limit]]:
        """A variable with its limits, which are none if it is free."""
        limits = _leading_limits(section)
        j = self.variables.column(section.take("name", "a variable"), section)
        if not limits and section.text().lower() == "free":
            section.take("name")
        elif section.kind() == "relation" or not limits:
            limits += _trailing_limits(section)
        return j, limits

    def _row(self, section: Section) -> None:
        name = self.variables.label(section)
        limits = _leading_limits(section)
        entries, constant = self._sum(section)
        if section.kind() == "relation" or not limits:
            limits += _trailing_limits(section)
        if not section.at_label() and not section.on_new_line():
            raise section.unexpected("a new line after the right-hand side, which must be one number")
        sides: dict[bool, Number | None] = {}
        for upper, word in limits:
            if upper in sides:
                raise section.error("the two relations of a range must both be <= or both >=")
            infinite = word.lower().lstrip("+-") in INFINITY
            side = _limit(section, word, upper) if infinite else section.number(word)
            sides[upper] = None if side is None else simplify(side - constant)
        self.exact_rows[len(self.names)] = list(entries.values())
        self._add(list(entries), "", sides.get(False), sides.get(True), name)

    def _add(
        self, columns: list[int], words: str, lower: Number | None, upper: Number | None, name: str
    ) -> None:
        self.columns.append(columns)
        self.words.append(words)
        self.lower.append(lower)
        self.upper.append(upper)
        self.names.append(name)

    def _sum(self, section: Section) -> tuple[dict[int, Number], Number]:
        """Terms for as long as a sign joins them. Those of one variable are added up."""
        entries: dict[int, Number] = {}
        constant: Number = 0
        first = section.position
        while (kind := section.kind()) == "sign" or (
            section.position == first and kind in ("number", "name")
        ):
            sign = _sign(section)
            value: Number = sign
            if numbered := section.kind() == "number":
                value = section.number("-" * (sign < 0) + section.take("number"))
                if section.text() == "*":
                    section.take("other")
                    numbered = False
            if numbered and (section.kind() != "name" or section.kind(1) == "colon"):
                constant += value
                continue
            j = self.variables.column(section.take("name", "a number or a variable"), section)
            if section.text() == "*":
                raise section.error("quadratic terms are not supported")
            entries[j] = simplify(entries[j] + value) if j in entries else value
        return entries, simplify(constant)

    def stored_rows(self) -> Rows:
        """The finished rows."""
        given = self.exact_rows
        spaced = [() if i in given else row for i, row in enumerate(self.columns)] if given else self.columns
        matrix = matrix_of(spaced, self.words, self.source.numbers, True)
        matrix = matrix.with_rows({i: (self.columns[i], numbers) for i, numbers in given.items()})
        return Rows.hard(matrix, self.lower, self.upper, self.names)


def _limit(section: Section, word: str, upper: bool) -> Number | None:
    try:
        return read_bound(section.source, word, 0, upper=upper)
    except InputError as error:
        raise error.at(section.source.place(section.line())) from None


def _sign(section: Section) -> int:
    sign = 1
    while section.kind() == "sign":
        sign *= -1 if section.take("sign") == "-" else 1
    return sign


def _value(section: Section) -> str:
    sign = "-" if _sign(section) < 0 else ""
    return sign + section.take("name" if section.text().lower() in INFINITY else "number")


def _leading_limits(section: Section) -> list[_Limit]:
    """What `5 <=` says of the expression after it, if the statement starts that way."""
    ahead = int(section.kind() == "sign")
    numeric = section.kind(ahead) == "number" or section.text(ahead).lower() in INFINITY
    if not numeric or section.kind(ahead + 1) != "relation":
        return []
    word = _value(section)
    return [(not upper, word) for upper in _uppers(section.take("relation"))]


def _trailing_limits(section: Section) -> list[_Limit]:
    uppers = _uppers(section.take("relation", "<=, >= or ="))
    word = _value(section)
    return [(upper, word) for upper in uppers]


def _uppers(relation: str) -> tuple[bool, ...]:
    return (True,) if "<" in relation else (False,) if ">" in relation else (False, True)


def _sniff(source: Source) -> bool:
    # lp_solve's files look like OPB, whose variables are 0 or 1. Only OPB has comments with a star.
    if _is_lp_solve(source) and (source.suffix == ".lp" or _LP_SOLVE_ONLY.search(source.text)):
        return True
    first = next((" ".join(words[:2]) for _, words in source.rows(comments=("\\",))), "")
    match = KEYWORD.match(first)
    if not match or match.lastgroup not in ("min", "max") or first[match.end() :].lstrip().startswith(":"):
        return False
    return _has_rows_or_end(source)


def _is_lp_solve(source: Source) -> bool:
    return bool(_LP_SOLVE.match(source.text)) and not _has_rows_or_end(source)


def _has_rows_or_end(source: Source) -> bool:
    keywords = (KEYWORD.match(line) for _, line in source.lines())
    return any(match and match.lastgroup in ("rows", "end") for match in keywords)


def _parse(source: Source, _: ReadOptions) -> Parsed:
    if _is_lp_solve(source):
        advice = "lp_solve's option -wfmps converts it to MPS"
        raise source.error(f"this is lp_solve's format, and only CPLEX LP is read; {advice}", 1)
    try:
        return _read(source)
    except InputError as error:
        # A pasted operator is taken for a name, and what fails is the next token.
        line = int(text) if (text := (error.place or "").rpartition(":")[2]).isdigit() else 0
        for number, content in list(enumerate(source.text.split("\n", line), 1))[max(0, line - 2) : line]:
            if character := lp_names.pasted_operator(content.partition("\\")[0]):
                raise source.error(lp_names.naming(character), number) from None
        raise


def _read(source: Source) -> Parsed:
    found, comments = sections(source), comment_lines(source)
    variables = Variables.of(found, comments)
    reader, declared = _Reader(source, variables), variables.declared
    costs, constant, name = reader.objective(found[0]) if found[0].name in ("min", "max") else ({}, 0, "")
    lists: dict[str, list[int]] = {kind: [] for kind in LISTS}
    for section in found:
        if section.name == "rows":
            reader.rows(section)
        elif section.name == "bounds":
            reader.bounds(section)
        elif section.name in LISTS:
            lists[section.name] += reader.listed(section)
    notes, columns = variables.check(found), declared.columns()
    for j in lists["integers"]:
        columns.integer[j] = True
    notes += [WIDE_BINARY] * any(list(map(declared.make_binary, lists["binaries"])))
    sense: Literal["min", "max"] = "max" if found[0].name == "max" else "min"
    objective = full_objective(len(columns), costs.items(), constant, name)
    model = LinearModel.from_storage(columns, reader.stored_rows(), objective, sense, None, "lp")
    notes += common_notes(model, source)
    notes += [
        f"values leave out the objective's constant, {excerpt(match[1])}, which stands only in a comment"
        for match in map(_GLPK_CONSTANT.match, comments)
        if match
    ]
    # Files that people typed often lack it, and have always been read.
    notes += [] if any(section.name == "end" for section in found) else [_NO_END]
    ambiguity = variables.pasted_operator(found) or reader.ambiguity
    return Parsed(model, partial(write_lp, comments=comments), tuple(notes), ambiguity=ambiguity)


FORMAT = Format("lp", (".lp",), _sniff, _parse, problems=("lp",))
