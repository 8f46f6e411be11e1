"""One run of CP-SAT, which the time limit and Ctrl-C can end early."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from featherweight.core.errors import InputError
from featherweight.solving.linear import Linear
from featherweight.solving.program import Program
from featherweight.solving.session import Session

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpSolver

_POLL_SECONDS = 0.2
_FULL_PORTFOLIO = 8


@dataclass(frozen=True)
class Run:
    """What CP-SAT knows: its best assignment, a lower bound, and whether the run went to its end."""

    values: list[int] | None
    bound: int | None
    complete: bool = False


def run_cp_sat(program: Program, objective: Linear, slack: int, news: Callable[[Run], None]) -> Run:
    """Minimise a short integer objective without a constant, until the bound is within `slack`."""
    from ortools.sat.python import cp_model

    program.session.check()
    proto = program.model.proto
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
    status = _wait(program.session, lambda: solver.solve(program.model, listener), solver, poll)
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
        future = pool.submit(solve)
        try:
            while not future.done():
                # A second Ctrl-C is caught too, or it would cost the solution that the first one keeps.
                try:
                    if session.interrupted:
                        solver.stop_search()
                    if not wait([future], _POLL_SECONDS).done and not session.interrupted:
                        poll()
                except KeyboardInterrupt:
                    session.interrupted = True
        finally:
            solver.stop_search()
        return future.result()
