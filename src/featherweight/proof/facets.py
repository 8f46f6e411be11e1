"""Check a replacement by listing every comparison on which it could be wrong."""

from itertools import pairwise
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import window
from featherweight.core.points import count, quarters
from featherweight.core.threads import map_in_threads
from featherweight.proof.parsing import Meter, longest, require

Ints = NDArray[np.int64]

_SLICE = 2**16
_CELLS = 2**20


def check_facets(w: list[int], v: list[int], comparisons: Comparisons, meter: Meter) -> list[int]:
    """`v`, once sign(b.w) = sign(b.v) is confirmed for each b with |b.v| inside the window.

    b is the difference of a point of the left half and one of the right half. As -b serves for b, the left
    sum is taken to be non-negative. The sums are formed a slice of values at a time, in bounded memory.
    """
    total = sum(value * extent for value, extent in zip(v, comparisons.extents()))
    require(min(v) > 0 and total < 2**61, "the new weights must be positive and their sums fit 61 bits")
    bound = min(window(w, v, comparisons), total)
    parts = quarters(comparisons)
    sizes = [count(part) for _, part in parts]
    meter.hold(max(size * (1 + len(positions) // 8) for size, (positions, _) in zip(sizes, parts)))
    pairs = sizes[0] * sizes[1] + sizes[2] * sizes[3]
    meter.pay(pairs / 32)
    lists = [_Quarter(positions, part, w, v, meter) for positions, part in parts]
    norm = total if comparisons.norm is None else comparisons.norm
    paying = Lock()

    def expand(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
        """Each index i, with each j in starts[i] <= j < stops[i]."""
        lengths = stops - starts
        meter.hold(int(lengths.sum()) // 4)
        owners = np.repeat(np.arange(len(lengths)), lengths)
        return owners, np.arange(len(owners)) + np.repeat(stops - np.cumsum(lengths), lengths)

    def half(first: _Quarter, second: _Quarter, low: int, high: int) -> tuple[Ints, Ints, Ints]:
        """The points of two quarters whose sum lies in low..high, after those sums."""
        ends = (np.searchsorted(first.v, end - second.v) for end in (low, high + 1))
        j, i = expand(*ends)
        if comparisons.norm is not None:
            inside = first.used[i] + second.used[j] <= norm
            i, j = i[inside], j[inside]
        return first.v[i] + second.v[j], i, j

    def check_slice(low: int, stop: int) -> None:
        left, i, j = half(lists[0], lists[1], low, stop - 1)
        right, k, m = half(lists[2], lists[3], low - bound, stop - 1 + bound)
        listed = len(left) + len(right)
        p = _maybe_near(left, right, bound)
        q = _maybe_near(right, left[p], bound)
        q = q[np.argsort(right[q])]
        x, y = expand(*(np.searchsorted(right[q], left[p] + shift) for shift in (-bound, bound + 1)))
        x, y = p[x], q[y]
        picks = [i[x], j[x], k[y], m[y]]
        inside = sum(quarter.used[pick] for quarter, pick in zip(lists, picks)) <= norm
        with paying:
            meter.pay(len(x) / 16 + listed / 200)
            meter.pay_pass(int(np.sum(inside)), longest(w))
        a, b, c, d = (quarter.w[pick[inside]] for quarter, pick in zip(lists, picks))
        old, new = a + b - c - d, (left[x] - right[y])[inside]
        require(np.array_equal(np.sign(old).astype(np.int64), np.sign(new)), "a comparison changes its sign")

    # Any increasing cuts from 0 to past the total are right; quantiles of a sample keep the slices even.
    sample = np.abs(np.add.outer(*(quarter.v[:: 1 + len(quarter.v) // 1000] for quarter in lists[:2])))
    quantiles = np.sort(sample, axis=None)[:: max(1, sample.size * 2 * _SLICE // pairs)]
    cuts = sorted({0, total + 1, *quantiles.tolist()})
    list(map_in_threads(lambda ends: check_slice(*ends), pairwise(cuts), 2))
    return v


def _maybe_near(sums: Ints, others: Ints, bound: int) -> Ints:
    """The indices of all `sums` within `bound` of one of `others`, and of a few more. This spares sorting.

    Cells are wider than 2 * bound, so such a sum shares a cell with the other minus or plus the bound.
    """
    width, marked = (2 * bound).bit_length(), np.zeros(_CELLS, bool)
    for shift in (-bound, bound):
        marked[(others + shift) >> width & _CELLS - 1] = True
    return np.flatnonzero(marked[sums >> width & _CELLS - 1])


class _Quarter:
    """For each point b of some positions: b.v in increasing order, b.w, and the norm that it uses."""

    def __init__(
        self, positions: list[int], part: Comparisons, w: list[int], v: list[int], meter: Meter
    ) -> None:
        meter.hold(count(part) * (1 + longest(w) // 512))
        old, new, used = np.zeros(1, object), np.zeros(1, np.int64), np.zeros(1, np.int64)
        for place, (position, extent) in enumerate(zip(positions, part.extents())):
            steps = np.arange(-extent, extent + 1)
            needs = np.add.outer(used, np.maximum(0, np.abs(steps) - (place == part.threshold)))
            points, choices = np.nonzero(needs <= (needs.max() if part.norm is None else part.norm))
            old = old[points] + steps[choices].astype(object) * w[position]
            new = new[points] + steps[choices] * v[position]
            used = needs[points, choices]
        order = np.argsort(new)
        self.w, self.v, self.used = old[order], new[order], used[order]
