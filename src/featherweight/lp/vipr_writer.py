"""The VIPR proof of an LP's verdict: its duals are one sum of rows and bounds.

Like those of branch-and-cut, it always minimises, and leaves out the objective's constant.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from flint import fmpq

from featherweight.core.rationals import Rationals
from featherweight.core.session import checked
from featherweight.lp.iis import subsystem
from featherweight.lp.program import SparseLp, rational
from featherweight.lp.relaxation import ModelLp
from featherweight.lp.simplex import LpSolution
from featherweight.proof.vipr_reading import vipr_name


def proof_text(lp: ModelLp, outcome: LpSolution | None, check: Callable[[], None]) -> Iterator[str]:
    """The proof in pieces. Without an `outcome` it claims nothing."""
    program, unit, n = lp.program, abs(rational(lp.unit)), len(lp.program.cost)
    yield f"VER 1.0\nVAR {n}\n" + "".join(f"{vipr_name(name)}\n" for name in lp.model.columns.names)
    yield f"INT 0\n\nOBJ min\n{_sparse((j, unit * c) for j, c in enumerate(program.cost) if c)}\n"
    lines: dict[tuple[int, bool], int] = {}
    constraints = _constraints(program, lines, check)
    bounds = sum(x is not None for limits in (program.lower, program.upper) for x in limits[:n])
    # The reference checker refuses an empty list.
    yield f"CON {max(1, len(constraints))} {bounds}\n" + ("".join(constraints) or "r0 G 0 0\n")
    if outcome is None:
        yield "RTP range -inf inf\nSOL 0\nDER 0\n"
        return
    value = (
        rational((lp.value(outcome.x) - lp.offset) / lp.unit) * unit if outcome.status != "infeasible" else 0
    )
    if outcome.status == "unbounded":  # A ray, which VIPR lacks, is the step to a second solution.
        points = outcome.point, [x + step for x, step in zip(outcome.point, outcome.ray)]
        texts = (
            f"s{k} {_sparse((j, x) for j, x in enumerate(point) if x)}\n" for k, point in enumerate(points)
        )
        yield f"RTP range -inf {value}\nSOL 2\n{''.join(texts)}DER 0\n"
        return
    optimal = outcome.status == "optimal"
    totals = program.by_column.sums(outcome.y, check)
    prices = [c * q * optimal - p for c, p, q in zip(program.cost, *totals)]
    duals = list(_reduced(Rationals(prices + outcome.y[0], totals[1] + outcome.y[1]), check))
    if optimal:
        yield f"RTP range {value} {value}\nSOL 1\ns0 {_sparse(_reduced(outcome.x, check))}\n"
        head = f"G {value} OBJ"
    else:
        if not duals:
            rows, bounds_crossed = subsystem(program, outcome.y, check)
            duals = [(k := n + rows[0] if rows else bounds_crossed[0][0], fmpq(1)), (k, fmpq(-1))]
        terms = (
            y * rational(program.lower[k] if y > 0 else program.upper[k]) for k, y in checked(duals, check)
        )
        unit = 1 / sum(terms, fmpq(0))
        yield "RTP infeas\nSOL 0\n"
        head = "G 1 0"
    parts = _sparse((lines[k, y < 0], y * unit) for k, y in checked(duals, check))
    yield f"DER 1\nd {head} {{ lin {parts} }} -1\n"


def _constraints(
    program: SparseLp, lines: dict[tuple[int, bool], int], check: Callable[[], None]
) -> list[str]:
    """The bounds and then the rows. `lines` gets the position of each lower and upper limit."""
    n, texts = len(program.cost), list[str]()
    for k, (least, most) in checked(enumerate(zip(program.lower, program.upper)), check):
        body = f"1 {k} 1" if k < n else _sparse(zip(*program.matrix[k - n][:2]))
        equation = k >= n and least == most
        for upper, limit in ((False, least), (True, most)):
            if limit is not None and equation and upper:
                lines[k, upper] = lines[k, False]
            elif limit is not None:
                lines[k, upper], sense = len(texts), "E" if equation else "GL"[upper]
                texts.append(f"{'br'[k >= n]}{len(texts)} {sense} {rational(limit)} {body}\n")
    return texts


def _reduced(vector: Rationals, check: Callable[[], None]) -> Iterator[tuple[int, fmpq]]:
    return ((k, fmpq(p, q)) for k, (p, q) in checked(enumerate(zip(*vector)), check) if p)


def _sparse(pairs: Iterable[tuple[int, Any]]) -> str:
    """Python refuses to print a long integer, and FLINT does not."""
    words = [f"{k} {x if type(x) is fmpq or x.bit_length() < 1000 else fmpq(x)}" for k, x in pairs]
    return " ".join([str(len(words)), *words])
