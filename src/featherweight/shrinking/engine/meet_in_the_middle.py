"""List the comparisons b with small |b.w|, by meeting in the middle (Schroeppel and Shamir, 1981).

The positions form four quarters. The sums of two quarters are made and matched one slice of values at a
time, so memory grows with the fourth root of the number of comparisons and time with its square root.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from featherweight.core.comparisons import Comparisons
from featherweight.core.points import quarters
from featherweight.core.threads import map_in_threads
from featherweight.shrinking.engine.effort import Work

Ints = NDArray[np.int64]

_SLICE = 2**16
_HASH_MASK = 2**20 - 1
_MOST_MATCHES = 2**21
_MOST_MATCHES_IN_ALL = 2**25


class CrowdedError(Exception):
    """Too many comparisons lie within the bound, or time ran out."""


@dataclass(frozen=True)
class _Points:
    """The points of one quarter, sorted by their sums."""

    positions: list[int]
    vectors: Ints
    sums: Ints
    used: Ints


def exact_products(vectors: Ints, weights: Sequence[int]) -> NDArray[Any]:
    """vectors @ weights without overflow: in 64 bits where that is safe, else in Python integers."""
    if int(np.abs(vectors).max(initial=1)) * sum(map(abs, weights)) < 2**63:
        return vectors @ np.array(weights, np.int64)
    return np.asarray(vectors.astype(object) @ np.array(weights, object))


def near(weights: Sequence[int], comparisons: Comparisons, bound: int, work: Work) -> Iterator[Ints]:
    """Batches of comparisons that hold b or -b for every b with |b.weights| <= bound, and maybe some more."""
    extents = comparisons.extents()
    total = sum(abs(weight) * extent for weight, extent in zip(weights, extents))
    shift = max(0, total.bit_length() - 60)
    bound = (min(bound, total) >> shift) + (sum(extents) + 1 if shift else 0)
    short = np.array([weight >> shift for weight in weights], np.int64)
    parts = [_points(positions, part, short) for positions, part in quarters(comparisons)]

    def search(low: int, stop: int) -> tuple[Ints, int]:
        left, left_picks = _half(parts[0], parts[1], low, stop, comparisons.norm)
        right, right_picks = _half(parts[2], parts[3], low - bound, stop + bound, comparisons.norm)
        lefts, rights = _sifted(left, right, bound)
        ordered, sought = right[rights], left[lefts]
        which, partner = _ranges(
            ordered.searchsorted(sought - bound), ordered.searchsorted(sought + bound, "right")
        )
        picks = [pick[lefts[which]] for pick in left_picks] + [pick[rights[partner]] for pick in right_picks]
        if comparisons.norm is not None:
            allowed = (
                np.sum([part.used[pick] for part, pick in zip(parts, picks)], axis=0) <= comparisons.norm
            )
            picks = [pick[allowed] for pick in picks]
        found = np.empty((len(picks[0]), len(weights)), np.int64)
        for part, pick, side in zip(parts, picks, (1, 1, -1, -1)):
            found[:, part.positions] = side * part.vectors[pick]
        return found[found.any(axis=1)], len(which)

    slices, matched = list(pairwise(_cuts(parts))), 0
    for start in range(0, len(slices), 8):
        if not work.in_time():
            raise CrowdedError
        work.clock.report(f"listing close comparisons: {100 * start // len(slices)}%")
        for found, matches in map_in_threads(lambda ends: search(*ends), slices[start : start + 8], 2):
            work.spend(matches / 10 + len(found))
            matched += matches
            if matched > _MOST_MATCHES_IN_ALL:
                raise CrowdedError
            yield found


def collect(batches: Iterator[Ints], most: int) -> Ints:
    """The batches as one array, or `CrowdedError` past `most` rows."""
    kept, size = [], 0
    for batch in batches:
        kept.append(batch)
        size += len(batch)
        if size > most:
            raise CrowdedError
    return np.concatenate(kept)


def _points(positions: list[int], part: Comparisons, weights: Ints) -> _Points:
    vectors, used = np.zeros((1, 0), np.int64), np.zeros(1, np.int64)
    for place, extent in enumerate(part.extents()):
        entries = np.tile(np.arange(-extent, extent + 1), len(vectors))
        parents = np.arange(len(vectors)).repeat(2 * extent + 1)
        used = used[parents] + (np.abs(entries) - (place == part.threshold)).clip(0)
        keep = slice(None) if part.norm is None else used <= part.norm
        vectors, used = np.column_stack([vectors[parents[keep]], entries[keep]]), used[keep]
    sums = vectors @ weights[positions]
    order = sums.argsort(kind="stable")
    return _Points(positions, vectors[order], sums[order], used[order])


def _cuts(parts: list[_Points]) -> list[int]:
    """Values from 0 up that cut the left half's sums into slices of about equal length."""
    a, b, c, d = (part.sums for part in parts)
    slices = 1 + (len(a) * len(b) + len(c) * len(d)) // (4 * _SLICE)
    sample = np.sort(np.abs(a[:: 1 + len(a) // 700, None] + b[:: 1 + len(b) // 700]), axis=None)
    inner = sample[np.arange(1, slices) * len(sample) // slices].tolist()
    return sorted({0, *inner, int(a[-1] + b[-1]) + 1})


def _half(big: _Points, small: _Points, low: int, stop: int, norm: int | None) -> tuple[Ints, list[Ints]]:
    """The sums low <= s < stop of two quarters, with the point that each takes from either."""
    from_small, from_big = _ranges(
        big.sums.searchsorted(low - small.sums), big.sums.searchsorted(stop - small.sums)
    )
    if norm is not None:
        allowed = big.used[from_big] + small.used[from_small] <= norm
        from_big, from_small = from_big[allowed], from_small[allowed]
    return big.sums[from_big] + small.sums[from_small], [from_big, from_small]


def _sifted(left: Ints, right: Ints, bound: int) -> tuple[Ints, Ints]:
    """Indices that may take part in a close pair, by a hash of their buckets; those of `right` sorted."""
    coarse = max(1, bound).bit_length() + 1

    def hit(queries: Ints, targets: Ints) -> Ints:
        table = np.zeros(_HASH_MASK + 1, bool)
        table[(targets - bound) >> coarse & _HASH_MASK] = table[(targets + bound) >> coarse & _HASH_MASK] = (
            True
        )
        return np.flatnonzero(table[queries >> coarse & _HASH_MASK])

    lefts = hit(left, right)
    rights = hit(right, left[lefts])
    return lefts, rights[right[rights].argsort()]


def _ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """The pairs (i, j) with starts[i] <= j < stops[i], as two arrays."""
    lengths = stops - starts
    total = int(lengths.sum())
    if total > _MOST_MATCHES:
        raise CrowdedError
    return np.arange(len(starts)).repeat(lengths), np.arange(total) + (stops - lengths.cumsum()).repeat(
        lengths
    )
