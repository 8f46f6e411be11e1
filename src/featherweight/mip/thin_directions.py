"""Integer directions in which the region of interest is thin, as in Lenstra's algorithm.

Branching on single variables creeps through a long slanted region one unit at a time. Each row and bound
limits some a . x to a range of width w, so the region lies roughly in the ellipsoid |M x| <= 1 whose rows are
a / w. Its width in direction p is |p M+|, with M+ the pseudo-inverse, and LLL finds a basis of small widths.
Any integer directions are correct to branch on.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flint import fmpq, fmpq_mat, fmpz_mat

from featherweight.lp.program import IntegerRow, LinearProgram
from featherweight.lp.simplex import magnitude
from featherweight.lp.solver import solve_program

Direction = dict[int, int]

_WIDE = 100
"""Integers with ranges up to this are no obstacle."""
_COLUMNS = 60
_SIZE = 15_000_000
"""A limit on columns cubed times bits, since FLINT cannot be interrupted."""
_GUARD_BITS = 32


def thin_directions(program: LinearProgram, best: fmpq | None, check: Callable[[], None]) -> list[Direction]:
    """A basis for the integers near the wide ones, thinnest first; empty if none can be had cheaply.

    `best` is the cost of a known solution.
    """
    ranges = [_width(lower, upper) for lower, upper in zip(program.lower, program.upper)]
    wide = {j for j, width in enumerate(ranges) if program.integer[j] and (width is None or width > _WIDE)}
    near = [i for i, row in enumerate(program.rows) if not wide.isdisjoint(row.columns)]
    columns = sorted({j for i in near for j in program.rows[i].columns if ranges[j] != 0})
    if not wide.intersection(columns) or len(columns) > _COLUMNS:
        return []
    widths = [_width(row.lower, row.upper) for row in program.rows]
    if best is not None and (outcome := solve_program(program, check)).status == "optimal":
        # A better solution cannot leave a side or a bound further than the gap pays for.
        gap, reduced = best - program.value(outcome.point), list(map(fmpq, program.cost))
        for row, y in zip(program.rows, outcome.multipliers):
            for j, a in zip(row.columns, row.coefficients):
                reduced[j] -= y * a
        widths = [_capped(width, gap, y) for width, y in zip(widths, outcome.multipliers)]
        ranges = [_capped(width, gap, r) for width, r in zip(ranges, reduced)]
    limits = [(dict(zip(program.rows[i].columns, program.rows[i].coefficients)), widths[i]) for i in near]
    limits += [({j: 1}, ranges[j]) for j in columns]
    return _reduce(limits, columns, [j for j in columns if program.integer[j]])


def with_directions(program: LinearProgram, directions: Sequence[Direction]) -> LinearProgram:
    """`program` with a further integer column for each direction, and the equation that defines it."""
    n, count = len(program.cost), len(directions)
    rows = [IntegerRow([*terms, n + k], [*terms.values(), -1], 0, 0) for k, terms in enumerate(directions)]
    return replace(
        program,
        cost=[*program.cost, *[0] * count],
        lower=[*program.lower, *[None] * count],
        upper=[*program.upper, *[None] * count],
        integer=[*program.integer, *[True] * count],
        rows=[*program.rows, *rows],
    )


def _width(lower: fmpq | int | None, upper: fmpq | int | None) -> fmpq | None:
    return None if lower is None or upper is None else fmpq(1) * upper - lower


def _capped(width: fmpq | None, gap: fmpq, price: fmpq) -> fmpq | None:
    if not price:
        return width
    return gap / abs(price) if width is None else min(width, gap / abs(price))


def _reduce(
    limits: Sequence[tuple[Direction, fmpq | None]], columns: Sequence[int], integers: Sequence[int]
) -> list[Direction]:
    lengths = [a.bit_length() for terms, _ in limits for a in terms.values()]
    far = 2 * max(lengths + [abs(magnitude(width)) for _, width in limits if width]) + _GUARD_BITS
    if len(columns) ** 3 * far > _SIZE:
        return []
    # Widths are rounded to powers of two, with 2^far for infinity and 2^-far for 0.
    sizes = [far if width is None else magnitude(width) if width else -far for _, width in limits]
    matrix = fmpz_mat(
        [[terms.get(j, 0) << (far - size) for j in columns] for (terms, _), size in zip(limits, sizes)]
    )
    inverse, denominator = (
        fmpq_mat(matrix.transpose() * matrix).solve(fmpq_mat(matrix.transpose())).numer_denom()
    )
    rows = dict(zip(columns, inverse.tolist()))
    # The unit matrix records the transformation. The widths are magnified until it no longer counts.
    basis = [
        [int(i == j) for i in integers]
        + [(entry << (2 * far + _GUARD_BITS)) // denominator for entry in rows[j]]
        for j in integers
    ]
    return [{j: int(a) for j, a in zip(integers, row) if a} for row in fmpz_mat(basis).lll().tolist()]
