"""TSPLIB files, read as points and distances for min-power or facility location."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.graphs.points import (
    POINT_PROBLEMS,
    Cost,
    nearest_root,
    on_grid,
    point_problem,
    squared_distance,
)
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.number_stream import Stream
from featherweight.formats.text.replacing import rewriter
from featherweight.formats.text.source import Source
from featherweight.problems import MinPower

# The columns that row i of an n by n matrix lists. By symmetry, an upper column is a lower row.
_COLUMNS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda i, n: range(n),
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), lambda i, n: range(i + 1, n)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), lambda i, n: range(i)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), lambda i, n: range(i, n)),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), lambda i, n: range(i + 1)),
}
_READ = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION")
_Point = Sequence[int]
# TSPLIB's own constants. With a better value of pi, some published distances would change.
_PI = 3.141592
_EARTH_RADIUS = 6378.388
# Each takes two points whose coordinates were multiplied by `scale`, and works in integers alone.
_PLANE: dict[str, Callable[[_Point, _Point, int], int]] = {
    "EUC": lambda p, q, scale: nearest_root(squared_distance(p, q), scale * scale),
    "CEIL": lambda p, q, scale: _ceiling_root(squared_distance(p, q), scale * scale),
    "ATT": lambda p, q, scale: _ceiling_root(squared_distance(p, q), 10 * scale * scale),
    "MAN": lambda p, q, scale: _nearest(sum(abs(a - b) for a, b in zip(p, q)), scale),
    "MAX": lambda p, q, scale: _nearest(max(abs(a - b) for a, b in zip(p, q)), scale),
}
DIMENSIONS = {
    **{f"{name}_{dimension}D": dimension for name in ("EUC", "MAN", "MAX") for dimension in (2, 3)},
    **dict.fromkeys(("CEIL_2D", "ATT", "GEO"), 2),
}
"""How many coordinates each EDGE_WEIGHT_TYPE takes."""


@dataclass(frozen=True)
class _Entry:
    line: int
    value: str
    rows: list[tuple[int, list[str]]]


def _sniff(source: Source) -> bool:
    keys = {words[0].upper().partition(":")[0] for _, words in islice(source.rows(), 30)}
    return {"DIMENSION", "EDGE_WEIGHT_TYPE"} <= keys


def _entries(source: Source) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    key = ""
    for line, words in source.rows():
        if key.endswith("_SECTION") and not _is_keyword(words):
            entries[key].rows.append((line, words))
            continue
        if not _is_keyword(words):
            raise source.error(f"expected `KEYWORD : value`, found {excerpt(' '.join(words))}", line)
        key, _, value = (part.strip() for part in " ".join(words).upper().partition(":"))
        if key in entries and key not in ("COMMENT", "EOF"):
            raise source.error(f"{excerpt(key)} is given twice", line)
        entries[key] = _Entry(line, value, [])
    return entries


def _is_keyword(words: list[str]) -> bool:
    first = words[0].upper()
    return first == "EOF" or first.endswith("_SECTION") or ":" in "".join(words[:2])


def _entry(source: Source, entries: dict[str, _Entry], key: str, *allowed: str) -> _Entry:
    if key not in entries:
        raise source.error(f"there is no {key}")
    entry = entries[key]
    if allowed and entry.value not in allowed:
        raise source.error(f"{key} is {excerpt(entry.value)}, not one of {', '.join(allowed)}", entry.line)
    return entry


def _parse(source: Source, options: ReadOptions) -> Parsed:
    entries = _entries(source)
    dimension = _entry(source, entries, "DIMENSION")
    count = source.count(dimension.value, dimension.line, "points")
    kind = _entry(source, entries, "EDGE_WEIGHT_TYPE", "EXPLICIT", *DIMENSIONS).value
    exponent = options.exponent or 1
    if kind == "EXPLICIT":
        source.afford(count * (count - 1) // 2, "distances", dimension.line)
        columns = _COLUMNS[_entry(source, entries, "EDGE_WEIGHT_FORMAT", *_COLUMNS).value]
        stream = Stream(source, _entry(source, entries, "EDGE_WEIGHT_SECTION").rows)
        stream.expect(sum(len(columns(i, count)) for i in range(count)), f"a matrix of {count:,} points")
        cells = [(i, j) for i in range(count) for j in columns(i, count)]
        measure, bits = _matrix(source, stream, cells, symmetric=options.problem != "facility-location")
    else:
        section = _entry(source, entries, "NODE_COORD_SECTION")
        measure, bits = distance(kind, _points(source, section, count, DIMENSIONS[kind]))
    # Distances that the file spells out are as long as they are; only raising them to a power adds to that.
    length = 0 if kind == "EXPLICIT" and exponent == 1 else bits * exponent
    names = range(1, count + 1)
    instance, notes = point_problem(source, names, lambda i, j: measure(i, j) ** exponent, length, options)
    notes += tuple(f"{key} plays no part" for key in entries if key.endswith("_SECTION") and key not in _READ)
    if length or not isinstance(instance, MinPower):
        return Parsed(instance, notes=notes)

    def numbers(changed: MinPower) -> list[Number]:
        weights = {pair: edge[2] for pair, edge in zip(combinations(range(count), 2), changed.edges)}
        return [weights[min(cell), max(cell)] for cell in cells if cell[0] != cell[1]]

    write = rewriter(
        source, instance, lambda: (spot for spot, (i, j) in zip(stream.spots(), cells) if i != j), numbers
    )
    return Parsed(instance, write, notes)


def _points(source: Source, section: _Entry, count: int, dimension: int) -> list[list[Number]]:
    points: dict[int, list[Number]] = {}
    for line, words in section.rows:
        if len(words) != 1 + dimension:
            raise source.error(f"expected the number of a point and {dimension} coordinates", line)
        point = source.vertex(words[0], line, count)
        if point in points:
            raise source.error(f"point {point} is given twice", line)
        points[point] = [source.number(word, line) for word in words[1:]]
    if len(points) < count:
        raise source.error(f"{count:,} points are declared, but only {len(points):,} follow", section.line)
    return [points[point] for point in range(1, count + 1)]


def _matrix(
    source: Source, stream: Stream, cells: list[tuple[int, int]], symmetric: bool
) -> tuple[Cost, int]:
    values = dict(zip(cells, stream.numbers(range(len(cells)))))
    for index, (i, j) in enumerate(cells if symmetric else ()):
        if values.get((j, i), values[i, j]) != values[i, j]:
            cause = (
                f"the distance from {i + 1} to {j + 1} differs from the way back; min-power needs them equal"
            )
            raise source.error(cause, stream.line(index))
    bits = max(
        (value.numerator.bit_length() + value.denominator.bit_length() for value in values.values()),
        default=1,
    )
    return lambda i, j: values[i, j] if (i, j) in values else values[j, i], bits


FORMAT = Format("tsplib", (".tsp", ".atsp"), _sniff, _parse, POINT_PROBLEMS, ("exponent", "opening"))


def _ceiling_root(numerator: int, denominator: int) -> int:
    return math.isqrt(-(-numerator // denominator) - 1) + 1 if numerator else 0


def _nearest(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)


def distance(kind: str, points: Sequence[Sequence[Number]]) -> tuple[Cost, int]:
    """The distance of EDGE_WEIGHT_TYPE `kind` between `points`, and the bits that it can have."""
    if kind == "GEO":
        angles = [[_radians(coordinate) for coordinate in point] for point in points]
        return lambda i, j: _kilometres(angles[i], angles[j]), 16
    grid, scale, bits = on_grid(points)
    measure = _PLANE[kind.partition("_")[0]]
    return lambda i, j: measure(grid[i], grid[j], scale), bits


def _radians(coordinate: Number) -> float:
    """DDD.MM is degrees and minutes. The published optima need the degrees cut off, not rounded."""
    if not -1000 < coordinate < 1000:
        raise InputError("a GEO coordinate has more than three digits of degrees")
    degrees = math.trunc(coordinate)
    return _PI * (degrees + 5.0 * (float(coordinate) - degrees) / 3.0) / 180.0


def _kilometres(p: Sequence[float], q: Sequence[float]) -> int:
    """TSPLIB defines this distance by a computation in doubles."""
    across, apart, together = math.cos(p[1] - q[1]), math.cos(p[0] - q[0]), math.cos(p[0] + q[0])
    cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together)
    return int(_EARTH_RADIUS * math.acos(max(-1.0, min(1.0, cosine))) + 1.0)
