"""Bounds from linear programs: multipliers, covers of big-M constraints, and branching.

A cover is a set of switches of which at least one must be on. A relaxation turns a switch on by a hair, pays
none of its fixed cost, and can spend all of the cutoff on flows. Each cover makes it pay for one switch more.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from featherweight.core.numbers import Number, common_step, magnitude, rounded_up, simplify
from featherweight.lp.program import number, rational, translate
from featherweight.lp.solver import solve_program
from featherweight.models.diagnostics import BIG
from featherweight.proof.reductions.bounds import Multipliers
from featherweight.proof.reductions.dual_bounds import Bound, Inequality, Split, Terms
from featherweight.shrinking.reductions.derivation import BigM, Derivation

COVER_ENTRIES = 400_000
"""The nonzeros of all linear programs together, times the effort."""
_LEAST_NONZEROS = 1000
CASE_ENTRIES = 300_000
"""The nonzeros of the linear programs of all cases together, times the effort."""
_LEAST_CASE_ENTRIES = 150
_FEWEST_CASES = 16
_DIGITS = 6


class Best(NamedTuple):
    """An optimal `point`, and `multipliers` that prove it; or no point, and they prove that."""

    multipliers: Multipliers
    point: Sequence[Number]


class Relaxation:
    """The rows of a derivation as they stand. It must be made anew once one of them has changed."""

    def __init__(self, derivation: Derivation, check: Callable[[], None]) -> None:
        self._box, self._check = derivation.box, check
        self._translation = translate(replace(derivation.model, constraints=tuple(derivation.rows)))
        self.entries = sum(len(row.terms) for row in derivation.rows)

    def maximise(self, terms: Terms, cases: Sequence[Bound] = ()) -> Best | None:
        """The most that terms . x can be where `cases` hold; None if it is unbounded."""
        box = self._box.within(cases)
        limits = [[None if value is None else rational(value) for value in side] for side in box.limits]
        step = common_step(list(terms.values()))
        cost = [-terms.get(j, 0) // step for j in range(len(limits[0]))]
        program = replace(self._translation.program, cost=cost, lower=limits[0], upper=limits[1])
        outcome = solve_program(program, self._check)
        if outcome.status == "unbounded":
            return None
        multipliers = {
            i: simplify(Fraction(-number(y) * scale * step))
            for i, (y, scale) in enumerate(zip(outcome.multipliers, self._translation.scales))
            if y
        }
        return Best(multipliers, list(map(number, outcome.point)) if outcome.status == "optimal" else [])


def add_covers(
    derivation: Derivation, big_ms: Sequence[BigM], effort: float, check: Callable[[], None]
) -> bool:
    """Turn off the switches that are nearly off in the relaxation, until that leaves a solution."""
    closures = dict.fromkeys(
        _closed(derivation.implication(big_m.row, big_m.variable)[1]) for big_m in big_ms
    )
    left, rows = COVER_ENTRIES * effort, len(derivation.rows)
    while left > 0:
        check()
        relaxation = Relaxation(derivation, check)
        left -= 2 * max(_LEAST_NONZEROS, relaxation.entries)
        if not (best := relaxation.maximise(derivation.gain)) or not best.point:
            break
        shut = [bound for bound in closures if 2 * magnitude(best.point[bound.variable] - bound.value) < 1]
        if not (proof := relaxation.maximise({}, shut)) or proof.point:
            break
        blamed = derivation.total(proof.multipliers).terms
        if not (cover := [b for b in shut if (a := blamed.get(b.variable)) and (a < 0) == b.upper]):
            break
        # Each term counts the steps from its switch's off position, and these add up to at least 1.
        terms = {bound.variable: -1 if bound.upper else 1 for bound in cover}
        side: Number = sum(terms[bound.variable] * bound.value for bound in cover) - 1
        derivation.note_cases(Inequality(terms, side), _tree(cover, proof.multipliers))
    return len(derivation.rows) > rows


def _closed(opened: Bound) -> Bound:
    return Bound(opened.variable, not opened.upper, opened.value + (1 if opened.upper else -1))


def _tree(cover: Sequence[Bound], contradiction: Multipliers) -> list[Split | Multipliers]:
    """One split for each big-M. A switch that is on needs no rows, and all off is the contradiction."""
    before: list[Split | Multipliers] = []
    for j, upper, value in cover:
        before += [Split(j, int(value))] if upper else [Split(j, int(value) - 1), {}]
    return [*before, contradiction, *({} for bound in cover if bound.upper)]


@dataclass
class _Case:
    """A leaf with its `multipliers`, until it gets `children`. It has no `split` if all is integral."""

    bounds: tuple[Bound, ...]
    multipliers: Multipliers
    split: Split | None
    children: list["_Case"] = field(default_factory=list)


def bound_by_cases(
    derivation: Derivation, big_ms: Sequence[BigM], effort: float, check: Callable[[], None]
) -> bool:
    """Note a bound on the sum of the far-reaching variables behind `big_ms`, if cases at least halve it."""
    relaxation, terms = Relaxation(derivation, check), _far_reaching(derivation, big_ms)
    budget = CASE_ENTRIES * effort / max(_LEAST_CASE_ENTRIES, relaxation.entries)
    if not terms or budget < _FEWEST_CASES:
        return False
    numbering = count()
    leaves: list[tuple[Number, int, _Case]] = []

    def solved(bounds: tuple[Bound, ...]) -> _Case | None:
        if (best := relaxation.maximise(terms, bounds)) is None:
            return None
        broken = [j for j, x in enumerate(best.point) if x.denominator != 1 and derivation.box.integer[j]]
        j = max(broken, key=lambda j: magnitude(derivation.gain.get(j, 0)), default=None)
        case = _Case(bounds, best.multipliers, None if j is None else Split(j, math.floor(best.point[j])))
        if best.point:
            heapq.heappush(leaves, (-sum(a * best.point[k] for k, a in terms.items()), next(numbering), case))
        return case

    if (root := solved(())) is None or not leaves:
        return False
    first = -leaves[0][0]
    while leaves and budget > 0 and (split := leaves[0][2].split) and -leaves[0][0] * 10 >= 10**BIG:
        check()
        case, budget = heapq.heappop(leaves)[2], budget - 2
        case.children = [child for bound in split.cases if (child := solved((*case.bounds, bound)))]
    if not leaves or -2 * leaves[0][0] > first:
        return False
    derivation.note_cases(Inequality(terms, rounded_up(-leaves[0][0], _DIGITS)), list(_depth_first(root)))
    return True


def _far_reaching(derivation: Derivation, big_ms: Sequence[BigM]) -> Terms:
    """1 for each variable whose upper bound keeps an M big, and -1 where it is the lower bound."""
    terms, limits = {}, derivation.box.limits
    for big_m in big_ms:
        for j, a in derivation.implication(big_m.row, big_m.variable)[0].terms.items():
            far, near = limits[a > 0][j], limits[a < 0][j]
            if far is not None and near is not None and 10 * magnitude(far) >= 10**BIG and a * far > 0:
                terms[j] = 1 if a > 0 else -1
    return terms


def _depth_first(root: _Case) -> Iterator[Split | Multipliers]:
    waiting = [root]
    while waiting:
        case = waiting.pop()
        yield case.split if case.children and case.split else case.multipliers
        waiting += reversed(case.children)
