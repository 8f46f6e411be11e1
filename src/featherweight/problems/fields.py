"""Checking what a constructor or a solution is given. Every error names the key and index."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

from featherweight.core import inputs
from featherweight.core.digits import format_number
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact, exact_list, whole
from featherweight.core.numbers import Number
from featherweight.goals.weights import shown

Vertex = Hashable
"""A string or an integer in files; any hashable in Python."""

Edge = tuple[Vertex, Vertex, Number]


def is_list(value: object) -> bool:
    """Whether `value` is a collection of entries, as opposed to a number, a text or a mapping."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def listed(value: Any, place: str, what: str, length: int | None = None, ordered: bool = True) -> list[Any]:
    """The entries of `value`, which should be `what`. A set will do only where order means nothing."""
    if type(value) not in (list, tuple) and (not is_list(value) or (ordered and isinstance(value, Set))):
        raise InputError(f"expected {what}, found {'None' if value is None else type(value).__name__}", place)
    entries = inputs.entries(value)
    if length is not None and len(entries) != length:
        raise InputError(f"expected {what}, found a list of {len(entries):,}", place)
    return entries


def vector(values: Any, place: str, length: int | None = None, signed: bool = False) -> tuple[Number, ...]:
    """Exact numbers; `length` of them if given, and none negative unless `signed`."""
    entries = exact_list(values, name=place)
    if length is not None and len(entries) != length:
        raise InputError(f"expected a list of length {length:,}, found one of length {len(entries):,}", place)
    if not signed and min(entries, default=0) < 0:
        position = next(i for i, entry in enumerate(entries) if entry < 0)
        raise _negative(entries[position], f"{place}[{position}]")
    return tuple(entries)


def matrix(rows: Any, place: str) -> tuple[tuple[Number, ...], ...]:
    """Rows of equal length, with no negative entry."""
    result: list[tuple[Number, ...]] = []
    for i, row in enumerate(listed(rows, place, "a list of rows")):
        result.append(vector(row, f"{place}[{i}]", len(result[0]) if result else None))
    return tuple(result)


def index(value: object, place: str, count: int, what: str) -> int:
    """A position among `count` things of the kind `what`."""
    position = whole(value, place)
    if not 0 <= position < count:
        known = f"they are numbered 0 to {count - 1}" if count else "there are none"
        raise InputError(f"there is no {what} {shown(position)}: {known}", place)
    return position


def indices(values: Any, place: str, count: int, what: str, ordered: bool = False) -> list[int]:
    """Positions among `count` things, repeats allowed."""
    entries = listed(values, place, f"a list of {what} indices", ordered=ordered)
    if all(type(entry) is int and 0 <= entry < count for entry in entries):
        return entries
    return [index(entry, f"{place}[{i}]", count, what) for i, entry in enumerate(entries)]


def subset(values: Any, place: str, count: int, what: str) -> list[int]:
    """Positions among `count` things, each at most once."""
    return distinct(indices(values, place, count, what), place, what)


def distinct(entries: list[Any], place: str, what: str) -> list[Any]:
    """`entries`, once it is known that none comes twice."""
    seen = set()
    for i, entry in enumerate(entries):
        if entry in seen:
            raise InputError(f"{what} {shown(entry)} is listed twice", f"{place}[{i}]")
        seen.add(entry)
    return entries


def vertex(name: object, place: str) -> Vertex:
    """A vertex name. NumPy's integers become Python's, so that they can be written to a file."""
    if isinstance(name, numbers.Integral):
        return int(name)
    if name is None or not isinstance(name, Hashable):
        found = "None" if name is None else type(name).__name__
        raise InputError(f"expected the name of a vertex, found {found}", place)
    return name


def known_vertex(name: object, place: str, known: Mapping[Vertex, object]) -> Vertex:
    """The vertex that `name` stands for. JSON keys are text, so 7 may stand for a vertex named "7"."""
    name = vertex(name, place)
    if name in known:
        return name
    if isinstance(name, int) and format_number(name) in known:
        return format_number(name)
    raise InputError(f"there is no vertex {shown(name)}", place)


def vertex_set(names: Any, place: str, known: Mapping[Vertex, object]) -> list[Vertex]:
    """Vertices of a graph, each at most once."""
    entries = listed(names, place, "a list of vertices", ordered=False)
    found = [known_vertex(name, f"{place}[{i}]", known) for i, name in enumerate(entries)]
    return distinct(found, place, "vertex")


def weighted_edges(edges: Any) -> tuple[Edge, ...]:
    """Triples (u, v, weight) with no negative weight."""
    result: list[Edge] = []
    for i, edge in enumerate(listed(edges, "edges", "a list of edges")):
        if type(edge) not in (list, tuple) or len(edge) != 3:
            edge = listed(edge, f"edges[{i}]", "[u, v, weight]", 3)
        u, v, weight = edge
        if type(u) not in (int, str) or type(v) not in (int, str):
            u, v = vertex(u, f"edges[{i}][0]"), vertex(v, f"edges[{i}][1]")
        if type(weight) is not int:
            weight = exact(weight, place=f"edges[{i}][2]")
        if weight < 0:
            raise _negative(weight, f"edges[{i}][2]")
        result.append((u, v, weight))
    return tuple(result)


def _negative(number: Number, place: str) -> InputError:
    return InputError(f"must not be negative, found {shown(number)}", place)
