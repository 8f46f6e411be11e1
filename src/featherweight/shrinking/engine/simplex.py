"""The dual simplex method in exact integer arithmetic, for a few dozen variables of any length.

Floating-point solvers cannot serve here: the cell of 28 weights is a cone about 2^-44 wide.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpz, fmpz_mat

from featherweight.core.numbers import dot
from featherweight.shrinking.engine import lattice


@dataclass(frozen=True)
class Cut:
    """normal . z >= least."""

    normal: tuple[int, ...]
    least: int

    def slack(self, point: Sequence[int], denominator: int = 1) -> int:
        """Non-negative exactly if point / denominator satisfies the cut."""
        return dot(self.normal, point) - self.least * denominator

    def opposite(self) -> "Cut":
        """The cut that an integer point satisfies exactly if it violates this one."""
        return Cut(tuple(-entry for entry in self.normal), 1 - self.least)

    def mirror(self) -> "Cut":
        """The cut that makes an equation with this one."""
        return Cut(tuple(-entry for entry in self.normal), -self.least)


@dataclass(frozen=True)
class Vertex:
    """Where n cuts meet. The cost is a non-negative sum of their normals, so no point in them costs less.

    Row j of `edges` / `denominator` leaves cut j by one unit and stays on the others.
    """

    edges: fmpz_mat
    denominator: fmpz
    cuts: tuple[Cut, ...]

    @staticmethod
    def start(cuts: Sequence[Cut]) -> "Vertex":
        """The vertex of `cuts`, whose normals must form a unimodular matrix."""
        edges = lattice.inverse(fmpz_mat([list(cut.normal) for cut in cuts])).transpose()
        return Vertex(edges, fmpz(1), tuple(cuts))

    def point(self) -> list[int]:
        """The coordinates, times the denominator."""
        return list(map(int, (fmpz_mat([[cut.least for cut in self.cuts]]) * self.edges).entries()))

    def enter(self, cut: Cut, cost: Sequence[int]) -> "Vertex | None":
        """The next vertex, on the violated `cut`; or None, which proves that no point satisfies them all."""
        n = len(cost)
        rates = (self.edges * fmpz_mat(n, 1, list(cut.normal))).entries()
        prices = (self.edges * fmpz_mat(n, 1, list(cost))).entries()
        leaving = -1
        for j, rate in enumerate(rates):
            if rate > 0 and (leaving < 0 or prices[j] * rates[leaving] < prices[leaving] * rate):
                leaving = j
        if leaving < 0:
            return None
        pivot = rates[leaving]
        rates[leaving] -= self.denominator
        edge = fmpz_mat([[self.edges[leaving, i] for i in range(n)]])
        edges = (self.edges * pivot - fmpz_mat(n, 1, rates) * edge) / self.denominator
        return Vertex(edges, pivot, (*self.cuts[:leaving], cut, *self.cuts[leaving + 1 :]))

    def contradiction(self, cut: Cut) -> dict[Cut, int]:
        """For a `cut` that cannot enter: multipliers that add the cuts up to 0 >= a positive number."""
        rates = (self.edges * fmpz_mat(len(cut.normal), 1, list(cut.normal))).entries()
        return {each: -int(rate) for each, rate in zip(self.cuts, rates)} | {cut: int(self.denominator)}
