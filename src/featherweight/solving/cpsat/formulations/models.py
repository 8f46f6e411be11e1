"""Linear and pseudo-Boolean models, MaxSAT and knapsack."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from itertools import chain, islice

from featherweight.core.numbers import Number
from featherweight.models import ClauseSet, Constraint, LinearModel, Objective, Term, Variable
from featherweight.problems import Knapsack
from featherweight.solving.cpsat.expressions import Linear, chosen, dot, primitive
from featherweight.solving.cpsat.formulations.parts import Formulation
from featherweight.solving.cpsat.program import Program, flag_of, literal

_UNUSED_KEPT = 2**14
"""Variables in no clause that a solution lists. It leaves out any further ones, which makes them false."""


def has_finite_domains(model: LinearModel) -> bool:
    """Whether every variable is a bounded integer or is fixed, as `formulate` needs."""
    return not model.continuous and all(
        bound is not None for bound in chain(model.columns.lower, model.columns.upper)
    )


def formulate_linear_model(model: LinearModel, program: Program, every: bool) -> Formulation:
    """The model as it stands, with a flag for each product and for each soft constraint that is broken."""
    program.logical = model.pseudo_boolean
    variables = [_variable(variable, program) for variable in model.variables]

    @cache
    def product(term: Term) -> Linear:
        factors = [variables[j] if j >= 0 else ~variables[~j] for j in term]
        return factors[0] if len(factors) == 1 else program.conjunction(factors)

    def expression(row: Constraint | Objective) -> Linear:
        return dot(row.coefficients, map(product, row.terms))

    broken = []
    for row in model.constraints:
        if row.cost is not None:
            broken.append(program.flag())
        when = [] if row.cost is None else [~broken[-1]]
        program.between(row.lower, expression(row), row.upper, when)
    penalty = dot(model.costs, broken)
    if model.top is not None:
        excess = primitive(penalty - model.top)
        program.add(Linear(excess.terms), "<=", math.ceil(-excess.constant) - 1)

    def decode(values: Sequence[int]) -> dict[str, Number]:
        return {variable.name: x.at(values) for variable, x in zip(model.variables, variables)}

    objective = expression(model.objective) + penalty + model.objective.constant
    return Formulation(program, objective, decode, variables)


def _variable(variable: Variable, program: Program) -> Linear:
    lower, upper = variable.lower or 0, variable.upper or 0
    return program.integer(math.ceil(lower), math.floor(upper)) if variable.integer else Linear({}, lower)


def formulate_maxsat(clauses: ClauseSet, program: Program, every: bool) -> Formulation:
    """A soft unit pays through its own variable; any other soft clause gets a flag, shared by its copies."""
    # Index 0 goes to a constant, so that variables keep their numbers where none is left out.
    program.integer(0, 0)
    program.logical = True
    numbers = _numbers(clauses)
    variables = program.flags(len(numbers))
    literals = {i: index for index, i in enumerate(numbers, 1)}
    literals |= {-i: ~index for i, index in literals.items()}
    program.add_clauses([literals[i] for i in clause] for clause in clauses.hard)
    weights: dict[tuple[int, ...], Number] = defaultdict(int)
    for clause, weight in zip(clauses.soft, clauses.weights):
        weights[tuple(sorted({literals[i] for i in clause}))] += weight
    longer = [clause for clause in weights if len(clause) != 1]
    false = dict(zip(longer, program.flags(len(longer))))
    program.add_clauses([*clause, literal(flag)] for clause, flag in false.items())
    costs = (false.get(clause) or ~flag_of(clause[0]) for clause in weights)

    def decode(values: Sequence[int]) -> list[int]:
        return [i if values[index] else -i for index, i in enumerate(numbers, 1)]

    return Formulation(program, dot(weights.values(), costs), decode, variables)


def _numbers(clauses: ClauseSet) -> Sequence[int]:
    """The variables of the program. A header may announce millions that no clause has."""
    declared = range(1, clauses.variables + 1)
    if len(declared) <= _UNUSED_KEPT:
        return declared
    used = set(map(abs, chain.from_iterable(chain(clauses.hard, clauses.soft))))
    return sorted([*used, *islice((i for i in declared if i not in used), _UNUSED_KEPT)])


def formulate_knapsack(knapsack: Knapsack, program: Program, every: bool) -> Formulation:
    """A flag for each item, and one row."""
    packed = program.flags(len(knapsack.values))
    program.add(dot(knapsack.weights, packed), "<=", knapsack.capacity)
    start: list[int] | None = [] if knapsack.capacity >= 0 else None
    return Formulation(program, dot(knapsack.values, packed), partial(chosen, packed), packed, start=start)
