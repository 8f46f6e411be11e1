"""Find few tickets for a list of stakes."""

from typing import TYPE_CHECKING

from featherweight.core.clock import Clock
from featherweight.core.quorum import whole_stakes
from featherweight.proof.reductions.chain import REMARKS, Posed, Witness
from featherweight.proof.reductions.quorum import plain_list, terms_of
from featherweight.shrinking.reductions.options import ShrinkOptions

if TYPE_CHECKING:
    from featherweight.shrinking.quorum.tickets import Solver


def find(
    posed: Posed, options: ShrinkOptions, clock: Clock, solver: "Solver | None" = None
) -> Witness | None:
    """Solving rests on the reductions, so for `minimal` the caller has to bring the `solver`."""
    if not (quorum := options.quorum):
        return None
    stakes = whole_stakes(plain_list(posed).weights)
    from featherweight.shrinking.quorum.tickets import find_tickets

    found = find_tickets(stakes, quorum, options.effort, clock, solver if options.minimal else None)
    threshold = {"threshold": found.threshold} if quorum.share is None else {}
    return {**terms_of(quorum), **threshold, "tickets": found.tickets, REMARKS: (found.bound, found.note)}
