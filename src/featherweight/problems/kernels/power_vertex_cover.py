"""Power vertex cover with at most k powered vertices: at most k(k + 1) edges, in O(m log k) time."""

from heapq import nlargest
from typing import Any

from featherweight.problems.fields import Vertex
from featherweight.problems.graphs import PowerVertexCover
from featherweight.problems.kernels.kernel import Kernel, disjoint_edges, infeasible, solved

RULE = "support"


def power_vertex_cover_kernel(instance: PowerVertexCover) -> Kernel:
    """The kernel, which keeps the limit on support: without it, its optimum could be too low.

    A vertex with more than k edges must be powered. Fewer than k of its neighbours can then be, so it
    covers one of its k + 1 heaviest edges itself, and with that one all that are lighter.
    """
    edges, k = instance.edges, instance.support
    assert k is not None
    useful = _useful_edges(instance)
    if not useful:
        return solved(RULE, instance, PowerVertexCover([], k), [])
    high = {vertex: at for vertex, at in instance.incidence(useful).items() if len(at) > k}
    rest = [edge for edge in useful if edges[edge][0] not in high and edges[edge][1] not in high]
    spare = k - len(high)
    if spare < 0 or len(rest) > spare * k or len(instance.incidence(rest)) > spare * (k + 1):
        return infeasible(RULE, instance, PowerVertexCover(disjoint_edges(k + 1), k))

    heaviest = (nlargest(k + 1, at, key=lambda edge: edges[edge][2]) for at in high.values())
    kept = sorted(set(rest).union(*heaviest))
    kernel = PowerVertexCover([edges[edge] for edge in kept], k)

    def undo(solution: Any) -> list[list[Any]]:
        return [[vertex, kept[edge]] for vertex, edge in kernel.assignment(solution).items()]

    return Kernel(RULE, instance, kernel, undo)


def _useful_edges(instance: PowerVertexCover) -> list[int]:
    """Edges of positive weight, and of parallel ones the heaviest: to cover it is to cover the others."""
    heaviest: dict[frozenset[Vertex], int] = {}
    for edge, (u, v, weight) in enumerate(instance.edges):
        ends = frozenset((u, v))
        if weight > (instance.edges[heaviest[ends]][2] if ends in heaviest else 0):
            heaviest[ends] = edge
    return sorted(heaviest.values())
