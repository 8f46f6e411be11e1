"""What holds in the whole tree: the strengthened rows, the cuts, the root's bounds, and the least cost."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from featherweight.lp.highs import Floats
from featherweight.lp.program import ZERO, LinearProgram
from featherweight.mip.cuts.rounds import add_cuts
from featherweight.mip.domain import Domain, literal
from featherweight.mip.facts import Fact, Line, Sum, line_of, simplified
from featherweight.mip.incumbent import Incumbent
from featherweight.mip.presolve import close_open_bounds, presolve
from featherweight.mip.relaxation import Multipliers, Relaxation

_FRACTIONAL = 1e-6
_RESTART_SHARE = 0.8
"""Presolving and cuts are worth repeating once only this share of the integers, or open ranges, is left."""


class Root:
    """`dual_bound` is the best bound on the cost that needs no branching. The methods may raise `Pruned`."""

    relaxation: Relaxation
    program: LinearProgram
    """The presolved model."""

    def __init__(
        self,
        cost: Sequence[int],
        lines: Sequence[Line],
        domain: Domain,
        incumbent: Incumbent,
        check: Callable[[], None],
    ) -> None:
        self._cost, self._lines, self._domain = cost, list(lines), domain
        self._incumbent, self._check = incumbent, check
        self.integers = np.flatnonzero(domain.integer)
        self.dual_bound = self._bound_from_domain()
        self._multipliers: Multipliers | None = None
        self._cutoff: Fact | None = None
        self._cuts: list[Line] = []
        self._freedom = (0, 0)

    def prepare(self, heuristic: Callable[[], None] | None) -> None:
        """Presolve. With a primal `heuristic`, also call it and add cuts, if the optimum is fractional."""
        self._multipliers = None
        self._lines = presolve(self._lines, self._domain, self._check)
        self._freedom = self._measure_freedom()
        relaxation = self.relaxation = Relaxation(
            self._cost, self._lines + self._cuts, self._domain, self._check
        )
        self.program = replace(relaxation.program(), rows=[line.row for line in self._lines])
        if heuristic and self._is_fractional():
            self.raise_dual_bound(relaxation.highs.multipliers())
            heuristic()
            self.tighten()
            if self.has_shrunk():
                return self.prepare(heuristic)

            def cutoff() -> float:
                heuristic()
                return self._incumbent.float_cutoff(relaxation)

            self._multipliers = None  # They go by position, and cuts are dropped.
            add_cuts(relaxation, len(self._lines), cutoff)
            self._cuts = relaxation.lines[len(self._lines) :]
        relaxation.highs.restart_cheaply()
        return None

    def fractional(self, point: Floats) -> NDArray[np.intp]:
        """The integer columns whose values are not integral."""
        values = point[self.integers]
        return self.integers[np.abs(values - values.round()) > _FRACTIONAL]

    def raise_dual_bound(self, multipliers: Multipliers, lasting: bool = True) -> None:
        """Take the bound from the root's relaxation, whose rows are `lasting` unless a pool moves them."""
        self._multipliers = multipliers if lasting else None
        bound = self.relaxation.dual_bound(multipliers)
        self._incumbent.prune(self.relaxation, bound)
        if bound and (self.dual_bound is None or bound.value > self.dual_bound.side):
            self.dual_bound = self._incumbent.at_least(bound.value, self.relaxation.reason(bound))

    @property
    def outdated(self) -> bool:
        """Whether there is a better solution than `tighten` has seen."""
        return self._cutoff is not self._incumbent.cutoff

    def tighten(self) -> None:
        """Add the bounds that hold for solutions as good as the best one."""
        domain, incumbent = self._domain, self._incumbent
        domain.return_to_root()
        self._cutoff = cutoff = incumbent.cutoff
        if cutoff:
            domain.apply(cutoff)
            domain.propagate()
        if None in domain.bounds:
            limit = [line_of(simplified(cutoff, domain.integer))] if cutoff else []
            close_open_bounds([*self._lines, *limit], domain, self._check)
        if self._multipliers is not None and (bound := self.relaxation.dual_bound(self._multipliers)):
            incumbent.prune(self.relaxation, bound)
            incumbent.fix_by_reduced_costs(self.relaxation, bound, range(len(self._cost)))
        domain.propagate()
        domain.commit()

    def has_shrunk(self) -> bool:
        """Whether the domain is much smaller than at the last presolving."""
        return any(now < _RESTART_SHARE * then for now, then in zip(self._measure_freedom(), self._freedom))

    def _is_fractional(self) -> bool:
        return (
            self.relaxation.solve() == "optimal" and len(self.fractional(self.relaxation.highs.point())) > 0
        )

    def _measure_freedom(self) -> tuple[int, int]:
        return sum(self._domain.width(j) != 0 for j in self.integers.tolist()), self._domain.bounds.count(
            None
        )

    def _bound_from_domain(self) -> Fact | None:
        parts = [(self._domain.facts[literal(j, c)], abs(c)) for j, c in enumerate(self._cost) if c]
        if not all(fact for fact, _ in parts):
            return None
        return self._incumbent.at_least(sum((fact.side * c for fact, c in parts), ZERO), Sum(parts))
