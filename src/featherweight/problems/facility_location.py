"""Uncapacitated Facility Location."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from operator import add, itemgetter, sub
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, clear_denominators
from featherweight.goals import Condition, Expression, Weights, minimum, total
from featherweight.problems.fields import listed, matrix, subset, vector
from featherweight.problems.problem import Problem


@dataclass(frozen=True, repr=False)
class FacilityLocation(Problem):
    """Open facilities at the least cost of opening them and of serving each client from its cheapest.

    `service` is indexed [facility][client]. A solution lists the open facilities. Exact shrinking always
    keeps a metric a metric. `metric=True` makes it a promise, which is checked, and forbids rounding.
    """

    problem = "facility-location"
    _kept = "the metric"

    opening: Sequence[Number]
    service: Sequence[Sequence[Number]]
    metric: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        opening = vector(self.opening, "opening")
        rows = listed(self.service, "service", f"one row for each facility ({len(opening):,})", len(opening))
        self._store(opening=opening, service=matrix(rows, "service"))
        if not isinstance(self.metric, bool):
            raise InputError(f"expected true or false, found {type(self.metric).__name__}", "metric")
        if self.metric:
            self._check_metric()

    @property
    def clients(self) -> int:
        """How many clients there are."""
        return len(self.service[0]) if self.service else 0

    def _check_metric(self) -> None:
        """No client's costs from two facilities differ by more than the way between these via a client."""
        n = self.clients
        costs = clear_denominators([cost for row in self.service for cost in row])[0]
        for i, k in combinations(range(len(self.opening) if n else 0), 2):
            one, other = costs[i * n : (i + 1) * n], costs[k * n : (k + 1) * n]
            gaps = list(map(abs, map(sub, one, other)))
            if max(gaps) > min(map(add, one, other)):
                j = gaps.index(max(gaps))
                far, near = (i, k) if one[j] > other[j] else (k, i)
                cause = f"not a metric: the way round through facility {near} is cheaper"
                raise InputError(cause, f"service[{far}][{j}]")

    def _read(self, solution: Any) -> list[int]:
        return subset(solution, "solution", len(self.opening), "facility")

    def feasible(self, solution: Any) -> bool:
        return bool(self._read(solution)) or not self.clients

    @cached_property
    def _service(self) -> Weights:
        return Weights([cost for row in self.service for cost in row], "service")

    @cached_property
    def goal(self) -> Expression:
        opening = total(Weights(self.opening, "opening"))
        service = total(minimum(self._service), over=self._offers, limit=self.clients, uses=1)
        return (opening + service).at(self._read)

    def _offers(self, opened: Sequence[int]) -> Iterator[list[int]]:
        """For each client, where its costs from the open facilities stand in the service matrix."""
        n = self.clients
        return ([facility * n + client for facility in opened] for client in range(n))

    def _conditions(self) -> list[Condition]:
        # For a pair (one service cost, the three on a way round it): the triangle inequality.
        detour = total(self._service, over=itemgetter(1), limit=3)
        return [self._service.at(itemgetter(0)) <= detour] if self.metric else []
