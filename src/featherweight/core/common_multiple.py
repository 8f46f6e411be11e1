"""The least common multiple of many numbers, in near-linear time however long it gets."""

import math
from collections.abc import Iterable
from typing import Any

_RUN_BITS = 4096
"""Up to this length, a multiple grows one number at a time, in Python's own integers."""


def common_multiple(numbers: Iterable[int], most_bits: int) -> int:
    """Their least common multiple; or a divisor of it, as soon as one is longer than `most_bits`."""
    run = 1
    # Each is over twice as long as the next, so that only numbers of like length are ever joined.
    finished: list[Any] = []
    for number in numbers:
        if run % number and (run := math.lcm(run, number)).bit_length() > _RUN_BITS:
            from flint import fmpz

            joined, run = fmpz(run), 1
            while finished and finished[-1].bit_length() <= 2 * joined.bit_length():
                joined = joined.lcm(finished.pop())
            if joined.bit_length() > most_bits:
                return int(joined)
            finished.append(joined)
    for part in reversed(finished):
        run = part.lcm(run)
    return int(run)
