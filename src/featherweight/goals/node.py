"""A node of a goal's tree. Each kind knows its own rules, so every analysis is a fold."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from featherweight.core.errors import LimitError
from featherweight.core.numbers import Number, simplify
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds, Group

MAX_DEPTH = 100
"""Levels of an expression. Each takes several frames of the interpreter's stack, which holds 1,000."""

Vector = dict[tuple[Group, int], Number]
"""The coefficient of each weight that an evaluation read. One that lost a maximum stays, with 0."""

Evaluated = tuple[Number, Vector]

Replaced = Mapping[Group, Sequence[Number]]
"""Numbers to use in place of a group's own."""

Purpose = Literal["order", "extremum", "case", "condition", "threshold"]


class Counted(NamedTuple):
    """What a value adds up: `groups` of weights, and `products`. What only a condition reads is left out."""

    groups: tuple[Group, ...]
    products: tuple["Node", ...]

    @staticmethod
    def among(nodes: Sequence["Node"]) -> "Counted":
        """What any of `nodes` counts, from left to right."""
        groups = dict.fromkeys(group for node in nodes for group in node.counted.groups)
        products = dict.fromkeys(product for node in nodes for product in node.counted.products)
        return Counted(tuple(groups), tuple(products))

    def everywhere(self) -> list[Group]:
        """The groups, and those in the factors of the products."""
        factors = [factor for product in self.products for factor in product.parts]
        return list(dict.fromkeys((*self.groups, *Counted.among(factors).groups)))


class Node(ABC):
    """What an `Expression` can tell about itself."""

    def __post_init__(self) -> None:
        if self._depth > MAX_DEPTH:
            raise LimitError(f"the expression is nested deeper than the limit of {MAX_DEPTH}")

    @property
    def parts(self) -> Sequence["Node"]:
        """The direct subexpressions."""
        return ()

    @abstractmethod
    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        """The value and a fresh vector b. Raises `InputError` if x breaks a limit that `bounds` trusts."""

    @abstractmethod
    def bounds(self) -> Bounds:
        """What holds for b at every x. Use `proven`, which computes it once."""

    @abstractmethod
    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        """The paper's alpha, from those of the parts."""

    @abstractmethod
    def __repr__(self) -> str: ...

    def decisions(self) -> Iterable[tuple[Purpose, Bounds]]:
        """The signs on which this expression itself, not a part, chooses its b."""
        return ()

    @cached_property
    def proven(self) -> Bounds:
        """`bounds`, kept."""
        return self.bounds()

    @cached_property
    def counted(self) -> Counted:
        """The weights and products of which the value is made."""
        return Counted.among(self.parts) if self.parts else Counted(tuple(self.proven.ranges), ())

    @cached_property
    def _depth(self) -> int:
        return 1 + max((part._depth for part in self.parts), default=0)

    @cached_property
    def _step(self) -> Linearizability:
        return self.rule([part._step for part in self.parts])

    def walk(self) -> Iterator["Node"]:
        """This expression and all below it, from left to right, a shared one once."""
        seen: set[Node] = set()
        stack = [self]
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                yield node
                stack.extend(reversed(node.parts))

    def groups(self) -> list[Group]:
        """The weights and constants that occur, from left to right."""
        return list(dict.fromkeys(g for node in self.walk() if not node.parts for g in node.counted.groups))

    @property
    def weights(self) -> list[Number]:
        """The vector w: all weights and constants that occur, from left to right."""
        return [number for group in self.groups() for number in group.numbers]

    def value(self, solution: Any) -> Fraction:
        """The exact value of a solution. One that exceeds a declared limit is an `InputError`."""
        return Fraction(self.evaluate(solution, {})[0])

    def vector(self, solution: Any) -> list[Number]:
        """The vector b with value(solution) = b . `weights`. Of tied maxima or minima the first counts."""
        b = self.evaluate(solution, {})[1]
        return [simplify(b.get((group, i), 0)) for group in self.groups() for i in range(len(group.numbers))]

    @property
    def alpha(self) -> int:
        """An alpha for which the expression is alpha-linearizable, by the paper's lemmas."""
        return self._step.alpha

    @property
    def rational(self) -> bool:
        """Whether `alpha` holds over Q rather than over Z."""
        return self._step.rational

    def derivation(self) -> str:
        """How `alpha` follows: one line for each subexpression, above those of its parts."""
        below = [f"  {line}" for part in self.parts for line in part.derivation().splitlines()]
        return "\n".join([f"{self.brief()}: {self._step}", *below])

    def brief(self) -> str:
        """The expression as text, cut short enough for a message."""
        return self._brief

    @cached_property
    def _brief(self) -> str:
        text = repr(self)
        return text if len(text) <= 70 else f"{text[:44]}...{text[-23:]}"


def combine(terms: Iterable[tuple[Number, Evaluated]]) -> Evaluated:
    """The sum of evaluated terms, each with a factor."""
    total: Number = 0
    b: Vector = {}
    for factor, (value, vector) in terms:
        total += factor * value
        for weight, coefficient in vector.items():
            b[weight] = b.get(weight, 0) + factor * coefficient
    return total, b
