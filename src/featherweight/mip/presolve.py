"""Presolve at the root: round right-hand sides, propagate, tighten coefficients and drop redundant rows.

Columns without finite bounds get them from an LP. A rounded dual leaves a tiny reduced cost on a basic
column, and with an infinite bound that spoils the dual bound. One LP bounds all half-open columns: it
maximises their sum, and there the rounding only moves coefficients that are near 1.
"""

from collections.abc import Callable, Mapping, Sequence

from featherweight.lp.program import IntegerRow
from featherweight.mip.domain import Domain, literal
from featherweight.mip.facts import (
    Cases,
    Fact,
    Line,
    Pruned,
    Sum,
    combine,
    contradiction,
    line_of,
    simplified,
    split,
    weighted_sides,
)
from featherweight.mip.relaxation import Relaxation

_ROUNDS = 4
_LONGEST_TIGHTENED = 200
"""Terms in a row whose coefficients are lowered; the proof grows with the square."""
_FREE_COLUMNS = 20
"""A column without either bound needs a program of its own, so only this many get one."""


def presolve(lines: Sequence[Line], domain: Domain, check: Callable[[], None]) -> list[Line]:
    """Rows with the same solutions within `domain`, which is tightened and watches them. Raises `Pruned`."""
    rows = [line for old in lines if (line := _rounded(old, domain))]
    if not any(domain.integer):
        return rows
    for remaining in reversed(range(_ROUNDS)):
        check()
        domain.watch(fact for line in rows for fact in line.facts)
        domain.propagate(everything=True)
        domain.commit()
        stronger = [line for old in rows if (line := _strengthened(old, domain))] if remaining else rows
        if stronger == rows:
            break
        rows = stronger
    return rows


def _rounded(line: Line, domain: Domain) -> Line | None:
    lower, upper = line.lower, line.upper
    if all(domain.integer[j] for j in line.row.columns):
        lower, upper = (fact and simplified(fact, domain.integer) for fact in (lower, upper))
    if lower and upper and lower.side + upper.side > 0:
        raise Pruned(contradiction(Sum([(lower, 1), (upper, 1)])))
    return _line(lower, upper)


def _line(lower: Fact | None, upper: Fact | None) -> Line | None:
    if lower and upper:
        return Line(
            IntegerRow(lower.columns, lower.coefficients, int(lower.side.p), -int(upper.side.p)), lower, upper
        )
    only = lower or upper
    return line_of(only) if only else None


def _strengthened(line: Line, domain: Domain) -> Line | None:
    needed = [
        fact for fact in line.facts if (violation := _worst_violation(fact, domain)) is None or violation > 0
    ]
    if len(needed) != 1:
        return line if needed else None
    fact = needed[0]
    if len(fact.columns) <= _LONGEST_TIGHTENED:
        fact = _tightened(fact, domain)
    return line if line.facts == [fact] else line_of(simplified(fact, domain.integer))


def _worst_violation(fact: Fact, domain: Domain) -> int | None:
    """By how much the fact can fail within the bounds, times the domain's unit."""
    ends = [domain.bounds[literal(j, a)] for j, a in zip(fact.columns, fact.coefficients)]
    if None in ends:
        return None
    return int(fact.side.p) * domain.unit - sum(abs(a) * end for a, end in zip(fact.coefficients, ends))


def _tightened(fact: Fact, domain: Domain) -> Fact:
    """One step of an integer away from its bound need not do more than make up for the worst violation."""
    for position, j in enumerate(fact.columns):
        if not domain.integer[j] or not domain.width(j):
            continue
        if (violation := _worst_violation(fact, domain)) is None:
            break
        if abs(fact.coefficients[position]) * domain.unit > violation:
            fact = simplified(_with_coefficient(fact, position, violation, domain), domain.integer)
            if (_worst_violation(fact, domain) or 0) <= 0:
                break
    return fact


def _with_coefficient(fact: Fact, position: int, violation: int, domain: Domain) -> Fact:
    """`fact` times the domain's unit, with the coefficient at `position` lowered to `violation` in size."""
    unit, j, old = domain.unit, fact.columns[position], fact.coefficients[position]
    sign, cut = (1 if old > 0 else -1), abs(old) * unit - violation
    start = domain.bounds[literal(j, sign)] // unit
    coefficients = [a * unit for a in fact.coefficients]
    coefficients[position] = sign * violation
    side = fact.side * unit - cut * start
    if not domain.recording:
        return Fact(fact.columns, coefficients, side)
    resting, moved = split([j], [sign], start)
    parts = [(domain.facts[literal(i, a)], abs(a)) for i, a in zip(fact.columns, coefficients)]
    parts[position] = (moved, violation)
    by_row = Fact(fact.columns, coefficients, side, Sum([(fact, unit), (resting, cut)]))
    by_bounds = Fact(fact.columns, coefficients, side, Sum(parts))
    return Fact(fact.columns, coefficients, side, Cases((by_row, resting), (by_bounds, moved)))


def close_open_bounds(lines: Sequence[Line], domain: Domain, check: Callable[[], None]) -> None:
    """Tighten `domain` where `lines` bound its open columns. Raises `Pruned`."""
    columns = range(len(domain.integer))
    free = [j for j in columns if domain.limits(j) == (None, None)]
    for j in free if len(free) <= _FREE_COLUMNS else ():
        if domain.limits(j) == (None, None):
            _bound_together([2 * j], lines, domain, check)
    bounds = domain.bounds
    if half_open := [k for k, bound in enumerate(bounds) if bound is None and bounds[k ^ 1] is not None]:
        _bound_together(half_open, lines, domain, check)


def _bound_together(
    literals: Sequence[int], lines: Sequence[Line], domain: Domain, check: Callable[[], None]
) -> None:
    cost = [0] * len(domain.integer)
    for k in literals:
        cost[k >> 1] = -1 if k & 1 else 1
    relaxation = Relaxation(cost, lines, domain, check)
    if relaxation.highs.solve() != "optimal":
        return
    # The sum of the rows is itself the fact to propagate, whatever its coefficients are.
    if not _apply_sum(
        relaxation.scaled_lp.dyadic(relaxation.highs.multipliers())[0], lines, domain, literals
    ):
        outcome = relaxation.solve_exactly()
        if bound := outcome.status == "optimal" and relaxation.dual_bound(list(outcome.multipliers)):
            _apply_sum(bound.multipliers, lines, domain, literals)


def _apply_sum(
    multipliers: Mapping[int, int], lines: Sequence[Line], domain: Domain, literals: Sequence[int]
) -> bool:
    parts = weighted_sides(lines, multipliers)
    terms, side = combine(parts)
    domain.apply(Fact(list(terms), [int(a.p) for a in terms.values()], side, Sum(parts)))
    return all(domain.bounds[k] is not None for k in literals)
