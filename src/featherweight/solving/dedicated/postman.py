"""The rural postman with one vehicle, as a choice of extra passes (Ghiani and Laporte).

A 0/1 column is one more pass of an edge, or two more. The single passes must even out the degrees that the
required edges leave odd. All together must join the *pieces* that hold required edges. The pieces are the
components of those edges, and each other vertex by itself.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from featherweight.lp.program import IntegerRow
from featherweight.solving.dedicated.graph_cuts import (
    clusters,
    cuts_below,
    forest,
    incidence,
    leaves_first,
    leaving,
)

Edge = tuple[int, int, int]
"""Two vertices, numbered from 0, and a length."""

_VIOLATION = 0.01


class Postman:
    """The graph is connected, and some edge is required."""

    def __init__(self, edges: Sequence[Edge], required: Sequence[int]) -> None:
        count = 1 + max(max(u, v) for u, v, _ in edges)
        self.odd = [False] * count
        for edge in required:
            for end in edges[edge][:2]:
                self.odd[end] ^= True
        self.piece, served = list(range(count)), clusters(edges[edge] for edge in required)
        for component in served:
            name = min(component)
            for vertex in component:
                self.piece[vertex] = name
        self.needed = set(map(min, served))
        proper = sorted((e for e, (u, v, _) in enumerate(edges) if u != v), key=lambda e: edges[e][2])
        links = {e: (self.piece[edges[e][0]], self.piece[edges[e][1]]) for e in proper}
        # An edge is worth two passes only as a bridge. If every piece must be visited, an edge of a
        # shortest tree between the pieces is as good a bridge as any other.
        twice = [e for e, (a, b) in links.items() if a != b]
        if self.needed == set(self.piece):
            twice = forest(twice, links.__getitem__)
        self._edge_of = [*proper, *twice]
        first = {edge: column for column, edge in enumerate(proper)}
        self._double = {first[edge]: column for column, edge in enumerate(twice, len(proper))}
        self.ends = [edges[edge][:2] for edge in self._edge_of]
        self.links = [links[edge] for edge in self._edge_of]
        self.passes = [1] * len(proper) + [2] * len(twice)
        self.costs = [edges[edge][2] * times for edge, times in zip(self._edge_of, self.passes)]
        self._singles = range(len(proper))
        self._at, self._around = incidence(self.ends[: len(proper)]), incidence(self.links)

    def first_rows(self) -> list[IntegerRow]:
        """An edge is not passed both once and twice, and each needed piece is left."""
        rows = [IntegerRow((single, double), (-1, -1), -1, None) for single, double in self._double.items()]
        return rows + [row for piece in self.needed if (row := self._crossing({piece}))]

    def violated(self, point: Sequence[float], check: Callable[[], None]) -> Iterator[IntegerRow]:
        """Rows that every walk meets and `point` breaks. There is one if `point` is integral and no walk."""
        load = [x * times for x, times in zip(point, self.passes)]
        for side in cuts_below(((a, b, x) for (a, b), x in zip(self.links, load)), 2 - _VIOLATION):
            check()
            if side and (row := self._crossing(side)) and sum(load[j] for j in row.columns) < 2 - _VIOLATION:
                yield row
        doubts = [(u, v, min(x, 1 - x)) for (u, v), x in zip(self.ends, point[: len(self._singles)])]
        for sides in (({vertex} for vertex in self._at), cuts_below(doubts, 1 - _VIOLATION)):
            for side in sides:
                check()
                if side and (row := self._parity(side, point)):
                    yield row

    def _crossing(self, pieces: set[int]) -> IntegerRow | None:
        """A closed walk crosses twice between needed pieces."""
        if not 0 < len(pieces & self.needed) < len(self.needed):
            return None
        columns = leaving(pieces, self._around, self.links)
        return IntegerRow(columns, tuple(self.passes[j] for j in columns), 2, None)

    def _parity(self, vertices: set[int], point: Sequence[float]) -> IntegerRow | None:
        """The passes out of `vertices` differ from any set of the wrong parity (Barahona and Grötschel)."""
        columns = leaving(vertices, self._at, self.ends)
        taken = {j for j in columns if point[j] > 0.5}
        if columns and (len(taken) + sum(self.odd[vertex] for vertex in vertices)) % 2 == 0:
            taken ^= {min(columns, key=lambda j: abs(point[j] - 0.5))}
        if not columns or sum(1 - point[j] if j in taken else point[j] for j in columns) > 1 - _VIOLATION:
            return None
        return IntegerRow(columns, tuple(-1 if j in taken else 1 for j in columns), 1 - len(taken), None)

    def passes_near(self, point: Sequence[float]) -> tuple[int, list[int]]:
        """The length and the edges of extra passes that make a walk, no longer than one at `point`."""
        passes = [
            x + (2 * point[self._double[j]] if j in self._double else 0) for j, x in zip(self._singles, point)
        ]
        single = {j for j, x in zip(self._singles, point) if x > 0.5}
        odd = self.odd.copy()
        for end in (end for j in single for end in self.ends[j]):
            odd[end] ^= True
        doubtful = sorted(self._singles, key=lambda j: (round(abs(point[j] - 0.5), 3), self.costs[j]))
        for j, child, parent in leaves_first(forest(doubtful, self.ends.__getitem__), self.ends, 0):
            if odd[child]:
                single ^= {j}
                odd[parent] ^= True
        # Bridges, passed twice, join what is still apart. Those that lead to no needed piece are left out.
        cheap = sorted(self._singles, key=lambda j: (j not in single, -round(passes[j], 1), self.costs[j]))
        tree, wanted = forest(cheap, self.links.__getitem__), set(self.needed)
        upward = list(leaves_first(tree, self.links, min(self.needed)))
        for _, child, parent in upward:
            if child in wanted:
                wanted.add(parent)
        bridges = []
        for j, child, parent in reversed(upward):
            if j in single and parent in wanted:
                wanted.add(child)
            elif child in wanted:
                bridges += [j, j]
        columns = [*bridges, *(j for j in single if self.links[j][0] in wanted)]
        return sum(self.costs[j] for j in columns), [self._edge_of[j] for j in columns]


@dataclass(frozen=True)
class Walks:
    """A `Postman` as lazy constraints. Branch-and-cut counts costs in units of `step`."""

    postman: Postman
    walk: Callable[[list[int]], Any]
    step: int

    def violated(self, point: Sequence[float], check: Callable[[], None]) -> Iterator[IntegerRow]:
        """See `Postman.violated`."""
        return self.postman.violated(point, check)

    def solution_near(self, point: Sequence[float]) -> tuple[int, Callable[[], Any]]:
        """The cost of a walk near `point`, and the way to that walk."""
        length, extra = self.postman.passes_near(point)
        return length // self.step, partial(self.walk, extra)
