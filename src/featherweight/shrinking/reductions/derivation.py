"""Facts about a model as they are found: bound propagation, and the big-Ms that it lowers."""

import math
from collections import deque
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from featherweight.core.clock import Clock
from featherweight.core.digits import format_number
from featherweight.core.numbers import Number, bits, magnitude, rounded_up, simplify
from featherweight.models import LinearModel, row_blocks
from featherweight.models.diagnostics import BIG, Range, Ranges, big_terms, size
from featherweight.models.variables_and_rows import linear_terms
from featherweight.proof.parsing import SIDES
from featherweight.proof.reductions.bounds import Deduction, Multipliers, is_plain_inequality
from featherweight.proof.reductions.dual_bounds import Bound, Box, Inequality, Split, difference
from featherweight.shrinking.reductions.options import ShrinkOptions

End = tuple[int, bool]
"""A variable, and whether its upper bound is meant."""
_PASSES = 6
"""Bounds can creep for ever, so the entries are read at most this many times, beyond `_FREE_ENTRIES`."""
_FREE_ENTRIES = 10_000
_GAIN = 20
"""A new bound must take at least one part in this many off a variable's range."""
_DIGITS = 9
_BIG_M_DIGITS = 6
_TRIES = 12
"""Doublings of an M, in search of one that leaves its row a side within the model's range."""


class _Bounds(NamedTuple):
    multipliers: Multipliers
    total: Inequality
    bounds: Sequence[Bound]


class _Fact(NamedTuple):
    uses: Collection[End]
    fields: dict[str, Any]


class Derivation(Deduction):
    """`crossed` says that two bounds contradict each other, so that there is no solution to keep.

    `gain` is the objective, turned so that more is better.
    """

    def __init__(self, model: LinearModel, cutoff: Number | None = None) -> None:
        super().__init__(model, cutoff)
        self._notes: list[_Bounds | _Fact] = []
        self.crossed = False
        costs = linear_terms(model.objective)[0]
        self.gain = costs if model.sense == "max" else {j: -cost for j, cost in costs.items()}

    def note_bounds(self, bounds: Sequence[Bound], multipliers: Multipliers, total: Inequality) -> None:
        """Take `bounds`, which follow from `total`, the sum of rows times `multipliers`."""
        for bound in bounds:
            self.crossed |= self.box.excludes(bound)
            self.box.narrow(bound)
        self._notes.append(_Bounds(multipliers, total, bounds))

    def note_tightening(self, index: int, j: int, big_m: Number, multipliers: Multipliers) -> None:
        """As `lower`."""
        closed, opened = self.implication(index, j)
        uses = [(j, not opened.upper)]
        if self.box.excludes(opened):
            multipliers = {}
        else:
            uses += [(k, a > 0) for k, a in difference(closed.terms, self.total(multipliers).terms).items()]
        self.lower(index, j, big_m, multipliers)
        fields = {"sum": _listed(multipliers), "row": index, "variable": j, "to": format_number(big_m)}
        self._notes.append(_Fact(uses, fields))

    def note_cases(self, claim: Inequality, tree: Sequence[Split | Multipliers]) -> None:
        """Take `claim`, which holds in each case of `tree`. Any bound so far may have had a part in that."""
        self.add_row(claim)
        cases = [
            {"split": node.variable, "at": node.at} if isinstance(node, Split) else {"sum": _listed(node)}
            for node in tree
        ]
        uses = [(j, upper) for j in range(len(self.model.variables)) for upper in (False, True)]
        fields = {"terms": _listed(claim.terms), "side": format_number(claim.side), "cases": cases}
        self._notes.append(_Fact(uses, fields))

    def witness(self, written: Collection[End]) -> dict[str, Any] | None:
        """The facts that the new rows and the `written` bounds rest on; None if nothing changes."""
        needed, facts = set(written), []
        for note in reversed(self._notes):
            if isinstance(note, _Fact):
                facts.append(note.fields)
                needed.update(note.uses)
            elif kept := [bound for bound in note.bounds if bound[:2] in needed]:
                bounds = [[j, SIDES[upper], format_number(value)] for j, upper, value in kept]
                facts.append({"sum": _listed(note.multipliers), "bounds": bounds})
                needed.difference_update(bound[:2] for bound in kept)
                alone = kept[0].variable if len(kept) == 1 else None
                needed.update((j, a < 0) for j, a in note.total.terms.items() if j != alone)
        if self.crossed or not facts:
            return None
        return {"facts": facts[::-1], "write": [[j, SIDES[upper]] for j, upper in sorted(written)]}


def _listed(numbers: Multipliers) -> list[list[object]]:
    return [[index, format_number(value)] for index, value in numbers.items()]


