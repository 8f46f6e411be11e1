"""Exact numbers in a CP-SAT model of your own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from featherweight.core.blocks import Sense
from featherweight.core.clock import Clock
from featherweight.core.errors import FitError, InputError
from featherweight.core.fitting import CP_SAT_SUMS, DOUBLE_SUMS
from featherweight.core.inputs import Floats, exact, exact_list
from featherweight.core.session import Session
from featherweight.mip.state import SearchState
from featherweight.shrinking.vectors import shrink
from featherweight.solving.cpsat.backend import NO_LOWER, NO_UPPER, write
from featherweight.solving.cpsat.expressions import Linear, dot
from featherweight.solving.cpsat.formulations.parts import Formulation
from featherweight.solving.cpsat.optimising import optimise
from featherweight.solving.cpsat.program import WIDE, Program, flag_of
from featherweight.solving.driver import supervise
from featherweight.solving.result import Result

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, CpSolver

_OBJECTIVE_BITS = DOUBLE_SUMS.bits  # CP-SAT compares its objective with its bound as doubles.


@dataclass(frozen=True, repr=False)
class ExactObjective:
    """The objective that `set_objective` was given, beside the `weights` that stand for it in the model."""

    original: Linear
    weights: list[int]

    def value(self, solver: "CpSolver") -> Fraction:
        """The exact value, in the original units, of the solution that `solver` has found."""
        values = list(solver.response_proto.solution)
        if len(values) <= max(self.original.terms, default=-1):
            raise InputError("it holds no solution of this model", "solver")
        return Fraction(self.original.at(values))

    def __repr__(self) -> str:
        bits = max(map(int.bit_length, self.weights), default=0)
        return f"<objective of {len(self.weights):,} terms, each of at most {bits} bits in the model>"


def set_objective(
    model: "CpModel",
    variables: Iterable[Any],
    weights: Iterable[object],
    *,
    maximize: bool = False,
    floats: Floats = "decimal",
    time_limit: float | None = None,
) -> ExactObjective:
    """Give `model` a short objective that ranks all assignments within the domains as `weights` do.

    Parameters
    ----------
    model : CpModel
        Its objective is replaced. Do not widen a domain afterwards.
    variables : iterable
        Its variables, negated literals or integer linear expressions.
    weights : iterable of numbers
        One for each of `variables`, of any type and size.
    maximize : bool
        Whether a larger value is better.
    floats : {"decimal", "binary", "simplest"}
        How a float is read, as in `shrink`.
    time_limit : float, optional
        Seconds for the search for short weights.

    Returns
    -------
    ExactObjective
        The short `weights`, and `value(solver)` for a solution's exact value in the original units.

    Raises
    ------
    InputError
        If an argument is malformed, or a variable belongs to another model.
    FitError
        If no such objective is found within 53 bits. The model stays as it was; `solve_model` is the way on.

    Examples
    --------
    >>> from ortools.sat.python import cp_model
    >>> model = cp_model.CpModel()
    >>> x = [model.new_bool_var(name) for name in "ab"]
    >>> set_objective(model, x, [10**30, 10**30 + 1]).weights
    [1, 2]
    """
    program = _wrap(model)
    original = _linear(model, variables, weights, floats, "weights")
    box = [program.upper[i] - program.lower[i] for i in original.terms]
    short = shrink(list(original.terms.values()), box=box, time_limit=time_limit).weights
    needs = program.size(Linear(dict(zip(original.terms, short)))).bit_length()
    if needs > _OBJECTIVE_BITS:
        raise FitError(
            f"the objective needs {needs:,} bits after shrinking, and CP-SAT is exact to {_OBJECTIVE_BITS}; "
            "solve_model solves it exactly in stages"
        )
    expression = sum(a * model.get_int_var_from_proto_index(i) for i, a in zip(original.terms, short))
    (model.maximize if maximize else model.minimize)(expression)
    return ExactObjective(original, short)


def add_row(
    model: "CpModel",
    variables: Iterable[Any],
    coefficients: Iterable[object],
    sense: Sense,
    rhs: object,
    *,
    only_if: Iterable[Any] = (),
    floats: Floats = "decimal",
) -> None:
    """Add `coefficients . variables  sense  rhs`, enforced where all the literals `only_if` are true.

    The row keeps exactly its solutions within the domains. If it stays long after shrinking, it becomes
    several short rows over new helper variables.

    Parameters
    ----------
    model : CpModel
        It gets the row. Do not widen a domain afterwards.
    variables : iterable
        Its variables, negated literals or integer linear expressions.
    coefficients : iterable of numbers
        One for each of `variables`, of any type and size.
    sense : {"<=", ">=", "=="}
        How the sum compares with `rhs`.
    rhs : number
        The right-hand side.
    only_if : iterable
        Boolean variables or their negations.
    floats : {"decimal", "binary", "simplest"}
        How a float is read, as in `shrink`.

    Raises
    ------
    InputError
        If an argument is malformed, or a variable belongs to another model.

    Examples
    --------
    >>> from ortools.sat.python import cp_model
    >>> model = cp_model.CpModel()
    >>> x = [model.new_bool_var(name) for name in "ab"]
    >>> add_row(model, x, [0.1, 0.2], "==", 0.3)
    >>> solve_model(model, x, [1, 1]).solution
    [1, 1]
    """
    if sense not in ("<=", ">=", "=="):
        raise InputError("expected '<=', '>=' or '=='", "sense")
    program = _wrap(model)
    left = _linear(model, variables, coefficients, floats, "coefficients")
    when = [_expression(model, item, f"only_if[{k}]") for k, item in enumerate(only_if)]
    for k, flag in enumerate(when):
        if not program.is_flag(flag):
            raise InputError("expected a Boolean variable or its negation", f"only_if[{k}]")
    program.add(left, sense, exact(rhs, floats, "rhs"), when)
    write(program, model)


def solve_model(
    model: "CpModel",
    variables: Iterable[Any],
    weights: Iterable[object],
    *,
    maximize: bool = False,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    workers: int | None = None,
) -> Result:
    """The exact optimum of `weights . variables` over a copy of `model`, whose own objective is ignored.

    Linear constraints that are too long are rewritten as by `add_row`, and all are rechecked exactly.

    Parameters
    ----------
    model : CpModel
        It is not changed.
    variables : iterable
        Its variables, negated literals or integer linear expressions.
    weights : iterable of numbers
        One for each of `variables`, of any type and size.
    maximize : bool
        Whether a larger value is better.
    floats : {"decimal", "binary", "simplest"}
        How a float is read, as in `shrink`.
    time_limit : float, optional
        Seconds. At the limit, as at Ctrl-C, the result holds the best solution so far and a valid bound.
    workers : int, optional
        The number of CP-SAT's threads. With 1, a run is repeatable.

    Returns
    -------
    Result
        As from `solve`. The value of a variable x is `result.solution[x.index]`.

    Raises
    ------
    InputError
        If an argument is malformed, or a variable belongs to another model.
    CheckError
        If an exact check contradicts the solver.

    Examples
    --------
    >>> from ortools.sat.python import cp_model
    >>> model = cp_model.CpModel()
    >>> x = [model.new_bool_var(name) for name in "ab"]
    >>> _ = model.add_exactly_one(x)
    >>> solve_model(model, x, [10**30, 10**30 + 1], maximize=True).solution
    [0, 1]
    """
    program = _wrap(model)
    objective = _linear(model, variables, weights, floats, "weights")
    rows = {k: _Row.of(item) for k, item in enumerate(model.proto.constraints) if item.has_linear()}

    def search(session: Session, known: SearchState) -> None:
        program.session, program.base, program.logical = session, model.clone(), True
        program.base.proto.clear_floating_point_objective()
        count = len(program.lower)
        for index, row in rows.items():
            _shorten(program, index, row)
        optimise(Formulation(program, objective, lambda values: values[:count], []), known)

    judge = _Judge(list(rows.values()), objective, "max" if maximize else "min")
    return supervise(search, SearchState(judge), time_limit, workers)


@dataclass(frozen=True, repr=False)
class _Row:
    left: Linear
    intervals: list[tuple[int, int]]
    when: list[Linear]

    @classmethod
    def of(cls, constraint: Any) -> "_Row":
        row, ends = constraint.linear, list(constraint.linear.domain)
        left = dot(list(row.coeffs), [Linear({i: 1}) for i in row.vars])
        return cls(left, list(zip(ends[::2], ends[1::2])), list(map(flag_of, constraint.enforcement_literal)))

    def holds(self, values: Sequence[int]) -> bool:
        activity = self.left.at(values)
        enforced = all(flag.at(values) for flag in self.when)
        return not enforced or any(low <= activity <= high for low, high in self.intervals)


@dataclass(frozen=True, repr=False)
class _Judge:
    rows: Sequence[_Row]
    objective: Linear
    sense: Literal["min", "max"]

    def feasible(self, solution: Any) -> bool:
        return all(row.holds(solution) for row in self.rows)

    def value(self, solution: Any) -> Fraction:
        return Fraction(self.objective.at(solution))


def _shorten(program: Program, index: int, row: _Row) -> None:
    if program.is_short(row.left):
        return
    program.chained = True
    # A wide variable is in a long row whatever we do, so its rows stay unless CP-SAT would refuse them.
    if program.size(row.left) < CP_SAT_SUMS.size and any(program.magnitude(i) > WIDE for i in row.left.terms):
        return
    program.base.proto.constraints[index].clear_linear()
    program.base.proto.constraints[index].enforcement_literal.clear()
    branches = [row.when]
    if len(row.intervals) != 1:
        branches = [[flag] for flag in program.flags(len(row.intervals))]
        program.require_any(*(~flag for flag in row.when), *(flag for (flag,) in branches))
    for (low, high), when in zip(row.intervals, branches):
        program.between(None if low == NO_LOWER else low, row.left, None if high == NO_UPPER else high, when)


def _wrap(model: "CpModel") -> Program:
    from ortools.sat.python.cp_model import CpModel

    if not isinstance(model, CpModel):
        raise InputError(f"expected a CpModel, found {type(model).__name__}", "model")
    domains = [list(variable.domain) for variable in model.proto.variables]
    return Program(Session(Clock()), [ends[0] for ends in domains], [ends[-1] for ends in domains])


def _linear(
    model: "CpModel", variables: Iterable[Any], numbers: Iterable[object], floats: Floats, name: str
) -> Linear:
    parts = [_expression(model, item, f"variables[{k}]") for k, item in enumerate(variables)]
    factors = exact_list(numbers, floats, name)
    if len(factors) != len(parts):
        raise InputError(f"{len(factors):,} numbers for {len(parts):,} variables", name)
    return dot(factors, parts)


def _expression(model: "CpModel", item: Any, place: str) -> Linear:
    from ortools.sat.python import cp_model

    if not isinstance(item, cp_model.LinearExpr) or not item.is_integer():
        raise InputError(f"expected a variable or an integer expression, found {type(item).__name__}", place)
    flat = cp_model.FlatIntExpr(item)
    if any(variable.model_proto is not model.proto for variable in flat.vars):
        raise InputError("belongs to another model", place)
    return dot(flat.coeffs, [Linear({variable.index: 1}) for variable in flat.vars]) + int(flat.offset)
