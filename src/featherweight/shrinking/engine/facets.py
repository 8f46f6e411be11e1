"""Near-minimal and minimal weights: the shortest integer point in the cell of w.

The cell is the set of all exact replacements. Its facets are among the comparisons with small |b.w|.
"""

import math
from typing import Any

import numpy as np
from flint import nmod_mat
from numpy.typing import NDArray

from featherweight.core.normal_form import Normal, window
from featherweight.core.points import count
from featherweight.shrinking.engine.effort import Step, Work, encode
from featherweight.shrinking.engine.integer_program import (
    GiveUpError,
    IntegerProgram,
    Objection,
    bounding_cuts,
)
from featherweight.shrinking.engine.meet_in_the_middle import (
    CrowdedError,
    Ints,
    collect,
    exact_products,
    near,
)
from featherweight.shrinking.engine.simplex import Cut
from featherweight.shrinking.engine.ties import PRIME

MOST_LISTED = 400_000
"""Comparisons held at once. A block with no more than this can always be searched to the end."""

_WANTED = 6000


def search_cell(normal: Normal, listing_cost: float, work: Work) -> Step | None:
    """The shortest replacement found, marked minimal if the search ran to its end."""
    w, comparisons = normal.weights, normal.comparisons
    d = len(w)
    try:
        cell = _Cell(normal, listing_cost, work)
    except CrowdedError:
        return None
    counted = [i for i in range(d) if comparisons.box[i]] or [0]
    start, caps = bounding_cuts(d, counted, 1)
    first = [*w, max(w[i] for i in counted)]
    program = IntegerProgram(start, [*caps, *cell.nearest_cuts()], [1] * d + [0], cell.judge, first, work)
    proven = program.solve()
    v = program.best[:d]
    return Step(v, [{"step": "walls", "weights": encode(v)}], ("near-minimal",), proven)


class _Cell:
    """Every comparison with |b.w| up to a bound, turned so that b.w >= 0, the smallest first."""

    def __init__(self, normal: Normal, listing_cost: float, work: Work) -> None:
        self._w, self._comparisons = normal.weights, normal.comparisons
        self._listing_cost, self._work = listing_cost, work
        self._bound, found = self._list()
        values = exact_products(found, self._w)
        found = np.where((values < 0)[:, None], -found, found)
        # The order must not depend on how the sort in `near` breaks ties, which varies by processor.
        order = np.lexsort(found.T)
        order = order[np.argsort(np.abs(values[order]), kind="stable")]
        self._listed, self._strict = found[order], (values[order] != 0).astype(np.int64)

    def _list(self) -> tuple[int, Ints]:
        """Choose the bound from the normal approximation to b.w, and correct it if that is far off."""
        w, comparisons = self._w, self._comparisons
        size, extents = count(comparisons), comparisons.extents()
        deviation = math.isqrt(sum(x * x * extent * (extent + 1) for x, extent in zip(w, extents)) // 3)
        if comparisons.norm is not None:
            deviation = min(deviation, math.isqrt(comparisons.norm * sum(x * x for x in w) // len(w)))
        everything = comparisons.reach(w)
        bound = everything if size <= 2 * _WANTED else deviation * 3 * _WANTED // size
        for last in (False, False, True):
            try:
                found = collect(near(w, comparisons, bound, self._work), MOST_LISTED)
                if last or bound >= everything or len(found) >= 20 * len(w):
                    break
                bound = 16 * bound + 16
            except CrowdedError:
                if last or not bound:
                    raise
                bound //= 64
            if not self._work.afford_search(self._listing_cost):
                raise CrowdedError
        return bound, found

    def nearest_cuts(self) -> list[Cut]:
        """A basis of the ties, and the closest facets."""
        ties = self._listed[self._strict == 0]
        ties = ties[np.abs(ties).sum(axis=1).argsort(kind="stable")[:2000]]
        independent = []
        if len(ties):
            echelon, rank = nmod_mat(ties.T.tolist(), PRIME).rref()
            independent = [next(j for j in range(len(ties)) if int(echelon[i, j])) for i in range(rank)]
        facets = self._listed[self._strict == 1][: 5 * len(self._w)]
        return self._cuts(ties[independent], np.zeros(len(independent))) + self._cuts(
            facets, np.ones(len(facets))
        )

    def judge(self, point: list[int], denominator: int) -> Objection | None:
        """The comparisons that `point` gets wrong. A fractional one is held against the list alone."""
        v, w, comparisons = point[:-1], self._w, self._comparisons
        if not self._work.afford_search(100 + self._listed.size / 100 + len(self._listed) / 8):
            raise GiveUpError
        whole = exact_products(self._listed, [value // denominator for value in v])
        slack = whole.astype(float) + self._listed @ np.array(
            [value % denominator / denominator for value in v]
        )
        shortfall = np.where(self._strict, 1 - slack, np.abs(slack))
        worst = np.argsort(-shortfall, kind="stable")[: len(v)]
        cuts = self._cuts(self._listed[worst], self._strict[worst])
        if cuts := [cut for cut in cuts if cut.slack(point, denominator) < 0]:
            return Objection(cuts)
        if any(value % denominator for value in v):
            return None
        v = [value // denominator for value in v]
        if v == w:
            return None
        if sum(value * extent for value, extent in zip(v, comparisons.extents())) >= 2**61:
            raise GiveUpError
        if min(window(v, w, comparisons), comparisons.reach(w)) <= self._bound:
            return None
        return self._list_again(v)

    def _list_again(self, v: list[int]) -> Objection | None:
        """`v` is too far from w for the list to vouch for it: try each comparison in its own window."""
        if not self._work.afford_search(self._listing_cost):
            raise GiveUpError
        bound, seen = window(self._w, v, self._comparisons), 0
        try:
            for batch in near(v, self._comparisons, bound, self._work):
                old, new = np.sign(exact_products(batch, self._w)).astype(np.int64), exact_products(batch, v)
                wrong = np.flatnonzero(old != np.sign(new))
                if len(wrong):
                    wrong = wrong[np.lexsort(batch[wrong].T)]
                    wrong = wrong[np.argsort(-np.abs(new[wrong]), kind="stable")[: len(v)]]
                    turned = np.where(old[wrong, None] < 0, -batch[wrong], batch[wrong])
                    return Objection(self._cuts(turned, old[wrong] != 0))
                seen += len(batch)
                if seen > 4 * MOST_LISTED:
                    raise GiveUpError
        except CrowdedError:
            raise GiveUpError from None
        return None

    @staticmethod
    def _cuts(vectors: Ints, strict: NDArray[Any]) -> list[Cut]:
        """b.v >= 1 for each strict comparison, and b.v = 0 for each tie."""
        cuts = [Cut((*b, 0), int(least)) for b, least in zip(vectors.tolist(), strict)]
        return cuts + [cut.mirror() for cut in cuts if not cut.least]
