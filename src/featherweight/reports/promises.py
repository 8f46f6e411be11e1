"""What a chain guarantees, in words and as JSON. The reports of shrinking and of verifying both use them."""

from copy import deepcopy
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.wording import brief, listing
from featherweight.proof.reductions.certificate import REDUCTIONS
from featherweight.proof.reductions.chain import Chain, Promise
from featherweight.proof.reductions.limits import FloatFit, fit_name

TITLES = {
    Promise.ORDER: "exact",
    Promise.OPTIMA: "exact for every optimum",
    Promise.AN_OPTIMUM: "exact for the optimum",
    Promise.ROUTES: "exact for the routes only",
    Promise.ROWS: "exact on the given rows only",
    Promise.QUORUM: "exact for the quorum only",
    Promise.BOUNDED_LOSS: "ROUNDED",
}
"""What the first line of a report says of the chain's weakest promise."""

_NAMED = 5


def statements(chain: Chain) -> list[str]:
    """Which blocks keep what, and then a sentence for each step in the order taken."""
    lines = _kept_in_blocks(chain) + [line for step in chain.steps for line in step.kept]
    losses = chain.losses
    for step in chain.steps:
        if step.sentence:
            lines.append(step.sentence)
        lines += [
            f"NOT EXACT: {name} rounded. An optimum of the result misses the true optimum by at most "
            f"{brief(losses[name])}, in the original units. Order and ties are not kept."
            for name in step.losses
        ]
    lines += changed_values(chain)
    if isinstance(chain.fit, FloatFit):
        lines.append(
            f"Every coefficient is below 1e{chain.fit.entry}, and every cost below 1e{chain.fit.cost}."
        )
    elif chain.fit:
        lines.append(f"Every block is within {fit_name(chain.fit)}.")
    before, after = chain.original.threshold, chain.result.threshold
    if before is not None and after is not None:
        lines.append(f"The threshold {brief(before)} becomes {brief(after)}.")
    return lines


def summary(chain: Chain) -> dict[str, Any]:
    """The chain's claims, and the keys of every reduction, whether it applied or not."""
    found = chain.claims | {key: deepcopy(value) for each in REDUCTIONS for key, value in each.idle.items()}
    for step in chain.steps:
        for key, value in step.summary.items():
            found[key] = found[key] + value if isinstance(found.get(key), list) else value
    return found | {"needs_lift": bool(found["rescaled"] or found["dropped"] or found["kernel"])}


def changed_values(chain: Chain) -> list[str]:
    """A sentence on the variables whose values a solution of the result does not give, if there are any."""
    parts = [
        f"{', '.join(names[:_NAMED])}{f' and {len(names) - _NAMED:,} more' * (len(names) > _NAMED)} {what}"
        for key, what in (("rescaled", "in new units"), ("dropped", "dropped"))
        if (names := [name for step in chain.steps for name in step.summary.get(key, ())])
    ]
    return [f"The values of a solution need `lift`: {'; '.join(parts)}."] if parts else []


def _kept_in_blocks(chain: Chain) -> list[str]:
    """A row that another step changed may keep less, such as one whose M was lowered. That step says what."""
    edited = {name for step in chain.steps for name in step.edits}
    groups: dict[str, list[Block | Row]] = {}
    for step in chain.steps:
        for block in step.exact:
            if not (block.is_row and block.name in edited):
                groups.setdefault(block.keeps, []).append(block)
    return [f"Kept in {listing(group)}: {keeps}." for keeps, group in groups.items()]
