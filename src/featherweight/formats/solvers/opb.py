"""OPB and WBO, the formats of the pseudo-Boolean competition."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import chain, islice
from typing import Literal

from featherweight.core.digits import excerpt
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers import opb_names
from featherweight.formats.solvers.opb_statements import Row, Sum, read_cost, read_row, read_sum, statements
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


def _sniff(source: Source, soft: bool) -> bool:
    first = next((" ".join(words[:20]) + " " + words[-1] for _, words in source.rows(comments=("*",))), "")
    if keyword := _KEYWORD.match(first):
        return soft == (keyword[1].lower() == "soft")
    announced = any("#variable=" in line for _, line in islice(source.lines(), 3))
    return not soft and (announced or (first.endswith(";") and bool(_LOOKS.match(first))))


def _parse(source: Source, _: ReadOptions) -> Parsed:
    comments: dict[int, list[str]] = {}
    rows: list[Row] = []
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
