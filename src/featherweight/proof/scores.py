"""Check new weights against the decisions of a scoring rule on its rows, in exact arithmetic."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, clear_denominators, simplify
from featherweight.problems.scores import Scores

_CHANGES = {
    "order": "has another place in the ranking",
    "sign": "is on another side of the threshold",
    "best": "differs in what is best",
}


def check_scores(old: Scores, new: Scores, keep: str) -> None:
    """Raise `CheckError` unless `new` makes the decisions that `old` makes."""
    changed = (decisions(old, ranks(old), keep) != decisions(new, ranks(new), keep)).any(axis=1)
    if changed.any():
        raise CheckError(f"row {old.rows.distinct.index(int(changed.argmax()))}, from 0, {_CHANGES[keep]}")


def decisions(scores: Scores, ranked: NDArray[np.intp], keep: str) -> NDArray[Any]:
    """For each distinct row, what `keep` is about. With one class, the best are the best rows."""
    table = ranked[:-1].reshape(-1, len(scores.vectors))
    if keep == "best":
        best: NDArray[np.bool_] = table == table.max(axis=1 if len(scores.vectors) > 1 else 0, keepdims=True)
        return best
    sides: NDArray[np.intp] = np.sign(table - ranked[-1])
    if keep == "sign":
        return sides
    order = np.unique(table, return_inverse=True)[1].reshape(table.shape)
    return order if scores.threshold is None else np.hstack([order, sides])


def ranks(scores: Scores) -> NDArray[np.intp]:
    """Integers in the order, and with the ties, of all scores row by row, followed by the threshold or 0.

    An enclosure that meets no other can stand for its score. The others are worked out exactly.
    """
    whole = scores.with_numbers([clear_denominators(scores.numbers)[0]])
    centres, radius, unit = _enclosed(whole)
    values, classes = [*centres.ravel().tolist(), (whole.threshold or 0) * unit], len(whole.vectors)
    order = sorted(range(len(values)), key=values.__getitem__)
    if radius:
        close = {k for i, j in pairwise(order) if values[j] - values[i] <= 2 * radius for k in (i, j)}
        for k in close - {len(values) - 1}:
            i, c = divmod(k, classes)
            row = scores.rows.row(i, only=whole.vectors[c])
            numerators, denominator = clear_denominators(list(row.values()))
            product = Fraction(sum(whole.vectors[c][j] * x for j, x in zip(row, numerators)), denominator)
            values[k] = (product + (whole.intercepts[c] if whole.intercepts else 0)) * unit
        order.sort(key=values.__getitem__)
    ranked = np.empty(len(values), np.intp)
    ranked[order] = np.cumsum([0, *(values[i] != values[j] for i, j in pairwise(order))])
    return ranked


def largest_shift(old: Scores, new: Scores, scale: Number) -> Number:
    """A bound on how far a row's score, less the threshold, is from `scale` times its new one."""
    errors, denominator = clear_denominators([w - scale * v for w, v in zip(old.numbers, new.numbers)])
    difference = old.with_numbers([errors])
    centres, radius, unit = _enclosed(difference)
    largest = np.abs(centres - (difference.threshold or 0) * unit).max() + radius
    return simplify(Fraction(largest, denominator * unit))


def _enclosed(whole: Scores) -> tuple[NDArray[np.object_], int, int]:
    weights: Sequence[Sequence[Any]] = whole.vectors
    centres, radius, unit = whole.rows.enclose(weights)
    return centres + np.array(whole.intercepts or [0], dtype=object) * unit, radius, unit
