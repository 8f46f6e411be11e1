"""Levels: write w = s * u + r so that u decides and r breaks ties, and shrink the two on their own."""

from collections.abc import Callable

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal import Normal, Split, normalise, stack, worth_merging
from featherweight.engine.level_survey import Level, describe_levels
from featherweight.engine.step import Recurse, Step, encode_split
from featherweight.engine.units import Found, find_split
from featherweight.engine.work import SECOND, Work

__all__ = ["Level", "describe_levels", "levels", "peel"]
"""The first two were released under this module's name."""

_DEEPEST = 16


def levels(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """Peel off the levels that can be found, or return None if there is none. Near-linear time."""
    if work.depth > _DEEPEST:
        return None
    work.clock.report(f"looking for levels in {len(normal.weights):,} weights")

    def attempt(tight: bool) -> Step | None:
        return peel(
            normal, lambda w, comparisons: find_split(w, comparisons, work, tight), recurse, work, "levels"
        )

    # Round units keep deeper levels intact, tight ones leave the least residue. Neither always wins.
    plain = attempt(tight=False)
    if plain and work.depth < 2 and work.afford(5000 + 50 * len(normal.weights), SECOND / 4):
        tight = attempt(tight=True)
        return tight if tight and max(tight.numbers) < max(plain.numbers) else plain
    return plain


def peel(
    normal: Normal,
    next_split: Callable[[list[int], Comparisons], Found | None],
    recurse: Recurse | None,
    work: Work,
    method: str,
) -> Step | None:
    """Apply `next_split` to one residue after another, shrink the parts by `recurse`, and stack them."""

    def shrink(values: list[int], comparisons: Comparisons) -> Step:
        if recurse:
            return recurse(values, comparisons, work.part())
        part = normalise(values, comparisons)
        return Step(part.restore(part.weights), [])

    weights, comparisons = normal.weights, normal.comparisons
    done: list[tuple[Split, Step, Comparisons, Normal]] = []
    while weights and len(done) < len(normal.weights) + 32 and (found := next_split(weights, comparisons)):
        split, upper, lower = found
        rest = normalise(lower, comparisons, not recurse or worth_merging(lower))
        done.append((split, shrink(upper, comparisons), comparisons, rest))
        weights, comparisons = rest.weights, rest.comparisons
    if not done:
        return None
    last = shrink(weights, comparisons)
    weights = last.numbers
    for _, part, comparisons, rest in reversed(done):
        weights = stack(part.numbers, rest.restore(weights), comparisons)
    records = [{**encode_split(split), "proof": part.proof} for split, part, _, _ in done]
    methods = (method, *(name for _, part, _, _ in done for name in part.methods), *last.methods)
    return Step(weights, [{"step": "levels", "levels": records, "rest": last.proof}], methods)
