"""Mixed-integer rounding cuts, after Marchand and Wolsey: separated in floats, derived exactly.

Each variable is written as its distance from a near bound, which for a continuous one may be a multiple of an
integer. Floats then choose the divisor, and from which end each integer is measured.

Let z_k >= 0 be the slacks of some facts, whose variables cancel in sum g_k z_k = b. With f the fraction of b,

    sum over integer z_k of (floor g_k + max(0, frac g_k - f) / (1 - f)) z_k
        + sum over the others of min(0, g_k) / (1 - f) z_k  <=  floor b.

It holds on both sides of the split sum p_k z_k <= floor b, where p_k is that first coefficient rounded up.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from featherweight.lp.program import ZERO, over_one_denominator
from featherweight.mip.domain import Domain
from featherweight.mip.facts import Cases, Fact, Multiplier, Sum, combine, simplified, split
from featherweight.mip.relaxation import Relaxation

NEAR = 1e-6
_AWAY = 0.02
"""The fraction of the side must be this far from an integer."""
_LEAST_EFFICACY = 1e-3
_DIVISORS = 6
_Shadow = tuple[float, float, float, bool]
"""A term in floats: its weight, then the fields of its `End`."""
_EXACT_BITS = 48
"""A cut whose coprime coefficients are longer is weakened."""
_KEPT_BITS = 36
_RANGE_BITS = 20
"""Entries this far below the largest are removed, since HiGHS would stumble on them."""


class End(NamedTuple):
    """A fact, its slack at the relaxation's point, and the length of its coefficients as HiGHS sees them."""

    fact: Fact
    slack: float
    length: float
    integer: bool


class _Term(NamedTuple):
    end: End
    weight: fmpq
    other: End | None = None
    """The opposite bound of an integer."""


class Separator:
    """Cuts off `point`, the optimum of the relaxation in the program's own units."""

    def __init__(self, relaxation: Relaxation, point: Sequence[float]) -> None:
        self.relaxation, self.point, self._domain = relaxation, point, relaxation.domain
        self._scales = [2.0**size for size in relaxation.scaled_lp.column_sizes]
        self.sides = [
            (self._end(line.lower) if line.lower else None, self._end(line.upper) if line.upper else None)
            for line in relaxation.lines
        ]
        self._ends = [fact and self._end(fact) for fact in self._domain.facts]
        self._fixed = [self._domain.width(j) == 0 for j in range(len(point))]
        self.bounding_rows: set[int] = set()
        for i, sides in enumerate(self.sides):
            if len(relaxation.lines[i].row.columns) == 2:
                for end in filter(None, sides):
                    self._note_variable_bound(i, end)

    def distance(self, j: int) -> float:
        """How far a column is from its nearest bound, as HiGHS sees it."""
        return min(self._gap(j, self._ends[2 * j]), self._gap(j, self._ends[2 * j + 1]))

    def cut(
        self, multipliers: Mapping[int, fmpq], terms: Mapping[int, fmpq], divisors: Sequence[fmpq] = ()
    ) -> Fact | None:
        """The best cut from `terms`, which is the sum of the rows times `multipliers`."""
        best, choice = _LEAST_EFFICACY, None
        for sign in (1, -1):
            identity = self._identity(multipliers, terms, sign)
            if identity and (found := _best_form(identity, divisors)) and found[0] > best:
                best, choice = found
        if choice is None or not (cut := rounding_cut(choice, self._domain.recording)):
            return None
        return shortened(cut, self._domain, self.relaxation.scaled_lp.column_sizes)

    def _end(self, fact: Fact) -> End:
        pairs = list(zip(fact.columns, map(float, fact.coefficients)))
        slack = sum(a * self.point[j] for j, a in pairs) - float(fact.side)
        length = math.hypot(*(a * self._scales[j] for j, a in pairs))
        integer = all(self._domain.integer[j] for j in fact.columns)
        return End(fact, slack if slack > length * 1e-9 else 0.0, length, integer)

    def _gap(self, j: int, end: End | None) -> float:
        if end is None:
            return math.inf
        return end.slack / abs(end.fact.coefficients[end.fact.columns.index(j)]) / self._scales[j]

    def _note_variable_bound(self, row: int, end: End) -> None:
        kinds = [self._domain.integer[j] for j in end.fact.columns]
        if kinds.count(True) == 1:
            position = kinds.index(False)
            j = end.fact.columns[position]
            k = 2 * j + (end.fact.coefficients[position] < 0)
            self.bounding_rows.add(row)
            if self._gap(j, end) <= self._gap(j, self._ends[k]) + NEAR:
                self._ends[k] = end

    def _identity(
        self, multipliers: Mapping[int, fmpq], terms: Mapping[int, fmpq], sign: int
    ) -> list[_Term] | None:
        """Slacks whose variables cancel. At a tie, the slack with a positive weight costs the cut nothing."""
        identity, integral = [], defaultdict[int, fmpq](fmpq)
        for i, y in multipliers.items():
            weight, (lower, upper) = y * -sign, self.sides[i]
            if lower and upper and lower.fact.side + upper.fact.side == 0:
                identity.append(
                    _Term((lower if weight > 0 else upper)._replace(slack=0.0, integer=False), abs(weight))
                )
            elif lower and (not upper or lower.slack <= upper.slack):
                identity.append(_Term(lower, weight))
            elif upper:
                identity.append(_Term(upper, -weight))
        for j, a in terms.items():
            weight = a * sign
            if self._domain.integer[j]:
                integral[j] += weight
                continue
            liked, other = self._ends[2 * j + (weight < 0)], self._ends[2 * j + (weight > 0)]
            end = liked if self._gap(j, liked) <= self._gap(j, other) + NEAR else other
            if end is None:
                return None
            columns, coefficients = end.fact.columns, end.fact.coefficients
            position = columns.index(j)
            identity.append(_Term(end, weight / coefficients[position]))
            if len(columns) == 2:
                integral[columns[1 - position]] -= identity[-1].weight * coefficients[1 - position]
        for j, weight in integral.items():
            lower, upper = self._ends[2 * j : 2 * j + 2]
            if not weight:
                continue
            if lower and upper and self._fixed[j]:
                identity.append(_Term((lower if weight > 0 else upper)._replace(integer=False), abs(weight)))
            elif lower and (not upper or lower.slack <= upper.slack):
                identity.append(_Term(lower, weight, upper))
            elif upper:
                identity.append(_Term(upper, -weight, lower))
            else:
                return None
        return identity


