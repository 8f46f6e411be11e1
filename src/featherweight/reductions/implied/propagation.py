"""Find the bounds that single rows imply, one row after another."""

import math
from collections import deque
from fractions import Fraction

from featherweight.core.clock import Clock
from featherweight.core.numbers import Number, simplify
from featherweight.models.ranges import size
from featherweight.models.variables_and_rows import magnitude
from featherweight.proof.dual_bounds import Bound, Box, Inequality
from featherweight.reductions.implied.deduction import Multipliers
from featherweight.reductions.implied.notebook import Notebook

_PASSES = 6
"""Bounds can creep for ever, so the entries are read at most this many times, beyond `_FREE_ENTRIES`."""
_FREE_ENTRIES = 10_000
_GAIN = 20
"""A new bound must take at least one part in this many off a variable's range."""
_DIGITS = 9


def propagate(notebook: Notebook, clock: Clock) -> None:
    """Tighten bounds until no row gives more, or the counted work is done."""
    rows = notebook.rows
    sides = [
        (i, up)
        for i, row in enumerate(rows)
        for up in (False, True)
        if (row.lower, row.upper)[up] is not None
    ]
    readers: dict[tuple[int, bool], list[tuple[int, bool]]] = {}
    for side in sides:
        for j, a in notebook.side(*side).terms.items():
            readers.setdefault((j, a < 0), []).append(side)
    queue, waiting = deque(sides), set(sides)
    work = _FREE_ENTRIES + _PASSES * sum(map(len, readers.values()))
    while queue and work > 0 and not (notebook.crossed or clock.expired()):
        index, upper = side = queue.popleft()
        waiting.remove(side)
        inequality = notebook.side(index, upper)
        work -= 1 + len(inequality.terms)
        for bound in take_bounds(notebook, {index: 1 if upper else -1}, inequality):
            woken = [reader for reader in readers.get(bound[:2], ()) if reader not in waiting]
            queue += woken
            waiting.update(woken)


def take_bounds(notebook: Notebook, multipliers: Multipliers, total: Inequality) -> list[Bound]:
    """Note the worthwhile bounds that follow from `total`, the sum of rows times `multipliers`."""
    box = notebook.box
    found = [_short(bound, box) for bound in box.implied(total) if _gains(bound, box)]
    if found := [bound for bound in found if _gains(bound, box)]:
        notebook.note_bounds(found, multipliers, total)
    return found


def rounded_up(value: Number, digits: int) -> Number:
    """The least number of that many significant digits that is at least `value`."""
    if not value:
        return 0
    unit = Fraction(10) ** (math.floor(size(value)) + 1 - digits)
    return simplify(math.ceil(value / unit) * unit)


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
