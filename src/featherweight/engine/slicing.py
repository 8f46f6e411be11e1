"""Find a comparison that satisfies a few cuts, or prove that there is none (Lenstra, 1983).

A region that is wide in every integer direction holds a point near its centre. Any other is cut into a few
slices across a thin direction. So the work grows quickly with the number of weights, but hardly with the box.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from flint import fmpz_mat

from featherweight.core.comparisons import Comparisons
from featherweight.core.numbers import dot, primitive, sign
from featherweight.engine import lattice
from featherweight.engine.integer_program import GiveUpError
from featherweight.engine.simplex import Cut, Vertex
from featherweight.engine.step import encode
from featherweight.engine.work import Work

_MOST_PIVOTS = 200_000
_ROUNDS = 4


class FoundError(Exception):
    """Ends the search with a `comparison` in the region, and a basis of `steps` that are short within it."""

    def __init__(self, comparison: list[int], steps: list[list[int]]) -> None:
        self.comparison, self.steps = comparison, steps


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
        (b,) = lattice.rows(
            fmpz_mat([[(2 * dot(form, total) + unit) // (2 * unit) for form in forms]]) * steps
        )
        if b in self.comparisons and all(cut.slack(b) >= 0 for cut in cuts):
            raise FoundError(b, lattice.rows(steps))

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
        for i, row in enumerate(lattice.rows(spreads.transpose()))
    ]
    return forms[:fixed] + lattice.rows(lattice.reduce(free, fmpz_mat(embedding))[0])
