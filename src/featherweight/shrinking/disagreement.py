"""Decide whether two vectors are equivalent, and if not, find a comparison that tells them apart."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise

from featherweight.core.comparisons import Comparisons, disagree
from featherweight.core.errors import CheckError, LimitError, UndecidedError
from featherweight.core.normal_form import normalise
from featherweight.core.numbers import dot, primitive, sign
from featherweight.proof.blocks import replay_block
from featherweight.proof.parsing import Meter
from featherweight.shrinking.engine.counterexample import Vector, doubtful, exhaust, short_ties
from featherweight.shrinking.engine.effort import Work
from featherweight.shrinking.engine.meet_in_the_middle import CrowdedError
from featherweight.shrinking.engine.portfolio import shrink_weights


def disagreement(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> Vector | None:
    """A b in `comparisons` with sign(b.w) != sign(b.v), turned so that b.w >= 0; None only with a proof."""
    b = _by_signs_and_order(w, v, comparisons)
    if b is None and comparisons.largest_norm() > 2:
        # Signs and order agree, so both vectors merge in the same way.
        first, second = normalise(w, comparisons), normalise(v, comparisons)
        merged = _decide(first.weights, second.weights, first.comparisons, work)
        if merged is not None:
            wanted = {weight * first.divisor: entry for weight, entry in zip(first.weights, merged)}
            b = []
            for weight, extent in zip(first.source, comparisons.extents()):
                share = max(-extent, min(extent, wanted.get(abs(weight), 0)))
                wanted[abs(weight)] = wanted.get(abs(weight), 0) - share
                b.append(share * sign(weight))
    if b is None:
        return None
    assert b in comparisons and disagree(b, w, v)
    return b if (dot(b, w), dot(b, v)) > (0, 0) else [-entry for entry in b]


def _by_signs_and_order(w: Vector, v: Vector, comparisons: Comparisons) -> Vector | None:
    """A disagreement of norm 1 or 2."""
    b = [0] * len(w)
    active = [i for i, extent in enumerate(comparisons.extents()) if extent]
    for i in active:
        if sign(w[i]) != sign(v[i]):
            b[i] = 1
            return b
    ranking = sorted((i for i in active if w[i]), key=lambda i: abs(w[i]))
    for i, j in pairwise(ranking if comparisons.norm != 1 else []):
        if sign(abs(w[j]) - abs(w[i])) != sign(abs(v[j]) - abs(v[i])):
            b[i], b[j] = -sign(w[i]), sign(w[j])
            return b
    return None


def _decide(w: Vector, v: Vector, comparisons: Comparisons, work: Work) -> Vector | None:
    def witness(candidates: Iterable[Vector]) -> Vector | None:
        return next((b for b in candidates if disagree(b, w, v) and b in comparisons), None)

    if w == v:
        return None
    if b := witness(short_ties(w, v, comparisons, work)):
        return b
    # Shrinking changes no sign. It makes the numbers short, and often makes equivalent vectors equal.
    first, second = (_shrunk(weights, comparisons, work.part(0)) for weights in (w, v))
    if first == second:
        return None
    with suppress(CrowdedError):
        return exhaust(first, second, comparisons, work.part(0.01))
    long, short = (w, v) if max(v) <= max(w) else (v, w)
    candidates, proof = doubtful(long, short, comparisons, work)
    if b := witness(candidates):
        return b
    with suppress(CheckError, LimitError):
        if proof and replay_block(long, comparisons, proof, Meter()) == short:
            return None
    with suppress(CrowdedError):
        return exhaust(first, second, comparisons, work)
    first = _shrunk(long, comparisons, work)
    if first == short or first == (second := _shrunk(short, comparisons, work)):
        return None
    with suppress(CrowdedError):
        return exhaust(first, second, comparisons, work)
    cause = "the time limit came first" if work.late else "there are too many comparisons to try"
    raise UndecidedError(f"could not decide: no disagreement was found, but {cause}")


def _shrunk(weights: Vector, comparisons: Comparisons, work: Work) -> Vector:
    proof = shrink_weights(weights, comparisons, work).proof
    return primitive(replay_block(weights, comparisons, proof, Meter()))
