"""A `pulp.LpProblem`."""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import Any

import pulp

from featherweight.adapters.libraries.converted import Converted, Names, not_an_expression, not_linear
from featherweight.core.inputs import Floats
from featherweight.models import ModelBuilder
from featherweight.models.builder import Paired
from featherweight.solving.lexicographic import Goal

REWRITTEN = hasattr(pulp, "LpSolveStatus")
"""PuLP 4 keeps its model in Rust, and hands out a new object for a variable each time."""

_label: Callable[[Any], int] = attrgetter("id") if REWRITTEN else id
"""Names may repeat, and `==` on variables makes a constraint."""


def walk(problem: Any, floats: Floats, priorities: Sequence[Any]) -> Converted:
    """The variables are those that occur in the objective, a row or a priority."""
    if REWRITTEN and problem.has_sos():
        raise not_linear("a special ordered set", "problem")
    for kind in () if REWRITTEN else ("sos1", "sos2"):
        for name in getattr(problem, kind):
            raise not_linear("a special ordered set", f"{kind}[{name!r}]")
    for k, item in enumerate(priorities):
        if not isinstance(item, pulp.LpAffineExpression | pulp.LpVariable):
            raise not_an_expression(item, "PuLP", k)
    objective, *goals = (
        pulp.lpSum([0 if item is None else item]) for item in [problem.objective, *priorities]
    )
    used = problem.exported_variables() if REWRITTEN else problem.variables()
    found = {_label(x): x for part in (used, *(goal.keys() for goal in goals)) for x in part}
    # While it solves, PuLP adds a variable of its own to a constant objective.
    dummy = None if problem.dummyVar is None else _label(problem.dummyVar)
    found.pop(dummy, None)  # type: ignore[arg-type]

    builder, names = ModelBuilder(floats=floats), Names()
    for label, x in found.items():
        name = names.distinct(x.name or "x")
        builder.add_variable(label, x.lowBound, x.upBound, integer=x.cat != pulp.LpContinuous, name=name)
    names, rows = Names(), _rows(problem)
    for name, row in rows:
        builder.add_range(_terms(row), row.getLb(), row.getUb(), name=names.distinct(str(name)))
    optimise = builder.maximise if problem.sense == pulp.LpMaximize else builder.minimise
    optimise([pair for pair in zip(*_terms(objective)) if pair[0] != dummy], objective.constant)
    model = builder.build()
    return Converted(
        model,
        lambda: {builder.names[label]: x.varValue for label, x in found.items()},
        [Goal(builder.expression(_terms(goal), goal.constant), model.sense) for goal in goals],
        list(found.values()),
        [row for _, row in rows],
        identity=_label,
    )


def _rows(problem: Any) -> list[tuple[Any, Any]]:
    if REWRITTEN:
        return [(row.name, row) for row in problem.constraints()]
    # In PuLP 3.3, the public name warns that it will change.
    return list((problem._constraints if hasattr(problem, "_constraints") else problem.constraints).items())


def _terms(expression: Any) -> Paired:
    return Paired(tuple(map(_label, expression.keys())), tuple(expression.values()))
