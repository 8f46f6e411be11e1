"""The baseline: Frank-Tardos as the textbooks give it, on `Fraction`.

The plain version orthogonalises afresh after each swap. The other updates the Gram-Schmidt coefficients.
"""

from collections.abc import Sequence
from fractions import Fraction

Vector = list[Fraction]


def frank_tardos(weights: Sequence[int], norm: int, plain: bool) -> list[int]:
    """Integers that keep the sign of b.weights for all integer b with |b|_1 <= norm."""
    rest = [Fraction(weight) for weight in weights]
    levels = []
    while any(rest):
        top = max(map(abs, rest))
        support = [i for i, value in enumerate(rest) if value]
        q = _denominator([rest[i] / top for i in support], Fraction(1, norm + 1), plain)
        levels.append([round(q * value / top) for value in rest])
        rest = [q * value / top - whole for value, whole in zip(rest, levels[-1])]
    result = [0] * len(weights)
    for level in reversed(levels):
        factor = norm * max(map(abs, result)) + 1
        result = [factor * high + low for high, low in zip(level, result)]
    return result


def _denominator(ratios: Vector, error: Fraction, plain: bool) -> int:
    """A q that brings each q * ratio within `error` of an integer."""
    n = len(ratios)
    corner = error ** (n + 1) / 2 ** -(-n * (n + 1) // 4)
    basis = [[Fraction(i == j) for j in range(n + 1)] for i in range(n)] + [[*ratios, corner]]
    return int(abs(_lll(basis, plain)[0][-1] / corner))


def _gram_schmidt(basis: list[Vector]) -> tuple[list[Vector], Vector]:
    """The coefficients mu, and the squared lengths."""
    mu = [[Fraction(0)] * len(basis) for _ in basis]
    orthogonal: list[Vector] = []
    squares: Vector = []
    for i, row in enumerate(basis):
        rest = row
        for j, other in enumerate(orthogonal):
            mu[i][j] = _dot(row, other) / squares[j]
            rest = [x - mu[i][j] * y for x, y in zip(rest, other)]
        orthogonal.append(rest)
        squares.append(_dot(rest, rest))
    return mu, squares


def _lll(basis: list[Vector], plain: bool) -> list[Vector]:
    n = len(basis)
    mu, squares = _gram_schmidt(basis)
    k = 1
    while k < n:
        for j in reversed(range(k)):
            if times := round(mu[k][j]):
                basis[k] = [x - times * y for x, y in zip(basis[k], basis[j])]
                mu[k][:j] = [x - times * y for x, y in zip(mu[k][:j], mu[j])]
                mu[k][j] -= times
        old = mu[k][k - 1]
        swapped = squares[k] + old * old * squares[k - 1]
        if swapped >= Fraction(3, 4) * squares[k - 1]:
            k += 1
            continue
        basis[k - 1], basis[k] = basis[k], basis[k - 1]
        if plain:
            mu, squares = _gram_schmidt(basis)
        else:
            mu[k - 1][: k - 1], mu[k][: k - 1] = mu[k][: k - 1], mu[k - 1][: k - 1]
            mu[k][k - 1] = old * squares[k - 1] / swapped
            squares[k - 1], squares[k] = swapped, squares[k - 1] * squares[k] / swapped
            for i in range(k + 1, n):
                mu[i][k - 1], mu[i][k] = mu[i][k], mu[i][k - 1] - old * mu[i][k]
                mu[i][k - 1] += mu[k][k - 1] * mu[i][k]
        k = max(1, k - 1)
    return basis


def _dot(x: Vector, y: Vector) -> Fraction:
    return sum((a * b for a, b in zip(x, y)), Fraction(0))
