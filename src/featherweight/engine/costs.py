"""Whether a costly method can pay, decided before NumPy or FLINT is even loaded."""

import math

from featherweight.core.comparisons import Comparisons
from featherweight.core.limits import MAX_TABLE
from featherweight.core.points import count, quarters

MOST_GAP_WEIGHTS = 250
MOST_LISTED_WEIGHTS = 64
MOST_SLICED_WEIGHTS = 16
_ALWAYS_LISTED = 12_000
_LONGEST_SLICED = 2000
_LONGEST_HALF = 3**19


def floor_bits(comparisons: Comparisons) -> float:
    """About the least length for unrelated weights: their sums must leave room for all comparisons."""
    return math.log2(count(comparisons)) - math.log2(comparisons.largest_norm()) - 2


def gap_bits(comparisons: Comparisons) -> float:
    """About the length at which unrelated weights have a gap without enumeration, which saves up to 40%.

    The square is what LLL loses against the shortest basis.
    """
    extents = comparisons.extents()
    d, one = len(extents), max(extents) << 8
    spread = math.log2(comparisons.reach([one // extent for extent in extents])) - math.log2(one)
    return max(0, sum(map(math.log2, extents)) + d * (spread - math.log2(d) / 2 - 0.3)) + 0.025 * d * d


def gap_cost(comparisons: Comparisons) -> float:
    """The work of the lattice gap."""
    d, bits = len(comparisons.box), gap_bits(comparisons)
    return 2000 + bits * d**3 / 180 + bits * d


def gap_nodes(size: int, effort: float) -> float:
    """Nodes for the enumeration that proves a gap: about as much work as the reduction before it."""
    return min(3_000_000, max(0.1, effort) * min(size**3 / 2 + 40 * size**2, 300_000)) + 4 * size


def listing_cost(comparisons: Comparisons) -> float:
    """The work of meeting in the middle once; infinite where the checker could not follow."""
    if len(comparisons.box) > MOST_LISTED_WEIGHTS:
        return math.inf
    parts = quarters(comparisons)
    a, b, c, d = sizes = [count(part) for _, part in parts]
    held = max(size * (1 + len(positions) // 8) for size, (positions, _) in zip(sizes, parts))
    if held > MAX_TABLE // 4 or max(a * b, c * d) > _LONGEST_HALF:
        return math.inf
    return 1500 + (a * b + c * d) / 28 + 2 * held


def slicing_cost(comparisons: Comparisons, bits: int) -> float:
    """The work of a search by slices among weights of `bits` bits; infinite where listing does better."""
    d = len(comparisons.box)
    if not 1 < d <= MOST_SLICED_WEIGHTS or count(comparisons) <= _ALWAYS_LISTED or bits > _LONGEST_SLICED:
        return math.inf
    # A norm that binds has a face for each pattern of signs, and each costs pivots.
    faces = d if comparisons.largest_norm() < sum(comparisons.box) else 1
    return faces * d**3 * min(bits, floor_bits(comparisons)) * (80 + bits)
