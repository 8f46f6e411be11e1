"""Components, spanning forests and cuts of a graph whose vertices and edges are numbers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence


def clusters(arcs: Iterable[tuple[int, int, float]]) -> list[set[int]]:
    """The components that the arcs form."""
    cluster: dict[int, set[int]] = {}
    for u, v, _ in arcs:
        small, large = sorted((cluster.setdefault(u, {u}), cluster.setdefault(v, {v})), key=len)
        if small is not large:
            large |= small
            cluster.update(dict.fromkeys(small, large))
    return list({id(each): each for each in cluster.values()}.values())


def incidence(ends: Sequence[tuple[int, int]]) -> dict[int, list[int]]:
    """The edges at each vertex, without loops."""
    at = defaultdict(list)
    for j, (u, v) in enumerate(ends):
        if u != v:
            at[u].append(j)
            at[v].append(j)
    return at


def leaving(side: set[int], at: dict[int, list[int]], ends: Sequence[tuple[int, int]]) -> tuple[int, ...]:
    """The edges with one end in `side`."""
    return tuple(sorted(j for vertex in side for j in at[vertex] if not side.issuperset(ends[j])))


def forest(order: Iterable[int], ends: Callable[[int], tuple[int, int]]) -> list[int]:
    """Kruskal's choice among edges in this order."""
    above: dict[int, int] = {}
    chosen = []
    for j in order:
        roots = []
        for vertex in ends(j):
            while vertex in above:
                above[vertex] = vertex = above.get(above[vertex], above[vertex])
            roots.append(vertex)
        if roots[0] != roots[1]:
            above[roots[0]] = roots[1]
            chosen.append(j)
    return chosen


def leaves_first(
    tree: list[int], ends: Sequence[tuple[int, int]], root: int
) -> Iterator[tuple[int, int, int]]:
    """Each edge of a tree with its lower and upper end, after all the edges below it."""
    at, order = incidence([ends[j] for j in tree]), [(-1, root, root)]
    for upward, vertex, _ in order:
        order += [(tree[k], sum(ends[tree[k]]) - vertex, vertex) for k in at[vertex] if tree[k] != upward]
    return reversed(order[1:])
