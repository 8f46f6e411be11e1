"""Python's operators that have no meaning in the calculus, each with what to write instead."""

from typing import NoReturn

from featherweight.core.errors import InputError
from featherweight.goals.node import Node


class Refusing(Node):
    """Turns what would be a bare `TypeError` into an error that points at the expression."""

    def __iter__(self) -> NoReturn:
        raise InputError(
            "cannot be iterated; use total, maximum or minimum to run over a solution, not sum, max or min",
            self.brief(),
        )

    def _no_logic(self, other: object = None) -> NoReturn:
        cause = "is no condition; &, |, ^ and ~ take comparisons in brackets, as in (a <= 5) & (b <= 3)"
        raise InputError(cause, self.brief())

    def _no_power(self, other: object) -> NoReturn:
        cause = "a power of weights cannot be shrunk; give each possible power as a weight of its own"
        raise InputError(cause, self.brief())

    def _no_rounding(self, other: object = None) -> NoReturn:
        cause = "rounding, // and % are not linearizable; round the numbers before they become Weights"
        raise InputError(cause, self.brief())

    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __invert__ = _no_logic
    __pow__ = __rpow__ = _no_power
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __round__ = __floor__ = __ceil__ = _no_rounding
