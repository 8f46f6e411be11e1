"""The CP-SAT back end: write a program into a model, and run it until it ends or its session does."""

import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from featherweight.core.errors import InputError
from featherweight.core.session import Session
from featherweight.core.threads import deferred, wait_for_any
from featherweight.solving.cpsat.expressions import Linear
from featherweight.solving.cpsat.program import Program, ShortRow

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, CpSolver

NO_LOWER, NO_UPPER = -(2**63), 2**63 - 1
"""The ends of the 64-bit range stand for infinity."""

_BATCH = 10_000
_STOP_SECONDS = 0.002
_FULL_PORTFOLIO = 8

_written: WeakKeyDictionary[Program, tuple["CpModel", int]] = WeakKeyDictionary()
"""The model of each program's last run, and how many of its constraints that has. A stage adds only a few."""


@dataclass(frozen=True)
class Run:
    """What CP-SAT knows: its best assignment, a lower bound, and whether the run went to its end."""

    values: list[int] | None
    bound: int | None
    complete: bool = False


def write(program: Program, model: "CpModel", start: int = 0) -> None:
    """Add to `model` the variables of `program` that it lacks, and the constraints from `start` on."""
    # Parsing text in bulk is quicker than a call into the library for each field.
    count = len(model.proto.variables)
    ranges = zip(program.lower[count:], program.upper[count:])
    model.proto.merge_text_format("".join(f"variables{{domain:[{low},{high}]}}" for low, high in ranges))
    for first in range(start, len(program.constraints), _BATCH):
        program.session.check()
        model.proto.merge_text_format("".join(map(_text, program.constraints[first : first + _BATCH])))


def _text(constraint: ShortRow | tuple[int, ...]) -> str:
    if not isinstance(constraint, ShortRow):
        return f"constraints{{bool_or{{literals:{list(constraint)}}}}}"
    terms, side = constraint.excess.terms, -constraint.excess.constant
    domain = [side if constraint.sense == "==" else NO_LOWER, side]
    row = f"vars:{list(terms)} coeffs:{list(terms.values())} domain:{domain}"
    return f"constraints{{enforcement_literal:{constraint.when} linear{{{row}}}}}"


def run_cp_sat(program: Program, objective: Linear, slack: int, news: Callable[[Run], None]) -> Run:
    """Minimise a short integer objective without a constant, until the bound is within `slack`."""
    from ortools.sat.python import cp_model

    program.session.check()
    if program not in _written:
        _written[program] = (program.base or cp_model.CpModel()).clone(), 0
    model, done = _written.pop(program)  # A model that a stop leaves half written must not be used again.
    write(program, model, done)
    _written[program] = model, len(program.constraints)
    proto = model.proto
    if program.hint:
        proto.clear_solution_hint()
        proto.solution_hint.vars.extend(list(program.hint))
        proto.solution_hint.values.extend(list(program.hint.values()))
    proto.clear_objective()
    if objective.terms:
        proto.objective.vars.extend(list(objective.terms))
        proto.objective.coeffs.extend(list(objective.terms.values()))
    solver, watched = _solver(program), program.session.watched
    found: list[list[int]] = []
    reached: list[int] = []
    bounds: list[int] = []

    def close() -> bool:
        return bool(slack and reached and bounds) and reached[-1] - max(bounds) <= slack

    def note(figures: list[int], figure: float) -> None:
        figures.append(round(figure))
        if close():
            solver.stop_search()

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            if watched:
                found[:] = [list(self.response_proto.solution)]
            note(reached, self.objective_value)

    def poll() -> None:
        if watched:
            news(Run(found.pop() if found else None, max(bounds, default=None)))

    # A run that stops early leaves 0 in the response's bound, so only announced bounds are trusted.
    solver.best_bound_callback = partial(note, bounds)
    listener = Listener() if watched or slack else None
    status = _wait(program.session, lambda: solver.solve(model, listener), solver, poll)
    if status == cp_model.MODEL_INVALID:
        raise InputError(f"CP-SAT refuses the model: {' '.join(solver.solution_info().split())[:300]}")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Run(None, max(bounds, default=None), complete=status == cp_model.INFEASIBLE)
    values = list(solver.response_proto.solution)
    value = int(objective.at(values))
    if status == cp_model.OPTIMAL:
        return Run(values, value, complete=True)
    return Run(values, min(value, max(bounds)) if bounds else None, close())


def _solver(program: Program) -> "CpSolver":
    from ortools.sat.python.cp_model import CpSolver

    solver = CpSolver()
    parameters = solver.parameters
    parameters.absolute_gap_limit = parameters.relative_gap_limit = 0
    parameters.catch_sigint_signal = False
    parameters.max_time_in_seconds = program.session.clock.remaining()
    workers = parameters.num_workers = program.session.workers or max(
        2, min(os.cpu_count() or 1, _FULL_PORTFOLIO)
    )
    if workers == 1:
        parameters.linearization_level = 2
    elif workers < _FULL_PORTFOLIO:
        # With few threads CP-SAT would leave out the searches that prove most optima.
        parameters.subsolvers.extend(["max_lp", "core", "default_lp", "reduced_costs", "pseudo_costs"])
        parameters.num_full_subsolvers = max(2 if program.logical else 1, workers - 2)
    if program.chained:
        # Presolve can join chained rows into a long one, whose sum this rule then overflows.
        parameters.presolve_inclusion_work_limit = 0
    return solver


def _wait(
    session: Session, solve: Callable[[], object], solver: "CpSolver", poll: Callable[[], None]
) -> object:
    """Solve in another thread, since only a main thread that runs Python code receives Ctrl-C."""
    with ThreadPoolExecutor(1) as pool:
        future: Future[Any] | None = None
        try:
            while True:
                # A second Ctrl-C is caught too, or it would cost the solution that the first one keeps.
                try:
                    with deferred():
                        future = future or pool.submit(solve)
                    if session.stopping:
                        # Repeated, since a search that has not begun yet ignores the request.
                        solver.stop_search()
                        done = wait_for_any([future], _STOP_SECONDS)
                    elif not (done := wait_for_any([future, session.cancellation])):
                        poll()
                    if future in done:
                        return future.result()
                except KeyboardInterrupt:
                    session.interrupt()
        finally:
            solver.stop_search()
