"""From stakes to few tickets: rounding, then local search, then on request a proof of the least total."""

from collections.abc import Sequence
from typing import NamedTuple

from featherweight.core.clock import Clock
from featherweight.core.quorum import Quorum
from featherweight.core.spelling import option
from featherweight.quorum.descent import descend
from featherweight.quorum.judge import Judge
from featherweight.quorum.least import MAX_PARTIES, Solver, least_total
from featherweight.quorum.roundings import first_tickets, scan_roundings

SCAN_WORK = 4e6
"""Counted microseconds for the roundings, times the effort."""
DESCENT_WORK, DESCENT_WORK_PER_PARTY = 5e5, 5e3
"""Likewise for local search: the lesser of the two."""
PROOF_SECONDS = 60
"""For proving the least total, if the caller sets no time limit."""


class Found(NamedTuple):
    """Tickets in the order of the stakes. No valid ones total less than `bound`."""

    tickets: list[int]
    threshold: int
    bound: int
    note: str = ""


def find_tickets(
    stakes: Sequence[int], quorum: Quorum, effort: float, clock: Clock, solver: Solver | None
) -> Found:
    """With a `solver`, seek the least total. Without it and without a time limit, a run is repeatable."""
    order = sorted((party for party, stake in enumerate(stakes) if stake), key=lambda party: -stakes[party])
    judge = Judge([stakes[party] for party in order], quorum, clock)
    clock.report("rounding to tickets")
    first_tickets(judge)
    scan_roundings(judge, judge.work + effort * SCAN_WORK)
    clock.report("moving single tickets")
    descend(judge, judge.work + effort * min(DESCENT_WORK, DESCENT_WORK_PER_PARTY * len(order)))
    bound, note = 1, "the time limit ended the search" if clock.expired() else ""
    if solver:
        bound = least_total(judge, solver, clock if clock.limited else Clock(PROOF_SECONDS, clock.report))
    assert judge.best
    held, total, threshold = judge.best
    if solver and min(len(order), total - 1) > MAX_PARTIES:
        note = f"the least total is not sought where over {MAX_PARTIES:,} parties could hold a ticket"
    elif solver:
        note = f"the least total is from {bound:,} to {total:,}; a longer {option('time_limit')} may prove it"
    tickets = dict(zip(order, held))
    return Found(
        [tickets.get(party, 0) for party in range(len(stakes))],
        threshold,
        bound,
        note if bound < total else "",
    )
