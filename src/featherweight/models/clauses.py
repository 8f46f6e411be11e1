"""Weighted partial MaxSAT: what a WCNF file holds."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, Self

from featherweight.core import limits
from featherweight.core.blocks import Block, Sensitivity
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import InputError, LimitError
from featherweight.core.inputs import exact_list, whole
from featherweight.core.numbers import Number

_CHUNK = 1 << 20


@dataclass(frozen=True, repr=False)
class Clauses:
    """Clauses as DIMACS text, each a line such as "1 -2 0". Iterating gives tuples of literals.

    Shrinking never looks inside a clause, and text takes a tenth of the memory of lists of ints.
    """

    text: str = ""

    @classmethod
    def of(cls, clauses: Iterable[Iterable[object]]) -> Self:
        """From lists of literals: i for variable i, counted from 1, and -i for its negation."""
        return cls("".join("".join(f"{_literal(item)} " for item in clause) + "0\n" for clause in clauses))

    def largest_variable(self) -> int:
        """The highest variable that occurs, or 0."""
        import numpy as np

        return max(
            (int(abs(np.fromstring(part, np.int64, sep=" ")).max()) for part in self._chunks()), default=0
        )

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return (tuple(map(int, line.split()[:-1])) for part in self._chunks() for line in part.splitlines())

    def __len__(self) -> int:
        return self.text.count("\n")

    def __repr__(self) -> str:
        return f"<{len(self):,} clauses>"

    def _chunks(self) -> Iterator[str]:
        start = 0
        while start < len(self.text):
            end = self.text.find("\n", start + _CHUNK) + 1 or len(self.text)
            yield self.text[start:end]
            start = end


@dataclass(frozen=True, repr=False)
class ClauseSet:
    """Satisfy every hard clause, and minimise the weight of the soft clauses left false.

    A solution is a list of literals, as `[1, -2, 3]`; a variable left out is false.
    """

    variables: int
    hard: Clauses
    soft: Clauses
    weights: list[Number]

    def __post_init__(self) -> None:
        object.__setattr__(self, "weights", exact_list(self.weights))
        if len(self.weights) != len(self.soft):
            raise InputError(f"{len(self.soft):,} soft clauses, but {len(self.weights):,} weights")
        if min(self.weights, default=0) < 0:
            raise InputError("the weight of a soft clause must not be negative")

    @classmethod
    def of(
        cls, hard: Iterable[Iterable[object]], soft: Iterable[Iterable[object]], weights: Iterable[object]
    ) -> Self:
        """From lists of literals, and a weight of any number type for each soft clause."""
        parts = Clauses.of(hard), Clauses.of(soft)
        return cls(max(part.largest_variable() for part in parts), *parts, exact_list(weights))

    @property
    def problem(self) -> str:
        """The name of the problem."""
        return "maxsat"

    @property
    def sense(self) -> Literal["min"]:
        """The value is a cost."""
        return "min"

    def blocks(self) -> list[Block]:
        """The soft weights. Two assignments differ by at most one payment of each."""
        count = len(self.weights)
        keeps = "the order and ties of all assignments"
        return [Block("objective", self.weights, Comparisons([1] * count), keeps, Sensitivity(count, True))]

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> Self:
        """The same clauses with new soft weights."""
        (weights,) = numbers
        return replace(self, weights=list(weights))

    def true_variables(self, solution: object) -> set[int]:
        """The variables that `solution` makes true."""
        if not isinstance(solution, list | tuple):
            raise InputError("expected a list of literals", "solution")
        literals = set(map(_literal, solution))
        for literal in literals:
            if abs(literal) > self.variables:
                raise InputError(f"no variable {abs(literal)}: there are {self.variables:,}", "solution")
            if -literal in literals:
                raise InputError(f"variable {abs(literal)} is both true and false", "solution")
        return {literal for literal in literals if literal > 0}

    def violation(self, solution: object) -> str | None:
        """The first hard clause that `solution` leaves false, in words; None if it is feasible."""
        true = self.true_variables(solution)
        broken = (number for number, clause in enumerate(self.hard, 1) if not _holds(clause, true))
        return next((f"hard clause {number} is false" for number in broken), None)

    def feasible(self, solution: object) -> bool:
        """Whether `solution` satisfies every hard clause."""
        return self.violation(solution) is None

    def value(self, solution: object) -> Fraction:
        """The weight of the soft clauses that `solution` leaves false."""
        true = self.true_variables(solution)
        return Fraction(sum(w for clause, w in zip(self.soft, self.weights) if not _holds(clause, true)))

    def __repr__(self) -> str:
        return f"<ClauseSet: {self.variables:,} variables, {len(self.hard):,} hard, {len(self.soft):,} soft>"


def _holds(clause: Iterable[int], true: set[int]) -> bool:
    return any((abs(literal) in true) == (literal > 0) for literal in clause)


def _literal(item: object) -> int:
    literal = whole(item, "literal")
    if not literal:
        raise InputError("variables are counted from 1", "literal")
    if abs(literal) > limits.MAX_DECLARED_SIZE:
        raise LimitError(f"a variable is past the limit of {limits.MAX_DECLARED_SIZE:,}", "literal")
    return literal
