"""Deduce bounds and lower big-Ms: by propagation first, and by linear programming where that pays."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from featherweight.core.clock import Clock
from featherweight.models.ranges import Range, Ranges, size
from featherweight.reductions.implied.gates import Gate, big_m, is_big, lower_gate
from featherweight.reductions.implied.notebook import Notebook
from featherweight.reductions.implied.propagation import propagate, take_bounds

LP_ENTRIES = 300_000
"""The matrix entries of all linear programs together, times the effort."""

_LEAST_ENTRIES = 300
"""What even the smallest program counts for."""
_POLISH = 20
"""Where propagation has left no M big, the programs get one part in this many."""
_ROUNDS = 4
_FAILURE = 4
"""A program that gains nothing counts this many times."""


class _OutOfTime(Exception):
    """The time limit has passed. Every fact so far stands."""


def deduce(notebook: Notebook, gates: Sequence[Gate], effort: float, clock: Clock) -> None:
    """Fill `notebook`. With a cutoff, reduced costs help too, and then covers and cases for what is left."""
    ranges = Ranges.of(notebook.model) if gates else Ranges(Range(), Range(), Range(), Range())
    _settle(notebook, gates, ranges, clock)
    if not effort or notebook.crossed or not (notebook.has_cutoff or gates):
        return
    from featherweight.lp.apart import apart
    from featherweight.reductions.implied.cases import bound_by_cases
    from featherweight.reductions.implied.covers import add_covers

    def work(abandoned: Callable[[], None]) -> None:
        def check() -> None:
            abandoned()
            if clock.expired():
                raise _OutOfTime

        _use_programs(notebook, gates, ranges, effort, clock, check)
        for strengthen in (add_covers, bound_by_cases) if notebook.has_cutoff else ():
            left = [gate for gate in gates if is_big(notebook, gate)]
            if left and strengthen(notebook, left, effort, check):
                _settle(notebook, gates, ranges, clock)
                _use_programs(notebook, gates, ranges, effort, clock, check)

    clock.report("bounding by linear programs")
    with suppress(_OutOfTime):
        apart(work)


def _settle(notebook: Notebook, gates: Sequence[Gate], ranges: Ranges, clock: Clock) -> None:
    propagate(notebook, clock)
    for gate in () if notebook.crossed else gates:
        lower_gate(notebook, gate, {}, ranges)


def _use_programs(
    notebook: Notebook,
    gates: Sequence[Gate],
    ranges: Ranges,
    effort: float,
    clock: Clock,
    check: Callable[[], None],
) -> None:
    """Lower Ms make stronger programs, so this goes round while some M is halved."""
    left = LP_ENTRIES * effort / (1 if any(is_big(notebook, gate) for gate in gates) else _POLISH)
    for _ in range(_ROUNDS):
        before = [big_m(notebook, gate) for gate in gates]
        if notebook.has_cutoff:
            _use_reduced_costs(notebook, check)
        left = _lower_by_programs(notebook, gates, ranges, left, check)
        _settle(notebook, gates, ranges, clock)
        halved = any(2 * big_m(notebook, gate) < old for gate, old in zip(gates, before))
        if left <= 0 or notebook.crossed or not halved:
            return


def _use_reduced_costs(notebook: Notebook, check: Callable[[], None]) -> None:
    """The optimal multipliers plus the cutoff leave each variable the gap divided by its reduced cost."""
    from featherweight.reductions.implied.multipliers import Relaxation

    last, turn = len(notebook.model.constraints), 1 if notebook.model.sense == "min" else -1
    if found := Relaxation(notebook, check).maximise(notebook.gain):
        multipliers = {**found.multipliers, last: found.multipliers.get(last, 0) + turn}
        take_bounds(notebook, multipliers, notebook.total(multipliers))


def _lower_by_programs(
    notebook: Notebook, gates: Sequence[Gate], ranges: Ranges, left: float, check: Callable[[], None]
) -> float:
    """One program for each gate, the largest M first. Returns the work that is left."""
    from featherweight.reductions.implied.multipliers import Relaxation

    live = [gate for gate in gates if big_m(notebook, gate)]
    relaxation = None
    for gate in sorted(live, key=lambda gate: size(gate.unit) - size(big_m(notebook, gate))):
        if left <= 0 or notebook.crossed:
            break
        check()
        relaxation = relaxation or Relaxation(notebook, check)
        cost = max(_LEAST_ENTRIES, relaxation.entries)
        closed, opened = notebook.gate(gate.row, gate.variable)
        best = relaxation.maximise(closed.terms, [opened])
        multipliers = best.multipliers if best else {}
        if best and not best.point:
            take_bounds(notebook, multipliers, notebook.total(multipliers))
        if lower_gate(notebook, gate, multipliers, ranges):
            relaxation, left = None, left - cost
        else:
            left -= _FAILURE * cost
    return left
