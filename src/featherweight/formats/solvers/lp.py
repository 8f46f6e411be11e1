"""The LP format of CPLEX, as also written by Gurobi, HiGHS, SCIP, GLPK, PuLP and Pyomo."""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal

from featherweight.core.digits import excerpt
from featherweight.core.numbers import Number, simplify
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers.lp_tokens import KEYWORD, Section, sections
from featherweight.formats.solvers.lp_writer import write_lp
from featherweight.formats.solvers.mps_lp_columns import (
    INFINITY,
    Column,
    full_objective,
    read_bound,
    side_notes,
    variables_of,
)
from featherweight.formats.text.source import Source
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, Term

Limit = tuple[bool, str]
"""Whether it is an upper limit, and the text of its value."""


@dataclass
class _Reader:
    source: Source
    columns: dict[str, Column] = field(default_factory=dict)

    def column(self, name: str) -> Column:
        if name not in self.columns:
            self.columns[name] = Column((len(self.columns),))
        return self.columns[name]

    def objective(self, section: Section) -> tuple[dict[Term, Number], Number, str]:
        if section.text().lower() == "multi" and section.text(2).lower().startswith("objective"):
            raise self.source.error("the 'multi-objectives' section is not supported", section.line)
        name = _label(section)
        costs, constant = self._sum(section)
        if section.kind():
            raise section.unexpected("+, - or 'Subject To'")
        return costs, constant, name

    def constraint(self, section: Section) -> Constraint:
        name = _label(section)
        limits = _leading_limits(section)
        entries, constant = self._sum(section)
        if section.kind() == "relation" or not limits:
            limits += _trailing_limits(section)
        if not section.on_new_line() and section.kind(1) != "colon":
            raise section.unexpected("a new line after the right-hand side, which must be one number")
        sides: dict[bool, Number | None] = {}
        for upper, word in limits:
            if upper in sides:
                raise self.source.error(
                    "the two relations of a range must both be <= or both >=", section.line
                )
            infinite = word.lower().lstrip("+-") in INFINITY
            read = partial(read_bound, self.source, upper=upper) if infinite else self.source.number
            side = read(word, section.line)
            sides[upper] = None if side is None else simplify(side - constant)
        return Constraint(tuple(entries), tuple(entries.values()), sides.get(False), sides.get(True), name)

    def bound(self, section: Section) -> None:
        limits = _leading_limits(section)
        column = self.column(section.take("name", "a variable"))
        if not limits and section.text().lower() == "free":
            section.take("name")
            column.lower = column.upper = None
        elif section.kind() == "relation" or not limits:
            limits += _trailing_limits(section)
        for upper, word in limits:
            value = read_bound(self.source, word, section.line, upper=upper)
            column.lower, column.upper = (column.lower, value) if upper else (value, column.upper)

    def _sum(self, section: Section) -> tuple[dict[Term, Number], Number]:
        """Terms for as long as a sign joins them. Those of one variable are added up."""
        entries: dict[Term, Number] = {}
        constant: Number = 0
        first = section.position
        while (kind := section.kind()) == "sign" or (
            section.position == first and kind in ("number", "name")
        ):
            value: Number = _sign(section)
            if numbered := section.kind() == "number":
                value *= self.source.number(section.take("number"), section.line)
                if section.text() == "*":
                    section.take("other")
                    numbered = False
            if numbered and (section.kind() != "name" or section.kind(1) == "colon"):
                constant += value
                continue
            name = section.take("name", "a number or a variable")
            if name.lower() in (*INFINITY, "nan"):
                raise self.source.error(f"{excerpt(name)} is not a finite number", section.line)
            if section.text() == "*":
                raise self.source.error("quadratic terms are not supported", section.line)
            term = self.column(name).term
            entries[term] = simplify(entries[term] + value) if term in entries else value
        return entries, simplify(constant)


def _label(section: Section) -> str:
    if section.kind(1) != "colon":
        return ""
    name = section.take("number" if section.kind() == "number" else "name")
    section.take("colon")
    return name


def _sign(section: Section) -> int:
    sign = 1
    while section.kind() == "sign":
        sign *= -1 if section.take("sign") == "-" else 1
    return sign


def _value(section: Section) -> str:
    sign = "-" if _sign(section) < 0 else ""
    return sign + section.take("name" if section.text().lower() in INFINITY else "number")


def _leading_limits(section: Section) -> list[Limit]:
    """What `5 <=` says of the expression after it, if the statement starts that way."""
    ahead = int(section.kind() == "sign")
    numeric = section.kind(ahead) == "number" or section.text(ahead).lower() in INFINITY
    if not numeric or section.kind(ahead + 1) != "relation":
        return []
    word = _value(section)
    return [(not upper, word) for upper in _uppers(section.take("relation"))]


def _trailing_limits(section: Section) -> list[Limit]:
    uppers = _uppers(section.take("relation", "<=, >= or ="))
    word = _value(section)
    return [(upper, word) for upper in uppers]


def _uppers(relation: str) -> tuple[bool, ...]:
    return (True,) if "<" in relation else (False,) if ">" in relation else (False, True)


def _sniff(source: Source) -> bool:
    first = next((" ".join(words[:2]) for _, words in source.rows(comments=("\\",))), "")
    match = KEYWORD.match(first)
    if not match or match.lastgroup not in ("min", "max") or first[match.end() :].lstrip().startswith(":"):
        return False
    return any(
        (match := KEYWORD.match(line)) and match.lastgroup in ("rows", "end") for _, line in source.lines()
    )


def _parse(source: Source, _: ReadOptions) -> Parsed:
    reader, comments = _Reader(source), list[str]()
    sense: Literal["min", "max"] = "min"
    goal: tuple[dict[Term, Number], Number, str] = {}, 0, ""
    constraints, binaries, ended = [], [], False
    for section in sections(source, comments):
        ended |= section.name == "end"
        if section.name in ("min", "max"):
            sense, goal = "max" if section.name == "max" else "min", reader.objective(section)
        while section.kind():
            if section.name == "rows":
                constraints.append(reader.constraint(section))
            elif section.name == "bounds":
                reader.bound(section)
            else:
                column = reader.column(section.take("name", "a variable"))
                column.integer = True
                binaries += [column] if section.name == "binaries" else []
    notes = side_notes(constraints)
    if not ended:
        notes.append("the file has no End; check that it is complete")
    if any(column.lower is None or column.lower < 0 or (column.upper or 0) > 1 for column in binaries):
        notes.append(
            "a binary variable with wider bounds is taken to be 0 or 1; some solvers keep the bounds"
        )
    for column in binaries:
        column.lower = 0 if column.lower is None else max(0, column.lower)
        column.upper = 1 if column.upper is None else min(1, column.upper)
    model = LinearModel(
        variables_of(reader.columns), tuple(constraints), full_objective(reader.columns, *goal), sense
    )
    return Parsed(model, partial(write_lp, comments=comments), tuple(notes))


FORMAT = Format("lp", (".lp",), _sniff, _parse, problems=("lp",))
