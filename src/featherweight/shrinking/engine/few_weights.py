"""The shortest point in the cell of a few weights whose comparisons are too many to list.

A violated comparison is found, or ruled out, by the method of Lenstra (1983).
A region that is wide in every integer direction holds a point near its centre. Any other is cut into a few
slices across a thin direction. So the work grows quickly with the number of weights, but hardly with the box.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from flint import fmpz_mat

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import Normal
from featherweight.core.numbers import dot, primitive, sign
from featherweight.shrinking.engine import lattice
from featherweight.shrinking.engine.effort import Step, Work, encode
from featherweight.shrinking.engine.integer_program import (
    GiveUpError,
    IntegerProgram,
    Objection,
    bounding_cuts,
)
from featherweight.shrinking.engine.simplex import Cut, Vertex

_PLAIN_ROUNDS = 30
_MOST_PIVOTS = 200_000
_ROUNDS = 4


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


class FoundError(Exception):
    """Ends the search with a `comparison` in the region, and a basis of `steps` that are short within it."""

    def __init__(self, comparison: list[int], steps: list[list[int]]) -> None:
        self.comparison, self.steps = comparison, steps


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
        units = lattice.to_lists(lattice.identity(len(w)))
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


class _EmptyError(Exception):
    def __init__(self, multipliers: list[int]) -> None:
        self.multipliers = multipliers


@dataclass
class Slicer:
    """One search among `comparisons`. Corners of regions are held in fixed point, with `precision` bits."""

    comparisons: Comparisons
    precision: int
    work: Work
    _pivots: int = 0

    def refute(self, cuts: list[Cut], forms: list[list[int]], fixed: int = 0) -> Any:
        """A tree for `proof/cases_step.py`, or `FoundError`.

        `forms` is a basis of the integer forms, and `cuts` fix the values of the first `fixed`.
        """
        try:
            corners = [end for form in forms[fixed:] or forms[:1] for end in self._ends(cuts, form)]
        except _EmptyError as empty:
            return encode(empty.multipliers)
        for _ in range(_ROUNDS):
            forms = _thinnest_first(forms, fixed, corners, self.precision)
            self._try_centre(cuts, forms, corners)
            form, seen = forms[fixed], [dot(forms[fixed], corner) for corner in corners]
            corners += self._ends(cuts, form)
            low, high = (dot(form, corner) for corner in corners[-2:])
            if high - low <= 2 * (max(seen) - min(seen)) + (1 << self.precision):
                break
        error = sum(map(abs, form))
        first, last = -(error - low >> self.precision), high + error >> self.precision
        cases, middle = {}, (first + last) // 2
        for step in range(last - first + 1):  # From the middle outwards, where a point is likeliest.
            value = middle + ((step + 1) // 2 if step % 2 else -step // 2)
            cut = Cut(tuple(form), value)
            cases[value] = self.refute([*cuts, cut, cut.mirror()], forms, fixed + 1)
        outside = Cut(tuple(form), first).opposite(), Cut(tuple(form), last + 1)
        below, above = (self.refute([*cuts, cut], forms, fixed) for cut in outside)
        slices = [cases[value] for value in sorted(cases)]
        return {"form": encode(form), "first": encode([first])[0], "cases": [below, *slices, above]}

    def _try_centre(self, cuts: list[Cut], forms: list[list[int]], corners: list[list[int]]) -> None:
        self._pay(10)
        total, unit = list(map(sum, zip(*corners))), len(corners) << self.precision
        steps = lattice.inverse(fmpz_mat(forms)).transpose()
        (b,) = lattice.to_lists(
            fmpz_mat([[(2 * dot(form, total) + unit) // (2 * unit) for form in forms]]) * steps
        )
        if b in self.comparisons and all(cut.slack(b) >= 0 for cut in cuts):
            raise FoundError(b, lattice.to_lists(steps))

    def _ends(self, cuts: list[Cut], form: Sequence[int]) -> list[list[int]]:
        """Where `form` is least and largest. A slight, irregular tilt keeps the simplex from cycling."""
        cost = [(entry << self.precision) + pow(48271, i, 2**31 - 1) for i, entry in enumerate(form, 2)]
        return [self._corner(cuts, [turn * entry for entry in cost]) for turn in (1, -1)]

    def _corner(self, cuts: list[Cut], cost: list[int]) -> list[int]:
        """The point of the region that costs least, or `_EmptyError`."""
        faces = [
            [Cut(tuple(turn * (i == j) for j in range(len(cost))), -extent) for turn in (1, -1)]
            for i, extent in enumerate(self.comparisons.extents())
        ]
        vertex = Vertex.start([pair[price < 0] for pair, price in zip(faces, cost)])
        known = [*cuts, *(face for pair in faces for face in pair)]
        while True:
            self._pay(1)
            point, denominator = vertex.point(), int(vertex.denominator)
            limits = chain(known, self._norm_faces(point))
            if (cut := next((cut for cut in limits if cut.slack(point, denominator) < 0), None)) is None:
                return [(value << self.precision) // denominator for value in point]
            if (following := vertex.enter(cut, cost)) is None:
                multipliers = vertex.contradiction(cut)
                raise _EmptyError(primitive([multipliers.pop(each, 0) for each in cuts]))
            vertex = following

    def _norm_faces(self, point: Sequence[int]) -> Iterator[Cut]:
        """The faces that `point` may be beyond. A threshold's step lends the other entries no room."""
        for left_out in dict.fromkeys((None, self.comparisons.threshold)):
            signs = tuple(0 if i == left_out else -sign(value) for i, value in enumerate(point))
            yield Cut(signs, -self.comparisons.reach(signs))

    def _pay(self, pivots: int) -> None:
        self._pivots += pivots
        cost = pivots * len(self.comparisons.box) * (8 + self.precision / 40)
        if self._pivots > _MOST_PIVOTS or not self.work.afford_search(cost):
            raise GiveUpError


def _thinnest_first(
    forms: list[list[int]], fixed: int, corners: list[list[int]], precision: int
) -> list[list[int]]:
    """The forms past the `fixed` ones, reduced so that the first of them varies least over `corners`."""
    if fixed == len(forms):
        return forms
    free = fmpz_mat(forms[fixed:])
    spreads = fmpz_mat([[a - b >> precision // 2 for a, b in zip(c, corners[0])] for c in corners[1:]])
    embedding = [
        [int(i == j) for j in range(len(forms))] + row
        for i, row in enumerate(lattice.to_lists(spreads.transpose()))
    ]
    return forms[:fixed] + lattice.to_lists(lattice.reduce(free, fmpz_mat(embedding))[0])
