"""The best solution and bound of a solve, rechecked exactly and kept in the user's units."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from threading import RLock
from typing import Any, Literal, Protocol

from featherweight.core.errors import CheckError, WriteError
from featherweight.core.numbers import Number
from featherweight.solving.result import ByName, Conflict, Progress, Prover, Result, Status


class Judge(Protocol):
    """The part of an instance that rechecks a solution."""

    @property
    def sense(self) -> Literal["min", "max"]:
        """Whether a smaller or a larger value is better."""

    def feasible(self, solution: Any) -> bool:
        """Whether `solution` meets every constraint."""

    def value(self, solution: Any) -> Fraction:
        """The exact value of a feasible solution."""


@dataclass(repr=False)
class BestKnown:
    """Valid at every moment, so that a search may be cut off anywhere. `verdict` is proven.

    Threads may share it. `best` and `bound` only improve, and `progress` is called by one thread at a time.
    """

    judge: Judge
    progress: Callable[[Progress], None] | None = None
    best: tuple[Fraction, Any] | None = None
    bound: Fraction | None = None
    verdict: Literal["infeasible", "unbounded"] | None = None
    optima: list[Any] = field(default_factory=list)
    all_optima: bool = False
    note: str = ""
    conflict: Conflict | None = None
    proven_by: Prover | None = None
    duals: ByName | None = None
    reduced_costs: ByName | None = None
    unwritten: WriteError | None = None
    """Why the certificate is missing. The search goes on without it."""
    _lock: RLock = field(default_factory=RLock)

    @property
    def sign(self) -> int:
        """The factor that turns a value into a cost."""
        return 1 if self.judge.sense == "min" else -1

    @property
    def value(self) -> Fraction | None:
        """The value of the best solution."""
        return None if self.best is None else self.best[0]

    @property
    def optimal(self) -> bool:
        """Whether the bound meets the best solution."""
        return self.best is not None and self.value == self.bound

    @property
    def settled(self) -> bool:
        """Whether nothing is left to prove."""
        return self.verdict is not None or self.optimal

    def checked_value(self, solution: Any) -> Fraction:
        """The value of a solution that the solver calls feasible."""
        if not self.judge.feasible(solution):
            raise CheckError("the solver's solution fails the exact check of its feasibility")
        return self.judge.value(solution)

    def offer(self, solution: Any) -> None:
        """Keep `solution` if it is the best so far."""
        value = self.checked_value(solution)
        with self._lock:
            if self.best is None or self.sign * value < self.sign * self.best[0]:
                self.best = value, solution

    def limit(self, bound: Number, by: Prover | None = "exact arithmetic") -> None:
        """Record that no solution is better than `bound`."""
        with self._lock:
            better = self.bound is None or self.sign * bound > self.sign * self.bound
            if not self.verdict and (better or (bound == self.bound and by != "CP-SAT")):
                self.proven_by = by
            if better:
                self.bound = Fraction(bound)

    def conclude(
        self, verdict: Literal["infeasible", "unbounded"], by: Prover | None = "exact arithmetic"
    ) -> None:
        """Record that there is no optimum."""
        with self._lock:
            self.verdict, self.proven_by = verdict, by

    def announce(self, activity: str) -> None:
        """Tell whoever watches."""
        if self.progress:
            with self._lock:
                self.progress(Progress(activity, self.value, self.bound))

    def result(self, interrupted: bool) -> Result:
        """What is known now."""
        result = self._result(interrupted)
        return replace(result, proven_by=self.proven_by, duals=self.duals, reduced_costs=self.reduced_costs)

    def _result(self, interrupted: bool) -> Result:
        if self.verdict == "unbounded" and self.best is not None:
            return Result("unbounded", self.value, None, self.best[1])
        if self.best is None:
            if self.verdict == "infeasible":
                return Result("infeasible", conflict=self.conflict)
            return Result("unknown", bound=self.bound, interrupted=interrupted, note=self.note)
        value, solution = self.best
        if self.verdict or (self.bound is not None and self.sign * value < self.sign * self.bound):
            raise CheckError("a solution that passes the exact check contradicts the solver's proof")
        status: Status = "optimal" if self.optimal else "feasible"
        optima = tuple(self.optima)
        return Result(status, value, self.bound, solution, optima, self.all_optima, interrupted, self.note)
