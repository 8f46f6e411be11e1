"""A `cvxpy.Problem` that CVXPY can write as a linear one, as it can with `abs`, `max` and `norm1`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.problems.problem_form import ProblemForm
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from featherweight.adapters.libraries import matrices
from featherweight.adapters.libraries.converted import Converted, Names, not_an_expression, not_linear
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact
from featherweight.models import Objective
from featherweight.solving.lexicographic import Goal

Index = tuple[int, ...]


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


def from_matrices(data: Any, offset: Any, problem: Any, chain: Any, floats: Floats) -> Converted:
    """`data` says: minimise c . x + offset, where A x = b in the first rows and A x <= b in the others.

    `rows` of the result holds the positions in A of the rows that did not become bounds.
    """
    program, names, helpers = data["param_prob"], Names(), list[str]()
    count, ids = len(data["c"]), chain.compose_var_id_map()
    owners = {new: x for x in problem.variables() for new in ids.get(x.id, [x.id])}
    column_names, entries = [""] * count, dict[str, tuple[Any, Index]]()
    for x in sorted(program.variables, key=lambda x: x.id not in owners):
        owner = owners.get(x.id)
        stem = "helper" if owner is None else owner.name()
        for j, index in enumerate(_indices(x if owner is None else owner), program.var_id_to_col[x.id]):
            name = column_names[j] = names.distinct(_indexed(stem, index))
            if owner is None:
                helpers.append(name)
            else:
                entries[name] = owner, index

    lower, upper, integer = np.full(count, -np.inf), np.full(count, np.inf), np.zeros(count, dtype=bool)
    binary = [int(j) for j, *_ in program.x.boolean_idx]
    integer[binary + [int(j) for j, *_ in program.x.integer_idx]] = True
    lower[binary], upper[binary] = 0, 1
    matrix, sides, equations = data["A"].tocsr(), np.asarray(data["b"], float), data["dims"].zero
    kept, row_names, single = [], [], np.diff(matrix.indptr) == 1
    for i, label in enumerate(_row_labels(program, problem, chain)):
        if label is None and i >= equations and single[i] and abs(a := matrix.data[matrix.indptr[i]]) == 1:
            j = matrix.indices[matrix.indptr[i]]  # An attribute of a variable, such as `nonneg`.
            lower[j], upper[j] = (
                (lower[j], min(upper[j], sides[i])) if a == 1 else (max(lower[j], -sides[i]), upper[j])
            )
        else:
            kept.append(i)
            row_names.append(names.distinct(label or "helper row"))
            helpers += [] if label else row_names[-1:]

    sign = -1 if isinstance(problem.objective, cp.Maximize) else 1
    coefficients = matrices.exact_matrix(
        matrices.Compressed.of(matrix[kept]), floats, row_names, column_names
    )
    floors = np.where(np.array(kept) < equations, sides[kept], -np.inf)
    model = matrices.model_of(
        matrices.columns_of(column_names, lower, upper, integer, floats),
        matrices.rows_of(row_names, floors, sides[kept], coefficients, floats),
        matrices.exact_vector(
            sign * data["c"], floats, lambda j: f"objective, coefficient of {column_names[j]!r}"
        ),
        exact(sign * float(offset), floats, "objective, constant"),
        "min" if sign > 0 else "max",
    )

    def held() -> dict[str, object]:
        values = {x.id: _dense(x) for x in problem.variables()}
        return {name: values[x.id][index] for name, (x, index) in entries.items() if values[x.id] is not None}

    return Converted(model, held, rows=kept, helpers=frozenset(helpers))


def _dense(x: Any) -> Any:
    value = x.value_sparse if x.attributes["sparsity"] else x.value
    return None if value is None else value.toarray() if hasattr(value, "toarray") else np.asarray(value)


def _indices(x: Any) -> list[Index]:
    """The entries of a variable that have columns, in the order of those."""
    if x.attributes["diag"]:
        return [(i, i) for i in range(x.shape[0])]
    if x.attributes["sparsity"]:
        return list(zip(*(axis.tolist() for axis in x.sparse_idx)))
    if x.attributes["symmetric"]:
        triangle = zip(*(axis.tolist() for axis in np.triu_indices(x.shape[-1])))
        return [(*batch, *entry) for entry in triangle for batch in _by_columns(x.shape[:-2])]
    return _by_columns(x.shape)


def _by_columns(shape: Index) -> list[Index]:
    return [index[::-1] for index in np.ndindex(shape[::-1])]


def _indexed(stem: str, index: Index) -> str:
    return f"{stem}[{','.join(map(str, index))}]" if index else stem


def _row_labels(program: Any, problem: Any, chain: Any) -> Iterator[str | None]:
    """For each row of A, the user's constraint that it comes from."""
    ids = chain.compose_constr_id_map()
    stems = {
        ids.get(row.id, row.id): (row.label or f"constraints[{i}]", row.shape)
        for i, row in enumerate(problem.constraints)
    }
    for row in program.constr_map[cp.Zero] + program.constr_map[cp.NonNeg]:
        if row.id not in stems:
            yield from [None] * row.size
        else:
            stem, shape = stems[row.id]
            indices = _by_columns(shape if np.prod(shape) == row.size else (row.size,))
            yield from (_indexed(stem, index) for index in indices)
