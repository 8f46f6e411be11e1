"""The arguments of SciPy's `milp` and `linprog` as a model. Unlike in SciPy, no number becomes a float."""

from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint
from scipy.sparse import issparse

from featherweight.adapters.libraries import matrices
from featherweight.adapters.libraries.converted import not_linear
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, require_floats
from featherweight.core.numbers import Number
from featherweight.models import LinearModel
from featherweight.models.storage import Columns, Rows

_SEMI = {2: "a semi-continuous variable", 3: "a semi-integer variable"}
_INFINITE = 1e20
"""To SciPy, a limit of this size is none. Here that holds only for a float."""
_REFUSED = 10**15
"""SciPy refuses a row with such a coefficient, so that row's sides are meant as they stand."""


def milp_model(c: Any, integrality: Any, bounds: Any, constraints: Any, floats: Floats) -> LinearModel:
    """Variable j is `x[j]`. Row i is `A[i]`, or among several constraints `constraints[k][i]`."""
    costs = _costs(np.atleast_1d(_array(c, "c")), floats)
    try:
        lower, upper = (bounds.lb, bounds.ub) if isinstance(bounds, Bounds) else _padded(bounds, (0, None))
    except TypeError:
        raise InputError("expected a Bounds, or its arguments in a tuple", "bounds") from None
    columns = _variables(len(costs), integrality, lower, upper, floats)
    parts, rows = _constraints(constraints), []
    for k, (matrix, least, most) in enumerate(parts):
        name = f"constraints[{k}]" if parts[1:] else "A"
        matrix = _matrix(
            matrix if issparse(matrix) else np.atleast_2d(_array(matrix, name)), len(costs), name
        )
        least, most = (_each(side, matrix.shape[0], f"the limits of {name}") for side in (least, most))
        rows.append(_rows(name, matrix, least, most, columns, floats))
    return matrices.model_of(columns, Rows.stacked(rows), costs, 0, "min")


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
    if (absent := pairs != pairs).any():  # None is nan in an array of floats.
        pairs = np.where(absent, np.array([-np.inf, np.inf], pairs.dtype), pairs)
    columns, rows = _variables(len(costs), integrality, pairs[:, 0], pairs[:, 1], floats), []
    for kind, (matrix, given) in (("ub", upper), ("eq", equal)):
        matrix = _matrix(np.zeros((0, len(costs))) if matrix is None else matrix, len(costs), f"A_{kind}")
        vector = np.atleast_1d(_array([] if given is None else given, f"b_{kind}").squeeze())
        if vector.shape != matrix.shape[:1]:
            raise InputError(
                f"expected {matrix.shape[0]:,} numbers, one for each row of A_{kind}", f"b_{kind}"
            )
        matrices.exact_vector(vector, floats, f"b_{kind}[{{}}]".format)  # SciPy takes no infinity here.
        least = vector if kind == "eq" else np.full(len(vector), -np.inf)
        rows.append(_rows(f"A_{kind}", matrix, least, vector, columns, floats))
    return matrices.model_of(columns, Rows.stacked(rows), costs, 0, "min")


def _array(given: Any, place: str) -> Any:
    if issparse(given):
        raise InputError("must be dense", place)
    try:
        array = np.asarray(given, dtype=None if hasattr(given, "__array__") else object)
    except ValueError:
        raise InputError("its rows differ in length", place) from None
    return array.astype(int) if array.dtype == bool else array


def _costs(vector: Any, floats: Floats) -> list[Number]:
    if vector.ndim != 1 or not vector.size:
        raise InputError("expected a vector of at least one number", "c")
    return matrices.exact_vector(vector, require_floats(floats), "c[{}]".format)


def _each(given: Any, count: int, place: str) -> Any:
    array = _array(given, place)
    try:
        return np.broadcast_to(array, (count,))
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


def _variables(count: int, integrality: Any, lower: Any, upper: Any, floats: Floats) -> Columns:
    kinds = _each(0 if integrality is None else integrality, count, "integrality")
    for j in np.flatnonzero((kinds != 0) & (kinds != 1)):
        kind = kinds[j : j + 1].tolist()[0]
        if kind in _SEMI:
            raise not_linear(_SEMI[kind], f"integrality[{j}]")
        raise InputError(f"expected 0 or 1, found {kind!r}", f"integrality[{j}]")
    names, integer = [f"x[{j}]" for j in range(count)], np.asarray(kinds == 1, bool)
    lower, upper = (_each(side, count, "bounds") for side in (lower, upper))
    # One pair for all is converted once.
    shared = 1 if lower.strides == upper.strides == (0,) else count
    first = matrices.columns_of(names, *_limits(lower[:shared], upper[:shared], True), integer, floats)
    return Columns(names, first.lower * (count // shared), first.upper * (count // shared), first.integer)


def _rows(name: str, given: Any, lower: Any, upper: Any, columns: Columns, floats: Floats) -> Rows:
    names = [f"{name}[{i}]" for i in range(given.shape[0])]
    matrix = matrices.exact_matrix(matrices.Compressed.of(given), floats, names, columns.names)
    ordinary = np.ones(len(names), bool)
    for i in np.flatnonzero(_is_huge(lower, -1) | _is_huge(upper, 1)):
        _, values, denominator = matrix[int(i)]
        ordinary[i] = max(map(abs, values), default=0) < _REFUSED * denominator
    return matrices.rows_of(names, *_limits(lower, upper, ordinary), matrix, floats)


def _limits(lower: Any, upper: Any, may_be_infinite: Any) -> tuple[Any, Any]:
    """To SciPy a lower limit of infinity is no error, but a range without a value."""
    empty = (lower == np.inf) | (upper == -np.inf)

    def meant(limits: Any, sign: int, instead: int) -> Any:
        if (huge := _is_huge(limits, sign) & may_be_infinite).any():
            limits = np.where(huge, np.array(sign * np.inf, limits.dtype), limits)
        return np.where(empty, np.array(instead, limits.dtype), limits) if empty.any() else limits

    return meant(lower, -1, 1), meant(upper, 1, 0)


def _is_huge(limits: Any, sign: int) -> Any:
    if limits.dtype.kind == "f":
        return (sign * limits >= _INFINITE) & np.isfinite(limits)
    floats = (isinstance(x, float) and _INFINITE <= sign * x < np.inf for x in limits.tolist())
    return np.fromiter(floats, bool, len(limits))
