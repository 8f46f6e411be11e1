"""Brute force, written without the product's code, and generators of awkward weights."""

import itertools
import math
from fractions import Fraction


def sign(value):
    return (value > 0) - (value < 0)


def dot(b, w):
    return sum(x * y for x, y in zip(b, w, strict=True))


def comparisons(size, norm=None, box=None):
    if box is None:
        box = 1 if norm is None else norm
    box = [box] * size if isinstance(box, int) else box
    points = itertools.product(*(range(-room, room + 1) for room in box))
    return [b for b in points if norm is None or sum(map(abs, b)) <= norm]


def signs(w, vectors, threshold=None):
    values = [dot(b, w) for b in vectors]
    return [(sign(value), None if threshold is None else sign(value - threshold)) for value in values]


def solutions(weights, sense, rhs, lower, upper):
    holds = {"<=": (-1, 0), ">=": (0, 1), "==": (0,)}[sense]
    points = itertools.product(*(range(low, high + 1) for low, high in zip(lower, upper, strict=True)))
    return {x for x in points if sign(dot(x, weights) - rhs) in holds}


def awkward(rng, size):
    """Weights of any sign and length, with zeros, repeats, levels, ties and near ties."""
    length = rng.choice([3, 8, 20, 64, 300])
    units = [rng.getrandbits(length * k) + 1 for k in (1, 2, 3)]
    style = rng.choice(["random", "levels", "planted", "planted"])
    w = []
    for _ in range(size):
        if style == "levels":
            value = sum(unit * rng.randint(0, 3) for unit in units)
        elif style == "planted" and w and rng.random() < 0.5:
            value = sum(rng.choice([-1, 0, 1]) * x for x in w) + rng.choice([0, 0, 1, -1, 7])
        else:
            value = rng.getrandbits(length)
        w.append(value * rng.choice([1, 1, -1]))
    denominator = rng.choice([1, 1, 7, 1000])
    return [Fraction(value, denominator) for value in w] if denominator > 1 else w


def scaled(values):
    """The coprime integers proportional to `values`."""
    common = math.lcm(*(Fraction(value).denominator for value in values))
    integers = [int(value * common) for value in values]
    return [value // (math.gcd(*integers) or 1) for value in integers]


def subset_sums(w):
    sums = [0]
    for weight in w:
        sums += [total + weight for total in sums]
    return sums


def same_subset_order(w, v):
    """Box 1 by its definition: all subset sums keep their order and their ties."""
    pairs = sorted(zip(subset_sums(w), subset_sums(v), strict=True))
    return all(sign(b[0] - a[0]) == sign(b[1] - a[1]) for a, b in itertools.pairwise(pairs))
