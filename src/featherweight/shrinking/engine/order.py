"""Small norms: ranks, and rounding just finely enough to keep the order of all short sums."""

from itertools import pairwise

from featherweight.core.comparisons import Comparisons
from featherweight.core.limits import MAX_TABLE
from featherweight.core.normal_form import Normal
from featherweight.core.points import count
from featherweight.shrinking.engine.effort import SECOND, Recurse, Step, Work, encode

_LARGEST_NORM = 12


def ranks(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """Up to norm 2, a comparison sets one weight against another at most."""
    weights, comparisons = normal.weights, normal.comparisons
    if comparisons.norm is None and len(weights) > 2:
        return None
    norm = comparisons.largest_norm()
    if norm > 2:
        return None
    place = dict(zip(sorted(weights), range(1, len(weights) + 1)))
    numbers = [place[weight] for weight in weights] if norm == 2 else [1] * len(weights)
    return Step(numbers, [{"step": "ranks"}], ("ranks",), minimal=comparisons.threshold is None)


def order(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """List the sums of half the norm, and round as coarsely as keeps each apart from its neighbour.

    The list grows polynomially with the number of weights, so this serves many weights under a small norm.
    Rounding rarely keeps a tie between two sums; then nothing is returned.
    """
    w, comparisons = normal.weights, normal.comparisons
    if comparisons.norm is None or comparisons.norm > _LARGEST_NORM or len(w) ** 2 > MAX_TABLE:
        return None
    radius, top = (comparisons.largest_norm() + 1) // 2, max(w)
    ball = Comparisons([min(extent, radius) for extent in comparisons.extents()], radius)
    sums = count(ball)
    size = sums * (1 + top.bit_length() // 512)
    too_dense = top.bit_length() < 2 * sums.bit_length()
    if size > MAX_TABLE or too_dense or not work.afford(4 * size, 6 * SECOND):
        return None
    work.clock.report(f"ordering {sums:,} sums")
    old = _sums(w, ball)
    ranking = sorted(range(len(old)), key=old.__getitem__)
    gaps = sorted((old[j] - old[i], i, j) for i, j in pairwise(ranking) if old[i] >= 0)
    closest = next(gap for gap, _, _ in gaps if gap)

    scale = top // closest + 1
    for _ in range(8):  # At 2 * radius times the first scale, every gap is wider than the rounding error.
        if scale >= top or not work.afford(size // 2, SECOND):
            return None
        v = [(2 * scale * weight + top) // (2 * top) for weight in w]
        new = _sums(v, ball)
        if all(new[j] > new[i] if gap else new[j] == new[i] for gap, i, j in gaps):
            return Step(v, [{"step": "order", "weights": encode(v)}], ("order",))
        scale += scale // 2 + 1
    return None


def _sums(weights: list[int], ball: Comparisons) -> list[int]:
    """b.weights for each b in `ball`, in an order that does not depend on the weights."""
    layers: list[list[int]] = [[0]] + [[] for _ in range(ball.norm or 0)]
    for weight, room in zip(weights, ball.box):
        for norm in reversed(range(len(layers))):
            for times in range(1, min(room, len(layers) - 1 - norm) + 1):
                step = times * weight
                layers[norm + times] += [total + shift for total in layers[norm] for shift in (step, -step)]
    return [total for layer in layers for total in layer]
