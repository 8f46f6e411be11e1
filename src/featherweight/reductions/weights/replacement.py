"""What the search proposes for one block."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from featherweight.core.numbers import Number
from featherweight.reductions.reduction import Status


@dataclass(frozen=True, repr=False)
class Replacement:
    """New numbers for a block. `entry` is their part of the witness: None if they are the old ones."""

    numbers: Sequence[Number]
    status: Status
    method: str = ""
    entry: dict[str, Any] | list[int] | None = None
    note: str = ""
