"""What a caller asks of the engine, and what it gets back."""

from dataclasses import dataclass, field
from typing import Any

from featherweight.core.clock import Clock

Proof = list[dict[str, Any]]
"""Certificate steps, applied in order. With none, the numbers are only divided by their gcd."""


@dataclass(frozen=True)
class Search:
    """How to search. `effort` scales all counted work: at 0 only the near-linear methods run."""

    method: str = "auto"
    minimal: bool = False
    effort: float = 1.0
    clock: Clock = field(default_factory=Clock)


@dataclass(frozen=True)
class Outcome:
    """Integers that replace a block's numbers exactly, with the steps that prove it.

    `minimal` is true only if proven. `note` says why nothing shrank, or that the time limit came first.
    """

    numbers: list[int]
    proof: Proof
    method: str
    minimal: bool = False
    note: str = ""
