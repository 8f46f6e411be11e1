"""Replace a list of stakes by few tickets that keep a quorum with a gap, and nothing else.

The witness holds the quorum's two terms, the tickets and, without a share, the threshold.
"""

from featherweight.core.errors import InputError
from featherweight.core.numbers import bits
from featherweight.core.quorum import TERMS, Quorum, fraction_text, whole_stakes
from featherweight.core.wording import counted
from featherweight.problems.weights import Weights
from featherweight.proof.parsing import integer, integers, number
from featherweight.proof.quorum import check_order, check_tickets
from featherweight.proof.reductions.chain import (
    REMARKS,
    BlockReport,
    Posed,
    Promise,
    Reduced,
    Reduction,
    Status,
    Witness,
)


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The tickets as a list of weights. That their total is the least is no part of the witness."""
    weights = plain_list(posed).weights
    quorum = Quorum.of(**{name: number(witness[name]) for name in TERMS if name in witness})
    stakes, tickets = whole_stakes(weights), integers(witness.get("tickets"), len(weights))
    threshold = integer(witness.get("threshold")) if quorum.share is None else None
    check_tickets(stakes, tickets, quorum, threshold)
    check_order(stakes, tickets)
    total, holders = sum(tickets), sum(map(bool, tickets))
    record: Witness = {**dict.fromkeys(TERMS), **terms_of(quorum), "total": total, "holders": holders}
    blocks, least = [], ""
    if REMARKS in witness:
        bound, note = witness[REMARKS]
        record |= {"minimal": bound == total, "lower_bound": bound}
        least = " No smaller total is possible." if bound == total else ""
        sizes = (len(weights), len(set(weights)), bits(weights), bits(tickets))
        status: Status = (
            "minimal" if bound == total else "shorter" if total < sum(stakes) else "nothing found"
        )
        proven, what = bound == total, "the quorum"
        blocks = [
            BlockReport("weights", *sizes, "quorum", status, proven, what, note, minimal_for=what * proven)
        ]
    return Reduced(
        Posed(Weights(tickets), threshold),
        "A party with more weight never has fewer tickets. The order of other sums is not kept.",
        Promise.QUORUM,
        unit=None,
        assumes=terms_of(quorum),
        summary={"quorum": record},
        kept=[
            f"{counted(total, 'ticket')} in all, held by {holders:,} of {len(tickets):,}.{least}",
            quorum.promise(threshold),
        ],
        blocks=blocks,
        last=True,
    )


def terms_of(quorum: Quorum) -> dict[str, str]:
    return {name: fraction_text(part) for name, part in quorum.given().items()}


def plain_list(posed: Posed) -> Weights:
    if not isinstance(instance := posed.instance, Weights):
        raise InputError(f"a quorum applies to a list of weights, and this is read as {instance.problem}")
    if instance.threshold is not None or instance.norm is not None:
        raise InputError("a quorum cannot keep the threshold or the norm that this list states")
    return instance


QUORUM = Reduction("quorum", apply, idle={"quorum": None})
