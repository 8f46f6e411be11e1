"""Branch-and-cut: which node is next, when to restart and when to stop."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from flint import fmpq

from featherweight.core.errors import CheckError
from featherweight.core.session import Session, Stopped
from featherweight.lp.program import Translation, over_one_denominator, translate
from featherweight.lp.solver import solve_program
from featherweight.mip.branching import Branching
from featherweight.mip.cuts.lazy import CutPool, LazyConstraints
from featherweight.mip.domain import Domain
from featherweight.mip.facts import CostBound, Fact, Pruned, contradiction, givens
from featherweight.mip.heuristics import HighsHeuristic
from featherweight.mip.incumbent import Incumbent
from featherweight.mip.node import NodeSolver, Unbounded
from featherweight.mip.node_queue import Node, Tree
from featherweight.mip.root import Root
from featherweight.mip.state import SearchState
from featherweight.mip.thin_directions import thin_directions, with_directions
from featherweight.mip.vipr_writer import ViprWriter
from featherweight.models import Objective

_PLUNGE = 0.5
"""A dive goes on while its bound is within this share of the gap."""
REPORT_SECONDS = 0.2
REPORT_PAUSE = 50
"""After a report of the bound, the search runs for this many times as long as the report took."""
ENDLESS = 5000
"""A depth from which a branch on an unbounded integer is taken to go on for ever."""
_CLOSING = 0.4
"""The proof of an open node's bound takes about this share of a node's time, which is kept in hand."""
_TIMED_NODES = 20
_YOUNG = 2000
"""A tree of fewer nodes is given up when the root is worth presolving again."""
FIRST_PAUSE = 100
_PAUSE_GROWTH = 4
_THIN_NODES = 100
MOST_THIN_NODES = 4000


class BranchAndCut:
    """One search of a linear model. Solutions and bounds go to `known`, and facts to `certificate`.

    Columns of the program beyond the model's are thin directions. They are too long for floats, so such a
    search is exact at every node, and branches on them first. With `lazy` constraints the model is only a
    part of the problem, which brings its own cuts and solutions; there is no certificate and no restart.
    """

    def __init__(
        self,
        translation: Translation,
        session: Session,
        known: SearchState,
        patient: Callable[[int], bool],
        certificate: ViprWriter | None,
        lazy: LazyConstraints | None = None,
    ) -> None:
        self._translation, self._session, self._known = translation, session, known
        self._patient, self._certificate = patient, certificate
        self._incumbent, self._lazy = Incumbent(translation, known, session.check, lazy), lazy
        self._branching, self._heuristic = Branching(len(translation.program.cost)), HighsHeuristic(session)
        self._directions = range(len(translation.model.variables), len(translation.program.cost))
        self._next_report, self._started, self._out_of_time = 0.0, time.monotonic(), False
        self.nodes = 0

    def run(self) -> None:
        """Search until every node is pruned or patience ends. Raises `Unbounded` or `Stopped`."""
        program, certificate = self._translation.program, self._certificate
        bounds, lines = certificate.givens(program) if certificate else givens(program)
        try:
            self._domain = Domain(program.integer, bounds, certificate is not None)
            self._root = Root(program.cost, lines, self._domain, self._incumbent, self._check)
            self._tree = Tree(self._root, self._domain, self._incumbent, certificate)
            while True:
                self._incumbent.refresh()
                self._root.prepare(None if self._directions or self._lazy else self._look_for_solutions)
                self._explore()
        except Pruned as pruned:
            self._conclude(pruned.fact)
        except Stopped:
            # A bound that was only reported may have met the best solution. A certificate still lacks it.
            if not self._known.verdict and (certificate or not self._known.optimal):
                self._conclude(self._tree.prove_least_bound(self._session.check_finishing))
            if not self._known.settled:
                self._session.check()
                if self._out_of_time:
                    raise
        finally:
            self._heuristic.close()
            # These call back to this search. In such a cycle HiGHS's memory would wait for the collector.
            for name in ("_root", "_tree"):
                vars(self).pop(name, None)

    def _explore(self) -> None:
        """Returns only to restart."""
        root, incumbent = self._root, self._incumbent
        pool = CutPool(self._lazy, root.relaxation) if self._lazy else None
        node_solver, first = NodeSolver(root, incumbent, self._branching, self._directions, pool), self.nodes
        self._tree.start()
        while self._tree.open:
            if root.outdated:
                root.tighten()
                if self.nodes - first < _YOUNG and not pool and root.has_shrunk():
                    self._conclude(self._tree.prove_least_bound(self._session.check_finishing))
                    self._tree.clear()
                    return
            self._dive(self._tree.open.pop(), node_solver)
        # Without a certificate nothing joins the leaves, but each was pruned by the cutoff or as infeasible.
        raise Pruned(contradiction(None))

    def _dive(self, node: Node, node_solver: NodeSolver) -> None:
        self._tree.current = node
        try:
            if node.dual_bound is not None and self._incumbent.prunes(node.dual_bound):
                raise Pruned(self._tree.inherited_fact(node))
            self._refuse_endless(node)
            self._tree.enter(node)
            if node.basis is not None:
                self._root.relaxation.highs.restore(node.basis)
            for _ in range(20 + 2 * len(self._root.integers)):
                self._keep_up()
                node, sibling = node_solver.children(node)
                self._tree.current = node
                self._tree.open.push(sibling)
                if node.parent and node.parent.parent is None:
                    self._domain.commit()
                    node.parent.derived = ()
                least = self._tree.open.least_objective(node.lp_objective)
                gap = self._incumbent.float_cutoff(self._root.relaxation) - least
                if self._lazy or self._root.outdated or node.lp_objective - least > _PLUNGE * gap:
                    break
            self._tree.open.push(node)
        except Pruned as pruned:
            self._tree.close(node, pruned.fact)
        self._tree.current = None

    def _refuse_endless(self, node: Node) -> None:
        """Branching on integers without bounds need not end."""
        if node.branch and node.depth > ENDLESS + 4 * len(self._root.integers):
            column = node.branch.literal >> 1
            self._domain.return_to_root()
            if self._domain.width(column) is None:
                name = self._translation.model.variables[column].name
                self._known.note = f"no proof, since no bound on {name} could be derived: give it one"
                raise Stopped

    def _keep_up(self) -> None:
        self._check()
        if self._certificate and self._session.clock.limited and self.nodes > _TIMED_NODES:
            closing = _CLOSING * len(self._tree.open) * (time.monotonic() - self._started) / self.nodes
            self._out_of_time = (
                closing + self._certificate.seconds_to_write() > self._session.clock.remaining()
            )
        if self._out_of_time or not self._patient(self.nodes):
            raise Stopped
        self.nodes += 1
        self._known.nodes += 1
        if self.nodes > 1:
            self._look_for_solutions()

    def _check(self) -> None:
        """Called often during all the work: stop if it is time to, and now and then report the bound."""
        self._session.check()
        if (now := time.monotonic()) >= self._next_report:
            self._limit(self._tree.least_bound())
            self._next_report = now + max(REPORT_SECONDS, REPORT_PAUSE * (time.monotonic() - now))

    def _look_for_solutions(self) -> None:
        if not (self._directions or self._lazy):
            self._heuristic.look(self._root.program, self.nodes)
        for point in self._heuristic.news():
            if self._incumbent.try_rounding(point):
                break
        self._incumbent.refresh()

    def _conclude(self, shown: Fact | None) -> None:
        fact = shown and self._incumbent.conclude(shown)
        if fact and self._certificate:
            self._certificate.conclude(fact)
        if isinstance(fact, CostBound):
            self._limit(fact.side)
        elif fact:
            self._known.conclude("infeasible")

    def _limit(self, bound: fmpq | None) -> None:
        """Record a bound that holds for the solutions that are better than the best one."""
        if bound is not None:
            bound = fmpq(bound.ceil()) if self._incumbent.integral else bound
            best = self._incumbent.cost
            self._known.limit(self._translation.value(bound if best is None else min(bound, best)))


def prove(
    translation: Translation,
    session: Session,
    known: SearchState,
    patient: Callable[[int], bool] = lambda nodes: True,
    certificate: ViprWriter | None = None,
) -> None:
    """Bring `known` to a proven end, or give up once `patient` is false for the number of nodes so far."""
    try:
        _search(translation, session, known, patient, certificate)
    except Unbounded:
        # With rational data, such a model is unbounded as soon as it has a solution (Meyer).
        ray = _whole_ray(translation, session)
        if known.best is None:
            feasibility = translate(replace(translation.model, objective=Objective()))
            inner = SearchState(feasibility.model)
            try:
                _search(feasibility, session, inner, patient, certificate)
            finally:
                known.note = inner.note
                if inner.verdict:
                    known.conclude(inner.verdict)
                elif certificate:
                    certificate.conclusion = None
            if inner.best:
                known.offer(inner.best[1])
        if known.best:
            known.conclude("unbounded")
            if certificate:
                certificate.ray = ray


def _search(
    translation: Translation,
    session: Session,
    known: SearchState,
    patient: Callable[[int], bool],
    certificate: ViprWriter | None,
) -> None:
    """The ordinary tree, which pauses now and then for a short one along thin directions."""
    pause = FIRST_PAUSE

    def go_on(nodes: int) -> bool:
        nonlocal pause
        if nodes >= pause:
            pause *= _PAUSE_GROWTH
            _search_thinly(
                translation, session, known, min(_THIN_NODES + nodes // 16, MOST_THIN_NODES), certificate
            )
        return not known.settled and patient(nodes)

    BranchAndCut(translation, session, known, go_on, certificate).run()


def _search_thinly(
    translation: Translation, session: Session, known: SearchState, limit: int, certificate: ViprWriter | None
) -> None:
    best = None if known.value is None else translation.cost(known.value)
    if directions := thin_directions(translation.program, best, session.check):
        extended = replace(translation, program=with_directions(translation.program, directions))
        BranchAndCut(extended, session, known, lambda nodes: nodes < limit, certificate).run()


def _whole_ray(translation: Translation, session: Session) -> Sequence[fmpq]:
    outcome = solve_program(translation.program, session.check)
    if outcome.status != "unbounded":
        raise CheckError("the relaxation is unbounded after presolving, but not before")
    return list(map(fmpq, over_one_denominator(outcome.ray)[0]))
