"""What a caller asks of the engine, and what it gets back."""

import math
from dataclasses import dataclass, field
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.spelling import option_place

Proof = list[dict[str, Any]]
"""Certificate steps, applied in order. With none, the numbers are only divided by their gcd."""

METHODS = ("auto", "gcd", "levels", "frank-tardos", "lattice-gap", "near-minimal")


@dataclass(frozen=True)
class Search:
    """How to search. `effort` scales all counted work: at 0 only the near-linear methods run.

    `budget` caps the costly methods of one block together, in counted seconds.
    """

    method: str = "auto"
    minimal: bool = False
    effort: float = 1.0
    clock: Clock = field(default_factory=Clock)
    budget: float = math.inf

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(
                f"unknown method {self.method!r}; choose from {', '.join(METHODS)}", option_place("method")
            )
        if self.minimal and self.method not in ("auto", "near-minimal"):
            raise InputError(
                f"{self.method} cannot find minimal weights; leave the method at auto", option_place("method")
            )
        if not (isinstance(self.effort, int | float) and 0 <= self.effort < math.inf):
            raise InputError(f"expected a finite number, at least 0, found {self.effort!r}", "effort")


@dataclass(frozen=True)
class Outcome:
    """Integers that replace a block's numbers exactly, with the steps that prove it.

    `minimal` is true only if proven. `note` says why nothing shrank, or that the time limit came first.
    `spent` is the counted work, in estimated seconds. If `exhausted`, more work would find nothing more.
    """

    numbers: list[int]
    proof: Proof
    method: str
    minimal: bool = False
    note: str = ""
    spent: float = 0.0
    exhausted: bool = False
