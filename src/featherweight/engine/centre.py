"""Short integer points of a narrow cone: LLL in the metric of its walls, then rounding along its axis.

Everything here is a guess made with floats. `integer_program` accepts a point in exact arithmetic only.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpz_mat

from featherweight.core.numbers import dot
from featherweight.engine import lattice
from featherweight.engine.lattice import Floats
from featherweight.engine.simplex import Cut

_SCALES = 3000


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
    walls = [cut for cut in cuts if cut.mirror() not in known]
    equations = [cut for cut in cuts if cut.mirror() in known]
    slacks = [cut.slack(point, denominator) // denominator + 1 for cut in walls]
    basis, free = _reduced(lattice.identity(len(cost)), walls, slacks, equations)
    points: list[list[int]] = []
    try:
        with np.errstate(all="raise", under="ignore"):
            for _ in range(2 if free else 0):
                frame = _Frame(basis, free, walls, cost, point, denominator)
                centre, axis = frame.centre()
                points += frame.rounded(centre, axis)
                basis, free = _reduced(
                    basis, walls, [int(16 * s) + 1 for s in frame.slacks(centre)], equations
                )
    except (ArithmeticError, np.linalg.LinAlgError):
        pass  # Floats cannot hold this cone. Branching needs no guess, and any basis is right for it.
    points.sort(key=lambda z: dot(cost, z))
    return Shape(lattice.rows(lattice.inverse(basis).transpose())[::-1], points)


def _reduced(
    basis: fmpz_mat, walls: list[Cut], slacks: list[int], equations: list[Cut]
) -> tuple[fmpz_mat, int]:
    """A basis reduced for the norm of (wall . z / slack), and how many leading vectors keep the equations."""
    scale = max(slacks) << 6
    columns = [[entry * (scale // slack) for entry in cut.normal] for cut, slack in zip(walls, slacks)]
    steep = scale << 4 * basis.nrows() + 64
    columns += [[entry * steep for entry in cut.normal] for cut in equations]
    basis, image = lattice.reduce(basis, fmpz_mat(columns).transpose())
    breaks = [any(row[len(walls) :]) for row in image.tolist()] if equations else []
    return basis, breaks.index(True) if True in breaks else basis.nrows()


class _Frame:
    """Coordinates y in the reduced basis, from an integer point near the cheapest one. Here floats do."""

    def __init__(
        self,
        basis: fmpz_mat,
        free: int,
        walls: list[Cut],
        cost: Sequence[int],
        point: list[int],
        denominator: int,
    ) -> None:
        coordinates = lattice.rows(fmpz_mat([point]) * lattice.inverse(basis))[0]
        whole = [(2 * value + denominator) // (2 * denominator) for value in coordinates]
        self._origin = fmpz_mat([whole]) * basis
        self._steps = fmpz_mat(basis.tolist()[:free])
        normals = fmpz_mat([list(cut.normal) for cut in walls])
        self._normals = np.array(lattice.rows(normals * self._steps.transpose()), float)
        origin = lattice.rows(self._origin)[0]
        self._room = np.array([cut.slack(origin) for cut in walls], float)
        self._start = np.array([(c - k * denominator) / denominator for c, k in zip(coordinates, whole)])[
            :free
        ]
        least = max(1, dot(cost, point) // denominator)
        self._cost = np.array([dot(cost, step) / least for step in lattice.rows(self._steps)])

    def slacks(self, y: Floats) -> Floats:
        """Distances to the walls, each moved half a unit outwards, which admits no further integer point."""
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
        return [lattice.rows(self._origin + fmpz_mat([list(map(int, y))]) * self._steps)[0] for y in cheapest]
