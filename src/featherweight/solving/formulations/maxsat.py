"""Weighted partial MaxSAT."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, islice

from featherweight.core.numbers import Number
from featherweight.models import ClauseSet
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import dot
from featherweight.solving.program import Program, flag_of, literal

_UNUSED_KEPT = 2**14
"""Variables in no clause that a solution lists. It leaves out any further ones, which makes them false."""


def formulate(clauses: ClauseSet, program: Program, every: bool) -> Formulation:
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
