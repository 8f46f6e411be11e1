"""A `cvxpy.Problem` that CVXPY can write as a linear one, as it can with `abs`, `max` and `norm1`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import cvxpy as cp
from cvxpy.problems.problem_form import ProblemForm
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from featherweight.adapters.libraries.converted import Converted, not_an_expression, not_linear
from featherweight.adapters.libraries.cvxpy_matrices import from_matrices
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.models import Objective
from featherweight.solving.lexicographic import Goal


class Compiler(ConicSolver):
    """As much of a solver as CVXPY needs to compile a problem to matrices."""

    MIP_CAPABLE = True
    # Given the chance, CVXPY bounds its helper variables by interval arithmetic in floats, which rounds.
    BOUNDED_VARIABLES = False
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

    def name(self) -> str:
        return "FEATHERWEIGHT"

    def import_solver(self) -> None:
        """There is nothing more to load."""

    def cite(self, data: Any) -> str:
        return ""

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Any:
        raise NotImplementedError


def walk(problem: Any, floats: Floats, priorities: Sequence[Any]) -> Converted:
    """Entry (1, 2) of the variable X is `X[1,2]`, and a row is `constraints[3][0]` unless it has a label."""
    aims = [_aim(item, k, problem) for k, item in enumerate(priorities)]
    # A row "level >= priority" has CVXPY compile each priority over the same columns as the rest.
    levels = [cp.Variable() for _ in aims]
    links = [t >= aim.expr if _minimises(aim) else t <= aim.expr for t, aim in zip(levels, aims)]
    every_variable = sum(0 * x.sum() for x in problem.objective.variables())
    objective = type(problem.objective)(every_variable) if aims else problem.objective
    whole = cp.Problem(objective, problem.constraints + links)
    refuse_nonlinear(problem, aims)
    if not whole.variables():
        raise InputError("the problem has no variable", "instance")
    data, chain, inverse = whole.get_problem_data(Compiler(), ignore_dpp=True)
    converted = from_matrices(data, inverse[-1]["offset"], whole, chain, floats)
    return _with_goals(converted, [t.name() for t in levels], aims) if aims else converted


def refuse_nonlinear(problem: Any, aims: Sequence[Any] = ()) -> None:
    """Raise an error that shows the first part of `problem` which has no linear form."""
    parts = [(f"priorities[{k}]", cp.Problem(aim)) for k, aim in enumerate(aims)]
    whole = cp.Problem(cp.Minimize(0), problem.constraints) if aims else problem
    if not _is_linear(whole):
        parts += [("objective", cp.Problem(whole.objective))]
        parts += [
            (f"constraints[{i}]", cp.Problem(cp.Minimize(0), [row]))
            for i, row in enumerate(whole.constraints)
        ]
    for place, part in parts:
        if not _is_linear(part):
            raise not_linear(
                f"{str(part.constraints[0] if part.constraints else part.objective)[:80]}", place
            )


def _is_linear(problem: Any) -> bool:
    real = not any(x.is_complex() for x in problem.variables())
    return bool(real and problem.is_dcp() and Compiler().can_solve(ProblemForm(problem)))


def _minimises(objective: Any) -> bool:
    return isinstance(objective, cp.Minimize)


def _aim(item: Any, index: int, problem: Any) -> Any:
    """`Minimize` and `Maximize` keep their own sense."""
    if isinstance(item, cp.Minimize | cp.Maximize):
        return item
    if not (isinstance(item, cp.Expression) and item.is_scalar()):
        raise not_an_expression(item, "CVXPY with one entry", index)
    return type(problem.objective)(item)


def _with_goals(converted: Converted, levels: list[str], aims: list[Any]) -> Converted:
    """Turn each row "priority - level <= side" into a goal. Its level is left fixed, in no row."""
    model = converted.model
    columns = {x.name: j for j, x in enumerate(model.variables)}
    variables, rows, goals = list(model.variables), list(model.constraints), []
    for name, aim in zip(levels, aims):
        level, sign = (columns[name],), 1 if _minimises(aim) else -1
        link = rows.pop(next(i for i, row in enumerate(rows) if level in row.terms))
        terms = {term: sign * a for term, a in zip(link.terms, link.coefficients) if term != level}
        objective = Objective(tuple(terms), tuple(terms.values()), -sign * (link.upper or 0))
        goals.append(Goal(objective, "min" if sign > 0 else "max"))
        variables[level[0]] = replace(variables[level[0]], lower=0, upper=0)
    model = replace(model, variables=tuple(variables), constraints=tuple(rows))
    return replace(converted, model=model, goals=goals, helpers=converted.helpers.union(levels))
