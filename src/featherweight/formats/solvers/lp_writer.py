"""Write a linear model in the LP format of CPLEX."""

import re
from collections.abc import Container, Iterable, Sequence

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.formats.solvers.linear_files import coefficient_words, costs_of
from featherweight.formats.solvers.lp_names import needs_listing
from featherweight.formats.solvers.refusals import lp_objections, ratios_in, refuse
from featherweight.models.linear import LinearModel

_BREAK = "\t"
"""Stands for a space at which a line may end."""

_LINE = re.compile(rf"(?:^.{{1,99}}|.{{1,97}}|[^{_BREAK}\n]+)(?:{_BREAK}|$)", re.MULTILINE)
"""What fits in 100 columns when indented by 1 or by 3, or else one term. CPLEX limits a line's length."""


def write_lp(model: LinearModel, comments: Sequence[str], all_in_sums: bool = True) -> str:
    """The text of `model`, in which the variables first appear in their own order.

    CPLEX ignores a variable that stands in no sum. Stored results may have one, and are not `all_in_sums`.
    """
    refuse("LP", lp_objections(model))
    x, rows, objective = model.columns, model.rows, model.objective
    costs, names = costs_of(model), x.names
    listed, in_rows = _listed(model, costs)
    if all_in_sums:
        listed = max([listed, *(j + 1 for j in range(listed, len(names)) if j not in in_rows)])
    goal = _sum(" ".join(map(format_number, costs[: max(1, listed)])), names[: max(1, listed)])
    if objective.constant:
        goal += f"{_BREAK * bool(goal)}{_sum(format_number(objective.constant), ['']).rstrip()}"

    lines = [*comments, "Maximize" if model.sense == "max" else "Minimize"]
    lines += [*_wrapped([_labelled(objective.name, goal)]), "Subject To"]
    statements = zip(rows.names, coefficient_words(rows.matrix), rows.lower, rows.upper)
    lines += _wrapped(
        _labelled(label, _row(_sum(" ".join(words), map(names.__getitem__, columns)), lower, upper))
        for label, (columns, words), lower, upper in statements
    )
    limits = list(zip(x.lower, x.upper))
    binary = [integer and pair == (0, 1) for integer, pair in zip(x.integer, limits)]
    bounds = [
        f" {_limit(lower, '-inf')} <= {name} <= {_limit(upper, '+inf')}"
        for j, (name, (lower, upper)) in enumerate(zip(names, limits))
        if not (binary[j] or (lower, upper) == (0, None))
        or (j >= listed and j not in in_rows)
        or (not x.integer[j] and needs_listing(name))
    ]
    generals = [f" {name}" for j, name in enumerate(names) if x.integer[j] and not binary[j]]
    binaries = [f" {name}" for name, is_binary in zip(names, binary) if is_binary]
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
    in_rows = dict.fromkeys(model.matrix.columns)
    for index in [*in_rows, *(index for index in range(count) if index not in in_rows)]:
        listed, highest = max(listed, index + 1 if index < highest else 0), max(highest, index)
    return listed, in_rows


def _row(terms: str, lower: Number | None, upper: Number | None) -> str:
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
