"""What is asked of a quorum with a gap, and the one inequality that all three forms of it come to."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Rational, Real
from typing import cast

from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, primitive
from featherweight.core.wording import option, option_place

TERMS = ("under", "over", "share")
"""The options that state a quorum. Two are given."""


@dataclass(frozen=True)
class Quorum:
    """Two of `under`, `over` and `share`, each strictly between 0 and 1, with a gap between them.

    A group is over b just if the others are under 1 - b. So only light groups need be looked at: tickets are
    valid just if the most that a group can hold within each of `capacities` sums to at most `allowance`.
    """

    under: Fraction | None = None
    over: Fraction | None = None
    share: Fraction | None = None

    @classmethod
    def of(cls, under: object = None, over: object = None, share: object = None) -> "Quorum":
        """The quorum that a caller's options state, or `InputError`."""
        given = {name: value for name, value in zip(TERMS, (under, over, share)) if value is not None}
        if len(given) != 2:
            under, over, share = map(option_place, TERMS)
            raise InputError(f"a quorum takes two of {under}, {over} and {share}, found {len(given)}")
        terms = {name: proportion(value, name) for name, value in given.items()}
        low, high = (name for name in ("under", "share", "over") if name in terms)
        if terms[low] >= terms[high]:
            cause = f"must be below {option_place(high)}, so that there is a gap"
            if terms[low] == terms[high]:
                cause += f"; to keep one cut-off exactly, shrink with {option('threshold')}"
            raise InputError(cause, option_place(low))
        return cls(**terms)

    def given(self) -> dict[str, Fraction]:
        """The two terms, by name."""
        return {name: value for name in TERMS if (value := getattr(self, name)) is not None}

    def capacities(self, weight: int) -> list[int]:
        """Of a whole total `weight`: the most that is under `under`, and the most that leaves over `over`."""
        parts = [self.under, self.over and 1 - self.over]
        return [(part.numerator * weight - 1) // part.denominator for part in parts if part]

    @property
    def ratio(self) -> Fraction:
        """The light groups together must hold less than this share of all tickets."""
        if self.share is None:
            return Fraction(1)
        return self.share if self.under else 1 - self.share

    def allowance(self, total: int) -> int:
        """The most tickets that are less than `ratio` of `total`."""
        return (self.ratio.numerator * total - 1) // self.ratio.denominator

    def promise(self, threshold: int | None) -> str:
        """What valid tickets guarantee, as a sentence."""
        under, over, share = (part and fraction_text(part) for part in (self.under, self.over, self.share))
        if share is None:
            return (
                f"Every group with under {under} of the weight is below the threshold of {threshold:,}, "
                f"and every group with over {over} reaches it."
            )
        side = "under" if under else "over"
        return f"Every group with {side} {under or over} of the weight has {side} {share} of the tickets."


def proportion(value: object, name: str) -> Fraction:
    """A float is the shorter of its decimal and its simplest fraction: 0.3 is 3/10, and 1 / 3 a third."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        value = Fraction(exact(value.rstrip()[:-1].rstrip(), place=option_place(name)), 100)
    number = exact(value, place=option_place(name))
    if not 0 < number < 1:
        found = excerpt(format_number(number))
        cause = f"expected a fraction between 0 and 1, such as 1/3 or 33%, found {found}"
        raise InputError(cause, option_place(name))
    if isinstance(value, Real) and not isinstance(value, Rational):
        number = min(number, exact(value, "simplest"), key=lambda each: len(format_number(each)))
    return cast(Fraction, number)


def fraction_text(part: Fraction) -> str:
    """1/3 or 0.51, whichever is shorter."""
    decimal = format_number(part)
    return decimal if len(decimal) > 40 else min(str(part), decimal, key=len)


def whole_stakes(weights: Sequence[Number]) -> list[int]:
    """Coprime integers in the proportions of `weights`, or `InputError` unless these are stakes."""
    for position, weight in enumerate(weights):
        if weight < 0:
            cause = f"a quorum takes no negative weight, found {excerpt(format_number(weight))}"
            raise InputError(cause, f"weights[{position}]")
    if not any(weights):
        raise InputError("a quorum needs a weight above 0", "weights")
    return primitive(weights)
