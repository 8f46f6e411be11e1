"""The paper's alpha: each of its lemmas on linearizable functions, as a rule from parts to the whole."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from featherweight.core import limits
from featherweight.core.digits import format_number
from featherweight.core.errors import LimitError


@dataclass(frozen=True, repr=False)
class Linearizability:
    """An expression is `alpha`-linearizable, over Q if `rational` and else over Z, because of `reason`.

    What is linearizable over Z is so over Q, so the cheaper lemmas over Z serve until a fraction appears.
    """

    alpha: int
    rational: bool
    reason: str
    formula: str = ""

    def __str__(self) -> str:
        formula = f"{self.formula} = " if self.formula else ""
        return f"alpha = {formula}{_short(self.alpha)} over {'Q' if self.rational else 'Z'} ({self.reason})"


WEIGHT = Linearizability(1, False, "Observation 4.2")
ZERO = Linearizability(0, False, "zero")


def either(parts: Sequence[Linearizability], reason: str = "Observation 4.3") -> Linearizability:
    """An alpha that serves all of `parts`."""
    return Linearizability(max(part.alpha for part in parts), any(part.rational for part in parts), reason)


def of_factor(part: Linearizability, size: int, rational: bool) -> Linearizability:
    """A factor whose numerator and denominator are at most `size`."""
    formula = f"{_short(size)} * {_short(part.alpha)}"
    return Linearizability(size * part.alpha, part.rational or rational, "Lemma 4.4", formula)


def of_sum(part: Linearizability, limit: int) -> Linearizability:
    """A sum of at most `limit` terms."""
    formula = f"{_short(limit)} * {_short(part.alpha)}"
    if not part.rational:
        return Linearizability(limit * part.alpha, False, "Lemma 4.6", formula)
    if part.alpha > limits.MAX_RATIONAL_NORM:
        raise LimitError(
            f"over Q, the paper's alpha for this sum holds the factorial of {_short(part.alpha)}, "
            "which is too long to write down; shrinking does not need it"
        )
    alpha = math.factorial(part.alpha) * limit * part.alpha
    return Linearizability(alpha, True, "Lemma 4.10", f"{part.alpha}! * {formula}")


def of_addition(parts: Sequence[Linearizability]) -> Linearizability:
    """A sum of different expressions. Over Z the proof of Lemma 4.6 lets their alphas add."""
    if any(part.rational for part in parts):
        return of_sum(either(parts), len(parts))
    formula = " + ".join(_short(part.alpha) for part in parts) if len(parts) <= 8 else ""
    return Linearizability(sum(part.alpha for part in parts), False, "Lemma 4.6", formula)


def of_extremum(part: Linearizability) -> Linearizability:
    """A maximum or minimum, over a set of any size."""
    if part.rational:
        return Linearizability(2 * part.alpha**2, True, "Lemma 4.10", f"2 * ({_short(part.alpha)})^2")
    return Linearizability(2 * part.alpha, False, "Lemma 4.6", f"2 * {_short(part.alpha)}")


def of_case(parts: Sequence[Linearizability]) -> Linearizability:
    """A case distinction, from its condition and its two branches."""
    return either(parts, "Lemma 5.4")


def _short(number: int) -> str:
    return format_number(number) if number.bit_length() <= 64 else f"about 2^{number.bit_length() - 1}"