class Slack(NamedTuple):
    """`weight` times the slack of `fact`, which may be known to be an `integer`."""

    fact: Fact
    weight: fmpq
    integer: bool


def _best_form(identity: list[_Term], divisors: Sequence[fmpq]) -> tuple[float, list[Slack]] | None:
    inner = [k for k, term in enumerate(identity) if term.end.integer and term.end.slack > NEAR]
    shadows = [(float(term.weight), *term.end[1:]) for term in identity]
    moving = [shadow for shadow in shadows if shadow[1]]
    candidates = divisors or list(dict.fromkeys(abs(identity[k].weight) for k in inner))[:_DIVISORS]
    scored = [(_efficacy(shadows, moving, float(divisor)), divisor) for divisor in candidates]
    best, divisor = max(scored, default=(0.0, ZERO))
    if best <= 0:
        return None
    for finer in (divisor / 2, divisor / 4, divisor / 8):
        if (efficacy := _efficacy(shadows, moving, float(finer))) > best + NEAR:
            best, divisor = efficacy, finer
    for k in inner[: 2 * _DIVISORS]:
        end, weight, other = identity[k]
        if other:
            flipped = [*shadows[:k], (-shadows[k][0], *other[1:]), *shadows[k + 1 :]]
            if (efficacy := _efficacy(flipped, [s for s in flipped if s[1]], float(divisor))) > best + NEAR:
                best, shadows, identity[k] = efficacy, flipped, _Term(other, -weight, end)
    return best, [Slack(end.fact, weight / divisor, end.integer) for end, weight, _ in identity]


def _efficacy(shadows: Sequence[_Shadow], moving: Sequence[_Shadow], divisor: float) -> float:
    """Roughly, how far the cut lies from the point. `moving` are the shadows whose slack is not 0."""
    if not divisor:
        return 0.0
    total = sum(weight * slack for weight, slack, _, _ in moving) / divisor
    fraction = total % 1
    if not _AWAY < fraction < 1 - _AWAY:
        return 0.0
    stretch = 1 / (1 - fraction)

    def coefficient(weight: float, integer: bool) -> float:
        if integer:
            rest = weight % 1
            return weight - rest + (rest - fraction) * stretch if rest > fraction else weight - rest
        return weight * stretch if weight < 0 else 0.0

    violation = (
        sum(coefficient(w / divisor, integral) * slack for w, slack, _, integral in moving) - total + fraction
    )
    if violation < _LEAST_EFFICACY:
        return 0.0
    length = math.hypot(*[coefficient(w / divisor, integral) * length for w, _, length, integral in shadows])
    return violation / length if length else 0.0


def rounding_cut(slacks: Sequence[Slack], recording: bool) -> Fact | None:
    """The cut; None if b is integral, or the split has no variable."""
    total = -sum((slack.fact.side * slack.weight for slack in slacks), ZERO)
    floor = total.floor()
    if not (fraction := total - floor):
        return None
    stretch = 1 / (1 - fraction)
    cut, integral = [], []
    for _, weight, integer in slacks:
        if integer:
            excess = weight - weight.floor() - fraction
            cut.append(weight.floor() + max(excess, ZERO) * stretch)
            integral.append(fmpq(cut[-1].ceil()))
        else:
            cut.append(min(weight, ZERO) * stretch)
            integral.append(ZERO)
    facts = [slack.fact for slack in slacks]
    terms, side = combine(zip(facts, cut))
    numerators, scale = over_one_denominator(terms.values())
    columns, coefficients, side = list(terms), [-a for a in numerators], -(side + floor) * scale
    direction, shift = combine(zip(facts, integral))
    if not direction:
        return None
    if not recording:
        return Fact(columns, coefficients, side)

    def case(assumption: Fact, share: fmpq, rest: Iterable[fmpq]) -> tuple[Fact, Fact]:
        parts: list[tuple[Fact, Multiplier]] = [(assumption, share)]
        parts += [(fact, y - h) for fact, y, h in zip(facts, rest, cut) if y != h]
        return Fact(columns, coefficients, side, Sum(parts, fmpq(1, scale))), assumption

    below, above = split(list(direction), [int(a.p) for a in direction.values()], int((shift + floor).p))
    beyond = [(slack.weight - fraction * p) * stretch for slack, p in zip(slacks, integral)]
    cases = Cases(case(below, fmpq(1), integral), case(above, fraction * stretch, beyond))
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
