"""The lattice gap: a basis that leaves no room for a comparison on which rounding could change a sign."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from featherweight.core.comparisons import Comparisons, disagree
from featherweight.core.normal_form import window
from featherweight.proof.parsing import Meter, integer, integers, longest, require, sized

Ints = NDArray[np.int64]

_ONE = 2**20
"""Fractions are held as integers in this unit, each rounded in the direction that loses no vector."""

_BATCH = 2048
_MOST_WEIGHTS = 400


def check_gap(
    step: dict[str, Any], w: list[int], comparisons: Comparisons, meter: Meter
) -> tuple[list[int], list[int]]:
    """Vectors u and r such that b.u decides the sign of b.w, and b.r breaks its ties.

    Only a b with |b.u| <= T, the window, is in doubt. The check shows that each such b is a combination of
    the first `ties` rows of the basis. There b.u = 0, and r is a vector of small support that agrees with w.
    If there are no ties, a few other b may turn up; they are tried one by one.
    """
    d = len(w)
    require(d <= _MOST_WEIGHTS, f"a lattice gap holds at most {_MOST_WEIGHTS} weights")
    u = integers(step.get("weights"), d)
    *scales, last = integers(step.get("scales"), d + 1)
    rows = [integers(row, d) for row in sized(step.get("basis"), d)]
    ties = integer(step.get("ties"))
    require(0 <= ties < d and sum(u) > 0 and min(*scales, last) > 0, "malformed lattice gap")
    meter.pay_pass(d * d, longest(w, u, scales, [last], *rows))
    basis = fmpz_mat(rows)
    values = [int(value) for value in (basis * fmpz_mat(d, 1, u)).entries()]
    require(not any(values[:ties]), "the rounded weights break a tie")
    images = [[*map(int.__mul__, row, scales), last * value] for row, value in zip(rows, values)]
    meter.pay_pass(d**3 // 16 + 1, 2 * d * longest(*images))
    require(abs(basis.det()) == 1, "the basis does not span all integer vectors")
    layers = _layers(images, scales, last * window(w, u, comparisons), comparisons, ties)
    for z in _enumerate(layers, np.zeros((1, 0), np.int64), np.zeros(1, np.int64), 0, meter):
        require(not ties, "the lattice has no gap")
        meter.pay_pass(d * d // 8 + 4 * d, longest(w, u))
        b = [int(entry) for entry in (fmpz_mat([z]) * basis).entries()]
        require(not disagree(b, w, u) or b not in comparisons, "a comparison changes its sign")

    r = [0] * d
    if ties:
        # The echelon form's rows span the same space, and each has a pivot column to itself.
        reduced, denominator, _ = fmpz_mat(rows[:ties]).rref()
        for row, value in zip(reduced.tolist(), (reduced * fmpz_mat(d, 1, w)).entries()):
            pivot = next(i for i, entry in enumerate(row) if entry)
            r[pivot] = int(value if denominator > 0 else -value)
    return u, r


def _layers(
    images: list[list[int]], scales: list[int], height: int, comparisons: Comparisons, ties: int
) -> list[tuple[list[int], int, int]]:
    """For each row from the last down to `ties`: its mu, its reach and its length, in units of 1 / _ONE.

    A doubtful b has the image x = (scales * b, a last entry of at most `height`) = sum of z[j] * images[j].
    Along the Gram-Schmidt vector g of row j, x has the coordinate y = z[j] + sum of mu[k] * z[k] over k > j.
    The reach bounds |y|. The length is |g| / R, where R bounds |x|, so the (y * length)^2 sum to at most 1.
    """
    d = len(images)
    squares = [scale * scale * extent for scale, extent in zip(scales, comparisons.extents())]
    radius_squared = comparisons.reach(squares) + height * height
    # Fraction-free elimination on (Gram | images) leaves, in row j: the j-th leading minor D[j] on the
    # diagonal, D[j] * mu after it, and D[j-1] * g on the right. And g.g = D[j] / D[j-1].
    gram = (fmpz_mat(images) * fmpz_mat(images).transpose()).tolist()
    swaps, _, _, echelon = fmpz_mat([left + right for left, right in zip(gram, images)]).fflu()
    require(swaps.is_one(), "the basis is degenerate")
    layers = []
    for j in reversed(range(ties, d)):
        minor, before = int(echelon[j, j]), int(echelon[j - 1, j - 1]) if j else 1
        *g, top = (int(echelon[j, d + i]) for i in range(d + 1))
        mu = [int(echelon[j, k]) * _ONE // minor for k in reversed(range(j + 1, d))]
        reach = (comparisons.reach(list(map(int.__mul__, g, scales))) + abs(top) * height) * _ONE // minor + 1
        length = math.isqrt(minor * _ONE**2 // (before * radius_squared))
        require(max(0, reach, *map(abs, mu)) <= 2**30, "the basis is not reduced")
        layers.append((mu, reach, min(length, 2**30)))
    return layers


def _enumerate(
    layers: list[tuple[list[int], int, int]], z: Ints, used: Ints, held: int, meter: Meter
) -> Iterator[list[int]]:
    """Each nonzero extension of the rows of `z` within the layers' bounds, up to sign, depth first.

    `used` is each row's sum of (y * length)^2, and `held` counts the entries that the layers above keep.
    All values stay below 2^62.
    """
    if z.shape[1] == len(layers):
        yield from z[z.any(axis=1), ::-1].tolist()
        return
    mu, reach, length = layers[z.shape[1]]
    centre = z @ np.array(mu, np.int64)
    error = np.abs(z).sum(axis=1)  # Each mu is off by less than one unit.
    require(error.max() <= _ONE, "the basis is not reduced")
    choices = 2 * (reach + int(error.max())) // _ONE + 1
    held += len(z) * choices
    meter.hold(held // 4)
    meter.pay(20 + len(z) * (choices + len(mu)) / 50)
    entries = -((centre + reach + error) // _ONE)[:, None] + np.arange(choices)
    y = np.maximum(0, np.abs(entries * _ONE + centre[:, None]) - error[:, None])
    spent = used[:, None] + np.minimum(y * length // _ONE, 2 * _ONE) ** 2
    i, k = np.nonzero((y <= reach) & (spent <= _ONE**2) & ((error > 0)[:, None] | (entries >= 0)))
    for start in range(0, len(i), _BATCH):
        rows, columns = i[start : start + _BATCH], k[start : start + _BATCH]
        longer = np.column_stack([z[rows], entries[rows, columns]])
        yield from _enumerate(layers, longer, spent[rows, columns], held, meter)
