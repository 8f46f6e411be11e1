"""What a search knows at any moment: the incumbent, the dual bound and what is proven."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from threading import RLock
from typing import Any, Literal, NamedTuple, Protocol

from featherweight.core.digits import readable
from featherweight.core.errors import CheckError, WriteError
from featherweight.core.numbers import Number
from featherweight.core.rationals import Point
from featherweight.core.wording import option

Prover = Literal["certificate", "exact arithmetic", "CP-SAT"]
_WIDTH = 200
_NAMES_SHOWN = 12


class ByName(Mapping[str, Number]):
    """Numbers in the model's order, which are worked out when they are first read.

    A row without a name goes by its position from 1, and one whose name is taken by both, as `cap#7`.
    """

    def __init__(
        self, names: Sequence[str], numbers: Callable[[], Sequence[Number]], hidden: Container[str] = ()
    ) -> None:
        self._names, self.numbers, self._hidden = names, numbers, hidden

    def without(self, hidden: Container[str]) -> "ByName":
        """The same, but for some names. `numbers` still gives all."""
        return ByName(self._names, self.numbers, hidden)

    @cached_property
    def _mapping(self) -> dict[str, Number]:
        mapping: dict[str, Number] = {}
        given = set(self._names)
        for position, (name, value) in enumerate(zip(self._names, self.numbers()), 1):
            key = name or str(position)
            while key in mapping or (key != name and key in given):
                key += f"#{position}"
            if name not in self._hidden:
                mapping[key] = value
        return mapping

    def __getitem__(self, name: str) -> Number:
        return self._mapping[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._mapping)

    def __len__(self) -> int:
        return sum(name not in self._hidden for name in self._names)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._mapping,)

    def __repr__(self) -> str:
        return repr(self._mapping)


class VariableBound(NamedTuple):
    """The `side`, "lower" or "upper", of a variable's range."""

    variable: str
    side: str
    value: Number

    def __str__(self) -> str:
        return f"{self.variable} {'>=' if self.side == 'lower' else '<='} {one_line(self.value, 40)}"


@dataclass(frozen=True)
class Conflict:
    """Why a model is infeasible: no point meets all of `rows` and `bounds`, with its integers integral.

    If it is `irreducible`, an IIS, that no longer holds without any one of them. A row without a name goes by
    its position from 1. If no row is to blame, `variables` have empty ranges. `miss` is the least sum of the
    amounts by which those rows must be broken, within all bounds. Widened by `tolerance`, the whole model is
    feasible. Each is None if it was not proven, and the tolerance also if it would pass 0.01. With
    `rounding`, it is feasible within the rounding errors of its doubles.
    """

    rows: tuple[str, ...]
    variables: tuple[str, ...] = ()
    miss: Fraction | None = None
    tolerance: Fraction | None = None
    bounds: tuple[VariableBound, ...] = field(default=(), compare=False)
    irreducible: bool = field(default=False, compare=False)
    rounding: bool = field(default=False, compare=False)

    def __str__(self) -> str:
        if not self.rows:
            text = (
                f"no value lies within the bounds of {_some(self.variables)}"
                if self.variables
                else "it is infeasible"
            )
        else:
            text = (
                f"rows {_some(self.rows)} conflict" if self.rows[1:] else f"row {self.rows[0]} cannot be met"
            )
            text += f", by {readable(self.miss)} in all" if self.miss else ""
            text += f", given {_some(tuple(map(str, self.bounds)))}" if self.bounds else ""
        if self.rounding or self.tolerance:
            amount = "rounding" if self.rounding else float(self.tolerance or 0)
            return f"{text}; with {option('tolerance', amount)} the model is feasible"
        return text


@dataclass(frozen=True, repr=False)
class Progress:
    """What is being done now, the best value so far and a valid bound, in the instance's own units."""

    activity: str
    value: Fraction | None = None
    bound: Fraction | None = None

    def __repr__(self) -> str:
        known = (("best", self.value), ("bound", self.bound))
        figures = [f"{name} {one_line(number, 40)}" for name, number in known if number is not None]
        return ", ".join([self.activity, *figures])


def _some(names: tuple[str, ...]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more


def one_line(data: Any, width: int = _WIDTH) -> str:
    """Plain data on one line, cut in the middle; `repr` would refuse a number of 5,000 digits."""
    text = _text(data)
    return text if len(text) <= width else f"{text[: width - 20]} ... {text[-15:]}"


def _text(data: Any) -> str:
    if isinstance(data, Point) and len(data) > _WIDTH:  # Only its ends are shown.
        data = {name: data[name] for name in (*data.names[: _WIDTH // 4], *data.names[-3:])}
    if isinstance(data, Mapping):
        return "{" + ", ".join(f"{_text(key)}: {_text(item)}" for key, item in data.items()) + "}"
    if isinstance(data, list | tuple):
        return "[" + ", ".join(map(_text, data)) + "]"
    return readable(data) if type(data) in (int, Fraction) else repr(data)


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
class SearchState:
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
    nodes: int = 0
    farkas: Any = None
    """For an infeasible LP, the multipliers of its rows as `lp` scales them."""
    certificate: str | None = None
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
