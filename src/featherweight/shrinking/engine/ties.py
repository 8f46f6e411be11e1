"""Quick proofs that weights in normal form are minimal already."""

from bisect import bisect_right

from featherweight.core.normal_form import Normal
from featherweight.shrinking.engine.effort import SECOND, Work

_CORE = 48
_MOST_SAMPLES = 2**18

PRIME = 2**61 - 1
"""The modulus under which the rank of a set of ties is taken."""


def forced_from_below(normal: Normal) -> bool:
    """Whether each weight is, or is one more than, a sum of smaller ones, the least being 1.

    Then any exact replacement is at least as large at every position, by induction. This covers powers of
    two, tightly stacked priorities and dense ranges of small integers. The sums are found greedily.
    """
    if not normal.weights or min(normal.weights) != 1:
        return not normal.weights
    norm = normal.comparisons.norm
    weights, rooms = zip(*sorted(zip(normal.weights, normal.comparisons.extents())))
    budget = sum(rooms) if norm is None else norm - 1
    steps = 4 * len(weights) + 1_000_000
    for i in range(1, len(weights)):
        left, j, spare = weights[i], i, budget
        while left > 1:
            j = bisect_right(weights, left, 0, j) - 1
            steps -= 1
            if j < 0 or spare == 0 or steps < 0:
                return False
            taken = min(rooms[j], left // weights[j], spare)
            left -= taken * weights[j]
            spare -= taken
    return True


def pinned_by_ties(normal: Normal, work: Work) -> bool:
    """Whether ties fix every ratio of two weights, so that any exact replacement is a multiple of w.

    Random sums of a core of weights collide, and each collision is a tie. If those span all vectors
    orthogonal to the core, the core is pinned. Then so is each weight that is a difference of two such sums.
    Further cores mix pinned weights with those that are still loose.
    """
    w, norm = normal.weights, normal.comparisons.norm
    length = max(w).bit_length()
    if len(w) < 12 or length > 30 or (norm is not None and norm < 7):
        return False
    samples = min(_MOST_SAMPLES, 2 ** (length // 2 + 7))
    probes = 1 + (2 ** (length + 3) // samples)
    loose, core = sorted(w), _spread(sorted(w), _CORE)
    for _ in range(6):
        if not work.afford(2000 + samples + len(loose) * probes / 20, SECOND):
            return False
        still = _loose(core, sorted(set(loose) - set(core)), norm, samples, 40 * probes)
        if not still:
            return still is not None
        loose = still
        core = _spread(sorted(set(w) - set(loose)), _CORE - 16) + _spread(loose, 16)
    return False


def _spread(ascending: list[int], count: int) -> list[int]:
    count = min(count, len(ascending))
    return [ascending[i * (len(ascending) - 1) // max(1, count - 1)] for i in range(count)]


def _loose(
    core: list[int], others: list[int], norm: int | None, samples: int, probes: int
) -> list[int] | None:
    """Those of `others` that no tie was found to bind to the core; None if the core itself is not pinned."""
    import numpy as np
    from flint import nmod_mat

    # A difference of two samples, with one more weight, must stay within the norm.
    most = len(core) if norm is None else min(len(core), (norm - 1) // 2)
    density = min(128, 200 * most // len(core))
    subsets = np.random.default_rng(0).integers(256, size=(samples, len(core)), dtype=np.uint8) < density
    subsets = subsets[subsets.sum(axis=1) <= most]
    sums = np.einsum("ij,j->i", subsets, np.array(core, np.int64))
    order = sums.argsort(kind="stable")
    equal = np.flatnonzero(np.diff(sums[order]) == 0)
    equal = equal[(subsets[order[equal]] != subsets[order[equal + 1]]).any(axis=1)]
    equal = equal[:: 1 + len(equal) // 600]
    ties = subsets[order[equal]].astype(int) - subsets[order[equal + 1]]
    # The rank over the rationals is at least the rank modulo a prime.
    if not len(ties) or nmod_mat(ties.tolist(), PRIME).rank() < len(core) - 1:
        return None

    reachable, loose = sums[order], np.array(others, np.int64)
    for start in sums[:probes]:
        if not len(loose):
            break
        targets = start + loose
        loose = loose[reachable[reachable.searchsorted(targets).clip(max=len(reachable) - 1)] != targets]
    return list(loose.tolist())
