"""The arguments of SciPy's `milp` and `linprog` as a model. Unlike in SciPy, no number becomes a float."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint
from scipy.sparse import issparse

from featherweight.adapters.libraries.converted import not_linear
from featherweight.adapters.libraries.matrices import rows_of, scalars
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact_list
from featherweight.models import LinearModel, ModelBuilder

_SEMI = {2: "a semi-continuous variable", 3: "a semi-integer variable"}


def milp_model(c: Any, integrality: Any, bounds: Any, constraints: Any, floats: Floats) -> LinearModel:
    """Variable j is `x[j]`. Row i is `A[i]`, or among several constraints `constraints[k][i]`."""
    costs = _costs(np.atleast_1d(_array(c, "c")), floats)
    try:
        lower, upper = (bounds.lb, bounds.ub) if isinstance(bounds, Bounds) else _padded(bounds, (0, None))
    except TypeError:
        raise InputError("expected a Bounds, or its arguments in a tuple", "bounds") from None
    builder = _variables(costs, integrality, lower, upper, floats)
    parts = _constraints(constraints)
    for k, (matrix, least, most) in enumerate(parts):
        name = f"constraints[{k}]" if parts[1:] else "A"
        matrix = _matrix(
            matrix if issparse(matrix) else np.atleast_2d(_array(matrix, name)), len(costs), name
        )
        sides = (_each(side, matrix.shape[0], f"the limits of {name}") for side in (least, most))
        _add_rows(builder, name, matrix, *sides)
    return builder.build()


def linprog_model(
    c: Any, upper: tuple[Any, Any], equal: tuple[Any, Any], bounds: Any, integrality: Any, floats: Floats
) -> LinearModel:
    """Variable j is `x[j]`, and the rows are `A_ub[i]` and then `A_eq[i]`."""
    costs = _costs(np.atleast_1d(_array(c, "c").squeeze()), floats)
    pairs = np.atleast_2d(_array((0, None) if bounds is None else bounds, "bounds"))
    if not pairs.size:
        pairs = np.array([[0, None]])
    if pairs.shape == (2, 1):
        pairs = pairs.T
    if pairs.shape not in ((1, 2), (len(costs), 2)):
        raise InputError(f"expected one pair (lower, upper), or {len(costs):,} of them", "bounds")
    pairs = np.where(pairs != pairs, np.array(None), pairs)  # None is nan in an array of floats.
    builder = _variables(costs, integrality, pairs[:, 0], pairs[:, 1], floats)
    for kind, (matrix, given) in (("ub", upper), ("eq", equal)):
        matrix = _matrix(np.zeros((0, len(costs))) if matrix is None else matrix, len(costs), f"A_{kind}")
        vector = np.atleast_1d(_array([] if given is None else given, f"b_{kind}").squeeze())
        if vector.shape != matrix.shape[:1]:
            raise InputError(
                f"expected {matrix.shape[0]:,} numbers, one for each row of A_{kind}", f"b_{kind}"
            )
        sides = exact_list(scalars(vector), floats, f"b_{kind}")
        _add_rows(builder, f"A_{kind}", matrix, sides if kind == "eq" else [None] * len(sides), sides)
    return builder.build()


def _array(given: Any, place: str) -> Any:
    if issparse(given):
        raise InputError("must be dense", place)
    try:
        array = np.asarray(given, dtype=None if hasattr(given, "__array__") else object)
    except ValueError:
        raise InputError("its rows differ in length", place) from None
    return array.astype(int) if array.dtype == bool else array


def _costs(vector: Any, floats: Floats) -> list[Any]:
    if vector.ndim != 1 or not vector.size:
        raise InputError("expected a vector of at least one number", "c")
    return exact_list(scalars(vector), floats, "c")


def _each(given: Any, count: int, place: str) -> list[Any]:
    array = _array(given, place)
    try:
        return scalars(np.broadcast_to(array, (count,)))
    except ValueError:
        raise InputError(f"expected one value or {count:,}, found the shape {array.shape}", place) from None


def _matrix(given: Any, columns: int, place: str) -> Any:
    matrix = given if issparse(given) else _array(given, place)
    if matrix.ndim != 2 or matrix.shape[1] != columns:
        cause = (
            f"expected a matrix with a column for each of {columns:,} costs, found the shape {matrix.shape}"
        )
        raise InputError(cause, place)
    return matrix


def _padded(given: Any, absent: tuple[Any, ...]) -> tuple[Any, ...]:
    """The arguments of a `Bounds` or a `LinearConstraint`. A limit that is left out is infinite."""
    if given is None:
        return absent
    if isinstance(given, str) or len(items := tuple(given)) > len(absent) + 1:
        raise TypeError
    return (*items, *[None] * len(absent))[: len(absent)]


def _constraints(given: Any) -> list[tuple[Any, ...]]:
    try:
        items = [] if given is None else [given] if isinstance(given, LinearConstraint) else list(given)
        if len(items) == 3 and _is_one_constraint(*items):
            items = [items]
        return [
            (item.A, item.lb, item.ub) if isinstance(item, LinearConstraint) else _padded(item, (None,) * 3)
            for item in items
        ]
    except TypeError:
        raise InputError(
            "expected a LinearConstraint or (A, lb, ub), or a list of those", "constraints"
        ) from None


def _is_one_constraint(matrix: Any, *limits: Any) -> bool:
    """Whether three items are a matrix and its limits, and not three constraints."""
    if any(isinstance(item, LinearConstraint) for item in (matrix, *limits)):
        return False
    lists = [item for item in limits if isinstance(item, list | tuple)]
    if any(issparse(x) or np.ndim(x) for item in lists for x in item):
        return False
    one_row = isinstance(matrix, list | tuple) and not any(map(np.ndim, matrix[:1]))
    return not (one_row and any(len(item) > 1 for item in lists))


def _variables(costs: list[Any], integrality: Any, lower: Any, upper: Any, floats: Floats) -> ModelBuilder:
    builder, count = ModelBuilder(floats=floats), len(costs)
    kinds = _each(0 if integrality is None else integrality, count, "integrality")
    limits = zip(kinds, _each(lower, count, "bounds"), _each(upper, count, "bounds"))
    for j, (kind, least, most) in enumerate(limits):
        if kind in _SEMI:
            raise not_linear(_SEMI[kind], f"integrality[{j}]")
        if kind not in (0, 1):
            raise InputError(f"expected 0 or 1, found {kind!r}", f"integrality[{j}]")
        builder.add_variable(j, *_limits(least, most), integer=kind == 1, name=f"x[{j}]")
    builder.minimise((j, cost) for j, cost in enumerate(costs) if cost)
    return builder


def _add_rows(
    builder: ModelBuilder, name: str, matrix: Any, lower: Iterable[Any], upper: Iterable[Any]
) -> None:
    for i, (entries, least, most) in enumerate(zip(rows_of(matrix), lower, upper)):
        builder.add_range(entries, *_limits(least, most), name=f"{name}[{i}]")


def _limits(lower: Any, upper: Any) -> tuple[Any, Any]:
    """To SciPy a lower limit of infinity is no error, but a range without a value."""
    return (1, 0) if lower == np.inf or upper == -np.inf else (lower, upper)
