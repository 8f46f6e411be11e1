"""The best solution as the tree sees it: the cost to beat, and the bounds that follow from having to."""

import math
from collections.abc import Callable, Sequence

from flint import fmpq

from featherweight.lp.program import Translation
from featherweight.lp.solver import complete
from featherweight.mip.cuts.lazy import LazyConstraints
from featherweight.mip.facts import Cases, CostBound, Fact, Pruned, Reason, Sum, contradiction, split
from featherweight.mip.relaxation import DualBound, Relaxation
from featherweight.mip.state import SearchState


class Incumbent:
    """`cutoff` is the fact that the cost is at most `cost`, or a whole step less where it is an integer.

    That step is an assumption, which `conclude` discharges.
    """

    def __init__(
        self,
        translation: Translation,
        known: SearchState,
        check: Callable[[], None],
        lazy: LazyConstraints | None,
    ) -> None:
        self._translation, self._known, self._check, self._lazy = translation, known, check, lazy
        program = translation.program
        self.columns = [j for j, c in enumerate(program.cost) if c]
        self.coefficients = [c for c in program.cost if c]
        self.integral = bool(self.columns) and all(program.integer[j] for j in self.columns)
        self.cost: fmpq | None = None
        self.cutoff: Fact | None = None
        self._splits: list[tuple[Fact, Fact]] = []
        self._seen: object = None

    def offer(self, point: Sequence[fmpq]) -> None:
        """Take an exactly feasible point, if it is better."""
        if self._lazy:
            self.try_rounding(list(map(float, point)))
        elif self.cost is None or self._translation.program.value(point) < self.cost:
            self._known.offer(self._translation.solution(point))
            self.refresh()

    def try_rounding(self, guess: Sequence[float]) -> bool:
        """Offer the exact point that a floating-point one stands for; False if there is none."""
        if self._lazy:
            cost, solution = self._lazy.solution_near(guess)
            if self.cost is None or cost < self.cost:
                self._known.offer(solution())
                self.refresh()
            return True
        point = complete(self._translation.program, guess, self._check)
        if point is not None:
            self.offer(point)
        return point is not None

    def refresh(self) -> None:
        """Catch up with the record, which other searches may have improved."""
        best = self._known.best
        if best is None or best is self._seen:
            return
        self._seen = best
        self.cost = self._translation.cost(best[0])
        if self.integral:
            self._splits.append(split(self.columns, self.coefficients, int(self.cost.p) - 1))
            self.cutoff = self._splits[-1][0]
        else:
            self.cutoff = Fact(self.columns, [-c for c in self.coefficients], -self.cost, "incumbent")

    def prunes(self, bound: fmpq) -> bool:
        """Whether nothing better than the best solution can cost `bound` or more."""
        if self.cost is None:
            return False
        return bound > self.cost - 1 if self.integral else bound >= self.cost

    def float_cutoff(self, relaxation: Relaxation) -> float:
        """The cutoff, as HiGHS sees it."""
        return relaxation.float_cost(-self.cutoff.side) if self.cutoff else math.inf

    def prune(self, relaxation: Relaxation, bound: DualBound | None) -> None:
        """Raise `Pruned` if `bound` leaves nothing to gain."""
        if bound and self.prunes(bound.value):
            raise Pruned(self.at_least(bound.value, relaxation.reason(bound)))

    def at_least(self, bound: fmpq, reason: Reason) -> Fact:
        """The fact that the cost is at least `bound`; a contradiction if that contradicts the cutoff."""
        fact = CostBound(self.columns, self.coefficients, bound, reason)
        if self.cutoff and bound + self.cutoff.side > 0:
            return contradiction(reason and Sum([(fact, 1), (self.cutoff, 1)]))
        return fact

    def both(self, first: tuple[Fact, Fact], second: tuple[Fact, Fact]) -> Fact:
        """The weaker of what the two halves of a split have shown."""
        sides = [fact.side for fact, _ in (first, second) if isinstance(fact, CostBound)]
        cases = Cases(first, second)
        return (
            CostBound(self.columns, self.coefficients, min(sides), cases) if sides else contradiction(cases)
        )

    def conclude(self, fact: Fact) -> Fact:
        """From what the root has shown, a fact that needs no assumption, rounded up to a step."""
        if self.integral and isinstance(fact, CostBound) and fact.side.q != 1:
            below, above = split(self.columns, self.coefficients, int(fact.side.floor()))
            fact = self._discharge(contradiction(Sum([(fact, 1), (below, 1)])), below, above)
        for below, above in reversed(self._splits):
            fact = self._discharge(fact, below, above)
        if self.cost is not None and not (isinstance(fact, CostBound) and fact.side <= self.cost):
            return CostBound(self.columns, self.coefficients, self.cost, Sum([(fact, 1)]))
        return fact

    def fix_by_reduced_costs(self, relaxation: Relaxation, bound: DualBound, columns: Sequence[int]) -> None:
        """Tighten those of `columns` that cannot move far before the cost passes the cutoff."""
        if self.cutoff is None:
            return
        domain, reduced = relaxation.domain, bound.reduced
        gap = (-self.cutoff.side - bound.value) * bound.denominator
        room, bounds = int((gap * domain.unit).floor()), domain.bounds
        tight = [
            j
            for j in columns
            if reduced[j] and ((width := domain.width(j)) is None or abs(reduced[j]) * width > room)
        ]
        if tight:
            resting = sum(abs(reduced[j]) * bounds[2 * j + (reduced[j] < 0)] for j in tight)
            if reason := relaxation.reason(bound, without=tight):
                reason = Sum([*reason.parts, (self.cutoff, bound.denominator)])
            domain.apply(Fact(tight, [-reduced[j] for j in tight], -gap - fmpq(resting, domain.unit), reason))

    def _discharge(self, fact: Fact, below: Fact, above: Fact) -> Fact:
        dearer = CostBound(self.columns, self.coefficients, above.side, Sum([(above, 1)]))
        return self.both((fact, below), (dearer, above))
