"""Weighted partial MaxSAT."""

from collections import defaultdict
from collections.abc import Sequence

from featherweight.core.numbers import Number
from featherweight.models import ClauseSet
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import dot
from featherweight.solving.program import Program, flag_of, literal


def formulate(clauses: ClauseSet, program: Program, every: bool) -> Formulation:
    """A soft unit pays through its own variable; any other soft clause gets a flag, shared by its copies."""
    # Index 0 goes to a constant, so that the literal i stays i and -i becomes ~i, which is -i - 1.
    program.integer(0, 0)
    program.logical = True
    variables = program.flags(clauses.variables)
    program.add_clauses([i if i > 0 else i - 1 for i in clause] for clause in clauses.hard)
    weights: dict[tuple[int, ...], Number] = defaultdict(int)
    for clause, weight in zip(clauses.soft, clauses.weights):
        weights[tuple(sorted({i if i > 0 else i - 1 for i in clause}))] += weight
    longer = [clause for clause in weights if len(clause) != 1]
    false = dict(zip(longer, program.flags(len(longer))))
    program.add_clauses([*clause, literal(flag)] for clause, flag in false.items())
    costs = (false.get(clause) or ~flag_of(clause[0]) for clause in weights)

    def decode(values: Sequence[int]) -> list[int]:
        return [i if values[i] else -i for i in range(1, clauses.variables + 1)]

    return Formulation(program, dot(weights.values(), costs), decode, variables)
