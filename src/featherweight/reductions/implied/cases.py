"""Bound the variables behind the big-Ms that are left, by branching on the integers."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from featherweight.core.numbers import Number
from featherweight.models.hazards import BIG
from featherweight.models.variables_and_rows import magnitude
from featherweight.proof.case_bounds import Split
from featherweight.proof.dual_bounds import Bound, Inequality, Terms
from featherweight.reductions.implied.deduction import Multipliers
from featherweight.reductions.implied.gates import Gate
from featherweight.reductions.implied.multipliers import Relaxation
from featherweight.reductions.implied.notebook import Notebook
from featherweight.reductions.implied.propagation import rounded_up

CASE_ENTRIES = 300_000
"""The matrix entries of the linear programs of all cases together, times the effort."""

_LEAST_ENTRIES = 150
_FEWEST_CASES = 16
_DIGITS = 6


@dataclass
class _Case:
    """A leaf with its `multipliers`, until it gets `children`. It has no `split` if all is whole."""

    bounds: tuple[Bound, ...]
    multipliers: Multipliers
    split: Split | None
    children: list["_Case"] = field(default_factory=list)


def bound_by_cases(
    notebook: Notebook, gates: Sequence[Gate], effort: float, check: Callable[[], None]
) -> bool:
    """Note a bound on the sum of the far-reaching variables behind `gates`, if cases at least halve it."""
    relaxation, terms = Relaxation(notebook, check), _far_reaching(notebook, gates)
    budget = CASE_ENTRIES * effort / max(_LEAST_ENTRIES, relaxation.entries)
    if not terms or budget < _FEWEST_CASES:
        return False
    numbering = count()
    leaves: list[tuple[Number, int, _Case]] = []

    def solved(bounds: tuple[Bound, ...]) -> _Case | None:
        if (best := relaxation.maximise(terms, bounds)) is None:
            return None
        broken = [j for j, x in enumerate(best.point) if x.denominator != 1 and notebook.box.integer[j]]
        j = max(broken, key=lambda j: magnitude(notebook.gain.get(j, 0)), default=None)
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
    notebook.note_cases(Inequality(terms, rounded_up(-leaves[0][0], _DIGITS)), list(_depth_first(root)))
    return True


def _far_reaching(notebook: Notebook, gates: Sequence[Gate]) -> Terms:
    """1 for each variable whose upper bound keeps an M big, and -1 where it is the lower bound."""
    terms, limits = {}, notebook.box.limits
    for gate in gates:
        for j, a in notebook.gate(gate.row, gate.variable)[0].terms.items():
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
