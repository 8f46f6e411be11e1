"""Simultaneous Diophantine approximation: a small q that makes every q * w[i] / top nearly whole."""

from collections.abc import Iterable, Iterator, Sequence

from featherweight.engine import lattice

GUARD_BITS = 8
"""The ratios are cut off this many bits past the precision, so the cut adds q / 2^9 to an entry of 256 q."""


def approximations(
    others: Sequence[int], top: int, precisions: Iterable[int]
) -> Iterator[tuple[int, list[list[int]]]]:
    """For each precision p, the rows of a reduced basis of the lattice of approximations.

    A row is 2^GUARD_BITS * (q, ..., 2^p * (q * others[i] / top - u[i]), ...), with the ratios
    rounded. Only the leading bits of the weights reach LLL, however long they are.
    """
    basis = lattice.identity(len(others) + 1)
    for precision in precisions:
        one = 1 << precision + GUARD_BITS
        embedding = lattice.diagonal([1 << GUARD_BITS, *[-one] * len(others)])
        cut = max(0, top.bit_length() - one.bit_length() - 32)
        for i, weight in enumerate(others, 1):
            embedding[0, i] = (2 * one * (weight >> cut) + (top >> cut)) // (2 * (top >> cut))
        basis, image = lattice.reduce(basis, embedding)
        yield precision, lattice.rows(image)
