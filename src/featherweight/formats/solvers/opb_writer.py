"""Write a pseudo-Boolean model as OPB or WBO."""

import math
import re
from collections.abc import Mapping, Sequence

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number, magnitude
from featherweight.formats.solvers.refusals import opb_objections, refuse
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import NUMBERED, Constraint, Objective

_FIELD = re.compile(r"(#?\w+)=\s*(\d+)", re.ASCII)


def write_opb(model: LinearModel, comments: Mapping[int, Sequence[str]], rows_read: int) -> str:
    """The text of `model`. `comments` go before the row with their key, or at the top for the key -1.

    If rows were added to the `rows_read`, all comments go at the top.
    """
    refuse("WBO" if model.problem == "wbo" else "OPB", opb_objections(model))
    if len(model.constraints) != rows_read:
        comments = {-1: [text for group in comments.values() for text in group]}
    lines = list(comments.get(-1, []))
    header = lines.pop(0) if lines and "#variable=" in lines[0] else "* #variable= 0 #constraint= 0"
    lines.insert(0, _header(header, model))
    names = [variable.name for variable in model.variables]
    # The literal ~j is the j-th from the end.
    names += [f"~{name}" for name in reversed(names)]
    if model.problem == "wbo":
        lines.append("soft: ;" if model.top is None else f"soft: {format_number(model.top)} ;")
    elif model.objective != Objective() or model.sense == "max":
        constant = f"{_signed(format_number(model.objective.constant))} " if model.objective.constant else ""
        lines.append(f"{model.sense}: {_sum(model.objective, names)}{constant};")
    for index, row in enumerate(model.constraints):
        (side,) = row.sides
        cost = "" if row.cost is None else f"[{format_number(row.cost)}] "
        relation = "<=" if row.lower is None else ">=" if row.upper is None else "="
        lines += [*comments.get(index, []), f"{cost}{_sum(row, names)}{relation} {format_number(side)} ;"]
    return "\n".join([*lines, *comments.get(rows_read, []), ""])


def _header(line: str, model: LinearModel) -> str:
    """The first line, with each count that it has brought up to date. Solvers size their tables by it."""
    rows, costs = model.constraints, model.costs
    numbers = (int(variable.name[1:]) for variable in model.variables if NUMBERED.fullmatch(variable.name))
    counts: dict[str, Number] = {
        "#variable": max(len(model.variables), max(numbers, default=0)),
        "#constraint": len(rows),
        "#equal": sum(row.lower == row.upper for row in rows),
        "#soft": len(costs),
        "mincost": min(costs, default=0),
        "maxcost": max(costs, default=0),
        "sumcost": sum(costs),
    }
    if "intsize" in line:
        groups = [model.objective.coefficients, costs, *((*row.coefficients, *row.sides) for row in rows)]
        counts["intsize"] = math.ceil(max(sum(map(magnitude, group)) for group in groups)).bit_length()

    def update(match: re.Match[str]) -> str:
        # The header may announce variables that no term names.
        announced = int(match[2]) if match[1] == "#variable" and len(match[2]) < 19 else 0
        return (
            f"{match[1]}= {format_number(max(announced, counts[match[1]]))}"
            if match[1] in counts
            else match[0]
        )

    return _FIELD.sub(update, line)


def _sum(expression: Constraint | Objective, names: Sequence[str]) -> str:
    words = []
    for term, number in zip(expression.terms, map(format_number, expression.coefficients)):
        words.append(_signed(number))
        for factor in term:
            words.append(names[factor])
    return " ".join([*words, ""])


def _signed(number: str) -> str:
    return number if number[0] == "-" else "+" + number
