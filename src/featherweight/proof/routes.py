"""Check new weights against the shortest paths of a network, in integers alone."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import heappop, heappush

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, clear_denominators, simplify
from featherweight.problems.routes import Routes

_Labels = dict[int, tuple[int, int]]


def check_routes(network: Routes, weights: Sequence[int]) -> None:
    """Raise `CheckError` unless the same paths from each source are shortest under positive `weights`.

    Sum the new weights along a tree of old shortest paths. If no arc is a short cut for those sums, they are
    the new distances. A path is shortest just if all its arcs are tight, so the same arcs must be tight.
    """
    lengths, arcs, names = (
        clear_denominators(network.lengths)[0],
        list(network.arcs()),
        list(network.vertices),
    )
    for source, labels in zip(network.starts, _dijkstra(network, lengths, weights)):
        for tail, head, edge in arcs:
            if tail in labels:
                (old, new), (old_head, new_head) = labels[tail], labels[head]
                slack = new + weights[edge] - new_head
                if slack != 0 if old + lengths[edge] == old_head else slack <= 0:
                    raise CheckError(
                        f"the shortest paths from {names[source]!r} to {names[head]!r} have changed"
                    )


def longest_detour(network: Routes, weights: Sequence[int]) -> Number:
    """The most by which a shortest path under positive `weights` is longer than a truly shortest one."""
    lengths, denominator = clear_denominators(network.lengths)
    taken, best = (
        _dijkstra(network, weights, [-length for length in lengths]),
        _dijkstra(network, lengths, lengths),
    )
    detours = (-new[node][1] - old[node][0] for new, old in zip(taken, best) for node in new)
    return simplify(Fraction(max(detours, default=0), denominator))


def _dijkstra(network: Routes, first: Sequence[int], second: Sequence[int]) -> Iterator[_Labels]:
    """For each source and each vertex in reach, the least sum of `first`, and then that of `second`."""
    leaving: list[list[tuple[int, int, int]]] = [[] for _ in network.vertices]
    for tail, head, edge in network.arcs():
        leaving[tail].append((head, first[edge], second[edge]))
    for source in network.starts:
        labels: _Labels = {}
        queue = [(0, 0, source)]
        while queue:
            distance, other, node = heappop(queue)
            if node not in labels:
                labels[node] = distance, other
                for head, a, b in leaving[node]:
                    if head not in labels:
                        heappush(queue, (distance + a, other + b, head))
        yield labels
