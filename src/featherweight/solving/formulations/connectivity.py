"""Connected subgraphs: every vertex that is present points to a parent, and all paths end at a root."""

from collections.abc import Iterator, Sequence

from featherweight.core.numbers import Number
from featherweight.solving.linear import Linear, total
from featherweight.solving.program import Program

Link = tuple[int, int, Number]
"""Two distinct vertices, numbered from 0, and a length."""

_CUT_TERMS = 200_000


def arborescence(
    program: Program, links: Sequence[Link], present: Sequence[Linear], roots: Sequence[Linear]
) -> list[tuple[Linear, Linear]]:
    """For each link (u, v), flags that v is the parent of u and that u is the parent of v."""
    arcs = list(zip(program.flags(len(links)), program.flags(len(links))))
    depth = [program.integer(0, len(present)) for _ in present]
    leaving: list[list[Linear]] = [[root] for root in roots]
    for (u, v, _), (forward, backward) in zip(links, arcs):
        for child, parent, arc in ((u, v, forward), (v, u, backward)):
            leaving[child].append(arc)
            program.add(depth[child], ">=", depth[parent] + 1, when=[arc])
            program.add(forward + backward, "<=", present[parent])
    for vertex, choices in zip(present, leaving):
        program.add(total(choices), "==", vertex)
    return arcs


def merges(count: int, links: Sequence[Link]) -> Iterator[tuple[int, set[int]]]:
    """Kruskal's algorithm: each link of a shortest spanning forest, and the cluster that it completes."""
    cluster = [{vertex} for vertex in range(count)]
    for index in sorted(range(len(links)), key=lambda index: links[index][2]):
        small, large = sorted((cluster[end] for end in links[index][:2]), key=len)
        if small is not large:
            large |= small
            for vertex in small:
                cluster[vertex] = large
            yield index, large


def cluster_cuts(count: int, links: Sequence[Link]) -> Iterator[tuple[set[int], list[int]]]:
    """Clusters of close vertices, with the links that leave each: the cuts that a relaxation misses first."""
    at: list[list[int]] = [[] for _ in range(count)]
    for index, (u, v, _) in enumerate(links):
        at[u].append(index)
        at[v].append(index)
    work = 0
    for _, cluster in merges(count, links):
        touching = [index for vertex in cluster for index in at[vertex]]
        work += len(touching)
        if work > _CUT_TERMS or len(cluster) == count:
            return
        yield cluster, [index for index in touching if not cluster.issuperset(links[index][:2])]
