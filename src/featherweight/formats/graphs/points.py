"""Problems on points: every pair is a possible link, and every point a client and a possible facility."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations

from featherweight.core import limits
from featherweight.core.digits import parse_number
from featherweight.core.errors import LimitError
from featherweight.core.numbers import Number, clear_denominators, simplify
from featherweight.core.wording import option
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.source import Source
from featherweight.problems import FacilityLocation, MinPower
from featherweight.problems.fields import Vertex

POINT_PROBLEMS = ("min-power", "facility-location")

Cost = Callable[[int, int], Number]
"""The cost between two different points, given their indices."""


def point_problem(
    source: Source,
    names: Sequence[Vertex],
    cost: Cost,
    bits: int,
    options: ReadOptions,
    opening: Sequence[Number] | None = None,
) -> tuple[MinPower | FacilityLocation, tuple[str, ...]]:
    """The problem on the points `names`, where no cost is longer than `bits`, and notes on it."""
    count, links = len(names), options.problem != "facility-location"
    pairs = count * (count - 1) // 2 if links else count * count
    source.afford(pairs, "distances")
    if bits > limits.MAX_DIGITS or pairs * bits > limits.MAX_IMPLIED_BITS:
        raise LimitError(
            f"the distances would be past the limit on length; "
            f"see {option('exponent')} and {option('places')}"
        )
    if links:
        edges = [(names[i], names[j], cost(i, j)) for i, j in combinations(range(count), 2)]
        notes = (
            ()
            if options.problem
            else (f"read as min-power; {option('problem', 'facility-location')} is the other choice",)
        )
        return MinPower(edges or [(name, name, 0) for name in names]), notes
    if options.opening is not None:
        opening = [parse_number(options.opening)] * count
    if opening is None:
        raise source.error(f"the file does not say what a facility costs to open; give {option('opening')}")
    service = [[0 if i == j else cost(i, j) for j in range(count)] for i in range(count)]
    return FacilityLocation(opening, service), ()


def on_grid(points: Sequence[Sequence[Number]]) -> tuple[list[list[int]], int, int]:
    """The points with integral coordinates, the factor that made them so, and the bits of a distance."""
    flat, scale = clear_denominators([coordinate for point in points for coordinate in point])
    width = len(points[0]) if points else 1
    bits = max(map(int.bit_length, [scale, *flat])) + 2
    return [flat[i : i + width] for i in range(0, len(flat), width)], scale, bits


def squared_distance(p: Sequence[int], q: Sequence[int]) -> int:
    """The square of the Euclidean distance."""
    return sum((a - b) * (a - b) for a, b in zip(p, q))


def nearest_root(numerator: int, denominator: int) -> int:
    """The integer nearest to the square root of a ratio, with halves rounded up. Exact."""
    return (math.isqrt(4 * numerator // denominator) + 1) // 2


def euclidean_problem(
    source: Source,
    names: Sequence[Vertex],
    points: Sequence[Sequence[Number]],
    options: ReadOptions,
    opening: Sequence[Number] | None,
) -> tuple[MinPower | FacilityLocation, tuple[str, ...]]:
    """The problem in which a pair costs its Euclidean distance to the power `exponent`.

    An even power is rational. An odd one seldom is, and is refused unless `places` says how to round it.
    """
    grid, scale, bits = on_grid(points)
    exponent, places = options.exponent or 2, options.places

    def cost(i: int, j: int) -> Number:
        square, unit = squared_distance(grid[i], grid[j]), scale**exponent
        if exponent % 2 == 0:
            return simplify(Fraction(square ** (exponent // 2), unit))
        if places is not None:
            return simplify(Fraction(nearest_root(square**exponent * 100**places, unit * unit), 10**places))
        if (root := math.isqrt(square)) * root != square:
            raise source.error(
                f"the distance from point {names[i]!r} to {names[j]!r} is irrational; "
                f"give an even {option('exponent')}, which is exact, or {option('places')} to round"
            )
        return simplify(Fraction(root**exponent, unit))

    length = bits * exponent + 4 * (places or 0)
    instance, notes = point_problem(source, names, cost, length, options, opening)
    if options.exponent is None:
        notes += (f"a pair of points costs its squared distance; {option('exponent')} sets another power",)
    if exponent % 2 and places is not None:
        notes += (
            f"costs are rounded to {places} decimal places; every guarantee is about the rounded costs",
        )
    return instance, notes
