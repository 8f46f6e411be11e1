"""Check tickets against a quorum: a knapsack over the tickets, in integers alone."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from featherweight.core.errors import CheckError
from featherweight.core.quorum import Quorum, fraction_text
from featherweight.proof.parsing import Meter, longest, require

Party = tuple[int, int]
"""Tickets and weight."""


def check_tickets(
    stakes: Sequence[int], tickets: Sequence[int], quorum: Quorum, threshold: int | None
) -> None:
    """Raise `CheckError` unless `tickets` keep `quorum`. Without a share, that takes a `threshold`."""
    require(min(tickets) >= 0, "a party has fewer than 0 tickets")
    total, meter = sum(tickets), Meter()
    if quorum.share is None:
        assert threshold is not None
        limits = [threshold - 1, total - threshold]
        failures = [(quorum.under, "under", "reaches"), (quorum.over, "over", "is below")]
        complaints = [_complaint(part, side, f"{verb} the threshold") for part, side, verb in failures]
    else:
        side = "under" if quorum.under else "over"
        limits = [quorum.allowance(total)]
        fault = f"does not have {side} {fraction_text(quorum.share)} of the tickets"
        complaints = [_complaint(quorum.under or quorum.over, side, fault)]
    parties = [party for party in zip(tickets, stakes) if party[0]]
    meter.pay_pass(20 * len(parties), longest(stakes) + longest(tickets))
    # The most tickets for their weight come first.
    parties.sort(key=lambda party: Fraction(party[1], party[0]))
    for capacity, limit, complaint in zip(quorum.capacities(sum(stakes)), limits, complaints):
        if _reaches(parties, capacity, limit + 1, meter):
            raise CheckError(complaint)


def check_order(stakes: Sequence[int], tickets: Sequence[int]) -> None:
    """Raise `CheckError` if more weight ever gets fewer tickets."""
    ranked = [held for _, held in sorted(zip(stakes, tickets))]
    require(
        all(a <= b for a, b in pairwise(ranked)), "a party with more weight has fewer tickets than another"
    )


def _complaint(part: Fraction | None, side: str, fault: str) -> str:
    assert part is not None
    return f"a group with {side} {fraction_text(part)} of the weight {fault}"


def _reaches(parties: Sequence[Party], capacity: int, wanted: int, meter: Meter) -> bool:
    """Whether some group of weight at most `capacity` holds `wanted` tickets.

    Take p/q, the tickets per weight of the first party that does not fit, and call q t - p w a party's gain.
    A group that succeeds gains at least q wanted - p capacity. That is `slack` short of the most that any
    group gains, so it has every party that gains more than the slack, and none that loses more.
    """
    fitting = bisect_right(list(accumulate(weight for _, weight in parties)), capacity)
    if fitting == len(parties):
        return sum(held for held, _ in parties) >= wanted
    p, q = parties[fitting]
    gains = [q * held - p * weight for held, weight in parties]
    slack = sum(gain for gain in gains if gain > 0) - (q * wanted - p * capacity)
    if slack < 0:
        return False
    for (held, weight), gain in zip(parties, gains):
        if gain > slack:
            wanted, capacity = wanted - held, capacity - weight
    undecided = [party for party, gain in zip(parties, gains) if abs(gain) <= slack]
    return wanted <= 0 or _table_reaches(undecided, capacity, wanted, meter)


def _table_reaches(parties: Sequence[Party], capacity: int, wanted: int, meter: Meter) -> bool:
    """`lightest[k]` is the least weight that holds k tickets or more, or `capacity + 1` if that is less."""
    if sum(held for held, _ in parties) < wanted:
        return False
    import numpy as np

    short = capacity < 2**61
    meter.hold(wanted)
    meter.pay(len(parties) * wanted * (0.002 if short else 0.05 + capacity.bit_length() / 20_000))
    lightest = np.full(wanted + 1, capacity + 1, dtype=np.int64 if short else object)
    lightest[0] = 0
    for held, weight in parties:
        if weight <= capacity:
            step = min(held, wanted)
            lightest[step:] = np.minimum(lightest[step:], lightest[: wanted + 1 - step] + weight)
            lightest[:step] = np.minimum(lightest[:step], np.array(weight, lightest.dtype))
    return bool(lightest[wanted] <= capacity)
