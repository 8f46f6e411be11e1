"""What a caller asks of the engine, and its work limit: counted, so that results are reproducible."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from featherweight.core.clock import Clock
from featherweight.core.comparisons import Comparisons
from featherweight.core.digits import format_number
from featherweight.core.errors import InputError
from featherweight.core.limits import MAX_TABLE
from featherweight.core.normal_form import Split
from featherweight.core.points import count, quarters
from featherweight.core.wording import option_place
from featherweight.proof.certificate import Proof

METHODS = ("auto", "gcd", "levels", "frank-tardos", "lattice-gap", "near-minimal")
SECOND = 1_000_000
"""Work is counted in estimated microseconds of one core."""
_POOL = 60 * SECOND
_MINIMAL_POOL = 120 * SECOND
NEAR_LINEAR = 20 * SECOND
_CONCEIVABLE_EFFORT = 100
Event = Literal["started", "skipped", "stopped"]
"""A search is skipped for its forecast cost, and stopped when the counted work runs out."""
MOST_GAP_WEIGHTS = 250
MOST_LISTED_WEIGHTS = 64
MOST_SLICED_WEIGHTS = 16
_ALWAYS_LISTED = 12_000
_LONGEST_SLICED = 2000
_LONGEST_HALF = 3**19


@dataclass(frozen=True)
class Search:
    """How to search. `effort` scales all counted work: at 0 only the near-linear methods run.

    `budget` caps the costly methods of one block together, in counted seconds.
    """

    method: str = "auto"
    minimal: bool = False
    effort: float = 1.0
    clock: Clock = field(default_factory=Clock)
    budget: float = math.inf

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(
                f"unknown method {self.method!r}; choose from {', '.join(METHODS)}", option_place("method")
            )
        if self.minimal and self.method not in ("auto", "near-minimal"):
            raise InputError(
                f"{self.method} cannot find minimal weights; leave the method at auto", option_place("method")
            )
        if not (isinstance(self.effort, int | float) and 0 <= self.effort < math.inf):
            raise InputError(f"expected a finite number, at least 0, found {self.effort!r}", "effort")


@dataclass
class _Account:
    heavy: float
    light: float
    effort: float
    events: set[Event] = field(default_factory=set)
    spent: float = 0
    late: bool = False


@dataclass(frozen=True)
class Work:
    """One block's allowance, shared by all its parts."""

    effort: float
    minimal: bool
    clock: Clock
    depth: int
    _account: _Account

    @staticmethod
    def allowed(search: Search) -> "Work":
        """The allowance for `search`."""
        pool = _MINIMAL_POOL if search.minimal else _POOL
        effort = max(1.0, search.effort) if search.minimal else search.effort
        account = _Account(min(pool * effort, search.budget * SECOND), NEAR_LINEAR, effort)
        return Work(effort, search.minimal, search.clock, 0, account)

    def part(self, share: float = 1.0) -> "Work":
        """The allowance for a level within a block, which may use `share` of the effort."""
        return replace(self, effort=self.effort * share, minimal=False, depth=self.depth + 1)

    def in_time(self) -> bool:
        """Whether the clock allows more. A refusal is remembered, to be reported."""
        self._account.late = self._account.late or self.clock.expired()
        return not self._account.late

    @property
    def late(self) -> bool:
        """Whether the time limit has cut something short."""
        return self._account.late

    def afford(self, cost: float, most: float) -> bool:
        """Pay `cost`, unless it is above `most` times the effort or above what is left."""
        if not self._within(cost, most):
            return False
        self.spend(cost)
        return True

    def may_search(self, cost: float, most: float) -> bool:
        """Whether a search that is forecast to take `cost` may start. It pays for itself."""
        allowed = self._within(cost, most)
        if self.effort == self._account.effort and cost <= most * _CONCEIVABLE_EFFORT:
            self.record("started" if allowed else "skipped")
        return allowed

    @contextmanager
    def capped(self, most: float) -> Iterator[None]:
        """Within it, no more than `most` times the effort is spent, however wrong a forecast was."""
        withheld = max(0.0, self._account.heavy - most * self.effort)
        self._account.heavy -= withheld
        try:
            yield
        finally:
            self._account.heavy += withheld

    def _within(self, cost: float, most: float) -> bool:
        return cost <= min(most * self.effort, self._account.heavy) and self.in_time()

    def record(self, event: Event) -> None:
        """Remember what became of a search, so that the report can give the true reason."""
        self._account.events.add(event)

    def saw(self, event: Event) -> bool:
        """Whether some search came to this."""
        return event in self._account.events

    def spend(self, cost: float) -> None:
        """Pay for work that is done already."""
        self._account.heavy -= cost
        self._account.spent += cost

    @property
    def spent(self) -> float:
        """All work paid for so far."""
        return self._account.spent

    def afford_search(self, cost: float) -> bool:
        """Pay for one step of a search. Asked for the minimum within a time limit, only the clock counts."""
        if not self.in_time() or (cost > self._account.heavy and not (self.minimal and self.clock.limited)):
            self.record("stopped")
            return False
        self.spend(cost)
        return True

    def afford_pass(self, count: int, bits: int) -> bool:
        """Pay for one pass over `count` numbers of `bits` bits. These are allowed at any effort."""
        cost = 100 + count * (1 + bits / 1000) ** 1.8
        if cost > self._account.light or not self.in_time():
            return False
        self._account.light -= cost
        self._account.spent += cost
        return True


