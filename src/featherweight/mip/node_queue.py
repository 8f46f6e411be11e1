"""The nodes of the tree, the order in which open ones are taken, and what the pruned ones prove together."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from flint import fmpq

from featherweight.core.session import Stopped
from featherweight.mip.domain import Bound, Domain
from featherweight.mip.facts import Fact, Pruned
from featherweight.mip.incumbent import Incumbent
from featherweight.mip.relaxation import Multipliers
from featherweight.mip.root import Root
from featherweight.mip.vipr_writer import ViprWriter

MEMORY = 2**29
"""Bytes for the open nodes. Past this the search goes depth first, which adds only a path to them."""
_NODE_BYTES = 4000
_RECORDED_BYTES = 64
"""What each row and column adds to a node that keeps its reasons. Otherwise it adds a byte of the basis."""


@dataclass(slots=True, eq=False, repr=False)
class Node:
    """It adds the bound `branch` to its parent's, and those `derived` from that.

    No solution in it costs less than `dual_bound`. With a certificate, `duals` prove that.
    `lp_objective` and `basis` are the parent's LP in floats, which the branch moves by `branch_distance`.
    `pruned_child` is what one child has shown and what it assumed, while the other is still open.
    """

    parent: "Node | None" = None
    branch: Bound | None = None
    dual_bound: fmpq | None = None
    duals: Multipliers | None = None
    lp_objective: float = 0.0
    basis: object = None
    branch_distance: float = 0.0
    depth: int = 0
    derived: Sequence[Bound] = ()
    pruned_child: tuple[Fact, Fact] | None = None

    def path(self) -> list["Node"]:
        """The nodes from the root down to this one."""
        nodes = [self]
        while parent := nodes[-1].parent:
            nodes.append(parent)
        return nodes[::-1]


class NodeQueue:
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

    def least_objective(self, default: float) -> float:
        """The bound, in floats, of the best node."""
        return self._heap[0][0] if self._heap else default

    def push(self, node: Node) -> None:
        """Add a node."""
        if self._stack or len(self._heap) >= self._capacity:
            self._stack.append(node)
        else:
            heapq.heappush(self._heap, (node.lp_objective, next(self._ages), node))

    def pop(self) -> Node:
        """Take the next node."""
        return self._stack.pop() if self._stack else heapq.heappop(self._heap)[2]


class Tree:
    """The `open` nodes, and the `current` one. Both are empty until `start`, and again after `clear`."""

    def __init__(
        self, root: Root, domain: Domain, incumbent: Incumbent, certificate: ViprWriter | None
    ) -> None:
        self._root, self._domain, self._incumbent, self._certificate = root, domain, incumbent, certificate
        self.open = NodeQueue(_NODE_BYTES)
        self.current: Node | None = None

    def start(self) -> None:
        """Start a tree on the prepared root."""
        size = len(self._domain.integer) + len(self._root.relaxation.lines)
        self.open = NodeQueue(_NODE_BYTES + size * (_RECORDED_BYTES if self._certificate else 1))
        self.open.push(Node())

    def clear(self) -> None:
        """Give the tree up, and leave the domain at the root."""
        self.open = NodeQueue(_NODE_BYTES)
        self._domain.return_to_root()

    def enter(self, node: Node) -> None:
        """Give the domain the bounds of the node's parent."""
        self._domain.return_to_root()
        for ancestor in node.path()[:-1]:
            for bound in ancestor.derived:
                self._domain.assume(bound)
        self._domain.skip_propagation()

    def close(self, node: Node, fact: Fact) -> None:
        """Pass `fact` up the tree as far as both children are pruned. At the root, it ends the search."""
        if not self._certificate:
            return
        while node.parent and node.branch:
            self._certificate.write(fact)
            half, node = (fact, node.branch.fact), node.parent
            if node.pruned_child is None:
                node.pruned_child = half
                return
            fact = self._incumbent.both(node.pruned_child, half)
        raise Pruned(fact)

    def inherited_fact(self, node: Node) -> Fact:
        """The proof of the bound that `node` has from an ancestor."""
        assert node.dual_bound is not None
        if node.duals is None:
            return self._incumbent.at_least(node.dual_bound, None)
        try:
            self.enter(node)
        except Pruned as pruned:
            return pruned.fact
        bound = self._root.relaxation.dual_bound(node.duals)
        assert bound is not None
        return self._incumbent.at_least(bound.value, self._root.relaxation.reason(bound))

    def _unfinished(self) -> list[Node]:
        return [*self.open, *filter(None, [self.current])]

    def least_bound(self) -> fmpq | None:
        """No solution that beats the best one costs less; None if nothing is known."""
        bounds = [node.dual_bound for node in self._unfinished()]
        proven = [bound for bound in bounds if bound is not None]
        candidates = [min(proven)] if proven and len(proven) == len(bounds) else []
        if self._root.dual_bound:
            candidates.append(self._root.dual_bound.side)
        return max(candidates, default=None)

    def prove_least_bound(self, check: Callable[[], None]) -> Fact | None:
        """Close each open node with its bound. The root's own serves if it is as good, or `check` raises."""
        least, root_bound = self.least_bound(), self._root.dual_bound
        if least is None or (root_bound and root_bound.side >= least):
            return root_bound
        if not self._certificate:
            return self._incumbent.at_least(least, None)
        try:
            for node in self._unfinished():
                check()
                self.close(node, self.inherited_fact(node))
        except Stopped:
            return root_bound
        except Pruned as pruned:
            return pruned.fact
        raise AssertionError("closing every open node closes the root")
