"""The normal form of a block, and the arithmetic of levels. Engine and checker both stand on it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from featherweight.core.comparisons import Comparisons


@dataclass(frozen=True)
class Normal:
    """Distinct positive coprime `weights`, in order of first appearance, that stand for `source`."""

    weights: list[int]
    comparisons: Comparisons
    source: list[int]
    divisor: int

    def restore(self, new: Sequence[int]) -> list[int]:
        """An exact replacement for `source`, from one for `weights`."""
        if self.source is self.weights:
            return list(new)
        value = {0: 0}
        for old, replacement in zip(self.weights, new, strict=True):
            value[old * self.divisor] = replacement
            value[-old * self.divisor] = -replacement
        return list(map(value.__getitem__, self.source))


def normalise(values: list[int], comparisons: Comparisons) -> Normal:
    """Drop zeros and signs, merge equal magnitudes (their boxes add), and divide by the gcd."""
    box, norm, threshold = comparisons.box, comparisons.norm, comparisons.threshold
    if norm == 0 or 0 in box:
        values = [value if extent else 0 for value, extent in zip(values, comparisons.extents(), strict=True)]
    positive = min(values, default=1) > 0
    magnitudes = values if positive else list(map(abs, values))
    merged: Counter[int] = Counter()
    if box.count(1) == len(values):
        merged.update(magnitudes)
    else:
        for magnitude, room in zip(magnitudes, box, strict=True):
            merged[magnitude] += room
    merged.pop(0, None)

    weights, box = list(merged), list(merged.values())
    if threshold is not None:
        threshold = weights.index(magnitudes[threshold]) if values[threshold] else None
    if norm is not None:
        box = [min(room, norm) for room in box]
        norm = norm if norm < sum(box) else None
    divisor = math.gcd(*weights) or 1
    if divisor > 1:
        weights = [weight // divisor for weight in weights]
    elif positive and len(weights) == len(values):
        weights = values
    return Normal(weights, Comparisons(box, norm, threshold), values, divisor)


@dataclass(frozen=True)
class Split:
    """multiplier * w = unit * u + r, where u = (multiplier * w + offset) // unit.

    If h(r) < unit, then b.u decides the sign of b.w, and b.r breaks its ties.
    """

    multiplier: int
    unit: int
    offset: int

    def apply(self, weights: Sequence[int]) -> tuple[list[int], list[int]]:
        """u and r."""
        unit, offset = self.unit, self.offset
        scaled = weights if self.multiplier == 1 else [self.multiplier * weight for weight in weights]
        upper = [(value + offset) // unit for value in scaled]
        return upper, [value - unit * count for value, count in zip(scaled, upper)]


def stack(upper: Sequence[int], lower: Sequence[int], comparisons: Comparisons) -> list[int]:
    """Weights under which `upper` decides every comparison and `lower` breaks its ties."""
    factor = comparisons.reach(lower) + 1
    return [factor * high + low for high, low in zip(upper, lower, strict=True)]


def window(w: Sequence[int], v: Sequence[int], comparisons: Comparisons) -> int:
    """A bound T such that b.w has the sign of b.v wherever |b.v| > T. Both must have a positive sum.

    sum(v) * w = sum(w) * v + e, so b.v decides once sum(w) * |b.v| > h(e).
    """
    total_w, total_v = sum(w), sum(v)
    return comparisons.reach([total_v * x - total_w * y for x, y in zip(w, v, strict=True)]) // total_w
