"""Name the blocks that pass the limits of common solvers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from featherweight.core.blocks import Block, Row
from featherweight.core.numbers import Number
from featherweight.fitting import PRESETS, is_row
from featherweight.models.variables_and_rows import magnitude

LIMITS = {"32-bit codes": 2**31, "HiGHS": 10**20, "doubles": 2**53, "CP-SAT": 2**62, "MaxSAT solvers": 2**63}
"""The size at which each kind of solver starts to refuse or misread the weights of an objective."""

ROW_LIMITS = {"32-bit codes": 2**31, "HiGHS": 10**15, "doubles": 2**53, "CP-SAT": 2**31}
"""The same for the numbers of a row."""

_HIGHS_INFINITY = LIMITS["HiGHS"]


@dataclass(frozen=True)
class Finding:
    """In `block`, `what` has `bits` bits, which is past the `limit` of `solver`."""

    solver: str
    block: str
    what: str
    bits: int
    limit: str

    def __str__(self) -> str:
        return f"{self.block}: {self.what} has {self.bits:,} bits; {self.solver}: {self.limit}"


def findings(blocks: Iterable[Block | Row]) -> list[Finding]:
    """Every limit that each block passes. Linear time.

    Sums are taken as an integer solver would meet them: with denominators cleared, and over the variables'
    ranges. HiGHS reads the numbers as they stand.
    """
    return [finding for block in blocks for finding in _findings(block)]


def _findings(block: Block | Row) -> Iterator[Finding]:
    row, bits = is_row(block), PRESETS["cp-sat"].needs(block)
    sums = [
        ("CP-SAT", bits > 62, "sums from 2^62 are refused"),
        ("CP-SAT", row and 31 < bits <= 62, "rows past 2^31 have led to wrong proofs"),
        ("doubles", bits > 53, "integers are exact only up to 2^53"),
        ("32-bit codes", bits > 31, "sums from 2^31 overflow"),
        ("MaxSAT solvers", not row and bits > 63, "soft weights must sum below 2^63"),
    ]
    for solver, passed, limit in sums:
        if passed:
            yield Finding(solver, block.name, "the sum of its numbers", bits, limit)
    if not row:
        yield from _past_highs(block, "weight", block.numbers, _HIGHS_INFINITY, "costs from 1e20")
    elif bits >= ROW_LIMITS["HiGHS"].bit_length():
        *entries, side = block.numbers
        yield from _past_highs(block, "coefficient", entries, ROW_LIMITS["HiGHS"], "matrix entries from 1e15")
        if magnitude(side) >= _HIGHS_INFINITY:
            bits = int(magnitude(side)).bit_length()
            yield Finding(
                "HiGHS", block.name, "the right-hand side", bits, "sides from 1e20 count as infinite"
            )


def _past_highs(
    block: Block | Row, noun: str, numbers: Iterable[Number], limit: int, kind: str
) -> Iterator[Finding]:
    if past := [
        (magnitude(number), -place) for place, number in enumerate(numbers, 1) if magnitude(number) >= limit
    ]:
        size, place = max(past)
        what = f"{noun} {-place:,}" + (f", the largest of {len(past):,} such," if len(past) > 1 else "")
        yield Finding("HiGHS", block.name, what, int(size).bit_length(), f"{kind} count as infinite")
