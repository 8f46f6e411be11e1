"""A solver for Pyomo. Importing this module registers it as `SolverFactory("featherweight")`."""

import math
import shlex
import time
from collections.abc import Mapping, Sequence
from typing import Any, Self

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from featherweight import __version__
from featherweight.adapters.answer import Answer, Settings, answer, double, scalar, warn_if_barely_infeasible
from featherweight.adapters.libraries import convert
from featherweight.adapters.libraries.converted import Converted
from featherweight.adapters.versions import require_version
from featherweight.core.errors import InputError
from featherweight.core.numbers import magnitude
from featherweight.models.variables_and_rows import activity
from featherweight.solving.result import Result

_STATUSES = {
    "optimal": (SolverStatus.ok, TerminationCondition.optimal),
    "infeasible": (SolverStatus.warning, TerminationCondition.infeasible),
    "unbounded": (SolverStatus.warning, TerminationCondition.unbounded),
}
_OPTIONS = ("time_limit", "threads", "floats", "tolerance", "certificate", "priorities")
_WITHOUT_EFFECT = (
    *("symbolic_solver_labels", "keepfiles", "logfile", "solnfile", "report_timing", "solver_io"),
    *("warmstart", "suffixes", "io_options", "mipgap", "mip_gap", "mip_rel_gap"),
)
"""Pyomo's usual keywords about files, starts and gaps, so that a call need not change."""


class PyomoSolver:
    """Solves a Pyomo model exactly.

    Its options are `time_limit`, `threads`, and `floats`, `tolerance`, `certificate` and `priorities` as for
    `featherweight.solve`. They stand in `options`, or are keywords of the factory or of `solve`.

    Examples
    --------
    >>> model = pyo.ConcreteModel()
    >>> model.x = pyo.Var()
    >>> model.gain = pyo.Objective(expr=model.x, sense=pyo.maximize)
    >>> model.cap = pyo.Constraint(expr=3 * model.x <= 1)
    >>> pyo.SolverFactory("featherweight").solve(model).exact.solution
    {'x': Fraction(1, 3)}
    """

    name = "featherweight"

    def __init__(self, options: Mapping[str, Any] | None = None, **keywords: Any) -> None:
        require_version("pyomo")
        self.options = Bunch(**{**(options or {}), **keywords})

    def set_options(self, options: str | Mapping[str, Any]) -> None:
        """Add options, from a dict or from text such as "time_limit=10 threads=1"."""
        self.options.update(_parsed(options) if isinstance(options, str) else options)

    def available(self, exception_flag: bool = True) -> bool:
        """It needs nothing that is not installed with featherweight."""
        return True

    def license_is_valid(self) -> bool:
        """It needs no licence."""
        return True

    def version(self) -> tuple[int, ...]:
        """That of featherweight."""
        return tuple(int(part) for part in __version__.split(".") if part.isdigit())

    def warm_start_capable(self) -> bool:
        """Values in the model are not used as a start."""
        return False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        """There is nothing to release."""

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        options: Mapping[str, Any] | None = None,
        options_string: str = "",
        **keywords: Any,
    ) -> Any:
        """Pyomo's `SolverResults`, with the exact `Result` as `exact`.

        Values are loaded into the model, and so are the suffixes `dual`, `rc` and `slack` if it imports them.
        """
        start, given = (
            time.monotonic(),
            {**self.options, **(options or {}), **_parsed(options_string), **keywords},
        )
        if unknown := [name for name in given if name not in _OPTIONS + _WITHOUT_EFFECT]:
            raise InputError(f"there is no such option; the options are {', '.join(_OPTIONS)}", unknown[0])
        converted = convert(model, given.get("floats", "decimal"), given.get("priorities"))
        seconds = given.get("time_limit") if timelimit is None else timelimit
        settings = Settings(
            seconds, given.get("threads"), given.get("tolerance"), given.get("certificate"), tee
        )
        suffixes = {x.local_name for x in model.component_objects(pyo.Suffix) if x.import_enabled()}
        suffixes.update(given.get("suffixes") or ())
        found = answer(converted, settings, duals=bool(suffixes & {"dual", "rc"}))
        results = _results(found.result, converted, model.name, time.monotonic() - start)
        if found.values is not None:
            solution, results._smap = _solution(found, converted, "slack" in suffixes)
            results.solution.insert(solution)
        if load_solutions and (found.values is not None or found.result.status in _STATUSES):
            if not hasattr(model, "solutions"):  # A block that is solved alone.
                model.solutions = ModelSolutions(model)
            model.solutions.load_from(results)
            results.solution.clear()
        warn_if_barely_infeasible(found.result)
        return results


def _parsed(text: str) -> dict[str, str]:
    """Every option takes its number as text too."""
    pairs = [word.partition("=") for word in shlex.split(text)]
    if odd := [name for name, equals, _ in pairs if not equals]:
        raise InputError(f"expected name=value, found {odd[0]!r}", "options_string")
    return {name: value for name, _, value in pairs}


def _results(result: Result, converted: Converted, name: str, seconds: float) -> Any:
    results, model = SolverResults(), converted.model
    stop = TerminationCondition.userInterrupt if result.interrupted else TerminationCondition.maxTimeLimit
    solver, problem = results.solver, results.problem
    solver.name, solver.wallclock_time = PyomoSolver.name, seconds
    solver.status, solver.termination_condition = _STATUSES.get(result.status, (SolverStatus.aborted, stop))
    solver.message = solver.termination_message = str(result.conflict or result.note or result.status)
    problem.name, problem.sense = name, pyo.minimize if model.sense == "min" else pyo.maximize
    problem.number_of_variables, problem.number_of_constraints = len(model.variables), len(model.constraints)
    lower, upper = (result.bound, result.value) if model.sense == "min" else (result.value, result.bound)
    problem.lower_bound = -math.inf if lower is None else double(lower)
    problem.upper_bound = math.inf if upper is None else double(upper)
    vars(results)["exact"] = result  # Set as an attribute, it would be written out with the results.
    return results


def _solution(found: Answer, converted: Converted, slacks: bool) -> tuple[Any, Any]:
    """Pyomo's `Solution`, and the map from its symbols to the model's components."""
    solution, symbols, result, model = Solution(), SymbolMap(), found.result, converted.model
    values: Sequence[Any] = found.values or ()
    solution.status = SolutionStatus.optimal if result.status == "optimal" else SolutionStatus.stoppedByLimit
    if result.value is not None and result.bound is not None:
        solution.gap = double(abs(result.value - result.bound))
    for j, (theirs, x) in enumerate(zip(converted.variables, model.variables)):
        if not theirs.fixed:
            symbols.addSymbol(theirs, x.name)
            reduced = {} if found.reduced is None else {"Rc": scalar(found.reduced[j])}
            solution.variable[x.name] = {"Value": scalar(values[j]), **reduced}
    for i, (theirs, row) in enumerate(zip(converted.rows, model.constraints)):
        entry = {} if found.duals is None else {"Dual": scalar(found.duals[i])}
        if slacks and row.sides:
            entry["Slack"] = scalar(min((side - activity(row, values) for side in row.sides), key=magnitude))
        if entry:
            symbols.addSymbol(theirs, row.name)
            solution.constraint[row.name] = entry
    return solution, symbols


pyo.SolverFactory.register(PyomoSolver.name, doc="Exact linear and mixed-integer programming")(PyomoSolver)
