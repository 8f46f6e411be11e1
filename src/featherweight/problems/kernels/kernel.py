"""The result of structural reduction: a smaller instance, and the way back."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from featherweight.core.digits import format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, simplify
from featherweight.problems.fields import Edge
from featherweight.problems.graphs import EdgeProblem


@dataclass(frozen=True, repr=False)
class Decision:
    """The answer for an input that the rules settle alone. An infeasible one has no value or solution."""

    status: Literal["optimal", "infeasible"]
    value: Fraction | None = None
    solution: Any = None

    def __repr__(self) -> str:
        return f"<{self.status}{'' if self.value is None else f', value {format_number(self.value)}'}>"


@dataclass(frozen=True, repr=False)
class Kernel:
    """A smaller `instance` with OPT(original) = OPT(instance) + offset, and the same answer to a threshold.

    If `decided`, the instance is a trivial one with that answer. `undo` is `lift` without its check.
    """

    rule: str
    original: EdgeProblem
    instance: EdgeProblem
    undo: Callable[[Any], Any]
    offset: Number = 0
    decided: Decision | None = None

    def __post_init__(self) -> None:
        if self.original.threshold is not None:
            moved = replace(self.instance, threshold=self.original.threshold - self.offset)
            object.__setattr__(self, "instance", moved)

    @property
    def record(self) -> dict[str, Any]:
        """What was done, for a certificate. The rules are deterministic: to check it, run them again."""
        return {
            "rule": self.rule,
            "vertices": [len(self.original.vertices), len(self.instance.vertices)],
            "edges": [len(self.original.edges), len(self.instance.edges)],
            "offset": format_number(self.offset),
            "decided": self.decided and self.decided.status,
        }

    def lift(self, solution: Any) -> Any:
        """A feasible solution of the original that costs at most the value of `solution` plus the offset.

        So an optimum lifts to an optimum, though not every optimum of the original is reached.
        """
        if not self.instance.feasible(solution):
            raise InputError("not feasible for the kernel", "solution")
        return self.undo(solution)

    def __repr__(self) -> str:
        return f"<kernel of {self.original!r}: {self.decided or self.instance!r}>"


def unchanged(rule: str, original: EdgeProblem) -> Kernel:
    """The kernel of an instance that is within the rule's bound and that the rule would enlarge."""
    return Kernel(rule, original, original, deepcopy)


def solved(rule: str, original: EdgeProblem, empty: EdgeProblem, solution: Any) -> Kernel:
    """The kernel of an instance whose optimum the rules found. `empty` has no edges."""
    value = original.value(solution)
    decision = Decision("optimal", value, solution)
    return Kernel(rule, original, empty, lambda _: deepcopy(solution), simplify(value), decision)


def infeasible(rule: str, original: EdgeProblem, trivial: EdgeProblem) -> Kernel:
    """The kernel of an instance with no solution. `trivial` has none either, so nothing is ever lifted."""
    return Kernel(rule, original, trivial, deepcopy, decided=Decision("infeasible"))


def disjoint_edges(count: int) -> list[Edge]:
    """Edges of weight 1 that share no vertex, from which each problem's trivial no-instance is made."""
    return [(2 * i + 1, 2 * i + 2, 1) for i in range(count)]
