"""Write a linear model in the LP format of CPLEX."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.formats.solvers.lp_names import needs_listing
from featherweight.formats.solvers.mps_lp_columns import costs_of
from featherweight.formats.solvers.refusals import lp_objections, ratios_in, refuse
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, coefficient_words

_WIDTH = 100


def write_lp(model: LinearModel, comments: Sequence[str]) -> str:
    """The text of `model`, in which the variables first appear in their own order."""
    refuse("LP", lp_objections(model))
    variables, objective = model.variables, model.objective
    costs = costs_of(objective, variables)
    terms = dict.fromkeys(chain.from_iterable([row.terms for row in model.constraints]))
    in_rows, names = dict.fromkeys(index for (index,) in terms), [x.name for x in variables]
    # Readers number variables as they meet them. The objective names, with zeros, any that would come late.
    listed, highest = max((index + 1 for index, cost in enumerate(costs) if cost), default=0), -1
    for index in [*in_rows, *(index for index in range(len(variables)) if index not in in_rows)]:
        listed, highest = max(listed, index + 1 if index < highest else 0), max(highest, index)
    words = _terms(map(format_number, costs[: max(1, listed)]), names)
    if objective.constant:
        words.append(_terms([format_number(objective.constant)], [""])[0].rstrip())

    lines = [*comments, "Maximize" if model.sense == "max" else "Minimize"]
    lines += [*_wrapped([*_label(objective.name), *words]), "Subject To"]
    for row in model.constraints:
        lines += _wrapped(_row(row, names))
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


def _row(row: Constraint, names: Sequence[str]) -> list[str]:
    terms = _terms(coefficient_words(row), [names[index] for (index,) in row.terms])
    sides = [format_number(side) for side in row.sides] or ["-inf"]
    start = [f"{sides[0]} <="] if len(sides) == 2 else []
    relation = ">=" if row.upper is None else "<=" if row.lower is None or len(sides) == 2 else "="
    return [*_label(row.name), *start, *terms, f"{relation} {sides[-1]}"]


def _label(name: str) -> list[str]:
    return [f"{name}:"] if name else []


def _terms(numbers: Iterable[str], names: Iterable[str]) -> list[str]:
    return [
        f"- {number[1:]} {name}" if number[0] == "-" else f"+ {number} {name}"
        for number, name in zip(numbers, names)
    ]


def _limit(value: Number | None, infinite: str) -> str:
    return infinite if value is None else format_number(value)


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    """CPLEX limits the length of a line."""
    line = ""
    for word in words:
        if len(line) + len(word) >= _WIDTH and line and not line.endswith(":"):
            yield line
            line = "  "
        line += f" {word}"
    if line:
        yield line
