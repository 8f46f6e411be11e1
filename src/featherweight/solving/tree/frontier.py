"""The unfinished part of one tree, the bound that it leaves, and what its closed nodes prove together."""

from flint import fmpq

from featherweight.solving.tree.certificate import Certificate
from featherweight.solving.tree.domain import Domain
from featherweight.solving.tree.facts import Closed, Fact
from featherweight.solving.tree.incumbent import Incumbent
from featherweight.solving.tree.nodes import Node, OpenNodes
from featherweight.solving.tree.root import Root

_NODE_BYTES = 4000
_RECORDED_BYTES = 64
"""What each row and column adds to a node that keeps its reasons. Otherwise it adds a byte of the basis."""


class Frontier:
    """The `open` nodes, and the `current` one. Both are empty until `plant`, and again after `clear`."""

    def __init__(
        self, root: Root, domain: Domain, incumbent: Incumbent, certificate: Certificate | None
    ) -> None:
        self._root, self._domain, self._incumbent, self._certificate = root, domain, incumbent, certificate
        self.open = OpenNodes(_NODE_BYTES)
        self.current: Node | None = None

    def plant(self) -> None:
        """Start a tree on the prepared root."""
        size = len(self._domain.integer) + len(self._root.relaxation.lines)
        self.open = OpenNodes(_NODE_BYTES + size * (_RECORDED_BYTES if self._certificate else 1))
        self.open.push(Node())

    def clear(self) -> None:
        """Give the tree up, and leave the domain at the root."""
        self.open = OpenNodes(_NODE_BYTES)
        self._domain.return_to_root()

    def enter(self, node: Node) -> None:
        """Give the domain the bounds of the node's parent."""
        self._domain.return_to_root()
        for ancestor in node.path()[:-1]:
            for bound in ancestor.derived:
                self._domain.assume(bound)
        self._domain.skip_propagation()

    def close(self, node: Node, fact: Fact) -> None:
        """Pass `fact` up the tree as far as both children are closed. At the root, it ends the search."""
        if not self._certificate:
            return
        while node.parent and node.branch:
            self._certificate.write(fact)
            half, node = (fact, node.branch.fact), node.parent
            if node.closed_child is None:
                node.closed_child = half
                return
            fact = self._incumbent.both(node.closed_child, half)
        raise Closed(fact)

    def inherited_fact(self, node: Node) -> Fact:
        """The proof of the bound that `node` has from an ancestor."""
        assert node.proven is not None
        if node.witness is None:
            return self._incumbent.at_least(node.proven, None)
        try:
            self.enter(node)
        except Closed as closed:
            return closed.fact
        bound = self._root.relaxation.dual_bound(node.witness)
        assert bound is not None
        return self._incumbent.at_least(bound.value, self._root.relaxation.reason(bound))

    def _unfinished(self) -> list[Node]:
        return [*self.open, *filter(None, [self.current])]

    def least_bound(self) -> fmpq | None:
        """No solution that beats the best one costs less; None if nothing is known."""
        bounds = [node.proven for node in self._unfinished()]
        proven = [bound for bound in bounds if bound is not None]
        candidates = [min(proven)] if proven and len(proven) == len(bounds) else []
        if self._root.floor:
            candidates.append(self._root.floor.side)
        return max(candidates, default=None)

    def prove_least_bound(self) -> Fact | None:
        """Close each open node with the bound that it has, unless the root's own is as good."""
        least, floor = self.least_bound(), self._root.floor
        if least is None or (floor and floor.side >= least):
            return floor
        if not self._certificate:
            return self._incumbent.at_least(least, None)
        try:
            for node in self._unfinished():
                self.close(node, self.inherited_fact(node))
        except Closed as closed:
            return closed.fact
        raise AssertionError("closing every open node closes the root")
