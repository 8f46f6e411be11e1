"""The atom that all goals start from: a weight."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeVar

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, entries, exact, exact_list
from featherweight.core.numbers import Number
from featherweight.goals import alpha
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds, Group
from featherweight.goals.expression import Entry, Expression
from featherweight.goals.node import Evaluated, Replaced

T = TypeVar("T")


class Weights(Expression):
    """Numbers to shrink, as a sequence, a mapping or a Series; and, as an expression, the function x -> w[x].

    `w[key]` is one fixed weight, and `w.at(select)` is the function x -> w[select(x)].
    A matrix (rows, a 2-D array, a DataFrame or a mapping of mappings) has the keys (row, column).

    >>> cost = Weights({"tea": "2.50", "cake": 3.1}, "cost")
    >>> cost.value("cake"), (cost - cost["tea"]).vector("cake")
    (Fraction(31, 10), [-1, 1])
    >>> Weights([[0, 4], [7, 0]], "distance").value((1, 0))
    Fraction(7, 1)
    """

    def __init__(
        self, values: Iterable[object] | Mapping[Any, object], name: str = "w", *, floats: Floats = "decimal"
    ) -> None:
        values = labelled(values, name)
        keys: list[Hashable] | None
        self._rows: Any = None  # of a matrix: its own shape, with the position of each weight in its place
        if is_matrix(values):
            keys, found = [], list[Number]()
            rows: dict[Hashable, Any] = {}
            for row, cells in keyed(values):
                place = f"{name}[{shown(row)}]"
                columns, own = _numbers(labelled(cells, place), floats, place)
                positions = range(len(found), len(found) + len(own))
                rows[row] = positions if columns is None else dict(zip(columns, positions))
                keys += [(row, column) for column, _ in keyed(rows[row])]
                found += own
            self._rows = rows if isinstance(values, Mapping) else list(rows.values())
        else:
            keys, found = _numbers(values, floats, name)
        self._positions = None if keys is None else {key: position for position, key in enumerate(keys)}
        self.group = Group(name, found)

    def position(self, key: Any) -> int:
        """Where the weight of `key` stands."""
        if self._positions is None:
            integral = type(key) is int or isinstance(key, numbers.Integral)
            if integral and 0 <= key < len(self.group.numbers):
                return int(key)
        else:
            pair = self._rows is not None and isinstance(key, Iterable) and not isinstance(key, str)
            with suppress(KeyError, TypeError):  # a TypeError says that the key is not hashable
                return self._positions[tuple(key) if pair else key]
        hint = "" if self._rows is None else "; a matrix takes (row, column)"
        raise InputError(f"there is no weight for {shown(key)}{hint}", self.group.name)

    def shaped(self, values: Sequence[T]) -> Any:
        """One value for each weight, in the lists and mappings in which the weights came."""

        def filled(shape: Any) -> Any:
            if isinstance(shape, int):
                return values[shape]
            return (
                {k: filled(part) for k, part in shape.items()}
                if isinstance(shape, dict)
                else [*map(filled, shape)]
            )

        shape = self._positions if self._rows is None else self._rows
        return list(values) if shape is None else filled(shape)

    def __getitem__(self, key: Any) -> Expression:
        return Entry(self.group, self.position(key), f"[{shown(key)}]")

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        group, position = self.group, self.position(x)
        return replaced.get(group, group.numbers)[position], {(group, position): 1}

    def bounds(self) -> Bounds:
        count = len(self.group.numbers)
        return Bounds({self.group: ([0] * count, [1] * count)}, 1)

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.WEIGHT

    def __repr__(self) -> str:
        return self.group.name


def _numbers(values: Any, floats: Floats, place: str) -> tuple[list[Hashable] | None, list[Number]]:
    """The keys of a mapping, or None for a list; and its numbers."""
    if isinstance(values, Mapping):
        return list(values), [exact(value, floats, f"{place}[{shown(key)}]") for key, value in values.items()]
    return None, exact_list(values, floats, place)


def shown(key: object) -> str:
    """A key, a name or a number, short enough for a message."""
    if isinstance(key, int | Fraction):
        text = format_number(key)
        return text if len(text) <= 40 else excerpt(text)
    return excerpt(key) if isinstance(key, str) else repr(key)[:40]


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
