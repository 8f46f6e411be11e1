"""The statements of an OPB file: sums, and rows of a sum, a relation and a side."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from featherweight.core.digits import excerpt
from featherweight.core.numbers import Number
from featherweight.formats.solvers.opb_names import NAME, hyphenated
from featherweight.formats.text.source import Source

_COST = re.compile(r"\[([^\]]*)\]")
_RELATION = re.compile(rf"{NAME}|([<>=!\u2260\u2264\u2265]+)")
_TOKEN = re.compile(rf"([+-]?) ?(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(~? ?{NAME}))|([^ *])")
_SIDES = {">=": (1, 0), "\u2265": (1, 0), "<=": (0, 1), "\u2264": (0, 1), "=": (1, 1), "==": (1, 1)}
_TIDY_TERM = r"[+-]?+[0-9]{1,600}+ ~?+[A-Za-z_][A-Za-z0-9_]*+"
_TIDY_ROW = re.compile(rf"(?>{_TIDY_TERM} )++[<>]?= [+-]?[0-9]{{1,600}}")


class Sum(NamedTuple):
    """A product is the text of its literals: variables get their positions once all are known."""

    products: Sequence[str] = ()
    coefficients: tuple[Number, ...] = ()
    constant: Number = 0


class Row(NamedTuple):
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


def read_row(source: Source, text: str, line: int) -> Row:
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
    return Row(total, side if below else None, side if above else None, cost)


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
