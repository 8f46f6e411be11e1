"""The branch-and-cut loop: which node is next, and what the closed ones prove together."""

import time
from collections.abc import Callable

from flint import fmpq

from featherweight.lp.program import Translation
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session, Stopped
from featherweight.solving.tree.branching import Branching
from featherweight.solving.tree.certificate import Certificate
from featherweight.solving.tree.domain import Domain
from featherweight.solving.tree.expansion import Expansion
from featherweight.solving.tree.facts import Closed, CostBound, Fact, absurd, givens
from featherweight.solving.tree.incumbent import Incumbent
from featherweight.solving.tree.nodes import Node, OpenNodes
from featherweight.solving.tree.root import Root
from featherweight.solving.tree.scout import Scout

_PLUNGE = 0.5
"""A dive goes on while its bound is within this share of the gap."""
_REPORT_SECONDS = 0.2
_ENDLESS = 5000
"""A depth from which a branch on an unbounded integer is taken to go on for ever."""
_YOUNG = 2000
"""A tree of fewer nodes is given up when the root is worth presolving again."""


class Search:
    """One search of a linear model. Solutions and bounds go to `known`, and facts to `certificate`.

    Columns of the program beyond the model's are thin directions. They are too long for floats, so such a
    search is exact at every node, and branches on them first.
    """

    def __init__(
        self,
        translation: Translation,
        session: Session,
        known: BestKnown,
        patient: Callable[[int], bool],
        certificate: Certificate | None,
    ) -> None:
        self._translation, self._session, self._known = translation, session, known
        self._patient, self._certificate = patient, certificate
        self._incumbent = Incumbent(translation, known, session.check)
        self._branching, self._scout = Branching(len(translation.program.cost)), Scout(session)
        self._directions = range(len(translation.model.variables), len(translation.program.cost))
        self._open = OpenNodes(1)
        self._current: Node | None = None
        self._next_report = 0.0
        self.nodes = 0

    def run(self) -> None:
        """Search until the tree is closed or patience ends. Raises `Unbounded` or `Stopped`."""
        program, certificate = self._translation.program, self._certificate
        bounds, lines = certificate.givens(program) if certificate else givens(program)
        try:
            self._domain = Domain(program.integer, bounds, certificate is not None)
            self._root = Root(program.cost, lines, self._domain, self._incumbent, self._check)
            while True:
                self._incumbent.refresh()
                self._root.prepare(None if self._directions else self._look_for_solutions)
                self._explore()
        except Closed as closed:
            self._conclude(closed.fact)
        except Stopped:
            # A bound that was only reported may have met the best solution. A certificate still lacks it.
            if not self._known.verdict and (certificate or not self._known.optimal):
                self._conclude(self._prove_least_bound())
            if not self._known.settled:
                self._session.check()
        finally:
            self._scout.close()

    def _explore(self) -> None:
        """Returns only to restart."""
        root, domain, incumbent = self._root, self._domain, self._incumbent
        expansion, first = Expansion(root, incumbent, self._branching, self._directions), self.nodes
        size = len(domain.integer) + len(root.relaxation.lines)
        self._open = OpenNodes(4000 + size * (64 if self._certificate else 1))
        self._open.push(Node())
        while self._open:
            if root.outdated:
                root.tighten()
                if self.nodes - first < _YOUNG and root.has_shrunk():
                    self._conclude(self._prove_least_bound())
                    self._open = OpenNodes(1)
                    domain.return_to_root()
                    return
            self._dive(self._open.pop(), expansion)
        # Without a certificate nothing joins the leaves, but each was closed by the cutoff or as infeasible.
        raise Closed(absurd(None))

    def _dive(self, node: Node, expansion: Expansion) -> None:
        self._current = node
        try:
            if node.proven is not None and self._incumbent.prunes(node.proven):
                raise Closed(self._inherited_fact(node))
            self._refuse_endless(node)
            self._enter(node)
            if node.basis is not None:
                self._root.relaxation.highs.restore(node.basis)
            for _ in range(20 + 2 * len(self._root.integers)):
                self._keep_up()
                node, sibling = expansion.children(node)
                self._current = node
                self._open.push(sibling)
                if node.parent and node.parent.parent is None:
                    self._domain.commit()
                    node.parent.derived = ()
                least = self._open.least_guess(node.guess)
                if self._root.outdated or node.guess - least > _PLUNGE * (
                    self._incumbent.ceiling(self._root.relaxation) - least
                ):
                    break
            self._open.push(node)
        except Closed as closed:
            self._close(node, closed.fact)
        self._current = None

    def _refuse_endless(self, node: Node) -> None:
        """Branching on integers without bounds need not end."""
        if node.branch and node.depth > _ENDLESS + 4 * len(self._root.integers):
            column = node.branch.literal >> 1
            self._domain.return_to_root()
            if self._domain.width(column) is None:
                name = self._translation.model.variables[column].name
                self._known.note = f"no proof, since no bound on {name} could be derived: give it one"
                raise Stopped

    def _enter(self, node: Node) -> None:
        """Give the domain the bounds of the node's parent."""
        self._domain.return_to_root()
        for ancestor in node.path()[:-1]:
            for bound in ancestor.derived:
                self._domain.assume(bound)
        self._domain.skip_propagation()

    def _keep_up(self) -> None:
        self._check()
        if not self._patient(self.nodes):
            raise Stopped
        self.nodes += 1
        if self.nodes > 1:
            self._look_for_solutions()

    def _check(self) -> None:
        """Called often during all the work: stop if it is time to, and now and then report the bound."""
        self._session.check()
        if (now := time.monotonic()) >= self._next_report:
            self._limit(self._least_bound())
            self._next_report = now + max(_REPORT_SECONDS, 50 * (time.monotonic() - now))

    def _look_for_solutions(self) -> None:
        if not self._directions:
            self._scout.look(self._root.program, self.nodes)
        for point in self._scout.news():
            if self._incumbent.try_rounding(point):
                break
        self._incumbent.refresh()

    def _close(self, node: Node, fact: Fact) -> None:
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

    def _inherited_fact(self, node: Node) -> Fact:
        """The proof of the bound that `node` has from an ancestor."""
        assert node.proven is not None
        if node.witness is None:
            return self._incumbent.at_least(node.proven, None)
        try:
            self._enter(node)
        except Closed as closed:
            return closed.fact
        bound = self._root.relaxation.dual_bound(node.witness)
        assert bound is not None
        return self._incumbent.at_least(bound.value, self._root.relaxation.reason(bound))

    def _unfinished(self) -> list[Node]:
        return [*self._open, *filter(None, [self._current])]

    def _least_bound(self) -> fmpq | None:
        bounds = [node.proven for node in self._unfinished()]
        proven = [bound for bound in bounds if bound is not None]
        candidates = [min(proven)] if proven and len(proven) == len(bounds) else []
        return max(candidates + [floor.side for floor in [self._root.floor] if floor], default=None)

    def _prove_least_bound(self) -> Fact | None:
        """Close each open node with the bound that it has, unless the root's own is as good."""
        least, floor = self._least_bound(), self._root.floor
        if least is None or (floor and floor.side >= least):
            return floor
        if not self._certificate:
            return self._incumbent.at_least(least, None)
        try:
            for node in self._unfinished():
                self._close(node, self._inherited_fact(node))
        except Closed as closed:
            return closed.fact
        raise AssertionError("closing every open node closes the root")

    def _conclude(self, shown: Fact | None) -> None:
        fact = shown and self._incumbent.conclude(shown)
        if fact and self._certificate:
            self._certificate.conclude(fact)
        if isinstance(fact, CostBound):
            self._limit(fact.side)
        elif fact:
            self._known.verdict = "infeasible"

    def _limit(self, bound: fmpq | None) -> None:
        """Record a bound that holds for the solutions that are better than the best one."""
        if bound is not None:
            bound = fmpq(bound.ceil()) if self._incumbent.stepped else bound
            best = self._incumbent.cost
            self._known.limit(self._translation.value(bound if best is None else min(bound, best)))
