"""A good feasible solution of a linear model, from a short search whose work is counted."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from featherweight.core.clock import Clock
from featherweight.core.numbers import Number, magnitude
from featherweight.core.session import Session, Stopped
from featherweight.lp.highs import Floats
from featherweight.lp.program import LinearProgram, Translation, translate
from featherweight.lp.scaling import ScaledLp
from featherweight.lp.solver import complete
from featherweight.mip.solver import prove
from featherweight.mip.state import SearchState
from featherweight.models import LinearModel
from featherweight.proof.reductions.bounds import Deduction
from featherweight.shrinking.reductions.derivation import BigM, find_big_ms
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.solving.strategy import watch

NODES = 200
"""Nodes after which any solution is good enough, times the effort."""

LOOK_NONZEROS = 500_000
"""A node can take HiGHS any time, but it asks whether to go on after each piece of its work.

Past the first few, all its runs together may ask this many times the effort, divided by the nonzeros.
"""

FEWEST_LOOKS = 100
"""The first node, where most solutions are found, takes about so many."""
_CAPS = (10**3, 10**5, 10**7)
"""Guesses at an M that is enough."""
_SMALL = 2000
"""Branch-and-cut is quick on a model with no more entries than this."""
_PERSISTENCE = 20
"""Without a solution, the search goes on for this many times as long; on a large model, for fewer."""


@dataclass
class _Looks:
    left: float


def good_solution(model: LinearModel, effort: float, clock: Clock) -> Mapping[str, Number] | None:
    """It is exactly feasible. The search takes at most half the time left, and without a limit is repeatable.

    HiGHS is the quicker, but a big-M misleads it, so it sees copies with lower ones. Branch-and-cut follows.
    """
    known = SearchState(model, lambda progress: clock.report(progress.activity))
    session, budget = Session(Clock(clock.remaining() / 2), workers=1), NODES * effort
    entries = max(1, sum(len(row.terms) for row in model.constraints))
    persistence = max(1, _PERSISTENCE * min(1, _SMALL / entries))
    looks = _Looks(FEWEST_LOOKS + effort * LOOK_NONZEROS / entries)

    def patient(nodes: int) -> bool:
        return nodes <= budget * (1 if known.best else persistence)

    def search(side: Session) -> None:
        translation = translate(model)
        big_ms = find_big_ms(model, ShrinkOptions(keep="optima"))
        if any(translation.program.integer):
            for guide in (_capped(model, big_ms, cap) for cap in _CAPS) if big_ms else [model]:
                if looks.left > 0 or not known.best:
                    _ask_highs(translate(guide).program, translation, 1 + int(budget), looks, side, known)
        if not known.best or (big_ms and entries <= _SMALL):
            prove(translation, side, known, patient)

    with suppress(Stopped):
        watch(search, session, known, "looking for a good solution")
    if session.interrupted:
        raise KeyboardInterrupt
    return known.best and known.best[1]


def _capped(model: LinearModel, big_ms: Sequence[BigM], cap: int) -> LinearModel:
    """The model with no M above `cap` times its row's least entry. That can only lose solutions."""
    deduction = Deduction(model)
    for index, j, unit in big_ms:
        row = deduction.rows[index]
        if magnitude(row.coefficients[row.terms.index((j,))]) > cap * unit:
            deduction.put(index, deduction.tightened(index, j, cap * unit))
    return replace(model, constraints=tuple(deduction.rows))


def _ask_highs(
    guide: LinearProgram,
    translation: Translation,
    nodes: int,
    looks: _Looks,
    session: Session,
    known: SearchState,
) -> None:
    """Take the integers from HiGHS's best point for `guide`, and solve for the rest in the model itself."""
    program = translation.program
    guesses: list[Floats] = []

    def check() -> None:
        session.check()
        looks.left -= 1
        if looks.left < 0 and guesses:
            raise Stopped

    with suppress(Stopped):
        ScaledLp(guide.lp, check).highs.search_integers(program.integer, nodes, guesses.append)
    # What was found before the time ran out is worth one linear program more.
    last = replace(session, clock=Clock())
    for guess in reversed(guesses):
        if (point := complete(program, guess.tolist(), last.check)) is not None:
            known.offer(translation.solution(point))
            return
        session.check()
