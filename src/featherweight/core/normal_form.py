"""The normal forms of a block and of a row, and the arithmetic of levels. Engine and checker share them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from featherweight.core.blocks import Row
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


@dataclass(frozen=True)
class NormalRow:
    """weights . x <= rhs, or == rhs if `equal`, over 0 <= x <= box, with positive coprime weights.

    It has no weights if it is always true (rhs 0) or plainly never true (rhs -1).
    x[j] stands for directions[j] * (source variable positions[j] - origins[j]).
    """

    weights: list[int]
    rhs: int
    box: list[int]
    equal: bool
    positions: list[int]
    directions: list[int]
    origins: list[int]
    width: int

    @property
    def numbers(self) -> list[int]:
        """The weights, then the right-hand side."""
        return [*self.weights, self.rhs]

    def merged(self) -> dict[int, int]:
        """Each distinct weight, in order of first appearance, with the sum of the boxes that have it."""
        rooms: Counter[int] = Counter()
        for weight, room in zip(self.weights, self.box):
            rooms[weight] += room
        return rooms

    def with_numbers(self, numbers: Sequence[int]) -> "NormalRow":
        """The normal form of the row with these numbers, over the same x."""
        return _normalise(numbers, [0] * len(self.box), self.box, self.equal)

    def restore(self, numbers: Sequence[int]) -> list[int]:
        """Numbers for the source row, from numbers that give this one the same solutions."""
        restored = [0] * self.width + [numbers[-1]]
        for weight, position, direction, origin in zip(
            numbers, self.positions, self.directions, self.origins
        ):
            restored[position] = direction * weight
            restored[-1] += direction * weight * origin
        return restored

    def saturated(self) -> list[int]:
        """For an inequality: cap each weight at what alone breaks the row, then at what alone mends it."""
        weights = [min(weight, self.rhs + 1) for weight in self.weights]
        excess = span(weights, self.box)[1] - self.rhs
        weights = [min(weight, excess) for weight in weights]
        return [*weights, span(weights, self.box)[1] - excess]

    def split(self, split: Split) -> tuple[list[int], list[int]] | None:
        """Numbers (u, k) and (r, t) such that u.x against k decides and r.x against t breaks ties."""
        upper, lower = split.apply(self.weights)
        least, most = span(lower, self.box)
        if most - least >= split.unit:
            return None
        # With least <= t < least + unit, r.x - t lies strictly between -unit and unit.
        count, remainder = divmod(split.multiplier * self.rhs - least, split.unit)
        return [*upper, count], [*lower, least + remainder]

    def stack(self, upper: Sequence[int], lower: Sequence[int]) -> list[int]:
        """One row in which `upper` decides and `lower` breaks its ties."""
        least, most = span(lower[:-1], self.box)
        factor = max(1, most - lower[-1] + self.equal, lower[-1] - least + 1)
        return [factor * high + low for high, low in zip(upper, lower, strict=True)]


def normalise_row(row: Row) -> tuple[NormalRow, int]:
    """The normal form of `row`, and the sign by which restored numbers must be multiplied."""
    orientation = -1 if row.sense == ">=" else 1
    numbers = [orientation * number for number in row.cleared[0]]
    return _normalise(numbers, row.lower, row.upper, row.sense == "=="), orientation


def span(weights: Sequence[int], box: Sequence[int]) -> tuple[int, int]:
    """The least and the largest value of weights . x over 0 <= x <= box."""
    terms = [weight * room for weight, room in zip(weights, box, strict=True)]
    return sum(term for term in terms if term < 0), sum(term for term in terms if term > 0)


def _normalise(numbers: Sequence[int], lower: Sequence[int], upper: Sequence[int], equal: bool) -> NormalRow:
    *given, rhs = numbers
    starts = [high if weight < 0 else low for weight, low, high in zip(given, lower, upper, strict=True)]
    rhs -= sum(weight * start for weight, start in zip(given, starts))
    positions = [i for i, weight in enumerate(given) if weight and lower[i] < upper[i]]
    weights = [abs(given[i]) for i in positions]
    box = [upper[i] - lower[i] for i in positions]
    divisor = gcd(weights) or 1
    total = span(weights, box)[1]
    never = rhs < 0 or (equal and (rhs > total or rhs % divisor != 0))
    if never or (rhs >= total and not (equal and positions)):
        return NormalRow([], -never, [], equal, [], [], [], len(given))

    weights, rhs = [weight // divisor for weight in weights], rhs // divisor
    directions = [1 if given[i] > 0 else -1 for i in positions]
    origins = [starts[i] for i in positions]
    if not equal:
        # Past the value at which one variable alone breaks the row, or alone mends it, nothing changes.
        # Any row with the same solutions on the smaller box gives that variable a positive weight, so it
        # has the same solutions on the whole box too.
        box = [min(room, rhs // weight + 1) for weight, room in zip(weights, box)]
        excess = span(weights, box)[1] - rhs
        for j, weight in enumerate(weights):
            idle = max(0, box[j] - (excess - 1) // weight - 1)
            box[j] -= idle
            rhs -= idle * weight
            origins[j] += directions[j] * idle
    return NormalRow(weights, rhs, box, equal, positions, directions, origins, len(given))
