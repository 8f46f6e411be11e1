"""The distance functions of TSPLIB 95. Each gives an integer; its rounding is part of the instance."""

import math
from collections.abc import Callable, Sequence

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.graphs.points import Cost, nearest_root, on_grid, squared_distance

_Point = Sequence[int]

# TSPLIB's own constants. With a better value of pi, some published distances would change.
_PI = 3.141592
_EARTH_RADIUS = 6378.388


def _ceiling_root(numerator: int, denominator: int) -> int:
    return math.isqrt(-(-numerator // denominator) - 1) + 1 if numerator else 0


def _nearest(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)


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
