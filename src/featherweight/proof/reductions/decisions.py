"""New weights that keep only the decisions that are made with them: shortest paths, or scores on some rows.

The witness holds the weights themselves, and the checker makes every decision again. With `rounded`, the
decisions need not be kept, and the checker works out the loss instead. That no smaller weights exist is no
part of the witness.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, bits, magnitude, rounded_up
from featherweight.core.wording import brief, counted, exact_text
from featherweight.problems import Routes, Scores
from featherweight.proof.parsing import integers, number, require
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
from featherweight.proof.routes import check_routes, longest_detour

_DIGITS = 3


def apply_routes(posed: Posed, witness: Witness) -> Reduced:
    """The network with its new lengths."""
    if not isinstance(network := posed.instance, Routes):
        raise CheckError("a step of the certificate applies only to routes")
    weights = integers(witness.get("weights"), len(network.edges))
    require(min(weights, default=1) > 0, "a length is not positive")
    start = "any vertex" if network.sources is None else counted(len(network.sources), "chosen source")
    paths = (
        f"every shortest path from {start}, along {'directed' if network.directed else 'undirected'} edges"
    )
    step = _step(posed, weights, len(weights), witness, paths, {"keep": "routes"})
    if witness.get("rounded") is True:
        return replace(step, losses={"edges": longest_detour(network, weights)})
    check_routes(network, weights)
    kept = f"Kept: {paths}, with all ties. Distances, and the order of other paths, are not kept."
    return replace(step, promise=Promise.ROUTES, kept=[*step.kept, kept])


def apply_scores(posed: Posed, witness: Witness) -> Reduced:
    """The same rows with new weights. `scale` says what 1 of them is worth, for the bound on other rows."""
    from featherweight.proof.scores import check_scores, largest_shift

    if not isinstance(old := posed.instance, Scores):
        raise CheckError("a step of the certificate applies only to scores")
    old.require_keep(keep := witness.get("keep"))
    numbers, scale = integers(witness.get("weights"), len(old.numbers)), number(witness.get("scale"))
    require(scale > 0, "the scale is not positive")
    new, errors = (
        old.with_numbers([numbers]),
        [magnitude(w - scale * v) for w, v in zip(old.numbers, numbers)],
    )
    weight_error, offset_error = max(errors[: old.count]), max(errors[old.count :], default=0)
    what, rows = _decided(old, str(keep)), counted(old.rows.count, "given row")
    record = {
        "scale": exact_text(scale),
        "max_error": exact_text(weight_error),
        "offset_error": exact_text(offset_error),
    }
    step = _step(posed, numbers, old.count, witness, f"{what} on the given rows", {"keep": keep}, record)
    others = (
        f"1 is now worth {brief(scale)}. In the old units, any row's score"
        f"{', measured from the threshold,' * (old.threshold is not None)} moves by at most "
        f"{_upwards(weight_error)} times the sum of its absolute entries"
        f"{f', plus {_upwards(offset_error)}' * bool(offset_error)}."
    )
    if witness.get("rounded") is True:
        shift = rounded_up(largest_shift(old, new, scale), _DIGITS)
        moved = f"On the {rows}, no score moves by more than {brief(shift)}."
        return replace(step, losses={"weights": 2 * shift}, kept=[*step.kept, moved, others])
    check_scores(old, new, str(keep))
    kept = (
        f"Kept on the {rows}: {what}, with all ties. NOTHING is promised of the decision for any other row."
    )
    return replace(step, promise=Promise.ROWS, kept=[*step.kept, kept, others])


def _decided(scores: Scores, keep: str) -> str:
    side = "each row's side of " + ("0" if scores.threshold is None else "the threshold")
    if keep == "best":
        return "each row's best classes" if len(scores.vectors) > 1 else "which rows are best"
    return side if keep == "sign" else "the ranking" + f" and {side}" * (scores.threshold is not None)


def _upwards(error: Number) -> str:
    return brief(rounded_up(error, _DIGITS))


def _step(
    posed: Posed,
    numbers: Sequence[int],
    count: int,
    witness: Witness,
    keeps: str,
    assumes: dict[str, Any],
    record: dict[str, Any] | None = None,
) -> Reduced:
    """The step as a rounding. The first `count` numbers are weights."""
    (block,), largest = posed.blocks(), max(map(abs, numbers[:count]), default=0)
    before = max((magnitude(x) for x in block.numbers[:count]), default=0)
    record, lines, verdict = {"largest": largest, **(record or {})}, [], ""
    if REMARKS in witness:
        bound, note = witness[REMARKS]
        rounded = witness.get("rounded", False)
        minimal = largest == bound and not rounded
        record |= {"minimal": minimal, "lower_bound": bound}
        verdict = " That is minimal." if minimal else f" The lower bound for exact weights is {brief(bound)}."
        sizes = count, len(set(block.numbers[:count])), block.bits, bits(numbers)
        found: Status = (
            "shorter" if largest < max(map(abs, block.cleared[0][:count]), default=0) else "nothing found"
        )
        status: Status = "rounded" if rounded else "minimal" if minimal else found
        method = "rounding" if rounded else "separation"
        lines = [
            BlockReport(block.name, *sizes, method, status, minimal, keeps, note, minimal_for=keeps * minimal)
        ]
    return Reduced(
        Posed(posed.instance.with_numbers([numbers])),
        promise=Promise.BOUNDED_LOSS,
        unit=None,
        assumes=assumes,
        summary={posed.instance.problem: record},
        kept=[f"The largest weight was {brief(before)}, and is {brief(largest)}.{verdict}"],
        blocks=lines,
        last=True,
    )


ROUTES = Reduction("routes", apply_routes, idle={"routes": None})
SCORES = Reduction("scores", apply_scores, idle={"scores": None})
