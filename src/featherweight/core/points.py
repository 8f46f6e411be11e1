"""Counting and sharing out the integer points of a box, for methods that meet in the middle."""

import math
from collections.abc import Sequence

from featherweight.core.comparisons import Comparisons

_EXACT_NORM = 64


def share_out(sizes: Sequence[int], parts: int) -> list[list[int]]:
    """Positions in `parts` groups whose products of `sizes` are about equal, the largest product first."""
    groups: list[list[int]] = [[] for _ in range(parts)]
    loads = [0.0] * parts
    for position in sorted(range(len(sizes)), key=lambda i: -sizes[i]):
        lightest = loads.index(min(loads))
        groups[lightest].append(position)
        loads[lightest] += math.log(sizes[position])
    return [groups[i] for i in sorted(range(parts), key=lambda i: -loads[i])]


def larger_half(sizes: Sequence[int]) -> int:
    """The larger product of `sizes` once they are shared out in two."""
    return max(math.prod(sizes[i] for i in half) for half in share_out(sizes, 2))


def quarters(comparisons: Comparisons) -> list[tuple[list[int], Comparisons]]:
    """Four groups of positions, each with the comparisons seen on it. The first two form one half."""
    groups = share_out([2 * extent + 1 for extent in comparisons.extents()], 4)
    return [(groups[i], comparisons.restricted(groups[i])) for i in (0, 3, 1, 2)]


def count(comparisons: Comparisons) -> int:
    """The number of comparisons, or a bound above it."""
    if comparisons.norm is None or comparisons.norm > _EXACT_NORM:
        return math.prod(2 * extent + 1 for extent in comparisons.extents())
    ways = [1] + [0] * comparisons.norm
    for room in comparisons.box:
        ways = [ways[used] + 2 * sum(ways[max(0, used - room) : used]) for used in range(len(ways))]
    return sum(ways) * (1 if comparisons.threshold is None else 3)
