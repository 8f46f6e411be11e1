"""Which signs must be kept."""

from collections.abc import Sequence
from dataclasses import dataclass

from featherweight.core.digits import brief
from featherweight.core.inputs import one_each, whole
from featherweight.core.numbers import dot, sign


@dataclass(frozen=True)
class Comparisons:
    """A set B of integer vectors. Weights v replace w exactly when sign(b.v) = sign(b.w) for all b in B.

    B holds every b with |b_i| <= box[i] and, unless `norm` is None, |b|_1 <= norm. If `threshold` is a
    position, each such b may also take one more step, +1 or -1, at that position, outside box and norm.
    """

    box: Sequence[int]
    norm: int | None = None
    threshold: int | None = None

    @staticmethod
    def of(size: int, norm: object = None, box: object = None) -> "Comparisons":
        """From a user's `norm` and `box` for `size` weights. With neither, the box is 1."""
        limit = None if norm is None else whole(norm, "norm", 0)
        if box is None:
            box = 1 if limit is None else limit
        return Comparisons(one_each(box, size, "box", 0), limit)

    def with_threshold(self) -> "Comparisons":
        """The comparisons b.w and b.w - k, for weights w followed by a threshold k."""
        return Comparisons([*self.box, 0], self.norm, len(self.box))

    def restricted(self, positions: Sequence[int]) -> "Comparisons":
        """The comparisons as they look on `positions` alone."""
        threshold = positions.index(self.threshold) if self.threshold in positions else None
        return Comparisons([self.box[i] for i in positions], self.norm, threshold)

    def reach(self, vector: Sequence[int]) -> int:
        """h(vector): the largest |b.vector| over B. The norm is spent on the largest entries first."""
        total = 0 if self.threshold is None else abs(vector[self.threshold])
        if self.norm is None and self.box.count(1) == len(vector):
            return total + sum(map(abs, vector))
        if self.norm is None:
            return total + dot(map(abs, vector), self.box)
        left = self.norm
        sizes = list(map(abs, vector))
        for i in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True):
            size, room = sizes[i], self.box[i]
            if room >= left:
                return total + left * size
            total += room * size
            left -= room
        return total

    def largest_norm(self) -> int:
        """The largest |b|_1 over B, the threshold's step included."""
        return self.reach([1] * len(self.box))

    def extents(self) -> list[int]:
        """The largest |b_i| over B, for each position."""
        extents = list(self.box) if self.norm is None else [min(room, self.norm) for room in self.box]
        if self.threshold is not None:
            extents[self.threshold] += 1
        return extents

    def describe(self) -> str:
        """The set in words."""
        most = max(self.box, default=0)
        if self.norm is not None and self.norm < sum(self.box):
            words = f"all sums and differences of up to {brief(self.norm)} weights"
        elif most <= 1:
            words = "all pairs of subset sums"
        else:
            words = f"all pairs of sums that take each weight up to {brief(most)} times, or its own limit"
        return words + ", and the threshold" * (self.threshold is not None)

    def __contains__(self, b: Sequence[int]) -> bool:
        steps = [max(0, abs(entry) - (i == self.threshold)) for i, entry in enumerate(b)]
        inside = all(step <= room for step, room in zip(steps, self.box, strict=True))
        return inside and (self.norm is None or sum(steps) <= self.norm)


def disagree(b: Sequence[int], w: Sequence[int], v: Sequence[int]) -> bool:
    """Whether b.w and b.v differ in sign."""
    return sign(dot(b, w)) != sign(dot(b, v))
