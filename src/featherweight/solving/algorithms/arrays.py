"""NumPy arrays that never overflow: machine integers where those suffice, and Python's elsewhere."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from featherweight.solving.algorithms.finding import MACHINE_LIMIT

Integers = NDArray[Any]


def integers(numbers: Sequence[int], reach: int) -> Integers:
    """An array for arithmetic in which no absolute value passes `reach`."""
    return np.array(numbers, dtype=np.int64 if reach < MACHINE_LIMIT else object)


def entry_bytes(reach: int) -> int:
    """The memory that one entry of such an array takes."""
    return 8 if reach < MACHINE_LIMIT else 48 + reach.bit_length() // 7


def times(array: Integers, factor: int) -> Integers:
    """The exact products."""
    if array.dtype != object and (int(np.abs(array).max(initial=0)) + 1) * abs(factor) >= MACHINE_LIMIT:
        array = array.astype(object)
    return array * factor
