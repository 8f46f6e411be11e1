"""Integer variables without bounds. Only a bound that is proven may lead to "optimal" or "infeasible".

Three kinds are proven: those that the rows imply, those that the rows imply for solutions as good as a known
one, and a radius, from Cramer's rule, within which a model has an optimum if it has any.
"""

import math
from dataclasses import replace

from featherweight.core import numbers
from featherweight.core.numbers import Number
from featherweight.core.session import Session
from featherweight.mip.state import SearchState
from featherweight.models import Constraint, LinearModel, Objective, Term, Variable
from featherweight.solving.cpsat.expressions import Linear, dot, primitive
from featherweight.solving.cpsat.formulations.models import formulate_linear_model, has_finite_domains
from featherweight.solving.cpsat.optimising import list_optima, optimise
from featherweight.solving.cpsat.program import Program
from featherweight.solving.cpsat.stages import minimise
from featherweight.solving.strategy import Strategy, Task

_TRIAL_RADII = (2**10, 2**24)
_MAX_RADIUS = 2**128


def open_variables(model: LinearModel) -> list[int]:
    """The positions of the variables that lack a bound."""
    return [j for j, variable in enumerate(model.variables) if None in (variable.lower, variable.upper)]


def _accepts(task: Task) -> bool:
    model = task.instance
    return isinstance(model, LinearModel) and not model.continuous and not has_finite_domains(model)


def _solve(task: Task, session: Session, known: SearchState) -> None:
    """Prove what can be proven about a model with open ranges, or note in `known` what is missing."""

    def search(bounded: LinearModel, restricted: bool = False) -> None:
        optimise(formulate_linear_model(bounded, Program(session), False), known, restricted=restricted)

    model = implied(task.instance)
    for radius in _TRIAL_RADII:
        if open_variables(model) and known.best is None:
            search(replace(_boxed(model, radius), objective=Objective()), restricted=True)
    model = implied(model, known.value)
    if not open_variables(model):
        return search(model)
    determinant, radius = _radius(model)
    provable = radius <= _MAX_RADIUS
    if _has_ray(model, determinant if provable else _TRIAL_RADII[-1], session):
        if provable and known.best is None:
            search(replace(_boxed(model, radius), objective=Objective()), restricted=True)
        if provable or known.best is not None:
            known.conclude("infeasible" if known.best is None else "unbounded", "CP-SAT")
            return None
    elif provable:
        return search(_boxed(model, radius))
    elif known.best is not None:
        search(_boxed(model, _TRIAL_RADII[-1]), restricted=True)
    name = model.variables[open_variables(model)[0]].name
    known.note = f"no proof, since no bound on {name} could be derived: give it one"
    return None


def _list_optima(task: Task, session: Session, known: SearchState) -> bool:
    """The ties within a box around the best solution. They are all only if no range stays open."""
    model = implied(task.instance, known.value)
    reach = _reach(*model.values(known.optima[0]))
    every = formulate_linear_model(_boxed(model, reach + _TRIAL_RADII[0]), Program(session), True)
    return list_optima(every, known, task.optima or 1) and not open_variables(model)


def implied(model: LinearModel, value: Number | None = None) -> LinearModel:
    """The model with each missing bound that its hard rows imply for solutions no worse than `value`."""
    from featherweight.lp.program import translate
    from featherweight.mip.domain import implied_bounds

    rows = [row for row in model.constraints if row.cost is None]
    if value is not None and model.objective.terms:
        side = value - model.objective.constant
        sides = (None, side) if model.sense == "min" else (side, None)
        rows.append(Constraint(model.objective.terms, model.objective.coefficients, *sides))
    # Each product becomes a 0-1 variable of its own.
    count, products = len(model.variables), dict.fromkeys(t for row in rows for t in row.terms if len(t) > 1)
    places = {term: (j,) for j, term in enumerate(products, count)}
    linear = LinearModel.of_valid_parts(
        (*model.variables, *[Variable("")] * len(places)),
        tuple(replace(row, terms=tuple(places.get(term, term) for term in row.terms)) for row in rows),
        Objective(),
        "min",
        None,
        "lp",
    )
    if (limits := implied_bounds(translate(linear).program)) is None:
        return _boxed(model, 0)  # There is no solution to lose.
    variables = (
        replace(
            x,
            lower=int(lower.floor()) if x.lower is None and lower is not None else x.lower,
            upper=int(upper.ceil()) if x.upper is None and upper is not None else x.upper,
        )
        for x, (lower, upper) in zip(model.variables, limits)
    )
    return replace(model, variables=tuple(variables))


def _reach(*numbers: Number) -> int:
    """A positive integer that no absolute value among `numbers` exceeds."""
    return math.ceil(max(1, *numbers, *(-number for number in numbers)))


def _boxed(model: LinearModel, radius: int) -> LinearModel:
    """Each missing bound is put at least `radius` from zero and from the variable's other bound."""
    variables = tuple(
        replace(
            variable,
            lower=min(variable.upper or 0, 0) - radius if variable.lower is None else variable.lower,
            upper=max(variable.lower or 0, 0) + radius if variable.upper is None else variable.upper,
        )
        for variable in model.variables
    )
    return replace(model, variables=variables)


def _radius(model: LinearModel) -> tuple[int, int]:
    """A bound D on the subdeterminants of the k open columns, and a radius that holds an optimum.

    With the other variables fixed, let B bound the right-hand sides. The relaxation has an optimum within
    k*D*B by Cramer's rule, and an integer optimum lies within k*D of it (Cook, Gerards, Schrijver, Tardos).
    """
    columns = set(open_variables(model))
    sizes = [_reach(variable.lower or 0, variable.upper or 0) for variable in model.variables]
    norms, side = [], max(sizes[j] for j in columns)
    for row in model.constraints:
        integers = numbers.primitive([*row.coefficients, *row.sides])
        norm, rest = 0, max(map(abs, integers[len(row.terms) :]), default=0)
        for term, a in zip(row.terms, integers):
            if term[0] in columns:
                norm += abs(a)
            else:
                rest += abs(a) * sizes[max(term[0], ~term[0])]
        if norm:
            norms.append(norm)
            side = max(side, rest)
    determinant = 1
    for norm in sorted(norms, reverse=True)[: len(columns)]:
        determinant = min(determinant * norm, _MAX_RADIUS + 1)
    return determinant, len(columns) * determinant * (side + 1)


def _has_ray(model: LinearModel, radius: int, session: Session) -> bool:
    """Whether an integer direction within `radius` improves the objective and leaves no row or range."""
    program = Program(session)
    steps: dict[Term, Linear] = {
        (j,): program.integer(
            -radius if model.variables[j].lower is None else 0,
            radius if model.variables[j].upper is None else 0,
        )
        for j in open_variables(model)
    }

    def change(row: Constraint | Objective) -> Linear:
        return dot(row.coefficients, [steps.get(term, 0) for term in row.terms])

    for row in model.constraints:
        if row.cost is None and row.lower is not None:
            program.add(change(row), ">=", 0)
        if row.cost is None and row.upper is not None:
            program.add(change(row), "<=", 0)
    program.add(primitive(change(model.objective)) * (1 if model.sense == "min" else -1), "<=", -1)
    return minimise(program, Linear({}), lambda *_: None) is not None


OPEN_RANGES = Strategy(_accepts, _solve, _list_optima)
