"""A `pulp.LpProblem`."""

from collections.abc import Sequence
from typing import Any

import pulp

from featherweight.adapters.libraries.converted import Converted, Names, not_an_expression, not_linear
from featherweight.core.inputs import Floats
from featherweight.models import ModelBuilder
from featherweight.models.builder import Paired
from featherweight.solving.lexicographic import Goal


def walk(problem: Any, floats: Floats, priorities: Sequence[Any]) -> Converted:
    """Variables are labelled by identity: their names may repeat, and `==` on them makes a constraint."""
    for kind in ("sos1", "sos2"):
        for name in getattr(problem, kind):
            raise not_linear("a special ordered set", f"{kind}[{name!r}]")
    for k, item in enumerate(priorities):
        if not isinstance(item, pulp.LpAffineExpression | pulp.LpVariable):
            raise not_an_expression(item, "PuLP", k)
    objective, *goals = map(pulp.LpAffineExpression, [problem.objective, *priorities])
    # While it solves, PuLP adds a variable of its own to a constant objective.
    objective.pop(problem.dummyVar, None)
    found = {id(x): x for part in (problem.variables(), *goals) for x in part if x is not problem.dummyVar}

    builder, names = ModelBuilder(floats=floats), Names()
    for label, x in found.items():
        name = names.distinct(x.name or "x")
        builder.add_variable(label, x.lowBound, x.upBound, integer=x.cat != pulp.LpContinuous, name=name)
    # From PuLP 3.3 on, the public name warns that it will change.
    rows = problem._constraints if hasattr(problem, "_constraints") else problem.constraints
    for name, row in rows.items():
        builder.add_range(_terms(row), row.getLb(), row.getUb(), name=str(name))
    optimise = builder.maximise if problem.sense == pulp.LpMaximize else builder.minimise
    optimise(_terms(objective), objective.constant)
    model = builder.build()
    return Converted(
        model,
        lambda: {builder.names[label]: x.varValue for label, x in found.items()},
        [Goal(builder.expression(_terms(goal), goal.constant), model.sense) for goal in goals],
        list(found.values()),
        list(rows.values()),
    )


def _terms(expression: Any) -> Paired:
    return Paired(tuple(map(id, expression.keys())), tuple(expression.values()))
