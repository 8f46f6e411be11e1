"""The one table of the sizes at which solvers refuse or misread numbers."""

from dataclasses import dataclass
from typing import NamedTuple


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
HIGHS_ENTRY = Limit(10**15, "matrix entries from 1e15 count as infinite")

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

    An integer variable may be 10^`integrality` from a whole number. Matrix entries up to 10^`dropped` are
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
