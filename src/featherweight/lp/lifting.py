"""Solve a square integer system exactly, by iterative refinement on a floating-point LU (Wan, 2006).

Each step takes the next digit of the solution from the LU, and updates the residual in integers. One
combination of the entries is expanded as a continued fraction along the way, so the work ends as soon as the
digits show the denominator (Steffy's output-sensitive lifting). The answer is then checked by substitution.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from operator import mul
from random import Random
from typing import Any

import numpy as np
from flint import fmpz
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from featherweight.core.rationals import Integer, widened
from featherweight.models.matrix import Matrix

_WIDTHS = (24, 16, 8)
"""Bits of a digit. The worse the condition, the fewer the LU can give."""
_GUARD_BITS = 48
"""The right-hand side enters this far below the matrix, so that a large inverse overflows no digit."""
_MOST_BITS = 900
"""Rows with longer entries are past the range of doubles."""
_CHUNK = 8
"""Digits between two looks at the continued fraction."""
_SPARE_BITS = 96
_MIXING_BITS = 8


class Lifting:
    """A nonsingular system. It is only assumed to be: `solve` fails, or gives an answer that was checked."""

    def __init__(self, matrix: Matrix, check: Callable[[], None]) -> None:
        self._matrix, self._check, self._size = matrix, check, len(matrix)
        starts, columns, values = matrix.arrays
        rows, values = matrix.row_indices(), values.astype(object)
        bits = np.fromiter(map(int.bit_length, values), int, len(values))
        self._row_bits = np.maximum.reduceat(bits, starts[:-1])
        # Column j is measured in units of 2^shifts[j], which makes it the largest in some row.
        self._shifts = np.full(self._size, _MOST_BITS)
        np.minimum.at(self._shifts, columns, self._row_bits[rows] - bits)
        self._values = values << self._shifts[columns].astype(object)
        self._widths, self._lu = list(_WIDTHS), None
        self._limbs: dict[int, tuple[csr_array, NDArray[np.float64]]] = {}
        if self._row_bits.max() <= _MOST_BITS:
            floats = np.ldexp(self._values.astype(float), -self._row_bits[rows])
            try:
                self._lu = splu(csc_array((floats, (rows, columns)), shape=(self._size, self._size)))
            except RuntimeError:  # It is singular in floats.
                self._lu = None

    def solve(self, side: Sequence[Integer]) -> tuple[list[Integer], Integer] | None:
        """Numerators and their denominator; None if the system is too ill-conditioned."""
        while self._lu and self._widths:
            if found := self._lift(side, self._widths[0]):
                return found
            del self._widths[0]
        return None

    def _lift(self, side: Sequence[Integer], width: int) -> tuple[list[Integer], Integer] | None:
        fed = _digits(side, width)
        random = Random(0)
        mixer = np.array([random.getrandbits(_MIXING_BITS) + 1 for _ in side])
        fraction, digits = _ContinuedFraction(4 * int(mixer.sum())), []
        hadamard = int((self._row_bits + np.log2(np.diff(self._matrix.arrays.starts)) / 2 + 1).sum())
        wait = 0
        for digit in self._expand(fed, width):
            digits.append(digit)
            places = width * (len(digits) - len(fed)) - _GUARD_BITS  # Bits known after the binary point.
            if places < 0 or places % (width * _CHUNK):
                continue
            self._check()
            chunk = digits if not places else digits[-_CHUNK:]
            fraction.extend(_joined(np.array(chunk) @ mixer, width), width * _CHUNK if places else 0)
            denominator = fraction.denominator()
            if denominator and places >= max(wait, denominator.bit_length() + _SPARE_BITS):
                if found := self._numerators(digits, width, places, denominator, side):
                    return found
                wait = places + places // 4
            if places > 3 * hadamard + 1000:
                break
        return None

    def _expand(self, fed: NDArray[np.int64], width: int) -> Iterator[NDArray[np.int64]]:
        """The digits of the solution, until one is too large. The residual is kept in digits too."""
        assert self._lu
        stacked, weights = self._in_limbs(width)
        count, guard, half = len(weights), _GUARD_BITS // width, 1 << width - 1
        residual, largest = np.zeros(weights.shape, np.int64), self._largest_digit(width)
        for step in range(2**62):
            if residual[-1].any():
                return
            residual[1:] = residual[:-1]
            residual[0] = fed[step] if step < len(fed) else 0
            guess = self._lu.solve(np.einsum("ij,ij->j", residual, weights))
            if not np.abs(guess).max() <= largest:
                return
            yield (digit := np.rint(guess).astype(np.int64))
            residual[guard : count - 2] -= (stacked @ digit).reshape(-1, self._size)
            for place in range(guard, count - 1):
                carry = (residual[place] + half) >> width
                residual[place] -= carry << width
                residual[place + 1] += carry
            if step < len(fed) and not step % _CHUNK:
                self._check()

    def _largest_digit(self, width: int) -> int:
        """No product of a row's digits with such digits passes 62 bits."""
        longest = int(np.diff(self._matrix.arrays.starts).max())
        return min(1 << width + 6, (1 << 63 - width) // longest)

    def _in_limbs(self, width: int) -> tuple[csr_array, NDArray[np.float64]]:
        """The matrices of the entries' digits, stacked, and what a digit of the residual is to the LU."""
        if width not in self._limbs:
            starts, columns, _ = self._matrix.arrays
            limbs = _digits(self._values.tolist(), width)[::-1]
            ends = (starts[1:] + len(columns) * np.arange(len(limbs))[:, None]).ravel()
            stacked = csr_array((limbs.ravel(), np.tile(columns, len(limbs)), np.append(0, ends)))
            stacked.eliminate_zeros()
            places = width * np.arange(len(limbs) + 2 + _GUARD_BITS // width) - _GUARD_BITS
            self._limbs[width] = stacked, np.ldexp(1.0, places[:, None] - self._row_bits)
        return self._limbs[width]

    def _numerators(
        self,
        digits: list[NDArray[np.int64]],
        width: int,
        places: int,
        denominator: Integer,
        side: Sequence[Integer],
    ) -> tuple[list[Integer], Integer] | None:
        """Multiply each entry by the denominator. The combination may have cancelled small factors."""
        surplus = max(0, places - denominator.bit_length() - _SPARE_BITS) // width
        entries = _columns_joined(np.array(digits[: len(digits) - surplus]), width)
        shift, fine = places - surplus * width - 64, 2**64
        products, extra = [], 1
        for entry in entries:
            self._check()
            products.append(product := (fmpz(entry) * denominator) >> shift)
            if (int(product * extra % fine) + 2**32) % fine > 2**33:
                extra *= Fraction(int(product * extra % fine), fine).limit_denominator(2**24).denominator
                if extra > 2**28 or (int(product * extra % fine) + 2**32) % fine > 2**33:
                    return None
        denominator = widened(denominator * extra)
        convert = int if type(denominator) is int and products[0].bit_length() < 1000 else fmpz
        shifts = self._shifts.tolist()
        numerators = [convert((x * extra + fine // 2) >> 64) << own for x, own in zip(products, shifts)]
        for (columns, values, _), wanted in zip(self._matrix, side):
            self._check()
            if sum(map(mul, map(numerators.__getitem__, columns), values)) != wanted * denominator:
                return None
        return numerators, denominator


class _ContinuedFraction:
    """Convergents p / q of a number X / 2^k that gains digits, and is known to within `error` / 2^k.

    The pairs (q * error, q X - p 2^k) form a lattice. Once a pair is far shorter than the other of a reduced
    basis, it is no accident. Each reduction looks at leading bits alone, as in Lehmer's method.
    """

    def __init__(self, error: int) -> None:
        self._error = error
        self._q, self._r = [fmpz(1), fmpz(0)], [fmpz(0), fmpz(-1)]

    def extend(self, digits: int, bits: int) -> None:
        """X becomes X 2^bits + digits."""
        q, r = self._q, [(rest << bits) + own * digits for own, rest in zip(self._q, self._r)]
        shift = max(0, min(own.bit_length() for own in q) - 64)
        q1, q2, r1, r2 = (int(x >> shift) for x in (q[0] * self._error, q[1] * self._error, *r))
        a, b, c, d = 1, 0, 0, 1
        while abs(r1) > abs(q1):
            t = r2 // r1
            q1, r1, q2, r2, a, b, c, d = q2 - t * q1, r2 - t * r1, q1, r1, c - t * a, d - t * b, a, b
        self._q, self._r = ([x[0] * a + x[1] * b, x[0] * c + x[1] * d] for x in (q, r))

    def denominator(self) -> Integer | None:
        """The first q, if its pair stands out."""
        short, long = (max(abs(q) * self._error, abs(r)).bit_length() for q, r in zip(self._q, self._r))
        return abs(self._q[0]) if self._q[0] and long > short + 32 else None


def _digits(numbers: Sequence[Integer], width: int) -> NDArray[np.int64]:
    """A row for each digit, the leading one first. Digits are at most half their base in size."""
    size, count = width // 8, (max(x.bit_length() for x in numbers) + 1) // width + 1
    offset = int.from_bytes((1 << width - 1).to_bytes(size, "big") * count, "big")
    data = b"".join((int(x) + offset).to_bytes(size * count, "big") for x in numbers)
    parts = np.frombuffer(data, np.uint8).reshape(len(numbers), count, size)
    digits: NDArray[Any] = parts @ 256 ** np.arange(size - 1, -1, -1) - (1 << width - 1)
    return np.ascontiguousarray(digits.T)


def _joined(digits: NDArray[np.int64], width: int) -> int:
    total = 0
    for digit in digits.tolist():
        total = (total << width) + digit
    return total


def _columns_joined(digits: NDArray[np.int64], width: int) -> Iterator[int]:
    """`_joined` for each column, through bytes."""
    carry = np.zeros(digits.shape[1], np.int64)
    for row in digits[::-1]:
        row += carry
        carry = row >> width
    data = (
        digits.T.astype(">u4", order="C")
        .view(np.uint8)
        .reshape(digits.shape[1], -1, 4)[:, :, 4 - width // 8 :]
    )
    for top, rest in zip(carry.tolist(), data):
        yield (top << width * len(digits)) + int.from_bytes(rest.tobytes(), "big")
