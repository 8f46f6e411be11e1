"""Rounds of cuts at the root, from rows of the tableau (Gomory's) and from short chains of rows."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from flint import fmpq

from featherweight.lp.program import ZERO, IntegerRow
from featherweight.lp.simplex import Simplex, magnitude
from featherweight.mip.cuts.mir import NEAR, Separator
from featherweight.mip.facts import Fact, Line, line_of
from featherweight.mip.relaxation import Relaxation

_ROUNDS = 30
_STALLS = 3
_PROGRESS = 0.01
"""A round stalls if it adds less than this share of what the cuts have gained, or of the gap that is left."""
_NOTHING = 1e-5
"""A relative gain that is never worth another round."""
_ROWS_PER_STALL = 2000
_CHAIN = 6
_TABLEAU_ROWS = 50
_FAILURES = 6
"""Rows of the tableau in succession without a sparse cut, after which the others are not tried."""
_TABLEAU_ROUNDS = 10
_MULTIPLIER_BITS = 50
_CUTS_PER_ROUND = 100
_LEAST_DEPTH = 1e-4
_PARALLEL = 0.9
_FLOAT_BITS = 300
"""Longer numbers could overflow the floats that choose among cuts; such a model gets none."""
_TERMS_PER_ROUND = 40_000
"""Terms in all the sums of rows that one round tries."""
_LARGE = 100_000
"""Entries in the rows from which cuts cost more than they save."""


def add_cuts(relaxation: Relaxation, given: int, cutoff: Callable[[], float]) -> None:
    """Add cuts while they raise the bound, and keep those that hold it up.

    The first `given` rows are the model's, and the rest earlier cuts. `cutoff` gives the cutoff in floats.
    """
    highs = relaxation.highs
    if not _suits_floats(relaxation) or relaxation.solve() != "optimal":
        return
    first = last = highs.value()
    # A round on a large model is dear, so fewer may be in vain.
    stalls, cost = 0, 1 + len(relaxation.lines) // _ROWS_PER_STALL
    for done in range(_ROUNDS):
        point = np.ldexp(highs.point(), relaxation.scaled_lp.column_sizes).tolist()
        separator = Separator(relaxation, point)
        chosen = _select(
            [*_aggregated(separator, given), *(_from_tableau(separator) if done < _TABLEAU_ROUNDS else ())],
            relaxation,
        )
        if not chosen:
            break
        relaxation.add(chosen)
        if relaxation.solve() != "optimal":
            return
        value = highs.value()
        _drop_idle(relaxation, given)
        gap = cutoff() - value
        at_stake = max(value - first, gap if gap < abs(value) else 0)  # A poor solution says nothing.
        stalls = 0 if value - last > _PROGRESS * at_stake + _NOTHING * abs(value) + NEAR else stalls + cost
        last = value
        if stalls >= _STALLS or gap < 0 or relaxation.solve() != "optimal":
            break


def _suits_floats(relaxation: Relaxation) -> bool:
    rows = [line.row for line in relaxation.lines]
    numbers = [a for row in rows for a in (*row.coefficients, row.lower or 0, row.upper or 0)]
    lengths = [
        *map(int.bit_length, [*numbers, *filter(None, relaxation.domain.bounds)]),
        *map(abs, relaxation.scaled_lp.column_sizes),
    ]
    return len(numbers) < _LARGE and max(lengths, default=0) < _FLOAT_BITS


def _drop_idle(relaxation: Relaxation, given: int) -> None:
    n = len(relaxation.cost)
    relaxation.delete(sorted(k - n for k in relaxation.highs.basis().basic if k - n >= given))


def _longest(columns: int) -> int:
    """The most terms in a cut. Denser ones slow every node down."""
    return 30 + columns // 5


def _add_row(terms: dict[int, fmpq], row: IntegerRow, multiplier: fmpq) -> None:
    for j, a in zip(row.columns, row.coefficients):
        if total := terms.get(j, ZERO) + multiplier * a:
            terms[j] = total
        else:
            del terms[j]


def _from_tableau(separator: Separator) -> Iterator[Fact]:
    relaxation, integer = separator.relaxation, separator.relaxation.domain.integer
    simplex = Simplex(
        relaxation.program().lp, relaxation.highs.basis(), relaxation.scaled_lp.sizes, relaxation.check
    )
    basic, longest, failures = set(simplex.basic), _longest(len(integer)), 0
    offsets = {j: abs(separator.point[j] % 1 - 0.5) for j in simplex.basic if j < len(integer) and integer[j]}
    for j in sorted(offsets, key=offsets.__getitem__)[:_TABLEAU_ROWS]:
        if offsets[j] > 0.48 or failures >= _FAILURES:
            break
        relaxation.check()
        failures += 1
        multipliers = {i: _short(y) for i, y in enumerate(simplex.tableau_row(j)) if y}
        terms: dict[int, fmpq] = {}
        for i, y in multipliers.items():
            _add_row(terms, relaxation.lines[i].row, y)
        cut = (
            _cut(separator, multipliers, terms, [fmpq(1)])
            if len(terms.keys() - basic) <= 2 * longest
            else None
        )
        if cut and len(cut.columns) <= longest:
            failures = 0
            yield cut


def _short(multiplier: fmpq) -> fmpq:
    """Any multipliers give a valid cut. Exact ones cancel best, but grow from round to round."""
    if multiplier.q.bit_length() <= 2 * _MULTIPLIER_BITS:
        return multiplier
    scale = fmpq(2) ** (_MULTIPLIER_BITS - magnitude(multiplier))
    return (multiplier * scale).floor() / scale


def _aggregated(separator: Separator, given: int) -> Iterator[Fact]:
    """Start from each tight row, and cancel the continuous column that is farthest from its bounds."""
    relaxation, integer = separator.relaxation, separator.relaxation.domain.integer
    rows = [line.row for line in relaxation.lines[:given]]
    slacks = [min(end.slack / end.length for end in sides if end) for sides in separator.sides[:given]]
    usable = [i for i in range(given) if i not in separator.bounding_rows]
    loose = {
        j: far for j, integral in enumerate(integer) if not integral and (far := separator.distance(j)) > NEAR
    }
    holders: dict[int, list[int]] = {j: [] for j in loose}
    for i in sorted(usable, key=lambda i: (slacks[i] > NEAR, len(rows[i].columns))):
        for j in rows[i].columns:
            if j in loose and slacks[i] <= 0.1:
                holders[j].append(i)
    budget = _TERMS_PER_ROUND
    for start in usable:
        if slacks[start] > 0.1 or budget < 0:
            continue
        relaxation.check()
        multipliers, terms = (
            {start: fmpq(1)},
            dict(zip(rows[start].columns, map(fmpq, rows[start].coefficients))),
        )
        for _ in range(_CHAIN):
            budget -= len(terms)
            if cut := _cut(separator, multipliers, terms):
                yield cut
                break
            links = [
                (loose[j], j, i)
                for j in terms
                if j in loose
                for i in [i for i in holders[j] if i not in multipliers][:1]
            ]
            if not links:
                break
            _, j, i = max(links)
            multipliers[i] = -terms[j] / rows[i].coefficients[rows[i].columns.index(j)]
            _add_row(terms, rows[i], multipliers[i])


def _cut(
    separator: Separator, multipliers: dict[int, fmpq], terms: dict[int, fmpq], divisors: Sequence[fmpq] = ()
) -> Fact | None:
    try:
        return separator.cut(multipliers, terms, divisors)
    except OverflowError:  # A multiplier is past the range of doubles.
        return None


def _select(cuts: Sequence[Fact], relaxation: Relaxation) -> list[Line]:
    """The deepest cuts, without those that are dense or nearly parallel to a deeper one."""
    scaled_lp, point = relaxation.scaled_lp, relaxation.highs.point()
    scored = []
    for line in (line_of(cut) for cut in cuts if 0 < len(cut.columns) <= _longest(len(point))):
        row = scaled_lp.float_row(line.row)
        length = math.hypot(*row.coefficients)
        normal = np.zeros(len(point))
        normal[list(row.columns)] = np.array(row.coefficients) / length
        if (depth := row.lower / length - normal @ point) > _LEAST_DEPTH:
            scored.append((depth, normal, line))
    chosen: list[Line] = []
    normals = np.zeros((_CUTS_PER_ROUND, len(point)))
    for _, normal, line in sorted(scored, key=lambda entry: -entry[0]):
        if len(chosen) < _CUTS_PER_ROUND and (normals[: len(chosen)] @ normal).max(initial=0) < _PARALLEL:
            normals[len(chosen)] = normal
            chosen.append(line)
    return chosen
