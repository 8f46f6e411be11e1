"""The least integer point of a cell whose facets are found only when a point violates them.

This is Lenstra's scheme: branch along a reduced basis, so that a narrow cone needs few nodes. All bounds
come from the exact simplex method, so a search that ends by itself is a proof.

Floats guess short points first: LLL in the metric of the facets, then rounding along the cone's axis.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from flint import fmpz_mat

from featherweight.core.numbers import dot
from featherweight.shrinking.engine import lattice
from featherweight.shrinking.engine.effort import SECOND, Work
from featherweight.shrinking.engine.lattice import Floats
from featherweight.shrinking.engine.simplex import Cut, Vertex

_GUESS = 8 * SECOND
"""Work spent on finding a first short point."""
_POLISH = SECOND // 2
"""Work spent on improving a rounded point, when the least one was not asked for."""
_SCALES = 3000


@dataclass(frozen=True)
class Objection:
    """Why a point fails: `cuts` that every answer satisfies, or else a pair of which it satisfies one."""

    cuts: list[Cut] = field(default_factory=list)
    either: tuple[Cut, Cut] | None = None


Oracle = Callable[[list[int], int], Objection | None]
"""Judges point / denominator. For denominator 1, None is a proof that the point is an answer."""


class GiveUpError(Exception):
    """The work is used up, or the oracle cannot judge a point."""


@dataclass
class IntegerProgram:
    """Minimise z[-1], the largest weight; `tidiness` . z breaks ties.

    `start` holds one cut per variable, and z[-1] and `tidiness` are non-negative sums of their normals.
    `best` is an answer, and is replaced by each better one.
    """

    start: list[Cut]
    cuts: list[Cut]
    tidiness: list[int]
    oracle: Oracle
    best: list[int]
    work: Work
    _cost: list[int] = field(init=False)
    _matrix: fmpz_mat = field(init=False)
    _stop: float = field(init=False)

    def solve(self) -> bool:
        """Improve `best`, and say whether its largest weight is proven to be the least possible."""
        n, work = len(self.best), self.work
        ceiling = sum(map(abs, self.tidiness)) * (max(map(abs, self.best)) + 1) << 20
        self._cost = [*self.tidiness[:-1], self.tidiness[-1] + ceiling]
        self._stop = math.inf if work.minimal else work.spent + _GUESS * work.effort
        proven = False
        try:
            self._add(self.start)
            root, directions = self._guess()
            if not work.minimal:
                self._stop = work.spent + _POLISH * work.effort / (1 + work.depth)
            largest = (0,) * (n - 1) + (-1,)
            self._branch(root, directions, lambda: [Cut(largest, 1 - self.best[-1])])
            proven = True
            self._stop = min(self._stop, work.spent + (_POLISH if work.minimal else _POLISH / 16))
            tidy = tuple(-entry for entry in self.tidiness)
            self._branch(
                root,
                directions,
                lambda: [Cut(largest, -self.best[-1]), Cut(tidy, 1 + Cut(tidy, 0).slack(self.best))],
            )
        except GiveUpError:
            pass
        return proven

    def _guess(self) -> tuple[Vertex, list[list[int]]]:
        """Solve the relaxation, round, and add the facets that the rounded points violate."""
        root = Vertex.start(self.start)
        for _ in range(8):
            objection: Objection | None = Objection()
            while objection is not None:
                self._add(objection.cuts)
                relaxed = self._relax(root, [])
                assert relaxed is not None, "the best answer satisfies every cut"
                root = relaxed
                objection = self.oracle(root.point(), int(root.denominator))
                if objection and not objection.cuts:
                    break
            self._pay(len(self.cuts) * len(self.best) ** 2 // 4 + 4000)
            shape = survey(self.cuts, self._cost, root.point(), int(root.denominator))
            known = len(self.cuts)
            for point in shape.points:
                if (
                    self._price(point) < self._price(self.best)
                    and min(cut.slack(point) for cut in self.cuts) >= 0
                ):
                    self._try(point)
            if len(self.cuts) == known:
                break
        return root, shape.directions

    def _branch(self, root: Vertex, directions: list[list[int]], better: Callable[[], list[Cut]]) -> None:
        """Visit every integer point that satisfies `better()`, depth first."""
        forms = fmpz_mat(directions)
        pending: list[tuple[Vertex, list[Cut]]] = [(root, [])]
        while pending:
            parent, path = pending.pop()
            vertex = self._relax(parent, [*better(), *path])
            if vertex is None:
                continue
            point, denominator = vertex.point(), int(vertex.denominator)
            values = map(int, (forms * fmpz_mat(len(point), 1, point)).entries())
            fractional = next(
                ((form, value) for form, value in zip(directions, values) if value % denominator), None
            )
            if fractional:
                floor, remainder = divmod(fractional[1], denominator)
                up = Cut(tuple(fractional[0]), floor + 1)
                sides = (up, up.opposite()) if 2 * remainder < denominator else (up.opposite(), up)
            elif (objection := self._try([value // denominator for value in point])) and objection.either:
                sides = objection.either
            else:
                pending.append((vertex, path))
                continue
            for side in sides:  # A later cut along the same form is the tighter one.
                pending.append((vertex, [*(cut for cut in path if cut.normal != side.normal), side]))

    def _try(self, point: list[int]) -> Objection | None:
        objection = self.oracle(point, 1)
        if objection is None:
            self.best = point
            self.work.clock.report(f"searching: largest weight at {point[-1].bit_length()} bits")
        else:
            self._add(objection.cuts)
        return objection

    def _relax(self, vertex: Vertex, extra: Sequence[Cut]) -> Vertex | None:
        """The cheapest point within all known cuts and `extra`, or None if there is none."""
        n = len(self.best)
        local = _as_matrix(extra, n)
        current: Vertex | None = vertex
        while current is not None:
            self._pay(40 + n * n // 5 + len(self.cuts) * (10 + n) // 100)
            column = fmpz_mat(n + 1, 1, [*current.point(), -current.denominator])
            for cuts, matrix in ((extra, local), (self.cuts, self._matrix)):
                slacks = (matrix * column).entries()
                if slacks and (worst := min(slacks)) < 0:
                    current = current.enter(cuts[slacks.index(worst)], self._cost)
                    break
            else:
                return current
        return None

    def _add(self, cuts: Sequence[Cut]) -> None:
        if cuts:
            self.cuts = list(dict.fromkeys([*self.cuts, *cuts]))
            self._pay(len(self.cuts) * len(self.best) // 8)
            self._matrix = _as_matrix(self.cuts, len(self.best))

    def _price(self, point: list[int]) -> int:
        return dot(self._cost, point)

    def _pay(self, cost: int) -> None:
        if self.work.spent > self._stop or not self.work.afford_search(cost):
            raise GiveUpError


def bounding_cuts(size: int, counted: Sequence[int], least: int) -> tuple[list[Cut], list[Cut]]:
    """For `size` weights and their bound z[-1]: the cuts z[i] >= least, and z[-1] >= z[i] where counted."""
    units = [tuple(int(i == j) for j in range(size + 1)) for i in range(size + 1)]
    caps = [Cut(tuple(top - own for top, own in zip(units[-1], units[i])), 0) for i in counted]
    return [Cut(unit, least) for unit in units], caps


def _as_matrix(cuts: Sequence[Cut], n: int) -> fmpz_mat:
    return fmpz_mat(len(cuts), n + 1, [entry for cut in cuts for entry in (*cut.normal, cut.least)])


@dataclass(frozen=True)
class Shape:
    """`directions`: a basis of the integer forms, those along which the cone is thinnest first.

    `points`: integer points that seem to satisfy the cuts, the cheapest first.
    """

    directions: list[list[int]]
    points: list[list[int]]


def survey(cuts: Sequence[Cut], cost: Sequence[int], point: list[int], denominator: int) -> Shape:
    """The shape of the region within `cuts`, given the point of it that costs least."""
    known = set(cuts)
    facets = [cut for cut in cuts if cut.mirror() not in known]
    equations = [cut for cut in cuts if cut.mirror() in known]
    slacks = [cut.slack(point, denominator) // denominator + 1 for cut in facets]
    basis, free = _reduced(lattice.identity(len(cost)), facets, slacks, equations)
    points: list[list[int]] = []
    try:
        with np.errstate(all="raise", under="ignore"):
            for _ in range(2 if free else 0):
                frame = _Frame(basis, free, facets, cost, point, denominator)
                centre, axis = frame.centre()
                points += frame.rounded(centre, axis)
                basis, free = _reduced(
                    basis, facets, [int(16 * s) + 1 for s in frame.slacks(centre)], equations
                )
    except (ArithmeticError, np.linalg.LinAlgError):
        pass  # Floats cannot hold this cone. Branching needs no guess, and any basis is right for it.
    points.sort(key=lambda z: dot(cost, z))
    return Shape(lattice.to_lists(lattice.inverse(basis).transpose())[::-1], points)


def _reduced(
    basis: fmpz_mat, facets: list[Cut], slacks: list[int], equations: list[Cut]
) -> tuple[fmpz_mat, int]:
    """A basis reduced for the norm of facet . z / slack, and how many leading vectors keep the equations."""
    scale = max(slacks) << 6
    columns = [[entry * (scale // slack) for entry in cut.normal] for cut, slack in zip(facets, slacks)]
    steep = scale << 4 * basis.nrows() + 64
    columns += [[entry * steep for entry in cut.normal] for cut in equations]
    basis, image = lattice.reduce(basis, fmpz_mat(columns).transpose())
    breaks = [any(row[len(facets) :]) for row in image.tolist()] if equations else []
    return basis, breaks.index(True) if True in breaks else basis.nrows()


class _Frame:
    """Coordinates y in the reduced basis, from an integer point near the cheapest one. Here floats do."""

    def __init__(
        self,
        basis: fmpz_mat,
        free: int,
        facets: list[Cut],
        cost: Sequence[int],
        point: list[int],
        denominator: int,
    ) -> None:
        coordinates = lattice.to_lists(fmpz_mat([point]) * lattice.inverse(basis))[0]
        whole = [(2 * value + denominator) // (2 * denominator) for value in coordinates]
        self._origin = fmpz_mat([whole]) * basis
        self._steps = fmpz_mat(basis.tolist()[:free])
        normals = fmpz_mat([list(cut.normal) for cut in facets])
        self._normals = np.array(lattice.to_lists(normals * self._steps.transpose()), float)
        origin = lattice.to_lists(self._origin)[0]
        self._room = np.array([cut.slack(origin) for cut in facets], float)
        self._start = np.array([(c - k * denominator) / denominator for c, k in zip(coordinates, whole)])[
            :free
        ]
        least = max(1, dot(cost, point) // denominator)
        self._cost = np.array([dot(cost, step) / least for step in lattice.to_lists(self._steps)])

    def slacks(self, y: Floats) -> Floats:
        """Distances to the facets, each moved half a unit outwards, which admits no further integer point."""
        return np.asarray(self._normals @ y + self._room + 0.5)

    def centre(self) -> tuple[Floats, Floats]:
        """The analytic centre at about three times the least cost, and the cone's axis through it."""
        y, pull = self._start, self._cost * len(self._room) / 3
        for _ in range(60):
            scaled = self._normals / self.slacks(y)[:, None]
            hessian = scaled.T @ scaled
            move = np.linalg.solve(hessian, scaled.sum(axis=0) - pull)
            if np.linalg.norm(scaled @ move) < 0.05:
                break
            y = y + move / max(1.0, -1.5 * float((scaled @ move).min()), float((scaled @ move).max()) / 4)
        return y, np.linalg.solve(hessian, pull)

    def rounded(self, centre: Floats, axis: Floats) -> list[list[int]]:
        """The cheapest valid results of Babai's rounding, from many points along the axis."""
        triangle = np.linalg.qr(self._normals / self.slacks(centre)[:, None]).R
        targets = centre + np.outer(np.geomspace(0.3, 300, _SCALES) - 1, axis)
        ys = np.zeros_like(targets)
        for j in reversed(range(len(centre))):
            drift = (targets[:, j + 1 :] - ys[:, j + 1 :]) @ triangle[j, j + 1 :] / triangle[j, j]
            ys[:, j] = np.rint(targets[:, j] + drift)
        valid = np.unique(ys[(ys @ self._normals.T + self._room).min(axis=1) > -0.5], axis=0)
        cheapest = valid[np.argsort(valid @ self._cost, kind="stable")[:8]]
        return [
            lattice.to_lists(self._origin + fmpz_mat([list(map(int, y))]) * self._steps)[0] for y in cheapest
        ]