def floor_bits(comparisons: Comparisons) -> float:
    """About the least length for unrelated weights: their sums must leave room for all comparisons."""
    return math.log2(count(comparisons)) - math.log2(comparisons.largest_norm()) - 2


def gap_bits(comparisons: Comparisons) -> float:
    """About the length at which unrelated weights have a gap without enumeration, which saves up to 40%.

    The square is what LLL loses against the shortest basis.
    """
    extents = comparisons.extents()
    d, one = len(extents), max(extents) << 8
    spread = math.log2(comparisons.reach([one // extent for extent in extents])) - math.log2(one)
    return max(0, sum(map(math.log2, extents)) + d * (spread - math.log2(d) / 2 - 0.3)) + 0.025 * d * d


def gap_cost(comparisons: Comparisons) -> float:
    """The work of the lattice gap."""
    d, bits = len(comparisons.box), gap_bits(comparisons)
    return 2000 + bits * d**3 / 180 + bits * d


def gap_nodes(size: int, effort: float) -> float:
    """Nodes for the enumeration that proves a gap: about as much work as the reduction before it."""
    return min(3_000_000, max(0.1, effort) * min(size**3 / 2 + 40 * size**2, 300_000)) + 4 * size


def listing_cost(comparisons: Comparisons) -> float:
    """The work of meeting in the middle once; infinite where the checker could not follow."""
    if len(comparisons.box) > MOST_LISTED_WEIGHTS:
        return math.inf
    parts = quarters(comparisons)
    a, b, c, d = sizes = [count(part) for _, part in parts]
    held = max(size * (1 + len(positions) // 8) for size, (positions, _) in zip(sizes, parts))
    if held > MAX_TABLE // 4 or max(a * b, c * d) > _LONGEST_HALF:
        return math.inf
    return 1500 + (a * b + c * d) / 28 + 2 * held


def slicing_cost(comparisons: Comparisons, bits: int) -> float:
    """The work of a search by slices among weights of `bits` bits; infinite where listing does better."""
    d = len(comparisons.box)
    if not 1 < d <= MOST_SLICED_WEIGHTS or count(comparisons) <= _ALWAYS_LISTED or bits > _LONGEST_SLICED:
        return math.inf
    # A norm that binds has a face for each pattern of signs, and each costs pivots.
    faces = d if comparisons.largest_norm() < sum(comparisons.box) else 1
    return faces * d**3 * min(bits, floor_bits(comparisons)) * (80 + bits)


@dataclass(frozen=True)
class Step:
    """`minimal` means that no exact replacement has a smaller largest weight, and that this is proven."""

    numbers: list[int]
    proof: Proof
    methods: tuple[str, ...] = ()
    minimal: bool = False


Recurse = Callable[[list[int], Comparisons, Work], Step]
"""How a method hands a part of its block back to the portfolio."""


def encode(values: Iterable[Any]) -> list[int | str]:
    """Integers for a certificate. The long ones are strings, which no JSON reader rounds."""
    return [value if abs(value) < 2**53 else format_number(value) for value in map(int, values)]


def encode_split(split: Split) -> dict[str, Any]:
    """The fields of a level in a certificate."""
    return dict(zip(("multiplier", "unit", "offset"), encode([split.multiplier, split.unit, split.offset])))
