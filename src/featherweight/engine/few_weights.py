"""The shortest point in the cell of a few weights whose comparisons are too many to list."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from featherweight.core.normal import Normal
from featherweight.core.numbers import dot, sign
from featherweight.engine import lattice
from featherweight.engine.integer_program import IntegerProgram, Objection, bounding_cuts
from featherweight.engine.simplex import Cut
from featherweight.engine.slicing import FoundError, Slicer
from featherweight.engine.step import Step, encode
from featherweight.engine.work import Work

_PLAIN_ROUNDS = 30


def search_few(normal: Normal, work: Work) -> Step:
    """The shortest replacement found, marked minimal if the search ran to its end."""
    w, d, cell = normal.weights, len(normal.weights), _Cell(normal, work)
    counted = [i for i in range(d) if normal.comparisons.box[i]] or [0]
    first = [*w, max(w[i] for i in counted)]
    program = IntegerProgram(*bounding_cuts(d, counted, 1), [1] * d + [0], cell.judge, first, work)
    proven = program.solve()
    if (v := program.best[:d]) == w:
        return Step(w, [], minimal=proven)
    proof = [{"step": "cases", "weights": encode(v), "trees": cell.trees[tuple(v)]}]
    return Step(v, proof, ("near-minimal",), proven)


@dataclass
class _Cell:
    """`trees` holds the proof for each integer point that was accepted."""

    normal: Normal
    work: Work
    trees: dict[tuple[int, ...], list[Any]] = field(default_factory=dict)
    _judged: int = 0
    _halvings: int = 1

    def judge(self, point: list[int], denominator: int) -> Objection | None:
        """Comparisons that point / denominator gets wrong.

        Each may move the point by just one unit. So a long search first tries a point part of the way to w:
        as w is right, whatever is wrong there is more so here.
        """
        v, self._judged = point[:-1], self._judged + 1
        if self._judged > _PLAIN_ROUNDS:
            parts = 2**self._halvings
            between = [(parts - 1) * x + denominator * y for x, y in zip(v, self.normal.weights)]
            objection = self._objection(tuple(between), parts * denominator)
            self._halvings = max(1, self._halvings - 1) if objection else self._halvings + 3
            if objection:
                return objection
        return self._objection(tuple(v), denominator)

    def _objection(self, v: tuple[int, ...], denominator: int) -> Objection | None:
        w = tuple(self.normal.weights)
        regions = [Cut(w, 1), Cut(v, denominator).opposite()], [Cut(v, 1), Cut(w, 1).opposite()]
        # A thin form can be as long as w, and must look thin even at half the precision.
        slicer = Slicer(self.normal.comparisons, 2 * max(w).bit_length() + 64, self.work)
        units = lattice.rows(lattice.identity(len(w)))
        trees = []
        for region in regions:
            try:
                trees.append(slicer.refute(region, units))
            except FoundError as found:
                return Objection([cut for b in self._extremes(found, *region) for cut in self._cuts(b)])
        if denominator == 1:
            self.trees[v] = trees
        return None

    def _extremes(self, found: FoundError, *region: Cut) -> list[list[int]]:
        """Comparisons at the edge of the region. One in its middle follows from those, and says less."""
        edge = [step for step in found.steps if step in self.normal.comparisons]
        steps = [[turn * entry for entry in step] for step in found.steps for turn in (1, -1)]
        for goal in (region[0].mirror(), *region):
            b = found.comparison
            for step in 2 * steps[::-1]:
                if dot(goal.normal, step) > 0:
                    b = self._furthest(b, step, region)
            edge.append(b)
        return edge

    def _furthest(self, b: list[int], step: list[int], region: Sequence[Cut]) -> list[int]:
        """The last point within the region on the way from `b` along `step`."""
        comparisons = self.normal.comparisons
        room = [(extent - x * sign(s)) // abs(s) for x, s, extent in zip(b, step, comparisons.extents()) if s]
        room += [cut.slack(b) // -rate for cut in region if (rate := dot(cut.normal, step)) < 0]
        times = min(room)
        while (end := [x + times * s for x, s in zip(b, step)]) not in comparisons:
            times //= 2
        return end

    def _cuts(self, b: list[int]) -> list[Cut]:
        """What it takes to keep the sign of b."""
        value = dot(b, self.normal.weights)
        cut = Cut((*(entry if value >= 0 else -entry for entry in b), 0), int(value != 0))
        return [cut] if value else [cut, cut.mirror()]
