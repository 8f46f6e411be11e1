"""Replay a proof in exact arithmetic."""

import math

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError
from featherweight.core.numbers import clear_denominators


def replay(block: Block | Row, proof: object) -> list[int]:
    """The numbers that `proof` shows to be an exact replacement for `block.numbers`, or `CheckError`."""
    if proof != []:
        raise CheckError("unknown step")
    integers = clear_denominators(block.numbers)[0]
    divisor = math.gcd(*integers) or 1
    return [value // divisor for value in integers]
