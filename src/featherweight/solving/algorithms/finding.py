"""What an algorithm tells its strategy."""

from collections.abc import Iterator
from typing import NamedTuple


class Finding(NamedTuple):
    """A `solution` that beats all earlier ones, a `bound` that none beats, or that none exists.

    An algorithm yields one, if only an empty one, several times a second: that is where it can be stopped.
    To end before the bound meets a solution is to give up.
    """

    solution: list[int] | None = None
    bound: int | None = None
    infeasible: bool = False


Findings = Iterator[Finding]

MACHINE_LIMIT = 2**62
"""Two numbers below this can be added as machine integers."""

MEMORY = 2**30
"""About as many bytes as an algorithm may hold."""
