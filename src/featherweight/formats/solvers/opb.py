"""OPB and WBO, the formats of the pseudo-Boolean competition."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import Literal, NamedTuple

from featherweight.core.digits import excerpt
from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers import opb_names
from featherweight.formats.solvers.opb_names import NAME, hyphenated
from featherweight.formats.solvers.opb_writer import write_opb
from featherweight.formats.text.source import Source
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import NUMBERED, Constraint, Objective, Term, Variable

RESCALING = re.compile(r"\*\s*Obj\. (scale|offset)\s*:\s*(\S+)")
"""Comments that SCIP writes, and applies to the objective when it reads them."""
_KEYWORD = re.compile(r"(min|max|soft) ?:", re.IGNORECASE)
_LOOKS = re.compile(r"(?:\[ ?\d+ ?\] ?)?[+-]? ?\d+[ *]~?[a-z]\w* ?[-+<>=;~a-z\d\[({]", re.IGNORECASE)
_DECLARED = re.compile(r"(?:#constraints?\s*=|^\*   Constraints      :)\s*([0-9]{1,600})")
_MISSING = "rows are missing, as if it were cut off; if it is whole, correct the header"
_NEUTRAL = {("scale", "1"), ("offset", "0"), ("offset", "-0")}
_COST = re.compile(r"\[([^\]]*)\]")
_RELATION = re.compile(rf"{NAME}|([<>=!\u2260\u2264\u2265]+)")
_TOKEN = re.compile(rf"([+-]?) ?(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(~? ?{NAME}))|([^ *])")
_SIDES = {">=": (1, 0), "\u2265": (1, 0), "<=": (0, 1), "\u2264": (0, 1), "=": (1, 1), "==": (1, 1)}
_TIDY_TERM = r"[+-]?+[0-9]{1,600}+ ~?+[A-Za-z_][A-Za-z0-9_]*+"
_TIDY_ROW = re.compile(rf"(?>{_TIDY_TERM} )++[<>]?= [+-]?[0-9]{{1,600}}")


def _sniff(source: Source, soft: bool) -> bool:
    first = next((" ".join(words[:20]) + " " + words[-1] for _, words in source.rows(comments=("*",))), "")
    if keyword := _KEYWORD.match(first):
        return soft == (keyword[1].lower() == "soft")
    announced = any("#variable=" in line for _, line in islice(source.lines(), 3))
    return not soft and (announced or (first.endswith(";") and bool(_LOOKS.match(first))))


def _parse(source: Source, _: ReadOptions) -> Parsed:
    comments: dict[int, list[str]] = {}
    rows: list[Statement] = []
    keyword, objective, top = "", Sum(), None
    for line, text in statements(source):
        if text.startswith("*"):
            comments.setdefault(len(rows) if rows or keyword else -1, []).append(text)
        elif match := _KEYWORD.match(text):
            if keyword:
                raise source.error(
                    f"{excerpt(match[0])} after '{keyword}:'; a file may have one of them", line
                )
            keyword, rest = match[1].lower(), text[match.end() :].strip()
            if keyword != "soft":
                objective = read_sum(source, rest, line, constant=True)
            elif rest:
                top = read_cost(source, rest, line)
        else:
            rows.append(read_row(source, text, line))
            if rows[-1].cost is not None and keyword != "soft":
                raise source.error("a soft constraint needs a 'soft:' line before it, and no objective", line)
    heading = comments.get(-1, [])
    if not (rows or keyword or any("#variable=" in text for text in heading)):
        raise source.error("there is no objective and no constraint")

    names, terms = _numbering(source, [objective, *(row.total for row in rows)])
    constraints = tuple(
        Constraint(tuple(map(terms.__getitem__, total.products)), total.coefficients, lower, upper, "", cost)
        for total, lower, upper, cost in rows
    )
    goal = Objective(
        tuple(map(terms.__getitem__, objective.products)), objective.coefficients, objective.constant
    )
    sense: Literal["min", "max"] = "max" if keyword == "max" else "min"
    problem: Literal["opb", "wbo"] = "wbo" if keyword == "soft" else "opb"
    model = LinearModel.of_valid_parts(tuple(map(Variable, names)), constraints, goal, sense, top, problem)
    declared = next((int(match[1]) for text in heading if (match := _DECLARED.search(text))), len(rows))
    counts = f"the header announces {declared:,} rows, but the file has {len(rows):,}"
    notes = [counts] if declared < len(rows) else []
    cut_off = f"{counts}: {_MISSING}" if declared > len(rows) else ""
    write = partial(write_opb, comments=comments, rows_read=len(rows))
    return Parsed(model, write, (*notes, *_scale_notes(heading)), cut_off=cut_off)


class Sum(NamedTuple):
    """A product is the text of its literals: variables get their positions once all are known."""

    products: Sequence[str] = ()
    coefficients: tuple[Number, ...] = ()
    constant: Number = 0


def _numbering(source: Source, sums: Sequence[Sum]) -> tuple[list[str], dict[str, Term]]:
    """The names of the variables, and the term for each product."""
    products = set(chain.from_iterable(total.products for total in sums))
    distinct = {literal.lstrip("~") for product in products for literal in product.split()}
    # Numbered names come last and in order, so that variables added later leave the others in place.
    names = sorted(distinct, key=lambda name: (bool(NUMBERED.fullmatch(name)), len(name), name))
    for name in names:
        if cause := opb_names.fault(name, distinct):
            lines = (line for line, text in statements(source) if name in text and text[0] != "*")
            raise source.error(cause, next(lines, None))
    factors = {name: i for i, name in enumerate(names)} | {f"~{name}": ~i for i, name in enumerate(names)}
    return names, {product: tuple(map(factors.__getitem__, product.split())) for product in products}


def _scale_notes(heading: Sequence[str]) -> list[str]:
    found = (match for text in heading if (match := RESCALING.match(text)))
    changes = [f"{m[1]} {excerpt(m[2])}" for m in found if (m[1], m[2].lstrip("+")) not in _NEUTRAL]
    cause = "values are those of the objective as written; SCIP would apply the comments' {}"
    return [cause.format(" and ".join(changes))] if changes else []


FORMAT = Format("opb", (".opb",), partial(_sniff, soft=False), _parse, problems=("opb", "wbo"))
WBO = Format("wbo", (".wbo",), partial(_sniff, soft=True), _parse, problems=("opb", "wbo"))


class Statement(NamedTuple):
    """A constraint, which is soft if it has a cost."""

    total: Sum
    lower: Number | None
    upper: Number | None
    cost: Number | None


def statements(source: Source) -> Iterator[tuple[int, str]]:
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
        raise source.error("the last statement does not end with ';'; the file may be cut off", start)


def read_row(source: Source, text: str, line: int) -> Statement:
    """The constraint in a statement."""
    cost = None
    if match := _COST.match(text):
        cost, text = read_cost(source, match[1], line), text[match.end() :].lstrip()
    side: Number
    if _TIDY_ROW.fullmatch(text):
        words = text.split()
        total, relation, side = Sum(words[1:-2:2], tuple(map(int, words[:-2:2]))), words[-2], int(words[-1])
    else:
        relations = [match for match in _RELATION.finditer(text) if match[1]]
        if len(relations) != 1:
            raise source.error("expected terms, one of >=, <= and =, a number, and then ';'", line)
        if (relation := relations[0][1]) not in _SIDES:
            raise source.error(f"the relation {excerpt(relation)} is not supported; use >=, <= or =", line)
        side = source.number(re.sub(r"^([+-]) ", r"\1", text[relations[0].end() :].strip()), line)
        total = read_sum(source, text[: relations[0].start()], line, constant=False)
    below, above = _SIDES[relation]
    return Statement(total, side if below else None, side if above else None, cost)


def read_sum(source: Source, text: str, line: int, constant: bool) -> Sum:
    """The terms in `text`, which may include a `constant`."""
    text = text.replace("\N{MINUS SIGN}", "-")
    if word := hyphenated(text):
        raise source.error(
            f"{excerpt(word)} may be one name or a difference; "
            "put a space before the minus, or '_' in the name",
            line,
        )
    products: list[list[str]] = []
    coefficients: list[Number] = []
    for sign, digits, literal, other in _TOKEN.findall(text):
        if other:
            hint = "; is a ';' missing?" if other in "<>=" else ""
            raise source.error(f"unexpected {excerpt(other)} among the terms{hint}", line)
        if digits and not sign and products and not products[-1]:
            raise source.error(f"{excerpt(digits)} follows another number", line)
        if digits or sign or not products:
            coefficients.append(source.number(sign + (digits or "1"), line))
            products.append([])
        if literal:
            products[-1].append(literal.replace(" ", ""))
    if not (constant or all(products)):
        raise source.error("a coefficient has no variable", line)
    return Sum(
        [" ".join(product) for product in products if product],
        tuple(number for number, product in zip(coefficients, products) if product),
        sum(number for number, product in zip(coefficients, products) if not product),
    )


def read_cost(source: Source, word: str, line: int) -> Number:
    """The cost of a soft constraint, or the top cost."""
    if (cost := source.number(word, line)) < 0:
        raise source.error(f"the cost {excerpt(word)} is negative", line)
    return cost
