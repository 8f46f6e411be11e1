"""A good feasible solution of a linear model, from a short search that is counted in nodes."""

from collections.abc import Mapping
from contextlib import suppress

from featherweight.core.clock import Clock
from featherweight.core.numbers import Number
from featherweight.known_solvers import HIGHS
from featherweight.lp.completion import complete
from featherweight.lp.highs import Floats
from featherweight.lp.image import Image
from featherweight.lp.program import Translation, translate
from featherweight.models import LinearModel
from featherweight.models.hazards import big_m_hazards
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session, Stopped
from featherweight.solving.threads import watch
from featherweight.solving.tree.proving import prove

NODES = 200
"""Nodes after which any solution is good enough, times the effort."""

_SMALL = 2000
"""The exact tree is quick on a model with no more entries than this."""
_PERSISTENCE = 20
"""Without a solution, the search goes on for this many times as long."""


def good_solution(model: LinearModel, effort: float, clock: Clock) -> Mapping[str, Number] | None:
    """It is exactly feasible. The search takes at most half the time left, and without a limit is repeatable.

    HiGHS is the quicker, but a big-M can make its solutions poor or wrong. The exact tree is not misled.
    """
    known = BestKnown(model, lambda progress: clock.report(progress.activity))
    session, budget = Session(Clock(clock.remaining() / 2), workers=1), NODES * effort
    small = sum(len(row.terms) for row in model.constraints) <= _SMALL

    def patient(nodes: int) -> bool:
        return nodes <= budget * (1 if known.best else _PERSISTENCE)

    def search(side: Session) -> None:
        translation = translate(model)
        if any(translation.program.integer) and not (small and any(big_m_hazards(model, [HIGHS]))):
            _ask_highs(translation, 1 + int(budget), side, known)
        if not known.best:
            prove(translation, side, known, patient)

    with suppress(Stopped):
        watch(search, session, known, "looking for a good solution")
    if session.interrupted:
        raise KeyboardInterrupt
    return known.best and known.best[1]


def _ask_highs(translation: Translation, nodes: int, session: Session, known: BestKnown) -> None:
    program = translation.program
    guesses: list[Floats] = []
    with suppress(Stopped):
        Image(program, session.check).highs.search_integers(program.integer, nodes, guesses.append)
    # What was found before the time ran out is worth one linear program more.
    last = Session(Clock(), cancellation=session.cancellation)
    for guess in reversed(guesses):
        if (point := complete(program, guess.tolist(), last.check)) is not None:
            known.offer(translation.solution(point))
            return
        session.check()
