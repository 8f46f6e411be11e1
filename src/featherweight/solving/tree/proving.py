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
from featherweight.solving.tree.thin_directions import thin_directions, with_directions

_FIRST_PAUSE = 100
_PAUSE_GROWTH = 4
_THIN_NODES = 100
_MOST_THIN_NODES = 4000


def prove(
    translation: Translation,
    session: Session,
    known: BestKnown,
    patient: Callable[[int], bool] = lambda nodes: True,
    certificate: Certificate | None = None,
) -> None:
    """Bring `known` to a proven end, or give up once `patient` is false for the number of nodes so far."""
    try:
        _search(translation, session, known, patient, certificate)
    except Unbounded:
        # With rational data, such a model is unbounded as soon as it has a solution (Meyer).
        ray = _whole_ray(translation, session)
        if known.best is None:
            feasibility = translate(replace(translation.model, objective=Objective()))
            inner = BestKnown(feasibility.model)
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
    known: BestKnown,
    patient: Callable[[int], bool],
    certificate: Certificate | None,
) -> None:
    """The ordinary tree, which pauses now and then for a short one along thin directions."""
    pause = _FIRST_PAUSE

    def go_on(nodes: int) -> bool:
        nonlocal pause
        if nodes >= pause:
            pause *= _PAUSE_GROWTH
            _search_thinly(
                translation, session, known, min(_THIN_NODES + nodes // 16, _MOST_THIN_NODES), certificate
            )
        return not known.settled and patient(nodes)

    Search(translation, session, known, go_on, certificate).run()


def _search_thinly(
    translation: Translation, session: Session, known: BestKnown, limit: int, certificate: Certificate | None
) -> None:
    best = None if known.value is None else translation.cost(known.value)
    if directions := thin_directions(translation.program, best, session.check):
        extended = replace(translation, program=with_directions(translation.program, directions))
        Search(extended, session, known, lambda nodes: nodes < limit, certificate).run()


def _whole_ray(translation: Translation, session: Session) -> Sequence[fmpq]:
    outcome = solve_program(translation.program, session.check)
    if outcome.status != "unbounded":
        raise CheckError("the relaxation is unbounded after presolving, but not before")
    return list(map(fmpq, over_one_denominator(outcome.ray)[0]))
