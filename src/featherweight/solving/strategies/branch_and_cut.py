"""Our own exact tree for linear models, alone or in a race with the other strategies."""

import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from featherweight.core.errors import WriteError
from featherweight.core.interrupts import wait_for_any
from featherweight.formats import write_files
from featherweight.formats.text.source import PathLike
from featherweight.models import LinearModel
from featherweight.solving.best_known import BestKnown
from featherweight.solving.formulations.linear_model import has_finite_domains
from featherweight.solving.session import Session, Stopped
from featherweight.solving.strategy import Strategy, Task, attempt
from featherweight.solving.threads import race, watch

_ACTIVITY = "branching and cutting"
_TRIAL_NODES = 300
_HEAD_START = 1.0
"""Seconds for which a rival runs alone. CP-SAT proves most small integer models in less."""
_TIGHT = Fraction(1, 10)
"""The relative gap within which the tree stays in a race after its trial."""
_WIDE = 2**31
"""CP-SAT must split a variable with a wider range into digits, which hides the relaxation from it."""


def _accepts(task: Task) -> bool:
    return isinstance(task.instance, LinearModel) and task.instance.linear


def _solve(task: Task, session: Session, known: BestKnown) -> None:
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


def _search(model: LinearModel, known: BestKnown, patient: Callable[[int], bool], session: Session) -> None:
    from featherweight.lp.program import translate
    from featherweight.solving.tree.proving import prove

    prove(translate(model), session, known, patient)


def _join_late(model: LinearModel, known: BestKnown, session: Session) -> None:
    def promising(nodes: int) -> bool:
        value, bound = known.value, known.bound
        if nodes < _TRIAL_NODES or value is None or bound is None:
            return nodes < _TRIAL_NODES
        return abs(value - bound) <= _TIGHT * abs(value - model.objective.constant)

    wait_for_any([session.cancellation], _HEAD_START)
    session.check()
    _search(model, known, promising, session)


def _certify(model: LinearModel, path: PathLike, known: BestKnown, session: Session) -> None:
    from featherweight.lp.program import translate
    from featherweight.solving.tree.certificate import Certificate
    from featherweight.solving.tree.proving import prove

    translation = translate(model)
    try:
        with tempfile.TemporaryFile("w+", encoding="ascii") as scratch:
            certificate = Certificate(translation, scratch)
            with suppress(Stopped):
                prove(translation, session, known, certificate=certificate)
            pieces = certificate.text(known.best and translation.point(known.best[1]))
            write_files([(path, (piece.encode(errors="backslashreplace") for piece in pieces))])
        known.proven_by = known.proven_by and "certificate"
    except WriteError as error:
        known.unwritten = known.unwritten or error
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = f"cannot write its draft in the temporary folder: {(error.strerror or str(error)).lower()}"
        known.unwritten = known.unwritten or WriteError(cause, os.fspath(path))
    if not known.settled:
        session.check()


STRATEGY = Strategy(_accepts, _solve, certifies=True)
