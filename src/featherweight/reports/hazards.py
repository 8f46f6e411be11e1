"""Ranges and hazards, in words and as JSON. The reports of inspecting and of shrinking both use them."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from featherweight.core.digits import format_number, rounded_decimal
from featherweight.core.fitting import FLOAT_SOLVERS
from featherweight.core.numbers import Number
from featherweight.core.wording import command, on_command_line, option
from featherweight.models.diagnostics import Hazard, Range, Ranges, size

SHOWN_HAZARDS = 5
"""Numbers named under a heading about wrong answers. Milder ones get one line, and JSON has all."""

_HEADINGS = {
    "big-M": "Big-M that the integrality tolerance defeats",
    "dropped": "Coefficients that are taken for 0",
    "refused": "Coefficients that are refused",
    "infinite": "Numbers that are taken for infinite",
    "large": "Large numbers, which cost accuracy",
    "small": "Small numbers, which cost accuracy",
    "rounded": "Numbers of more than 15 digits, which the solver will round",
    "fine": "Costs so fine that the solver may take a slightly worse solution for the best",
}
_INTEGRALITY = {solver.name: Fraction(10) ** solver.integrality for solver in FLOAT_SOLVERS.values()}


def range_rows(*columns: Ranges) -> list[list[str]]:
    """A line for each kind of number, with a cell for each of `columns`."""
    return [[name, *map(_range_text, cells)] for name, *cells in zip(Ranges._fields, *columns)]


def ranges_json(ranges: Ranges) -> dict[str, list[str] | None]:
    """The ends of each range to three digits, as text that `float` reads."""
    return {name: None if each.empty else list(map(_power, each)) for name, each in ranges._asdict().items()}


def hazard_json(hazard: Hazard) -> dict[str, Any]:
    """The fields, with the number as exact text and the fix as options."""
    fields = {key: value for key, value in vars(hazard).items() if key != "ratio"}
    return fields | {"number": format_number(hazard.number), "cure": dict(hazard.cure)}


def hazard_lines(hazards: Sequence[Hazard], advise: Callable[[str], str]) -> list[str]:
    """The worst hazards of each kind and fix. `advise` turns options into the start of a sentence."""
    lines, named = [], {hazard.place for hazard in hazards if hazard.kind == "big-M"}
    hazards = [hazard for hazard in hazards if hazard.kind != "large" or hazard.place not in named]
    for kind, heading in _HEADINGS.items():
        groups: dict[object, list[Hazard]] = {}
        for hazard in sorted((h for h in hazards if h.kind == kind), key=_mildness):
            groups.setdefault((hazard.cure, hazard.tried), []).append(hazard)
        lines += [f"{heading}:"] * bool(groups)
        for group in groups.values():
            shown = SHOWN_HAZARDS if group[0].grave else 1
            lines += [f"  {_described(hazard)}" for hazard in group[:shown]]
            lines += [f"  and {len(group) - shown:,} more"] * (len(group) > shown)
            lines += [f"  {advice}" for advice in _advice(group[0], advise)]
    return lines


def _advice(hazard: Hazard, advise: Callable[[str], str]) -> list[str]:
    options = (" " if on_command_line() else ", ").join(option(*pair) for pair in hazard.cure)
    only = "keep" in dict(hazard.cure)
    if hazard.cure and hazard.tried:
        why = " That keeps only the optimal solutions; no step that keeps all of them does enough." * only
        return [f"{advise(options)} to fix this.{why}"]
    exact = f"{command('solve')} is exact on the model as it is."
    if hazard.cure:
        what = (
            "lowers an M wherever the cost limits what it switches on"
            if only
            else "scales what can be scaled"
        )
        return [f"{advise(options)}, which {what}; it was not tried here. {exact}"]
    return [f"Shrinking found no fix. {exact}"] if hazard.grave or hazard.kind in ("rounded", "fine") else []


def _described(hazard: Hazard) -> str:
    number, solvers = _short(hazard.number), ", ".join(hazard.solvers)
    if hazard.kind == "big-M":
        leak = _short(hazard.ratio * _INTEGRALITY[hazard.solvers[0]])
        others = f" (also {', '.join(hazard.solvers[1:])})" * (len(hazard.solvers) > 1)
        moves = f"lets {hazard.gated} move by {leak} in {hazard.solvers[0]}{others}"
        return f"{hazard.row}: {number} {hazard.variable} {moves}"
    if hazard.kind == "fine":
        step = _short(abs(Fraction(hazard.number, hazard.ratio)))
        return f"objective: steps of {step} beside {number} {hazard.variable} ({solvers})"
    what = {
        "entry": f"{hazard.row}: {number} {hazard.variable}",
        "side": f"{hazard.row}: the side {number}",
        "cost": f"objective: {number} {hazard.variable}",
        "bound": f"{hazard.variable}: the bound {number}",
    }
    return f"{what[hazard.part]} ({solvers})"


def _mildness(hazard: Hazard) -> float:
    return -abs(size(hazard.ratio or hazard.number))


def _short(number: Number) -> str:
    return ("-" if number < 0 else "") + _power(size(number))


def _power(exponent: float) -> str:
    """10^exponent to three digits, however large the exponent is."""
    whole = math.floor(exponent)
    whole += round(10 ** (exponent - whole + 2)) == 1000
    value = Fraction(round(10 ** (exponent - whole + 2)), 100) * Fraction(10) ** whole
    return (
        format_number(value)
        if -3 <= whole < 5
        else f"{rounded_decimal(value / Fraction(10) ** whole, 3)}e{whole}"
    )


def _range_text(each: Range) -> str:
    return "none" if each.empty else " to ".join(dict.fromkeys(map(_power, each)))
