"""The sizes at which solvers refuse or misread numbers, and what it means for a block to fit one."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from featherweight.core import limits
from featherweight.core.blocks import Block, Row
from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError, LimitError
from featherweight.core.inputs import whole
from featherweight.core.numbers import dot
from featherweight.core.wording import option_place

_UNIT = frozenset({-1, 0, 1})


class Limit(NamedTuple):
    """Numbers from `size` up have this `consequence`."""

    size: int
    consequence: str

    @property
    def bits(self) -> int:
        """Every number of this many bits is within the limit."""
        return self.size.bit_length() - 1


@dataclass(frozen=True)
class Solver:
    """`preset` is its name for `--fit`. With `ranges`, a number counts as often as its variable can take it.

    An integer solver limits the `sums` of a block's absolute numbers, and perhaps `row_sums` more strictly.
    A floating-point solver limits each `cost`, matrix `entry` and right-hand `side`, and sums as doubles do.
    """

    name: str
    preset: str
    ranges: bool = False
    has_rows: bool = True
    sums: Limit | None = None
    row_sums: Limit | None = None
    cost: Limit | None = None
    entry: Limit | None = None
    side: Limit | None = None


CP_SAT_SUMS = Limit(2**62, "sums from 2^62 are refused")
CP_SAT_ROW_SUMS = Limit(2**31, "rows past 2^31 have led to wrong proofs")
DOUBLE_SUMS = Limit(2**53, "integers are exact only up to 2^53")
HIGHS_ENTRY = Limit(10**15, "nonzeros from 1e15 count as infinite")
SOLVERS = (
    Solver("CP-SAT", "cp-sat", ranges=True, sums=CP_SAT_SUMS, row_sums=CP_SAT_ROW_SUMS),
    Solver(
        "HiGHS",
        "highs",
        cost=Limit(10**20, "costs from 1e20 count as infinite"),
        entry=HIGHS_ENTRY,
        side=Limit(10**20, "sides from 1e20 count as infinite"),
    ),
    Solver("doubles", "double", ranges=True, sums=DOUBLE_SUMS),
    Solver("32-bit codes", "int32", ranges=True, sums=Limit(2**31, "sums from 2^31 overflow")),
    Solver("MaxSAT solvers", "maxsat", has_rows=False, sums=Limit(2**63, "soft weights must sum below 2^63")),
)


@dataclass(frozen=True)
class FloatSolver:
    """A solver that computes in doubles, at its default settings. Each figure is a power of ten.

    An integer variable may be 10^`integrality` from an integer. Coefficients up to 10^`dropped` are
    taken for 0, and those from 10^`refused` are an error. Costs from 10^`infinite_cost` are infinite, and so
    are bounds and sides from 10^`infinite`. Numbers from 10^`small` to 10^`large` are harmless.
    """

    name: str
    preset: str
    integrality: int
    dropped: int
    refused: int = 20
    infinite: int = 20
    small: int = -4
    large: int = 6
    infinite_cost: int = 20


# The harmless range is the one outside which HiGHS warns. Gurobi's guidelines on numerics give their own.
HIGHS = FloatSolver("HiGHS", "highs", integrality=-6, dropped=-9, refused=15)
FLOAT_SOLVERS = {
    solver.preset: solver
    for solver in (
        HIGHS,
        FloatSolver("SCIP", "scip", integrality=-6, dropped=-9),
        FloatSolver("CBC", "cbc", integrality=-7, dropped=-20),
        FloatSolver(
            "Gurobi", "gurobi", integrality=-5, dropped=-13, refused=100, small=-3, infinite_cost=100
        ),
    )
}


@dataclass(frozen=True)
class Fit:
    """The absolute numbers of each block, as integers, must sum below 2^bits; a row's below 2^row_bits.

    With `ranges`, each number counts as many times as its variable can take it, so that the limit holds
    for every sum that a solver can meet. `name` is that of the preset. No weight may pass `max_weight`.
    """

    bits: int
    row_bits: int | None = None
    ranges: bool = False
    name: str = ""
    max_weight: int | None = None

    @property
    def has_bits(self) -> bool:
        """Whether it limits sums, and not the largest weight alone."""
        return self.bits < limits.MAX_DIGITS or self.max_weight is None

    def exceeded_by(self, block: Block | Row) -> bool:
        """Whether a weight of `block` is above `max_weight`."""
        return self.max_weight is not None and largest_weight(block) > self.max_weight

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
        return self.needs(block) <= self.allows(block) and not self.exceeded_by(block)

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


def largest_weight(block: Block | Row) -> int:
    """The largest absolute number, as an integer. A marked threshold, an offset or a row's side is none."""
    comparisons = None if isinstance(block, Row) else block.comparisons
    count = len(block.cleared[0]) - (1 if isinstance(block, Row) else block.offsets)
    threshold = comparisons and comparisons.threshold
    return max((abs(x) for i, x in enumerate(block.cleared[0][:count]) if i != threshold), default=0)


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


def parse_limits(fit: object, max_weight: object) -> Fit | None:
    """What the two options ask for together."""
    sums = None if fit is None else parse_fit(fit)
    if max_weight is None:
        return sums
    largest = whole(max_weight, option_place("max_weight"), least=1)
    return replace(sums or Fit(limits.MAX_DIGITS), max_weight=largest)


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))
