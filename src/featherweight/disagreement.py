"""Decide whether two vectors are equivalent, and if not, find a comparison that tells them apart."""

import math
from collections.abc import Iterator

import numpy as np
from flint import fmpz_mat

from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import FeatherweightError, UndecidedError
from featherweight.core.normal import normalise, window
from featherweight.core.normal_row import span
from featherweight.core.numbers import primitive, sign
from featherweight.core.points import share_out
from featherweight.engine import costs, lattice
from featherweight.engine.frontier import Frontier
from featherweight.engine.meet import CrowdedError, exact_products, near
from featherweight.engine.portfolio import shrink_weights
from featherweight.engine.step import encode
from featherweight.engine.work import SECOND, Work
from featherweight.proof.block_steps import replay_block
from featherweight.proof.reading import Meter

Vector = list[int]

_LATTICE_SIZES = (12, 30, 60, 100)


def disagreement(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> Vector | None:
    """A b in `comparisons` with sign(b.w) != sign(b.v), turned so that b.w >= 0; None only with a proof."""
    b = _by_signs_and_order(w, v, comparisons)
    if b is None and comparisons.reach([1] * len(w)) > 2:
        # Signs and order agree, so both vectors merge in the same way.
        first, second = normalise(w, comparisons), normalise(v, comparisons)
        merged = _decide(first.weights, second.weights, first.comparisons, work)
        if merged is not None:
            wanted = {weight * first.divisor: entry for weight, entry in zip(first.weights, merged)}
            b = []
            for weight, extent in zip(first.source, comparisons.extents()):
                share = max(-extent, min(extent, wanted.get(abs(weight), 0)))
                wanted[abs(weight)] = wanted.get(abs(weight), 0) - share
                b.append(share * sign(weight))
    if b is None:
        return None
    assert b in comparisons and _differs(b, w, v)
    return b if (_dot(b, w), _dot(b, v)) > (0, 0) else [-entry for entry in b]


def _by_signs_and_order(w: Vector, v: Vector, comparisons: Comparisons) -> Vector | None:
    """A disagreement of norm 1 or 2."""
    b = [0] * len(w)
    active = [i for i, extent in enumerate(comparisons.extents()) if extent]
    for i in active:
        if sign(w[i]) != sign(v[i]):
            b[i] = 1
            return b
    ranking = sorted((i for i in active if w[i]), key=lambda i: abs(w[i]))
    for i, j in zip(ranking, ranking[1:] if comparisons.norm != 1 else []):
        if sign(abs(w[j]) - abs(w[i])) != sign(abs(v[j]) - abs(v[i])):
            b[i], b[j] = -sign(w[i]), sign(w[j])
            return b
    return None


def _decide(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> Vector | None:
    if w == v:
        return None
    for b in _short_ties(w, v, comparisons, work):
        if b in comparisons and _differs(b, w, v):
            return b
    # Shrinking changes no sign. It makes the numbers short, and often makes equivalent vectors equal.
    for share in (0.0, 1.0):
        try:
            return _exhaust(w, v, comparisons, work)
        except CrowdedError:
            shorter = _shrunk(w, comparisons, work.part(share))
            if shorter == v or shorter == (other := _shrunk(v, comparisons, work.part(share))):
                return None
            if _gap_proves(w, v, comparisons, work) or _gap_proves(v, w, comparisons, work):
                return None
            w, v = shorter, other
    try:
        return _exhaust(w, v, comparisons, work)
    except CrowdedError:
        cause = "the time limit came first" if work.late else "there are too many comparisons to try"
        raise UndecidedError(f"could not decide: no disagreement was found, but {cause}") from None


def _shrunk(weights: Vector, comparisons: Comparisons, work: Work) -> Vector:
    proof = shrink_weights(weights, comparisons, work).proof
    return primitive(replay_block(weights, comparisons, proof, Meter()))


def _short_ties(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> Iterator[Vector]:
    """Likely disagreements: short vectors, on ever more positions, that the shorter weights tie."""
    short, other = (v, w) if max(v) <= max(w) else (w, v)
    total_short, total_other = sum(short), sum(other)
    # The positions where the two differ most come first, mixed with a spread of the others.
    astray = sorted(range(len(w)), key=lambda i: -abs(short[i] * total_other - other[i] * total_short))
    for size in _LATTICE_SIZES:
        positions = list(dict.fromkeys(astray[: size // 2] + astray[:: 1 + 2 * len(w) // size] + astray))[
            :size
        ]
        length = max(short).bit_length()
        if length > 4 * size or not work.afford(length * size**3 / 200, 5 * SECOND):
            continue
        embedding = lattice.diagonal([1] * len(positions), [short[i] << 4 for i in positions])
        found = np.array(lattice.rows(embedding.lll()), object)[:, :-1]
        for entries in (
            *found,
            *(found[i] + s * found[j] for i in range(len(found))[:20] for j in range(i) for s in (1, -1)),
        ):
            b = [0] * len(w)
            for position, entry in zip(positions, entries):
                b[position] = entry
            yield b
        if size >= len(w):
            return


def _exhaust(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> Vector | None:
    """Try every comparison, by dynamic programming or by meeting in the middle; else `CrowdedError`."""
    box = [2 * room for room in comparisons.box]
    sizes = [room + 1 for room in box]
    entries = min(span(w, box)[1], span(v, box)[1])
    if len(box) <= costs.MOST_LISTED_WEIGHTS:
        entries = min(entries, max(math.prod(sizes[i] for i in half) for half in share_out(sizes, 2)))
    cost = sum(map(int.bit_length, box)) * (50 + min(entries, 2**60) / 30)
    if entries <= 2**20 and work.afford(cost, 10 * SECOND):
        # With x = b + box, no disagreement means: b.w <= 0 gives b.v <= 0, and the other way round.
        for first, second in ((w, v), (v, w)):
            middle = [span(weights, comparisons.box)[1] for weights in (first, second)]
            points = Frontier(first, second, box).above(middle[0], middle[1], 50)
            found = [[x - room for x, room in zip(point, comparisons.box)] for point in points]
            if inside := [b for b in found if b in comparisons]:
                return min(inside, key=lambda b: sum(map(abs, b)))
            if found:
                break
        else:
            return None
    if not work.afford(costs.listing_cost(comparisons), 20 * SECOND):
        raise CrowdedError
    short, other = (v, w) if max(v) <= max(w) else (w, v)
    for batch in near(short, comparisons, window(other, short, comparisons), work):
        wrong = batch[np.sign(exact_products(batch, w)) != np.sign(exact_products(batch, v))]
        if len(wrong):
            return min(map(list, wrong.tolist()), key=lambda b: (sum(map(abs, b)), b))
        if not work.afford_search(batch.size / 20):
            raise CrowdedError
    return None


def _gap_proves(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> bool:
    """Whether the checker accepts v as a rounding of w with a lattice gap."""
    d = len(w)
    if d > costs.MOST_GAP_WEIGHTS or not work.afford(costs.gap_cost(comparisons), 15 * SECOND):
        return False
    extents, bound = comparisons.extents(), window(w, v, comparisons) + 1
    one = max(extents) << 8
    scales = [bound * (one // extent) for extent in extents]
    basis = lattice.identity(d)
    spare = max(0, (max(v) // bound).bit_length())
    enough = int(2 * costs.gap_bits(comparisons)) + 64
    extra = max(0, spare - enough)  # More precision than the gap needs would only slow LLL down.
    for dropped in [*range(spare, extra, -48), extra]:
        if not work.in_time():
            return False
        basis, _ = lattice.reduce(basis, lattice.diagonal(scales, [one * x >> dropped for x in v]))
    tied = [entry == 0 for entry in (basis * fmpz_mat(d, 1, v)).entries()]
    step = {
        "step": "gap",
        "weights": encode(v),
        "scales": encode([*(scale << extra for scale in scales), one]),
        "ties": tied.index(False),
        "basis": [encode(row) for row in lattice.rows(basis)],
        "rest": [],
    }
    try:
        return replay_block(w, comparisons, [step], Meter()) == v
    except FeatherweightError:
        return False


def _dot(b: Vector, weights: Vector) -> int:
    return sum(map(int.__mul__, b, weights))


def _differs(b: Vector, w: Vector, v: Vector) -> bool:
    return sign(_dot(b, w)) != sign(_dot(b, v))
