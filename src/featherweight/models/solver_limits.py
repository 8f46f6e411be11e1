"""Name the blocks that pass the limits of common solvers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from featherweight.core.blocks import Block, Row
from featherweight.core.fitting import PRESETS, SOLVERS, Limit
from featherweight.core.numbers import Number, magnitude

LIMITS = {s.name: limit.size for s in SOLVERS if (limit := s.cost or s.sums)}
"""The size at which each kind of solver starts to refuse or misread the weights of an objective."""

ROW_LIMITS = {
    s.name: limit.size for s in SOLVERS if s.has_rows and (limit := s.entry or s.row_sums or s.sums)
}
"""The same for the numbers of a row."""

_LEAST_SIZE = min(limit.size for s in SOLVERS for limit in (s.cost, s.entry, s.side) if limit)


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
    ranges. A floating-point solver reads the numbers as they stand.
    """
    found, needs = [], PRESETS["cp-sat"].needs
    for block in blocks:
        bits = needs(block)
        for name, consequence in _past_sums(block.is_row, bits):
            found.append(Finding(name, block.name, "the sum of its numbers", bits, consequence))
        if 1 << block.bits > _LEAST_SIZE * block.cleared[1]:
            found += _too_large(block, bits)
    return found


def _too_large(block: Block | Row, bits: int) -> Iterator[Finding]:
    """The single numbers that a floating-point solver refuses. `bits` are those of the block's sum."""
    row = block.is_row
    for solver in SOLVERS:
        if row and not solver.has_rows:
            continue
        if not row and solver.cost:
            yield from _largest(solver.name, block.name, "weight", block.numbers, solver.cost)
        if row and solver.entry and bits > solver.entry.bits:
            yield from _largest(solver.name, block.name, "coefficient", block.numbers[:-1], solver.entry)
        if row and solver.side and bits > solver.side.bits:
            side = int(magnitude(block.numbers[-1]))
            if side >= solver.side.size:
                what = "the right-hand side"
                yield Finding(solver.name, block.name, what, side.bit_length(), solver.side.consequence)


@lru_cache(maxsize=256)
def _past_sums(row: bool, bits: int) -> list[tuple[str, str]]:
    """Each solver with a limit that a sum of so many bits passes, and what follows from that."""
    past = []
    for solver in SOLVERS:
        limits = (solver.sums, solver.row_sums) if row else (solver.sums,)
        passed = [limit for limit in limits if limit and bits > limit.bits]
        if passed and (solver.has_rows or not row):
            past.append((solver.name, max(passed).consequence))
    return past


def _largest(
    solver: str, block: str, noun: str, numbers: Sequence[Number], limit: Limit
) -> Iterator[Finding]:
    past = {place: size for place, size in enumerate(map(magnitude, numbers), 1) if size >= limit.size}
    if past:
        place = max(past, key=past.__getitem__)
        what = f"{noun} {place:,}" + (f", the largest of {len(past):,} such," if len(past) > 1 else "")
        yield Finding(solver, block, what, int(past[place]).bit_length(), limit.consequence)
