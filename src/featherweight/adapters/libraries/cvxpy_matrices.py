"""The matrices to which CVXPY compiles a problem, under the names of that problem's parts."""

from collections.abc import Iterator
from typing import Any

import cvxpy as cp
import numpy as np

from featherweight.adapters.libraries import matrices
from featherweight.adapters.libraries.converted import Converted, Names
from featherweight.core.inputs import Floats, exact

Index = tuple[int, ...]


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
