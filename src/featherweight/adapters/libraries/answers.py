"""The answer that an audit judges, for a model of another library."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from featherweight.adapters.libraries.converted import Converted
from featherweight.core.errors import InputError, UndecidedError
from featherweight.core.inputs import Floats, exact
from featherweight.core.numbers import Number
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.models.solutions import Printed, with_fixed
from featherweight.solving.driver import solve
from featherweight.solving.lexicographic import Goal, solve_in_order


def answer_of(
    converted: Converted, given: Any, floats: Floats, time_limit: float | None
) -> dict[str, Number]:
    """Exact values by name, from those `given`, from a `CpSolver`, or else from the model itself."""
    model = converted.model
    names = [x.name for x in model.variables]
    if given is None:
        given = _held(converted)
    elif hasattr(given, "response_proto"):
        own = [name for name in names if name not in converted.helpers]
        if len(values := list(given.response_proto.solution)) != len(own):
            raise InputError("this solver holds no solution of the model", "solution")
        given = dict(zip(own, values))
    elif not isinstance(given, Mapping):
        raise InputError("expected variables, or their names, with their values", "solution")
    by_identity = dict(zip(map(converted.identity, converted.variables), names))
    kinds = tuple(set(map(type, converted.variables)))
    named: dict[Any, Any] = {
        by_identity.get(converted.identity(key), key) if isinstance(key, kinds) else key: value
        for key, value in given.items()
    }
    numbers = {name: exact(value, floats, f"solution[{name!r}]") for name, value in named.items()}
    whole: Printed = with_fixed(model, Printed.like(given if isinstance(given, Printed) else named, numbers))
    return Printed.like(whole, _with_helpers(converted, whole, time_limit)) if converted.helpers else whole


def _held(converted: Converted) -> dict[str, object]:
    """A solver leaves no value in a variable whose coefficients are all 0. Any within its bounds will do."""
    model, held = converted.model, dict(converted.held())
    if all(value is None for value in held.values()):
        advice = "solve it first, or pass a solution; for a CpModel, pass the CpSolver"
        raise InputError(f"the model holds no values: {advice}", "solution")
    parts: list[Objective | Constraint] = [model.objective, *model.constraints]
    used = {term[0] for part in parts for term, a in zip(part.terms, part.coefficients) if a}
    for j, x in enumerate(model.variables):
        if held.get(x.name) is None and x.name not in converted.helpers:
            if j in used:
                raise InputError(f"the model holds no value for {x.name!r}", "solution")
            held[x.name] = _any_value(x)
    return held


def _any_value(x: Variable) -> Number:
    if x.lower is not None:
        return -(-x.lower // 1) if x.integer else x.lower
    return 0 if x.upper is None else x.upper // 1


def _with_helpers(
    converted: Converted, given: dict[str, Number], time_limit: float | None
) -> dict[str, Number]:
    """The helpers take the values that break the helper rows least, then the user's rows, then cost least."""
    model, helpers = converted.model, converted.helpers
    variables = [
        replace(x, name=f"x{j}") if x.name in helpers else Variable(f"x{j}", value, value, integer=False)
        for j, (x, value) in enumerate(zip(model.variables, model.values(given)))
    ]
    rows, slacks = [], (list[tuple[int]](), list[tuple[int]]())
    for row in model.constraints:
        if any(model.variables[j].name in helpers for (j,) in row.terms):
            pair = [(len(variables) + k,) for k in (0, 1)]
            variables += [Variable(f"x{j}", 0, None, integer=False) for (j,) in pair]
            rows.append(replace(row, terms=(*row.terms, *pair), coefficients=(*row.coefficients, 1, -1)))
            slacks[row.name not in helpers].extend(pair)
    goals = [Goal(Objective(tuple(part), (1,) * len(part)), "min") for part in slacks if part]
    found = solve_in_order(
        LinearModel(tuple(variables), tuple(rows)),
        [*goals, Goal(model.objective, model.sense)],
        lambda stage, *_: solve(stage, time_limit=time_limit),
    )
    if found.status not in ("optimal", "unbounded"):
        raise UndecidedError(f"the model's helper variables found no values: {found.note or found.status}")
    return {x.name: found.solution[f"x{j}"] for j, x in enumerate(model.variables)}
