"""What it means for a block of numbers to fit a solver."""

from dataclasses import dataclass, replace

from featherweight.core import limits
from featherweight.core.blocks import Block, Row
from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError, LimitError
from featherweight.core.inputs import whole
from featherweight.core.numbers import dot
from featherweight.core.spelling import option_place
from featherweight.known_solvers import DOUBLE_SUMS, FLOAT_SOLVERS, HIGHS_ENTRY, SOLVERS, Solver

_UNIT = frozenset({-1, 0, 1})


@dataclass(frozen=True)
class Fit:
    """The absolute numbers of each block, as integers, must sum below 2^bits; a row's below 2^row_bits.

    With `ranges`, each number counts as many times as its variable can take it, so that the limit holds
    for every sum that a solver can meet. `name` is that of the preset.
    """

    bits: int
    row_bits: int | None = None
    ranges: bool = False
    name: str = ""

    def allows(self, block: Block | Row) -> int:
        """The bits that `block` may have."""
        return self.row_bits if self.row_bits is not None and block.is_row else self.bits

    def needs(self, block: Block | Row) -> int:
        """The bits that `block` has."""
        unit = isinstance(block, Row) and _UNIT.issuperset(block.lower) and _UNIT.issuperset(block.upper)
        if unit or not self.ranges:
            return block.sum_bits
        return dot(map(abs, block.cleared[0]), self.widths(block)).bit_length()

    def holds(self, block: Block | Row) -> bool:
        """Whether `block` fits."""
        return self.needs(block) <= self.allows(block)

    def widths(self, block: Block | Row) -> list[int]:
        """How many times each number of `block` counts."""
        if self.ranges and isinstance(block, Row):
            return [*map(self.width, zip(block.lower, block.upper)), 1]
        if self.ranges and isinstance(block, Block) and block.multiples is not None:
            return list(block.multiples)
        if self.ranges and isinstance(block, Block) and block.comparisons is not None:
            return [max(1, extent) for extent in block.comparisons.extents()]
        return [1] * len(block.numbers)

    def width(self, span: tuple[int, int] | None) -> int:
        """How many times the coefficient of a variable with this range counts: once, if it is unknown."""
        return max(1, -span[0], span[1]) if self.ranges and span else 1


def _preset(solver: Solver) -> Fit:
    rows = solver.row_sums or solver.entry
    return Fit((solver.sums or DOUBLE_SUMS).bits, rows.bits if rows else None, solver.ranges, solver.preset)


PRESETS = {solver.preset: _preset(solver) for solver in SOLVERS}
# These count bits only for what is no linear model. A linear model is held to `FLOAT_SOLVERS`.
PRESETS |= {name: replace(PRESETS["highs"], name=name) for name in FLOAT_SOLVERS}
HIGHS_ROW_BITS = HIGHS_ENTRY.bits


def parse_fit(value: object) -> Fit:
    """A number of bits, or the name of a preset.

    >>> parse_fit("31").bits, parse_fit("CP-SAT").bits
    (31, 62)
    """
    if isinstance(value, Fit):
        return value
    place = option_place("fit")
    if isinstance(value, str) and value.strip()[:1].isalpha():
        for name, preset in PRESETS.items():
            if _plain(name) == _plain(value):
                return preset
        raise InputError(f"{excerpt(value)} is not a number of bits or one of {', '.join(PRESETS)}", place)
    bits = whole(value, place, least=1)
    if bits > limits.MAX_DIGITS:
        raise LimitError(f"past the limit of {limits.MAX_DIGITS:,} bits", place)
    return Fit(bits)


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))
