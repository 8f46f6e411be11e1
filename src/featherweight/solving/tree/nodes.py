"""The nodes of the tree, and the order in which the open ones are taken."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from flint import fmpq

from featherweight.solving.tree.domain import Bound
from featherweight.solving.tree.facts import Fact
from featherweight.solving.tree.relaxation import Multipliers

MEMORY = 2**29
"""Bytes for the open nodes. Past this the search goes depth first, which adds only a path to them."""


@dataclass(slots=True, eq=False, repr=False)
class Node:
    """It adds the bound `branch` to its parent's, and those `derived` from that.

    No solution in it costs less than `proven`. With a certificate, `witness` holds the multipliers for that.
    `guess` and `basis` are the parent's relaxation in floats, and `step` is how far the branch moves from it.
    `closed_child` is what one child has shown and what it assumed, while the other is still open.
    """

    parent: "Node | None" = None
    branch: Bound | None = None
    proven: fmpq | None = None
    witness: Multipliers | None = None
    guess: float = 0.0
    basis: object = None
    step: float = 0.0
    depth: int = 0
    derived: Sequence[Bound] = ()
    closed_child: tuple[Fact, Fact] | None = None

    def path(self) -> list["Node"]:
        """The nodes from the root down to this one."""
        nodes = [self]
        while parent := nodes[-1].parent:
            nodes.append(parent)
        return nodes[::-1]


class OpenNodes:
    """Least bound first, and the oldest among equals, so that an endless branch starves no other."""

    def __init__(self, node_bytes: int) -> None:
        self._capacity = MEMORY // node_bytes
        self._heap: list[tuple[float, int, Node]] = []
        self._stack: list[Node] = []
        self._ages = count()

    def __len__(self) -> int:
        return len(self._heap) + len(self._stack)

    def __iter__(self) -> Iterator[Node]:
        yield from self._stack
        yield from (node for _, _, node in self._heap)

    def least_guess(self, default: float) -> float:
        """The bound, in floats, of the best node."""
        return self._heap[0][0] if self._heap else default

    def push(self, node: Node) -> None:
        """Add a node."""
        if self._stack or len(self._heap) >= self._capacity:
            self._stack.append(node)
        else:
            heapq.heappush(self._heap, (node.guess, next(self._ages), node))

    def pop(self) -> Node:
        """Take the next node."""
        return self._stack.pop() if self._stack else heapq.heappop(self._heap)[2]
