"""Frank and Tardos's algorithm (Combinatorica 7, 1987), with denominators as small as will do."""

from collections.abc import Iterator

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import Normal, Split
from featherweight.shrinking.engine.effort import Recurse, Step, Work
from featherweight.shrinking.engine.levels import peel
from featherweight.shrinking.engine.units import Found

_LARGEST_LATTICE = 200


def frank_tardos(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """Split off levels until nothing is left. Each makes the largest weight's residue zero.

    The result is at most `paper_bound_bits` long, unless the time limit stops it. Polynomial time.
    """

    def next_split(weights: list[int], comparisons: Comparisons) -> Found | None:
        work.clock.report(f"Frank-Tardos: {len(weights)} weights left")
        multiplier = _denominator(weights, comparisons, work)
        if multiplier is None:
            return None
        split = Split(multiplier, max(weights), max(weights) // 2)
        return split, *split.apply(weights)

    return peel(normal, next_split, None, work, "frank-tardos")


def paper_bound_bits(comparisons: Comparisons) -> int:
    """A whole number at most log2 of the paper's bound 2^(4 d^3) (N + 1)^(d (d + 2))."""
    d = len(comparisons.box)
    return 4 * d**3 + d * (d + 2) * ((comparisons.largest_norm() + 1).bit_length() - 1)


def _denominator(weights: list[int], comparisons: Comparisons, work: Work) -> int | None:
    """A q for which the residues of q * weights modulo the largest weight are too small to matter.

    The precision rises until the exact test passes, and ends at the textbook's. There, with n other weights
    and norm N, LLL's first row has errors below 1 / (2 N) and q < 2^p, so the test cannot fail.
    """
    from featherweight.shrinking.engine.units import GUARD_BITS, approximations

    top = max(weights)
    others = [i for i, weight in enumerate(weights) if weight != top]
    n, norm = len(others), comparisons.largest_norm()
    textbook = (n + 1) * (norm.bit_length() + 2) + n * (n + 1) // 4
    if not others or (n > _LARGEST_LATTICE and top.bit_length() <= textbook):
        return top
    seen = comparisons.restricted(others)

    for precision, rows in approximations([weights[i] for i in others], top, rising(n, textbook)):
        likely = (row for row in rows if row[0] and seen.reach(row[1:]) >> GUARD_BITS < 1 << precision)
        for q in sorted(abs(row[0]) >> GUARD_BITS for row in likely):
            if comparisons.reach(Split(q, top, top // 2).apply(weights)[1]) < top:
                return min(q, top)
        if precision >= top.bit_length():
            return top
        if not work.in_time():
            return None
    raise AssertionError("LLL missed its guarantee")


def rising(n: int, last: int) -> Iterator[int]:
    precision = 0
    while precision < last:
        precision = min(last, precision + max(n // 2 + 3, precision // 32))
        yield precision
