"""Components, spanning forests and light cuts of a graph."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

Arc = tuple[int, int, float]
TINY = 1e-6
"""A capacity or a violation below this counts as none."""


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


def cuts_below(arcs: Iterable[Arc], limit: float) -> Iterator[set[int] | None]:
    """One side of each cut lighter than `limit` that Gusfield's method meets, component by component.

    It yields after each flow, if only None, so that the caller can stop.
    """
    graph: dict[int, dict[int, float]] = defaultdict(dict)
    arcs = [arc for arc in arcs if arc[2] > TINY and arc[0] != arc[1]]
    for u, v, capacity in arcs:
        graph[u][v] = graph[v][u] = graph[u].get(v, 0.0) + capacity
    for component in clusters(arcs):
        yield component
        root = next(iter(component))
        order, group = [root], {root: root}
        for u in order:
            for v in [v for v in graph[u] if v not in group]:
                group[v] = root
                order.append(v)
        # A vertex that no light cut parts from its group's leader joins the sinks, so flows stay local.
        sinks = {root: {root}}
        for source in order[1:]:
            leader = group[source]
            side = _source_side(graph, source, sinks[leader], limit)
            if side is None:
                sinks[leader].add(source)
            else:
                sinks[source] = {source}
                group.update((v, source) for v in side if group[v] == leader)
            yield side if side is None or 2 * len(side) <= len(component) else component - side


def _source_side(
    graph: dict[int, dict[int, float]], source: int, sinks: set[int], limit: float
) -> set[int] | None:
    """The side of `source` in a lightest cut, or None if a flow of `limit` reaches the sinks."""
    flow: dict[tuple[int, int], float] = {}
    while limit > TINY:
        before, queue, end = {source: source}, [source], None
        for u in queue:
            if u in sinks:
                end = u
                break
            for v, capacity in graph[u].items():
                if v not in before and capacity - flow.get((u, v), 0.0) > TINY:
                    before[v] = u
                    queue.append(v)
        if end is None:
            return set(before)
        path = []
        while end != source:
            path.append((before[end], end))
            end = before[end]
        more = min(graph[u][v] - flow.get((u, v), 0.0) for u, v in path)
        for u, v in path:
            flow[u, v] = flow.get((u, v), 0.0) + more
            flow[v, u] = -flow[u, v]
        limit -= more
    return None
