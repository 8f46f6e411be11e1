"""Sentences that several reports share: verdicts, and a solution in the terms of its problem."""

from collections.abc import Iterable, Sequence
from typing import Any

from featherweight import problems
from featherweight.core.digits import format_number, readable
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.core.rationals import Point, Rationals
from featherweight.models import ClauseSet, LinearModel


def headline(status: str, value: Number | None) -> str:
    """`optimal, value 451`. The value of some solution of an unbounded model says nothing."""
    return status if value is None or status == "unbounded" else f"{status}, value {readable(value)}"


def bound_sentence(sense: str, bound: Number) -> str:
    """What a bound rules out."""
    return f"No solution is {'below' if sense == 'min' else 'above'} {readable(bound)}."


def tolerance_sentences(tolerance: Number | None, rounding: bool = False) -> list[str]:
    """The warning that a verdict is not about the model as written."""
    if not tolerance:
        return []
    if rounding:
        how = f"the rounding errors of its doubles, {readable(tolerance)} at most"
        return [f"The model as written is infeasible. This holds with its rows and bounds widened by {how}."]
    return [f"This holds for the model with every row and bound widened by {readable(tolerance)}."]


def describe_solution(instance: Instance, solution: Any, labels: Sequence[str] = ()) -> list[str]:
    """Lines such as `open facilities (2): 0, 3`. Items and jobs go by their `labels`, or else from 0."""

    def named(members: Iterable[int]) -> Iterable[object]:
        return map(labels.__getitem__, members) if labels else members

    match instance:
        case ClauseSet():
            return [_group("true variables", sorted(instance.true_variables(solution)))]
        case LinearModel():
            if not isinstance(solution, Point):
                solution = Point(instance.columns.names, Rationals.of(instance.values(solution)))
            return [_group("nonzero variables", (f"{name} = {text}" for name, text in solution.readable()))]
        case problems.Knapsack():
            load = format_number(sum(instance.weights[item] for item in solution))
            return [_group("items", named(solution)), f"weight: {load} of {format_number(instance.capacity)}"]
        case problems.MinPower():
            ends = (map(_name, instance.edges[edge][:2]) for edge in solution)
            return [_group("links", map(" - ".join, ends))]
        case problems.PowerVertexCover():
            powers = instance.powers(solution).items()
            return [_group("powers", (f"{_name(vertex)} = {format_number(x)}" for vertex, x in powers))]
        case problems.RuralPostman():
            routes = (map(_name, instance.route(walk)) for walk in solution if walk)
            return [f"walk {i}: {' - '.join(route)}" for i, route in enumerate(routes)] or ["walks: none"]
        case problems.Scheduling() if solution and isinstance(solution[0], list | tuple):
            return [_group(f"jobs on machine {i}, in order", named(jobs)) for i, jobs in enumerate(solution)]
        case problems.Scheduling():
            return [_group("jobs in order", named(solution))]
        case problems.FacilityLocation():
            return [_group("open facilities", solution)]
        case problems.Committee():
            return [_group("committee", named(solution))]
    return [_group("vertices", solution)]


def _group(label: str, members: Iterable[object]) -> str:
    names = list(map(_name, members))
    return f"{label} ({len(names):,}): {', '.join(names)}" if names else f"{label}: none"


def _name(member: object) -> str:
    return format_number(member) if isinstance(member, int) else str(member)
