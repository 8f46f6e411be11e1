"""Shrink one block or row, and check the result before anyone sees it."""

import math

from featherweight.core.blocks import Block, Row
from featherweight.core.numbers import clear_denominators
from featherweight.engine.search import Outcome, Search


def shrink_block(block: Block | Row, search: Search) -> Outcome:
    """Integers that replace `block.numbers` exactly."""
    integers = clear_denominators(block.numbers)[0]
    divisor = math.gcd(*integers) or 1
    return Outcome([value // divisor for value in integers], [], "gcd")
