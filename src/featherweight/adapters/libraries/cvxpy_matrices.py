"""The matrices to which CVXPY compiles a problem, under the names of that problem's parts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import cvxpy as cp
import numpy as np

from featherweight.adapters.libraries.converted import Converted, Names
from featherweight.adapters.libraries.matrices import rows_of
from featherweight.core.inputs import Floats
from featherweight.models import ModelBuilder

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
    rows = []
    labels = _row_labels(program, problem, chain)
    for i, (label, terms, side) in enumerate(zip(labels, rows_of(data["A"]), data["b"].tolist())):
        equation = i < data["dims"].zero
        if label is None and not equation and terms.coefficients in ((1,), (-1,)):
            (j,), (a,) = terms  # An attribute of a variable, such as `nonneg`.
            lower[j], upper[j] = (
                (lower[j], min(upper[j], side)) if a == 1 else (max(lower[j], -side), upper[j])
            )
        else:
            rows.append((i, names.distinct(label or "helper row"), terms, side if equation else None, side))
            helpers += [] if label else [rows[-1][1]]

    builder = ModelBuilder(floats=floats)
    for j, (name, least, most) in enumerate(zip(column_names, lower.tolist(), upper.tolist())):
        builder.add_variable(j, least, most, integer=bool(integer[j]), name=name)
    for _, name, terms, least, most in rows:
        builder.add_range(terms, least, most, name=name)
    sign = -1 if isinstance(problem.objective, cp.Maximize) else 1
    costs = ((j, cost) for j, cost in enumerate((sign * data["c"]).tolist()) if cost)
    (builder.minimise if sign > 0 else builder.maximise)(costs, sign * float(offset))

    def held() -> dict[str, object]:
        values = {x.id: _dense(x) for x in problem.variables()}
        return {name: values[x.id][index] for name, (x, index) in entries.items() if values[x.id] is not None}

    converted = Converted(builder.build(), held, helpers=frozenset(helpers))
    return replace(converted, rows=[row[0] for row in rows])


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
