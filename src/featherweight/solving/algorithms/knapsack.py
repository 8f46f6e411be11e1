"""Knapsack by several searches that take turns, since each is slow where another is quick."""

from collections.abc import Iterator, Sequence

from featherweight.solving.algorithms.finding import Finding, Findings
from featherweight.solving.algorithms.item_counts import counts, priced
from featherweight.solving.algorithms.knapsack_lists import grow_core, meet_halfway, meet_in_core
from featherweight.solving.algorithms.packing import Packing

_HEAD_START = 30_000_000
"""The work, about 50 ms, that the core does before the searches with two lists. It settles most instances."""
_COUNTING = 3000
"""The work for each item that the core does before items are counted, which costs about as much."""


def pack(values: Sequence[int], weights: Sequence[int], capacity: int) -> Findings:
    """The most valuable items within `capacity`. Any number may be negative."""
    if sum(min(0, weight) for weight in weights) > capacity:
        yield Finding(infeasible=True)
        return
    packing, told = Packing(values, weights, capacity), None
    ways = _ways(packing) | {meet_halfway(packing): _HEAD_START, _by_count(packing): _COUNTING * len(values)}
    for _ in _in_turns(packing, ways):
        news, told = packing.chosen is not told, packing.chosen
        yield Finding(packing.solution() if news else None, packing.base + packing.bound)


def _ways(packing: Packing) -> dict[Iterator[int], int]:
    return {grow_core(packing): 0, meet_in_core(packing): _HEAD_START}


def _in_turns(packing: Packing, work: dict[Iterator[int], int]) -> Iterator[int]:
    """Give each turn to the search that has done the least `work`, until the bound is met or all give up."""
    yield 0
    while work and packing.best < packing.bound:
        way = min(work, key=work.__getitem__)
        if (spent := next(way, None)) is None:
            del work[way]
        else:
            work[way] += spent
        yield spent or 0


def _by_count(packing: Packing) -> Iterator[int]:
    """Split by the number of items, and relax each case to one row (Martello, Pisinger and Toth)."""
    values, weights, capacity = packing.values, packing.weights, packing.capacity
    bounds, extras = {}, {}
    for case in counts(values, weights, capacity, packing.split, packing.best):
        bounds[case], extras[case] = yield from priced(values, weights, capacity, case)

    def limit() -> None:
        packing.bound = min(packing.bound, max([packing.best, *bounds.values()]))

    limit()
    for case in sorted(bounds, key=bounds.__getitem__, reverse=True):
        relaxed = Packing(
            values, [weight + extras[case] for weight in weights], capacity + extras[case] * case.limit
        )
        seen = None
        for spent in _in_turns(relaxed, _ways(relaxed)):
            if relaxed.chosen is not seen:
                seen, items = relaxed.chosen, set(relaxed.solution())
                if sum(weights[item] for item in items) <= capacity:
                    packing.offer(
                        sum(values[item] for item in items), items.symmetric_difference(range(packing.split))
                    )
            relaxed.best = max(relaxed.best, packing.best - relaxed.base)  # only better solutions matter
            bounds[case] = min(bounds[case], relaxed.base + relaxed.bound)
            limit()
            if bounds[case] <= relaxed.base + relaxed.best:
                break
            yield spent
