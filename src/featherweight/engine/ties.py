"""Quick proofs that weights in normal form are minimal already."""

from bisect import bisect_right

from featherweight.core.normal import Normal
from featherweight.engine.work import SECOND, Work

_CORE = 48
_MOST_SAMPLES = 2**18
_PRIME = 2**61 - 1


def forced_from_below(normal: Normal) -> bool:
    """Whether each weight is, or is one more than, a sum of smaller ones, the least being 1.

    Then any exact replacement is at least as large at every position, by induction. This covers powers of
    two, tightly stacked priorities and dense ranges of small integers. The sums are found greedily.
    """
    if not normal.weights or min(normal.weights) != 1:
        return not normal.weights
    norm = normal.comparisons.norm
    weights, rooms = zip(*sorted(zip(normal.weights, normal.comparisons.extents())))
    steps = 4 * len(weights) + 1_000_000
    for i in range(1, len(weights)):
        left, j = weights[i], i
        spare = None if norm is None else norm - 1
        while left > 1:
            j = bisect_right(weights, left, 0, j) - 1
            steps -= 1
            if j < 0 or spare == 0 or steps < 0:
                return False
            taken = (
                min(rooms[j], left // weights[j])
                if spare is None
                else min(rooms[j], left // weights[j], spare)
            )
            left -= taken * weights[j]
            spare = None if spare is None else spare - taken
    return True


def pinned_by_ties(normal: Normal, work: Work) -> bool:
    """Whether ties fix every ratio of two weights, so that any exact replacement is a multiple of w.

    Random sums of a core of weights collide, and each collision is a tie. If those span all vectors
    orthogonal to the core, the core is pinned. Then so is each weight that is a difference of two such sums.
    """
    w, comparisons = normal.weights, normal.comparisons
    length = max(w).bit_length()
    if len(w) < 12 or length > 30 or (comparisons.norm is not None and comparisons.norm < 7):
        return False
    samples = min(_MOST_SAMPLES, 2 ** (length // 2 + 7))
    probes = 1 + (2 ** (length + 3) // samples)
    if not work.afford(2000 + samples + len(w) * probes / 20, SECOND):
        return False
    import numpy as np
    from flint import nmod_mat

    ascending = np.array(sorted(w), np.int64)
    in_core = np.zeros(len(w), bool)
    in_core[np.linspace(0, len(w) - 1, min(len(w), _CORE)).astype(int)] = True
    core = ascending[in_core]
    # A difference of two samples, with one more weight, must stay within the norm.
    most = len(core) if comparisons.norm is None else min(len(core), (comparisons.norm - 1) // 2)
    density = min(128, 200 * most // len(core))
    subsets = np.random.default_rng(0).integers(256, size=(samples, len(core)), dtype=np.uint8) < density
    subsets = subsets[subsets.sum(axis=1) <= most]
    sums = subsets @ core
    order = sums.argsort(kind="stable")
    equal = np.flatnonzero(np.diff(sums[order]) == 0)
    equal = equal[(subsets[order[equal]] != subsets[order[equal + 1]]).any(axis=1)]
    equal = equal[:: 1 + len(equal) // 600]
    ties = subsets[order[equal]].astype(int) - subsets[order[equal + 1]]
    # The rank over the rationals is at least the rank modulo a prime.
    if not len(ties) or nmod_mat(ties.tolist(), _PRIME).rank() < len(core) - 1:
        return False

    reachable, loose = sums[order], ascending[~in_core]
    for start in sums[: 40 * probes]:
        if not len(loose):
            break
        targets = start + loose
        loose = loose[reachable[reachable.searchsorted(targets).clip(max=len(reachable) - 1)] != targets]
    return not len(loose)
