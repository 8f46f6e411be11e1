"""What one method returns: new numbers, and the certificate steps that lead to them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from featherweight.core.comparisons import Comparisons
from featherweight.core.digits import format_number
from featherweight.core.normal import Split
from featherweight.engine.search import Proof
from featherweight.engine.work import Work


@dataclass(frozen=True)
class Step:
    """`minimal` means that no exact replacement has a smaller largest weight, and that this is proven."""

    numbers: list[int]
    proof: Proof
    methods: tuple[str, ...] = ()
    minimal: bool = False


Recurse = Callable[[list[int], Comparisons, Work], Step]
"""How a method hands a part of its block back to the portfolio."""


def encode(values: Iterable[Any]) -> list[int | str]:
    """Integers for a certificate. The long ones are strings, which no JSON reader rounds."""
    return [value if abs(value) < 2**53 else format_number(value) for value in map(int, values)]


def encode_split(split: Split) -> dict[str, Any]:
    """The fields of a level in a certificate."""
    return dict(zip(("multiplier", "unit", "offset"), encode([split.multiplier, split.unit, split.offset])))
