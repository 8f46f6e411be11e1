"""The normal form of a block, and the arithmetic of levels. Engine and checker both stand on it."""

from collections.abc import Sequence
from dataclasses import dataclass

from featherweight.core.comparisons import Comparisons
from featherweight.core.numbers import gcd


@dataclass(frozen=True)
class Normal:
    """Distinct positive coprime `weights`, in order of first appearance, that stand for `source`.

    `leaders[i]` is the first position in `source` with the magnitude of position i, and `firsts[j]` is the
    first with that of weights[j].
    """

    weights: list[int]
    comparisons: Comparisons
    source: list[int]
    signed: bool
    divisor: int
    leaders: Sequence[int]
    firsts: Sequence[int]

    def restore(self, new: Sequence[int]) -> list[int]:
        """An exact replacement for `source`, from one for `weights`."""
        if new is self.weights and self.divisor == 1:
            return self.source
        if len(self.firsts) == len(self.source):
            restored = list(new)
        else:
            at = [0] * len(self.source)
            for first, value in zip(self.firsts, new, strict=True):
                at[first] = value
            restored = list(map(at.__getitem__, self.leaders))
        if not self.signed:
            return restored
        return [-value if old < 0 else value for value, old in zip(restored, self.source, strict=True)]


def normalise(values: list[int], comparisons: Comparisons, merge: bool = True) -> Normal:
    """Drop zeros and signs, merge equal magnitudes (their boxes add), and divide by the gcd.

    Levels treat each weight on its own, so they give the same result without `merge`, which keeps zeros and
    equal magnitudes in place. Every other method needs it.
    """
    box, norm, threshold = comparisons.box, comparisons.norm, comparisons.threshold
    if norm == 0 or 0 in box:
        values = [value if extent else 0 for value, extent in zip(values, comparisons.extents(), strict=True)]
    signed = min(values, default=0) < 0
    weights = list(map(abs, values)) if signed else values
    leaders: Sequence[int] = range(len(values))
    firsts = leaders
    if merge:
        first: dict[int, int] = {}
        leaders = list(map(first.setdefault, weights, leaders))
        first.pop(0, None)
        weights, firsts = list(first), list(first.values())

    if len(weights) < len(values):
        merged = [0] * len(values)
        for leader, room in zip(leaders, box, strict=True):
            merged[leader] += room
        box = list(map(merged.__getitem__, firsts))
    if threshold is not None:
        threshold = firsts.index(leaders[threshold]) if values[threshold] else None
    if norm is not None:
        box = [min(room, norm) for room in box]
        norm = norm if norm < sum(box) else None
    divisor = gcd(weights) or 1
    if divisor > 1:
        weights = [weight // divisor for weight in weights]
    return Normal(weights, Comparisons(box, norm, threshold), values, signed, divisor, leaders, firsts)


def worth_merging(values: list[int]) -> bool:
    """False for a long vector with few repeats in a sample: hashing it would cost more than it saves."""
    sample = values[:: 1 + len(values) // 4000]
    return len(values) < 50_000 or len(set(map(abs, sample))) < 0.9 * len(sample)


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
