"""The strategies for linear models: the LP solver, and branch-and-cut, alone or in a race with the others."""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from featherweight.core.errors import WriteError
from featherweight.core.rationals import Point
from featherweight.core.session import Session, Stopped
from featherweight.core.threads import wait_for_any
from featherweight.formats import write_files
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import ByName, SearchState
from featherweight.models import LinearModel
from featherweight.solving.cpsat.formulations.models import has_finite_domains
from featherweight.solving.strategy import Strategy, Task, attempt, race, watch

if TYPE_CHECKING:
    from featherweight.lp.simplex import LpSolution
    from featherweight.lp.vertex import Vertex

_ACTIVITY = "branching and cutting"
_TRIAL_NODES = 300
"""The trial of branch-and-cut: before its rivals if an integer is unbounded or wide, and else beside them."""
HEAD_START = 1.0
"""Seconds for which a rival runs alone. CP-SAT proves most small integer models in less."""
_TIGHT = Fraction(1, 10)
"""The relative gap within which branch-and-cut stays in a race after its trial."""
_WIDE = 2**31
"""CP-SAT must split a variable with a wider range into digits, which hides the relaxation from it."""


def _accepts_linear_program(task: Task) -> bool:
    model = task.instance
    return isinstance(model, LinearModel) and model.linear and not any(model.columns.integer)


def _solve_linear_program(task: Task, session: Session, known: SearchState) -> None:
    from featherweight.lp.relaxation import ModelLp, Relaxed
    from featherweight.lp.vipr_writer import proof_text

    model = task.instance

    def solve(lp: ModelLp, side: Session) -> "LpSolution":
        def keep(vertex: "Vertex") -> None:
            """A basis that is feasible one way gives a solution or a bound, in case time runs out."""
            if side.clock.limited and not vertex.violated:
                known.offer(Point(model.columns.names, vertex.point))
            elif side.clock.limited and not vertex.improving:
                known.limit(lp.value(vertex.point))

        side.check()
        relaxed = Relaxed(lp, task.warm.lp.solve(lp.program, side.check, keep))
        if relaxed.value is None:
            known.farkas = relaxed.outcome.y
            known.conclude("infeasible")
        else:
            known.offer(relaxed.solution)
            known.limit(relaxed.value) if relaxed.status == "optimal" else known.conclude("unbounded")
        if relaxed.status != "unbounded":
            known.duals = ByName(model.rows.names, lambda: relaxed.multipliers)
        if relaxed.status == "optimal":
            known.reduced_costs = ByName(model.columns.names, lambda: relaxed.reduced_costs)
        return relaxed.outcome

    def work(side: Session) -> None:
        lp, outcome = ModelLp.of(model), None
        with suppress(Stopped):
            outcome = solve(lp, side)
        if task.certificate is not None:
            with _writing(task.certificate, known):
                _write(task.certificate, proof_text(lp, outcome, side.check_finishing), side, known)
                known.proven_by = "certificate" if outcome else known.proven_by
        if outcome is None:
            raise Stopped

    watch(work, session, known, "solving the linear program")


LINEAR_PROGRAM = Strategy(_accepts_linear_program, _solve_linear_program, certifies=True)


def _accepts_branch_and_cut(task: Task) -> bool:
    return isinstance(task.instance, LinearModel) and task.instance.linear


def _solve_branch_and_cut(task: Task, session: Session, known: SearchState) -> None:
    model = task.instance
    if task.certificate is not None:
        watch(partial(_certify, model, task.certificate, known), session, known, _ACTIVITY)
        if known.settled or not known.unwritten:
            return
    if any(strategy.accepts(task) for strategy in task.strategies):
        rivals = partial(attempt, replace(task, optima=None), known=known)
        if not has_finite_domains(model) or any(x.upper - x.lower >= _WIDE for x in model.variables):
            watch(
                partial(_search, model, known, lambda nodes: nodes < _TRIAL_NODES), session, known, _ACTIVITY
            )
        if known.settled:
            return
        if session.workers == 1:
            rivals(session)
        else:
            race(rivals, partial(_join_late, model, known), session, known)
    if not known.settled:
        known.note = ""
        watch(partial(_search, model, known, lambda nodes: True), session, known, _ACTIVITY)
    return


def _search(model: LinearModel, known: SearchState, patient: Callable[[int], bool], session: Session) -> None:
    from featherweight.lp.program import translate
    from featherweight.mip.solver import prove

    prove(translate(model), session, known, patient)


def _join_late(model: LinearModel, known: SearchState, session: Session) -> None:
    def promising(nodes: int) -> bool:
        value, bound = known.value, known.bound
        if nodes < _TRIAL_NODES or value is None or bound is None:
            return nodes < _TRIAL_NODES
        return abs(value - bound) <= _TIGHT * abs(value - model.objective.constant)

    wait_for_any([session.cancellation], HEAD_START)
    session.check()
    _search(model, known, promising, session)


def _certify(model: LinearModel, path: PathLike, known: SearchState, session: Session) -> None:
    from featherweight.lp.program import translate
    from featherweight.mip.solver import prove
    from featherweight.mip.vipr_writer import ViprWriter

    translation, stopped = translate(model), True
    with _writing(path, known), tempfile.TemporaryFile("w+", encoding="ascii") as scratch:
        certificate = ViprWriter(translation, scratch)
        with suppress(Stopped):
            prove(translation, session, known, certificate=certificate)
            stopped = False
        _write(path, certificate.text(known.best and translation.point(known.best[1])), session, known)
        claimed = certificate.conclusion
        if known.verdict or (claimed and known.bound == translation.value(claimed.side)):
            known.proven_by = "certificate"
    if stopped and not (known.settled or known.unwritten):
        raise Stopped


def _write(path: PathLike, pieces: Iterable[str], session: Session, known: SearchState) -> None:
    def encoded() -> Iterator[bytes]:
        for piece in pieces:
            session.check_finishing()
            yield piece.encode(errors="backslashreplace")

    write_files([(path, encoded())])
    known.certificate = os.fspath(path)


@contextmanager
def _writing(path: PathLike, known: SearchState) -> Iterator[None]:
    """A proof that cannot be written costs the search nothing."""
    try:
        yield
    except WriteError as error:
        known.unwritten = known.unwritten or error
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = f"cannot write its draft in the temporary folder: {(error.strerror or str(error)).lower()}"
        known.unwritten = known.unwritten or WriteError(cause, os.fspath(path))


BRANCH_AND_CUT = Strategy(_accepts_branch_and_cut, _solve_branch_and_cut, certifies=True)
