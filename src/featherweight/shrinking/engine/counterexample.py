"""Searches for a comparison on which two vectors in normal form disagree."""

from collections.abc import Iterator
from itertools import chain, combinations

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import span, window
from featherweight.core.points import larger_half
from featherweight.proof.certificate import Proof
from featherweight.shrinking.engine import effort, lattice
from featherweight.shrinking.engine.effort import SECOND, Work
from featherweight.shrinking.engine.gap import gap_record, metric
from featherweight.shrinking.engine.lattice import Profile
from featherweight.shrinking.engine.meet_in_the_middle import CrowdedError, exact_products, near
from featherweight.shrinking.engine.pareto import ParetoFront

Vector = list[int]

_LATTICE_SIZES = (12, 30, 60, 100)
_NODES = 1_000_000


def short_ties(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> Iterator[Vector]:
    """Likely disagreements: short vectors, on ever more positions, that the shorter weights tie."""
    short, other = (v, w) if max(v) <= max(w) else (w, v)
    total_short, total_other = sum(short), sum(other)
    # The positions where the two differ most come first, mixed with a spread of the others.
    astray = sorted(range(len(w)), key=lambda i: -abs(short[i] * total_other - other[i] * total_short))
    for size in _LATTICE_SIZES:
        mixed = astray[: size // 2] + astray[:: 1 + 2 * len(w) // size] + astray
        positions = list(dict.fromkeys(mixed))[:size]
        length = max(short).bit_length()
        room = sum(comparisons.box[i].bit_length() + 3 for i in positions)
        if length > room or not work.afford(length * size**3 / 200, 5 * SECOND):
            continue
        # A gentle slope leaves the shortest vectors; a steep one forces ties, which wide boxes may hold.
        slopes = (4, 4 + length) if size == _LATTICE_SIZES[0] else (4,)
        found = np.vstack([_reduced([short[i] << slope for i in positions]) for slope in slopes])
        pairs = (x + times * y for x, y in combinations(found[:20], 2) for times in (1, -1))
        for entries in chain(found, pairs):
            b = [0] * len(w)
            for position, entry in zip(positions, entries):
                b[position] = entry
            yield b
        if size >= len(w):
            return


def _reduced(column: Vector) -> NDArray[np.object_]:
    embedding = lattice.diagonal([1] * len(column), column)
    return np.array(lattice.to_lists(embedding.lll()), object)[:, :-1]


def exhaust(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> Vector | None:
    """Try every comparison, by dynamic programming or by meeting in the middle; else `CrowdedError`."""
    box = [2 * room for room in comparisons.box]
    sizes = [room + 1 for room in box]
    entries = min(span(w, box)[1], span(v, box)[1])
    if len(box) <= effort.MOST_LISTED_WEIGHTS:
        entries = min(entries, larger_half(sizes))
    cost = sum(map(int.bit_length, box)) * (50 + min(entries, 2**60) / 30)
    if entries <= 2**20 and work.afford(cost, 10 * SECOND):
        # With x = b + box, no disagreement means: b.w <= 0 gives b.v <= 0, and the other way round.
        for first, second in ((w, v), (v, w)):
            middle = [span(weights, comparisons.box)[1] for weights in (first, second)]
            points = ParetoFront(first, second, box).above(middle[0], middle[1], 50)
            found = [[x - room for x, room in zip(point, comparisons.box)] for point in points]
            if inside := [b for b in found if b in comparisons]:
                return min(inside, key=lambda b: sum(map(abs, b)))
            if found:
                break
        else:
            return None
    if not work.afford(effort.listing_cost(comparisons), 20 * SECOND):
        raise CrowdedError
    short, other = (v, w) if max(v) <= max(w) else (w, v)
    for batch in near(short, comparisons, window(other, short, comparisons), work):
        wrong = batch[np.sign(exact_products(batch, w)) != np.sign(exact_products(batch, v))]
        if len(wrong):
            return min(map(list, wrong.tolist()), key=lambda b: (sum(map(abs, b)), b))
        if not work.afford_search(batch.size / 20):
            raise CrowdedError
    return None


def doubtful(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> tuple[list[Vector], Proof | None]:
    """Treat v as a rounding of w: the short vectors of its lattice, and a gap step if none is missed."""
    d = len(w)
    if d > effort.MOST_GAP_WEIGHTS or not work.afford(effort.gap_cost(comparisons) + _NODES, 15 * SECOND):
        return [], None
    bound = window(w, v, comparisons) + 1
    scales, one = metric(comparisons)
    scales = [scale * bound for scale in scales]
    spare = (max(v) // bound).bit_length()
    extra = max(0, spare - int(2 * effort.gap_bits(comparisons)) - 64)  # More precision would only slow LLL.
    basis = lattice.identity(d)
    for dropped in [*range(spare, extra, -48), extra]:
        if not work.in_time():
            return [], None
        basis, _ = lattice.reduce(basis, lattice.diagonal(scales, [one * x >> dropped for x in v]))
    scales = [scale << extra for scale in scales]
    image = lattice.to_lists(basis * lattice.diagonal(scales, [one * x for x in v]))
    ties = [row[d] == 0 for row in image].index(False)
    leaves = Profile.of(image, comparisons, scales, one * bound).leaves(d - ties, _NODES)
    rows = lattice.to_lists(basis)
    if leaves is None or (ties and leaves) or len(leaves) > _NODES // 50:
        return rows, None
    found = lattice.to_lists(fmpz_mat(leaves) * basis) if leaves else []
    return rows + found, gap_record(v, [*scales, one], ties, rows, [])
