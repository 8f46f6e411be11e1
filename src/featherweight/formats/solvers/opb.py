"""OPB and WBO, the formats of the pseudo-Boolean competition."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Literal

from featherweight.core.digits import excerpt
from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers.opb_writer import write_opb
from featherweight.formats.text.source import Source
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import NUMBERED, Constraint, Objective, Term, Variable

_KEYWORD = re.compile(r"(min|max|soft) ?:", re.IGNORECASE)
_COST = re.compile(r"\[([^\]]*)\]")
_RELATION = re.compile(r"([<>=!\u2260\u2264\u2265]+)")
_TOKEN = re.compile(
    r"([+-]?) ?(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(~? ?[^\W\d][\w.,#$@\[\]()]*))|([^ *])"
)
_SIDES = {">=": (1, 0), "\u2265": (1, 0), "<=": (0, 1), "\u2264": (0, 1), "=": (1, 1), "==": (1, 1)}
_LOOKS = re.compile(r"(?:\[ ?\d+ ?\] ?)?[+-]? ?\d+[ *]~?[a-z]\w* ?[-+<>=;~a-z\d]", re.IGNORECASE)

Names = tuple[str, ...]


@dataclass
class _Sum:
    """Terms by the names of their literals: variables get their positions once all are known."""

    terms: list[Names] = field(default_factory=list)
    coefficients: list[Number] = field(default_factory=list)
    constant: Number = 0


def _sniff(source: Source, soft: bool) -> bool:
    first = next((" ".join(words[:20]) + " " + words[-1] for _, words in source.rows(comments=("*",))), "")
    if keyword := _KEYWORD.match(first):
        return soft == (keyword[1].lower() == "soft")
    announced = any("#variable=" in line for _, line in islice(source.lines(), 3))
    return not soft and (announced or (first.endswith(";") and bool(_LOOKS.match(first))))


def _parse(source: Source, _: ReadOptions) -> Parsed:
    comments: dict[int, list[str]] = {}
    rows: list[tuple[_Sum, Number | None, Number | None, Number | None]] = []
    keyword, objective, top = "", _Sum(), None
    for line, text in _statements(source):
        if text.startswith("*"):
            comments.setdefault(len(rows) if rows or keyword else -1, []).append(text)
        elif match := _KEYWORD.match(text):
            if keyword:
                raise source.error(
                    f"{excerpt(match[0])} after '{keyword}:'; a file may have one of them", line
                )
            keyword, rest = match[1].lower(), text[match.end() :].strip()
            if keyword != "soft":
                objective = _sum(source, rest, line, constant=True)
            elif rest:
                top = _cost(source, rest, line)
        else:
            rows.append(_row(source, text, line))
            if rows[-1][-1] is not None and keyword != "soft":
                raise source.error("a soft constraint needs a 'soft:' line before it, and no objective", line)
    if not (rows or keyword or any("#variable=" in text for text in comments.get(-1, []))):
        raise source.error("there is no objective and no constraint")

    products = {term for total in (objective, *(row[0] for row in rows)) for term in total.terms}
    # Numbered names come last and in order, so that variables added later leave the others in place.
    names = sorted(
        {literal.lstrip("~") for product in products for literal in product},
        key=lambda name: (bool(NUMBERED.fullmatch(name)), len(name), name),
    )
    factors = {name: i for i, name in enumerate(names)} | {f"~{name}": ~i for i, name in enumerate(names)}
    terms: dict[Names, Term] = {product: tuple(map(factors.__getitem__, product)) for product in products}
    constraints = tuple(
        Constraint(
            tuple(map(terms.__getitem__, total.terms)), tuple(total.coefficients), lower, upper, "", cost
        )
        for total, lower, upper, cost in rows
    )
    goal = Objective(
        tuple(map(terms.__getitem__, objective.terms)), tuple(objective.coefficients), objective.constant
    )
    sense: Literal["min", "max"] = "max" if keyword == "max" else "min"
    problem: Literal["opb", "wbo"] = "wbo" if keyword == "soft" else "opb"
    model = LinearModel(tuple(map(Variable, names)), constraints, goal, sense, top, problem)
    return Parsed(model, partial(write_opb, comments=comments, rows_read=len(rows)))


def _statements(source: Source) -> Iterator[tuple[int, str]]:
    """Each comment line, and the text before each `;` with single spaces, with the line where it starts."""
    start, words = 0, list[str]()
    for number, line in source.lines():
        if line.lstrip().startswith("*"):
            yield number, line.strip()
            continue
        for index, piece in enumerate(line.split(";")):
            if index and words:
                yield start, " ".join(words)
                words = []
            if index and piece.lstrip().startswith("*"):
                yield number, ";".join(line.split(";")[index:]).strip()
                break
            start = start if words else number
            words += piece.split()
    if words:
        raise source.error("the last statement does not end with ';'", start)


def _row(source: Source, text: str, line: int) -> tuple[_Sum, Number | None, Number | None, Number | None]:
    cost = None
    if match := _COST.match(text):
        cost, text = _cost(source, match[1], line), text[match.end() :]
    parts = _RELATION.split(text)
    if len(parts) != 3:
        raise source.error("expected terms, one of >=, <= and =, a number, and then ';'", line)
    if parts[1] not in _SIDES:
        raise source.error(f"the relation {excerpt(parts[1])} is not supported; use >=, <= or =", line)
    side = source.number(re.sub(r"^([+-]) ", r"\1", parts[2].strip()), line)
    lower, upper = (side if limited else None for limited in _SIDES[parts[1]])
    return _sum(source, parts[0], line, constant=False), lower, upper, cost


def _sum(source: Source, text: str, line: int, constant: bool) -> _Sum:
    products: list[list[str]] = []
    coefficients: list[Number] = []
    for sign, digits, literal, other in _TOKEN.findall(text.replace("\N{MINUS SIGN}", "-")):
        if other:
            hint = "; is a ';' missing?" if other in "<>=" else ""
            raise source.error(f"unexpected {excerpt(other)} among the terms{hint}", line)
        if digits and not sign and products and not products[-1]:
            raise source.error(f"{excerpt(digits)} follows another number", line)
        if digits or sign or not products:
            size = source.number(digits, line) if digits else 1
            coefficients.append(-size if sign == "-" else size)
            products.append([])
        if literal:
            products[-1].append(literal.replace(" ", ""))
    total = _Sum()
    for product, coefficient in zip(products, coefficients):
        if product:
            total.terms.append(tuple(product))
            total.coefficients.append(coefficient)
        elif constant:
            total.constant += coefficient
        else:
            raise source.error("a coefficient has no variable", line)
    return total


def _cost(source: Source, word: str, line: int) -> Number:
    if (cost := source.number(word, line)) < 0:
        raise source.error(f"the cost {excerpt(word)} is negative", line)
    return cost


FORMAT = Format("opb", (".opb",), partial(_sniff, soft=False), _parse, problems=("opb", "wbo"))
WBO = Format("wbo", (".wbo",), partial(_sniff, soft=True), _parse, problems=("opb", "wbo"))
