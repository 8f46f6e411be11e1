"""Write a linear model in the LP format of CPLEX."""

import re
from collections.abc import Container, Iterable, Sequence
from itertools import chain

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.formats.solvers.lp_names import needs_listing
from featherweight.formats.solvers.mps_lp_columns import costs_of
from featherweight.formats.solvers.refusals import lp_objections, ratios_in, refuse
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, coefficient_text

_BREAK = "\t"
"""Stands for a space at which a line may end."""

_LINE = re.compile(rf"(?:^.{{1,99}}|.{{1,97}}|[^{_BREAK}\n]+)(?:{_BREAK}|$)", re.MULTILINE)
"""What fits in 100 columns when indented by 1 or by 3, or else one term. CPLEX limits a line's length."""


def write_lp(model: LinearModel, comments: Sequence[str]) -> str:
    """The text of `model`, in which the variables first appear in their own order."""
    refuse("LP", lp_objections(model))
    variables, objective = model.variables, model.objective
    costs = costs_of(objective, variables)
    names = [x.name for x in variables]
    listed, in_rows = _listed(model, costs)
    goal = _sum(" ".join(map(format_number, costs[: max(1, listed)])), names[: max(1, listed)])
    if objective.constant:
        goal += f"{_BREAK * bool(goal)}{_sum(format_number(objective.constant), ['']).rstrip()}"

    lines = [*comments, "Maximize" if model.sense == "max" else "Minimize"]
    lines += [*_wrapped([_labelled(objective.name, goal)]), "Subject To"]
    lines += _wrapped([_labelled(row.name, _row(row, names)) for row in model.constraints])
    binary = [x.integer and (x.lower, x.upper) == (0, 1) for x in variables]
    bounds = [
        f" {_limit(x.lower, '-inf')} <= {x.name} <= {_limit(x.upper, '+inf')}"
        for index, x in enumerate(variables)
        if not (binary[index] or (x.lower, x.upper) == (0, None))
        or (index >= listed and index not in in_rows)
        or (not x.integer and needs_listing(x.name))
    ]
    generals = [f" {x.name}" for x, is_binary in zip(variables, binary) if x.integer and not is_binary]
    binaries = [f" {x.name}" for x, is_binary in zip(variables, binary) if is_binary]
    for section, body in (("Bounds", bounds), ("Generals", generals), ("Binaries", binaries)):
        lines += [section, *body] if body else []
    text = "\n".join([*lines, "End", ""])
    refuse("LP", ratios_in(text, model))
    return text


def _listed(model: LinearModel, costs: Sequence[Number]) -> tuple[int, Container[int]]:
    """How many variables the objective names, and which of the others the rows do.

    Readers number variables as they meet them, so the objective names, with zeros, any that would come late.
    """
    count = len(costs)
    listed, highest = max((index + 1 for index, cost in enumerate(costs) if cost), default=0), -1
    if listed == count:
        return listed, ()
    terms = dict.fromkeys(chain.from_iterable([row.terms for row in model.constraints]))
    in_rows = dict.fromkeys(index for (index,) in terms)
    for index in [*in_rows, *(index for index in range(count) if index not in in_rows)]:
        listed, highest = max(listed, index + 1 if index < highest else 0), max(highest, index)
    return listed, in_rows


def _row(row: Constraint, names: Sequence[str]) -> str:
    lower, upper = row.lower, row.upper
    terms = _sum(coefficient_text(row), [names[index] for (index,) in row.terms])
    terms += _BREAK if terms else ""
    if upper is None:
        return f"{terms}>= {_limit(lower, '-inf')}"
    if lower is None:
        return f"{terms}<= {format_number(upper)}"
    if lower == upper:
        return f"{terms}= {format_number(upper)}"
    return f"{format_number(lower)} <={_BREAK}{terms}<= {format_number(upper)}"


def _sum(numbers: str, names: Iterable[str]) -> str:
    """The terms for `numbers`, which are joined by spaces."""
    if not numbers:
        return ""
    template = "+ " + numbers.replace(" ", f" %s{_BREAK}+ ") + " %s"
    return template.replace("+ -", "- ") % tuple(names)


def _limit(value: Number | None, infinite: str) -> str:
    return infinite if value is None else format_number(value)


def _labelled(label: str, statement: str) -> str:
    return f"{label}: {statement}".rstrip() if label else statement


def _wrapped(statements: Iterable[str]) -> list[str]:
    """The statements as one text, unless it is empty. Each starts a line; its further lines stand in."""
    text = "\n ".join(_LINE.findall("\n".join(statements)))
    text = text.replace(f"{_BREAK}\n", "\n  ").replace(_BREAK, " ")
    return [f" {text}"] if text else []
