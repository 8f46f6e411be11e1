"""The statements of an LP file: its objective, a row, a bound, a list of variables."""

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, simplify
from featherweight.formats.solvers.lp_tidy import read_tidy_list, read_tidy_row, read_tidy_sum
from featherweight.formats.solvers.lp_tokens import Section
from featherweight.formats.solvers.lp_variables import Variables
from featherweight.formats.solvers.mps_lp_columns import INFINITY, Column, read_bound
from featherweight.models.variables_and_rows import Constraint, Term

Limit = tuple[bool, str]
"""Whether it is an upper limit, and the text of its value."""


def read_objective(section: Section, variables: Variables) -> tuple[dict[Term, Number], Number, str]:
    """The costs, the constant and the name."""
    if section.content[section.start : section.start + 80].lstrip().lower().startswith("multi-objective"):
        raise section.error("the 'multi-objectives' section is not supported")
    name = variables.label(section)
    tidy = read_tidy_sum(section, variables)
    costs, constant = (tidy, 0) if tidy else _sum(section, variables)
    if section.kind():
        raise section.unexpected("+, - or 'Subject To'")
    return costs, constant, name


def read_rows(section: Section, variables: Variables) -> list[Constraint]:
    """All rows of the section."""
    rows = []
    while (row := read_tidy_row(section, variables)) or section.kind():
        rows.append(row or _row(section, variables))
    return rows


def read_list(section: Section, variables: Variables) -> list[Column]:
    """The variables under Generals or Binaries."""
    columns = read_tidy_list(section, variables)
    while section.kind():
        columns.append(variables.column(section.take("name", "a variable"), section))
    return columns


def read_bounds(section: Section, variables: Variables) -> None:
    """Give the variables their bounds."""
    while section.kind():
        limits = _leading_limits(section)
        column = variables.column(section.take("name", "a variable"), section)
        if not limits and section.text().lower() == "free":
            section.take("name")
            column.lower = column.upper = None
        elif section.kind() == "relation" or not limits:
            limits += _trailing_limits(section)
        for upper, word in limits:
            value = _bound(section, word, upper)
            column.lower, column.upper = (column.lower, value) if upper else (value, column.upper)


def _row(section: Section, variables: Variables) -> Constraint:
    name = variables.label(section)
    limits = _leading_limits(section)
    entries, constant = _sum(section, variables)
    if section.kind() == "relation" or not limits:
        limits += _trailing_limits(section)
    if not section.at_label() and not section.on_new_line():
        raise section.unexpected("a new line after the right-hand side, which must be one number")
    sides: dict[bool, Number | None] = {}
    for upper, word in limits:
        if upper in sides:
            raise section.error("the two relations of a range must both be <= or both >=")
        side = _bound(section, word, upper) if word.lower().lstrip("+-") in INFINITY else section.number(word)
        sides[upper] = None if side is None else simplify(side - constant)
    return Constraint(tuple(entries), tuple(entries.values()), sides.get(False), sides.get(True), name)


def _sum(section: Section, variables: Variables) -> tuple[dict[Term, Number], Number]:
    """Terms for as long as a sign joins them. Those of one variable are added up."""
    entries: dict[Term, Number] = {}
    constant: Number = 0
    first = section.position
    while (kind := section.kind()) == "sign" or (section.position == first and kind in ("number", "name")):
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
        term = variables.column(section.take("name", "a number or a variable"), section).term
        if section.text() == "*":
            raise section.error("quadratic terms are not supported")
        entries[term] = simplify(entries[term] + value) if term in entries else value
    return entries, simplify(constant)


def _bound(section: Section, word: str, upper: bool) -> Number | None:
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
