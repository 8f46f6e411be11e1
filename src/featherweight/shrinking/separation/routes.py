"""The oracle for shortest paths. With one shortest-path tree fixed for each source, an arc that is tight must
stay tight, and any other must stay slack. That keeps all shortest paths and their ties.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from featherweight.core.numbers import primitive
from featherweight.problems.routes import Routes
from featherweight.shrinking.separation.oracle import Comparison, Vector, least


class RoutesOracle:
    """Comparison k is between the tree's path to the head of arc `_arc[k]`, and the way over that arc.

    The trees are rows of arrays with a column for each node. A root, or a node out of reach, is its own
    parent, over an extra edge of weight 0.
    """

    def __init__(self, network: Routes) -> None:
        self.original: Sequence[int] = [length or 1 for length in primitive(network.lengths)]
        self.count, self.reach, self.positive, self._sources = len(network.edges), 0, True, network.starts
        self._tail, self._head, self._edge = np.array([*network.arcs()], dtype=np.intp).reshape(-1, 3).T
        shape = len(self._sources), len(network.vertices)
        self._parent = np.tile(np.arange(shape[1], dtype=np.int32), (shape[0], 1))
        self._via = np.full(shape, self.count, dtype=np.int32)
        tight = self._grow_trees(network)
        self._levels = self._by_depth()
        self._tree, self._arc = self._needed(tight)
        self._strict = ~tight[self._tree, self._arc]
        self.cost = 100 + 5 * len(self._levels) + self._parent.size / 100 + len(self._arc) / 30
        self.exact_cost, self.bound = 2 * self.cost, min(1, self.count)

    def tightest(self, point: Vector, count: int) -> NDArray[np.intp]:
        slacks = self._slacks(point)
        return least(np.where(self._strict, slacks - 1, -np.abs(slacks)) + 1e-6, count)

    def violated(self, weights: Sequence[int]) -> list[int]:
        slacks = self._slacks(_integers(weights))
        return list(np.flatnonzero(np.where(self._strict, slacks <= 0, slacks != 0)))

    def comparison(self, number: int) -> Comparison:
        tree, arc = self._tree[number], self._arc[number]
        terms = Counter([*self._path(tree, self._tail[arc]), int(self._edge[arc])])
        terms.subtract(self._path(tree, self._head[arc]))
        return Comparison.of(terms, bool(self._strict[number]))

    def _grow_trees(self, network: Routes) -> NDArray[np.bool_]:
        """Fill in the trees, and say which arcs are tight for each."""
        graph = nx.DiGraph()
        graph.add_nodes_from(range(len(network.vertices)))
        # Of parallel arcs, the graph keeps the last, which is the shortest.
        arcs = [(tail, head, self.original[edge]) for tail, head, edge in network.arcs()]
        graph.add_weighted_edges_from(sorted(arcs, key=lambda arc: -arc[2]))
        lengths = _integers(self.original)
        tight = np.zeros((len(self._sources), len(arcs)), dtype=bool)
        for tree, source in enumerate(self._sources):
            found = nx.single_source_dijkstra_path_length(graph, source)
            distances = np.full(len(graph), -1, dtype=lengths.dtype)
            distances[list(found)] = list(found.values())
            before = distances[self._tail]
            tight[tree] = (before >= 0) & (before + lengths[self._edge] == distances[self._head])
            candidates = np.flatnonzero(tight[tree])
            heads, first = np.unique(self._head[candidates], return_index=True)
            self._parent[tree, heads] = self._tail[candidates[first]]
            self._via[tree, heads] = self._edge[candidates[first]]
        return tight

    def _by_depth(self) -> list[tuple[NDArray[Any], ...]]:
        """For each depth from 1: the flat positions of its nodes, those of their parents, and their edges."""
        trees, nodes = self._parent.shape
        parents = (self._parent + nodes * np.arange(trees)[:, None]).ravel()
        above, depths = parents, (self._via.ravel() < self.count).astype(np.int32)
        while (further := depths[above]).any():
            above, depths = above[above], depths + further
        levels = np.split(np.argsort(depths, kind="stable"), np.cumsum(np.bincount(depths))[:-1])[1:]
        return [(level, parents[level], self._via.ravel()[level]) for level in levels]

    def _needed(self, tight: NDArray[np.bool_]) -> tuple[NDArray[np.intp], ...]:
        """The trees and arcs whose comparisons imply all others.

        Take the way over an arc, without its first edge. If that starts at a source and is not shortest
        either, its own comparison already shows a shorter way.
        """
        trees, nodes = self._parent.shape
        tree_of = np.full(nodes, -1)
        tree_of[list(self._sources)] = np.arange(trees)
        first_hop = np.full(trees * nodes, -1, dtype=np.int32)
        for depth, (level, parents, _) in enumerate(self._levels):
            first_hop[level] = first_hop[parents] if depth else level % nodes
        needed, arcs = np.zeros_like(tight), np.arange(len(self._edge))
        for tree, source in enumerate(self._sources):
            hop, via = first_hop[tree * nodes + self._tail], self._via[tree]
            reached = (hop >= 0) | (self._tail == source)
            in_tree = (via[self._head] == self._edge) | (via[self._tail] == self._edge)
            implied = (hop >= 0) & (tree_of[hop] >= 0) & ~tight[tree_of[hop], arcs]
            needed[tree] = reached & ~in_tree & ~implied
        return np.nonzero(needed)

    def _slacks(self, weights: NDArray[Any]) -> NDArray[Any]:
        sums = np.zeros(self._parent.size, dtype=weights.dtype)
        for level, parents, edges in self._levels:
            sums[level] = sums[parents] + weights[edges]
        start, arc = self._tree * self._parent.shape[1], self._arc
        slacks: NDArray[Any] = sums[start + self._tail[arc]] - sums[start + self._head[arc]]
        slacks += weights[self._edge[arc]]
        return slacks

    def _path(self, tree: int, node: int) -> list[int]:
        edges, parent, via = [], self._parent[tree].item, self._via[tree].item
        while (above := parent(node)) != node:
            edges.append(via(node))
            node = above
        return edges[::-1]


def _integers(weights: Sequence[int]) -> NDArray[Any]:
    """An array in which no sum along a path overflows."""
    return np.array(weights, dtype=np.int64 if sum(weights) < 2**62 else object)
