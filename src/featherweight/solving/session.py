"""The limits of one solve, and single runs of CP-SAT under them."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.solving.linear import Linear

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpSolver

    from featherweight.solving.program import Program

_POLL_SECONDS = 0.2
_FULL_PORTFOLIO = 8


class Stopped(Exception):
    """The time limit passed, or the user pressed Ctrl-C. It never leaves this package."""


@dataclass(frozen=True)
class Run:
    """What CP-SAT knows: its best assignment, a lower bound, and whether the run went to its end."""

    values: list[int] | None
    bound: int | None
    complete: bool = False


@dataclass
class Session:
    """`watched` says that someone follows the progress, so that news during a run is worth its cost."""

    clock: Clock
    workers: int | None = None
    watched: bool = False
    interrupted: bool = False

    def check(self) -> None:
        """Raise `Stopped` if no more work may start."""
        if self.interrupted or self.clock.expired():
            raise Stopped

    def run(self, program: "Program", objective: Linear, slack: int, news: Callable[[Run], None]) -> Run:
        """Minimise a short integer objective without a constant, until the bound is within `slack`.

        The time limit and Ctrl-C end the run early.
        """
        from ortools.sat.python import cp_model

        self.check()
        proto = program.model.proto
        proto.clear_objective()
        if objective.terms:
            proto.objective.vars.extend(list(objective.terms))
            proto.objective.coeffs.extend(list(objective.terms.values()))
        solver, watched = self._solver(program), self.watched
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
        status = self._wait(lambda: solver.solve(program.model, listener), solver, poll)
        if status == cp_model.MODEL_INVALID:
            raise InputError(f"CP-SAT refuses the model: {' '.join(solver.solution_info().split())[:300]}")
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Run(None, max(bounds, default=None), complete=status == cp_model.INFEASIBLE)
        values = list(solver.response_proto.solution)
        value = int(objective.at(values))
        if status == cp_model.OPTIMAL:
            return Run(values, value, complete=True)
        return Run(values, min(value, max(bounds)) if bounds else None, close())

    def _solver(self, program: "Program") -> "CpSolver":
        from ortools.sat.python.cp_model import CpSolver

        solver = CpSolver()
        parameters = solver.parameters
        parameters.absolute_gap_limit = parameters.relative_gap_limit = 0
        parameters.catch_sigint_signal = False
        parameters.max_time_in_seconds = self.clock.remaining()
        workers = parameters.num_workers = self.workers or max(2, min(os.cpu_count() or 1, _FULL_PORTFOLIO))
        if workers == 1:
            parameters.linearization_level = 2
        elif workers < _FULL_PORTFOLIO:
            # With few threads CP-SAT would leave out the searches that prove most optima.
            parameters.subsolvers.extend(["max_lp", "core", "default_lp", "reduced_costs", "pseudo_costs"])
            parameters.num_full_subsolvers = max(2 if program.logical else 1, workers - 2)
        if program.chained:
            # Presolve can join chained rows into a long one, whose sum this rule then overflows
            # (OR-Tools issue 5293).
            parameters.presolve_inclusion_work_limit = 0
        return solver

    def _wait(self, solve: Callable[[], object], solver: "CpSolver", poll: Callable[[], None]) -> object:
        """Solve in another thread, since only a main thread that runs Python code receives Ctrl-C."""
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(solve)
            try:
                while not wait([future], _POLL_SECONDS).done:
                    poll()
            except KeyboardInterrupt:
                self.interrupted = True
            finally:
                while not future.done():
                    solver.stop_search()
                    wait([future], _POLL_SECONDS / 10)
            return future.result()
