"""Take a linear model to a proven verdict, with or without a certificate."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flint import fmpq

from featherweight.core.errors import CheckError
from featherweight.lp.program import Translation, over_one_denominator, translate
from featherweight.lp.solver import solve_program
from featherweight.models import Objective
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.tree.certificate import Certificate
from featherweight.solving.tree.expansion import Unbounded
from featherweight.solving.tree.search import Search


def prove(
    translation: Translation,
    session: Session,
    known: BestKnown,
    patient: Callable[[int], bool] = lambda nodes: True,
    certificate: Certificate | None = None,
) -> None:
    """Bring `known` to a proven end, or give up once `patient` is false for the number of nodes so far."""
    try:
        Search(translation, session, known, patient, certificate).run()
    except Unbounded:
        # With rational data, such a model is unbounded as soon as it has a solution (Meyer).
        ray = _whole_ray(translation, session)
        if known.best is None:
            feasibility = translate(replace(translation.model, objective=Objective()))
            inner = BestKnown(feasibility.model)
            try:
                Search(feasibility, session, inner, patient, certificate).run()
            finally:
                known.verdict, known.note = inner.verdict, inner.note
                if certificate and not inner.verdict:
                    certificate.conclusion = None
            if inner.best:
                known.offer(inner.best[1])
        if known.best:
            known.verdict = "unbounded"
            if certificate:
                certificate.ray = ray


def _whole_ray(translation: Translation, session: Session) -> Sequence[fmpq]:
    outcome = solve_program(translation.program, session.check)
    if outcome.status != "unbounded":
        raise CheckError("the relaxation is unbounded after presolving, but not before")
    return list(map(fmpq, over_one_denominator(outcome.ray)[0]))
