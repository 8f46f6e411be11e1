"""Numbers as users hold them: a list, a mapping or a Series; or rows of those, an array or a DataFrame."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import entries


def labelled(values: Any, place: str) -> Any:
    """`values`, as a mapping if it has pandas labels other than 0, 1, 2, ...; an iterator as a list."""
    if hasattr(values, "iloc"):
        rows = entries(values)
        if values.ndim == 2:
            rows = [_under(values.columns, row, place) for row in rows]
        return _under(values.index, rows, place)
    if hasattr(values, "getA"):  # each row of a numpy.matrix is a matrix again
        return values.getA()
    return list(values) if hasattr(values, "__next__") else values


def is_matrix(values: Any) -> bool:
    """Whether the first entry of `values` is a row."""
    if not _is_collection(values):
        return False
    return _is_collection(next(iter(values.values() if isinstance(values, Mapping) else values), None))


def keyed(values: Any) -> Iterable[tuple[Hashable, Any]]:
    """Each entry of a mapping or a list, after its key or index."""
    return values.items() if isinstance(values, Mapping) else enumerate(values)


def _is_collection(value: object) -> bool:
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0
    )


def _under(index: Iterable[Hashable], values: list[Any], place: str) -> list[Any] | dict[Hashable, Any]:
    labels = list(index)
    if len(set(labels)) < len(labels):
        raise InputError("the index of this Series or DataFrame has a label twice", place)
    return values if labels == list(range(len(labels))) else dict(zip(labels, values))
