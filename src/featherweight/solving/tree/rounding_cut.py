"""The mixed-integer rounding cut, in exact arithmetic and with its proof.

Let z_k >= 0 be the slacks of some facts, whose variables cancel in sum g_k z_k = b. With f the fraction of b,

    sum over integer z_k of (floor g_k + max(0, frac g_k - f) / (1 - f)) z_k
        + sum over the others of min(0, g_k) / (1 - f) z_k  <=  floor b.

It holds on both sides of the split sum p_k z_k <= floor b, where p_k is that first coefficient rounded up.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from featherweight.lp.program import ZERO, over_one_denominator
from featherweight.solving.tree.domain import Domain
from featherweight.solving.tree.facts import Cases, Fact, Multiplier, Sum, combine, simplified, split

_EXACT_BITS = 48
"""A cut whose coprime coefficients are longer is weakened."""
_KEPT_BITS = 36
_RANGE_BITS = 20
"""Entries this far below the largest are removed, since HiGHS would stumble on them."""


class Slack(NamedTuple):
    """`weight` times the slack of `fact`, which may be known to be an `integer`."""

    fact: Fact
    weight: fmpq
    integer: bool


def rounding_cut(slacks: Sequence[Slack], recording: bool) -> Fact | None:
    """The cut; None if b is whole, or the split has no variable."""
    total = -sum((slack.fact.side * slack.weight for slack in slacks), ZERO)
    floor = total.floor()
    if not (fraction := total - floor):
        return None
    stretch = 1 / (1 - fraction)
    cut, whole = [], []
    for _, weight, integer in slacks:
        if integer:
            excess = weight - weight.floor() - fraction
            cut.append(weight.floor() + max(excess, ZERO) * stretch)
            whole.append(fmpq(cut[-1].ceil()))
        else:
            cut.append(min(weight, ZERO) * stretch)
            whole.append(ZERO)
    facts = [slack.fact for slack in slacks]
    terms, side = combine(zip(facts, cut))
    numerators, scale = over_one_denominator(terms.values())
    columns, coefficients, side = list(terms), [-a for a in numerators], -(side + floor) * scale
    direction, shift = combine(zip(facts, whole))
    if not direction:
        return None
    if not recording:
        return Fact(columns, coefficients, side)

    def case(assumption: Fact, share: fmpq, rest: Iterable[fmpq]) -> tuple[Fact, Fact]:
        parts: list[tuple[Fact, Multiplier]] = [(assumption, share)]
        parts += [(fact, y - h) for fact, y, h in zip(facts, rest, cut) if y != h]
        return Fact(columns, coefficients, side, Sum(parts, fmpq(1, scale))), assumption

    below, above = split(list(direction), [int(a.p) for a in direction.values()], int((shift + floor).p))
    beyond = [(slack.weight - fraction * p) * stretch for slack, p in zip(slacks, whole)]
    cases = Cases(case(below, fmpq(1), whole), case(above, fraction * stretch, beyond))
    return Fact(columns, coefficients, side, cases)


def shortened(cut: Fact, domain: Domain, sizes: Sequence[int]) -> Fact | None:
    """`cut` in short integers, weakened by bounds if it must be; None if a bound is missing."""
    if not cut.columns:
        return None
    cut = simplified(cut, domain.integer)
    bits = [a.bit_length() + sizes[j] for j, a in zip(cut.columns, cut.coefficients)]
    top = max(bits)
    if max(map(int.bit_length, cut.coefficients)) <= _EXACT_BITS and top - min(bits) <= _RANGE_BITS:
        return cut
    # Column j gets a multiple of 2^(finest - sizes[j]), which is the same share of its natural size for all.
    finest = max(sizes[j] for j in cut.columns)
    scale = fmpq(2) ** (_KEPT_BITS + finest - top)
    parts: list[tuple[Fact, Multiplier]] = [(cut, scale)]
    terms = {}
    for j, a, length in zip(cut.columns, cut.coefficients, bits):
        exact, grain = a * scale, 1 << (finest - sizes[j])
        down = int((exact / grain).floor()) * grain
        least = grain << (_KEPT_BITS - _RANGE_BITS)
        if length >= top - _RANGE_BITS:
            choices = [down + grain, down] if exact != down else [down]
        else:
            choices = [0, least if a > 0 else -least]
        for new in choices:
            if new == exact or (bound := domain.facts[2 * j + (new < exact)]):
                parts += [] if new == exact else [(bound, abs(new - exact))]
                terms[j] = new
                break
        else:
            return None
    columns = [j for j, a in terms.items() if a]
    side = sum((fact.side * y for fact, y in parts), ZERO)
    return Fact(
        columns, [terms[j] for j in columns], fmpq(side.floor()), Sum(parts) if domain.recording else None
    )