def propagate(derivation: Derivation, clock: Clock) -> None:
    """Tighten bounds until no row gives more, or the counted work is done."""
    rows = derivation.rows
    sides = [
        (i, up)
        for i, row in enumerate(rows)
        for up in (False, True)
        if (row.lower, row.upper)[up] is not None
    ]
    readers: dict[tuple[int, bool], list[tuple[int, bool]]] = {}
    for side in sides:
        for j, a in derivation.side(*side).terms.items():
            readers.setdefault((j, a < 0), []).append(side)
    queue, waiting = deque(sides), set(sides)
    work = _FREE_ENTRIES + _PASSES * sum(map(len, readers.values()))
    while queue and work > 0 and not (derivation.crossed or clock.expired()):
        index, upper = side = queue.popleft()
        waiting.remove(side)
        inequality = derivation.side(index, upper)
        work -= 1 + len(inequality.terms)
        for bound in take_bounds(derivation, {index: 1 if upper else -1}, inequality):
            woken = [reader for reader in readers.get(bound[:2], ()) if reader not in waiting]
            queue += woken
            waiting.update(woken)


def take_bounds(derivation: Derivation, multipliers: Multipliers, total: Inequality) -> list[Bound]:
    """Note the worthwhile bounds that follow from `total`, the sum of rows times `multipliers`."""
    box = derivation.box
    found = [_short(bound, box) for bound in box.implied(total) if _gains(bound, box)]
    if found := [bound for bound in found if _gains(bound, box)]:
        derivation.note_bounds(found, multipliers, total)
    return found


def _short(bound: Bound, box: Box) -> Bound:
    """Unless they are rounded outwards, fractions grow with every step."""
    j, upper, value = bound
    if value.denominator == 1 or value == box.limits[not upper][j]:
        return bound
    return Bound(j, upper, rounded_up(value, _DIGITS) if upper else -rounded_up(-value, _DIGITS))


def _gains(bound: Bound, box: Box) -> bool:
    j, upper, value = bound
    old, other = box.limits[upper][j], box.limits[not upper][j]
    if old is None:
        return True
    if value >= old if upper else value <= old:
        return False
    return _GAIN * magnitude(old - value) >= magnitude(old - (other or 0))


class BigM(NamedTuple):
    """An integer variable that switches a row. `unit` is the row's least entry."""

    row: int
    variable: int
    unit: Number


def find_big_ms(model: LinearModel, options: ShrinkOptions) -> list[BigM]:
    """Each big-M that `options` allow to change. Rows over bounded integers have a better step, as a rule."""
    floats, big_ms = options.float_solver(model), []
    if options.objective_only and not floats:
        return []
    for index, row in enumerate(model.constraints):
        if (
            not floats
            and options.keep == "order"
            and row_blocks.term_spans(row.terms, model.spans) is not None
        ):
            continue
        big, least = big_terms(row, model.variables)
        if (
            big
            and is_plain_inequality(row)
            and (floats or bits([*row.coefficients, *row.sides]) >= options.min_bits)
        ):
            for k in sorted(big, key=lambda k: -magnitude(row.coefficients[k])):
                (j,), x = row.terms[k], model.variables[row.terms[k][0]]
                corner = x.upper if (row.coefficients[k] > 0) == (row.lower is None) else x.lower
                if corner is not None and corner.denominator == 1:
                    big_ms.append(BigM(index, j, magnitude(row.coefficients[least])))
    return big_ms


def current_m(derivation: Derivation, big_m: BigM) -> Number:
    """The constraint's M, as it is now."""
    upper = derivation.rows[big_m.row].lower is None
    return magnitude(derivation.side(big_m.row, upper).terms.get(big_m.variable, 0))


def is_big(derivation: Derivation, big_m: BigM) -> bool:
    """Whether some solver's tolerance still defeats the big-M."""
    return bool(current_m(derivation, big_m) >= big_m.unit * 10**BIG)


def tighten_big_m(derivation: Derivation, big_m: BigM, multipliers: Multipliers, ranges: Ranges) -> bool:
    """Lower the M to what `multipliers` allow, if that is less. `ranges` are those of the model."""
    old = current_m(derivation, big_m)
    needed = derivation.needed(big_m.row, big_m.variable, multipliers) if old else None
    if needed is None or needed >= old:
        return False
    # An M far below the other coefficients would widen the range again. An integral row stays so.
    new = needed and max(needed, min(big_m.unit, Fraction(10) ** math.ceil(ranges.matrix.least)))
    integral = all(a.denominator == 1 for a in derivation.rows[big_m.row].coefficients) and new >= 1
    new = math.ceil(new) if integral else rounded_up(new, _BIG_M_DIGITS)
    sides = ranges.sides.including(0)
    for _ in range(_TRIES):
        if new >= old:
            break
        if _is_tame(derivation.tightened(big_m.row, big_m.variable, new).sides, sides):
            derivation.note_tightening(big_m.row, big_m.variable, simplify(new), multipliers)
            return True
        new = 2 * new or big_m.unit
    return False


def _is_tame(sides: list[Number], allowed: Range) -> bool:
    return all(allowed.covers(Range(size(side), size(side))) for side in sides if side)
