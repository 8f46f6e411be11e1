"""An integer program that takes numbers of any size, and stores only clauses and short rows."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from featherweight.core.blocks import Row, Sense
from featherweight.core.errors import LimitError
from featherweight.core.fitting import CP_SAT_ROW_SUMS, Fit
from featherweight.core.numbers import Number
from featherweight.core.session import Session
from featherweight.proof.reductions.addition import ONE, Adder, Key, Span
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search
from featherweight.solving.cpsat.expressions import Linear, dot, primitive

SHORT = CP_SAT_ROW_SUMS.size
"""The absolute terms and right-hand side of a row sum below this. CP-SAT has given wrong proofs past it."""

WIDE = 2**28
"""A variable that can pass this is written in digits."""

QUICK_TO_SHRINK = 2**16384
"""Past this, even the quick methods of shrinking cost more than they save."""

_ROW_FIT = Fit(29, ranges=True)  # Leaves each carry below WIDE.
_DIGIT = 2**8
_LIGHT = 2**18
_MAX_MASS = 2**25


class ShortRow(NamedTuple):
    """`excess sense 0`, in integers, wherever all the literals in `when` hold. The sense is <= or ==."""

    excess: Linear
    sense: Sense
    when: list[int]


@dataclass(eq=False, repr=False)
class Program:
    """Variables and constraints, to which one can only add. A constraint is a row or a clause of literals.

    A *flag* is an expression that is a 0/1 variable or its negation, `~x`. A *literal* names a flag: by the
    variable's index i, or ~i for its negation. `base` is a user's own model that this program extends.
    """

    session: Session
    lower: list[int] = field(default_factory=list)
    upper: list[int] = field(default_factory=list)
    base: Any = None
    constraints: list[ShortRow | tuple[int, ...]] = field(default_factory=list)
    hint: dict[int, int] = field(default_factory=dict)  # Values from which the next search starts.
    chained: bool = False  # Some rows are linked by carries or stages.
    logical: bool = False  # Cores of clauses may bound the objective better than the relaxation does.
    places: dict[int, int] = field(default_factory=dict)  # The place value of each digit of a wide variable.
    _digits: dict[int, Linear] = field(default_factory=dict)

    def copy(self) -> "Program":
        """An independent program with the same variables and constraints."""
        parts: dict[str, Any] = {k: v.copy() for k, v in vars(self).items() if isinstance(v, list | dict)}
        return replace(self, **parts)

    def flags(self, count: int) -> list[Linear]:
        """New 0/1 variables."""
        self.session.check()
        first = len(self.lower)
        self.lower += [0] * count
        self.upper += [1] * count
        return [Linear({i: 1}) for i in range(first, first + count)]

    def flag(self) -> Linear:
        """A new 0/1 variable."""
        return self.integer(0, 1)

    def integer(self, lower: int, upper: int) -> Linear:
        """A new integer in lower..upper. An empty range makes the program infeasible."""
        if lower > upper:
            self.add_clauses([[]])
            return Linear({}, lower)
        if max(-lower, upper) <= WIDE:
            self.lower.append(lower)
            self.upper.append(upper)
            return Linear({len(self.lower) - 1: 1})
        if upper - lower <= WIDE:
            return self.integer(0, upper - lower) + lower
        number = self._in_digits(upper - lower) + lower
        self.add(number, "<=", upper)
        return number

    def add_clauses(self, clauses: Iterable[Iterable[int]]) -> None:
        """Require one literal of each clause."""
        self.constraints += map(tuple, clauses)

    def require_any(self, *flags: Linear) -> None:
        """Require one of the flags."""
        self.session.check()
        self.constraints.append(tuple(map(literal, flags)))

    def add(self, left: Linear, sense: Sense, right: Linear | Number, when: Sequence[Linear] = ()) -> None:
        """Require `left sense right`, wherever all the flags in `when` are 1."""
        self.session.check()
        excess = primitive(dot((-1, 1) if sense == ">=" else (1, -1), (left, right)))
        sense = "==" if sense == "==" else "<="
        low, high = self.span(excess)
        divisible = excess.constant.denominator == 1
        excess = Linear(excess.terms, math.ceil(excess.constant))
        if low > 0 or (sense == "==" and (high < 0 or not divisible)):
            self.require_any(*(~flag for flag in when))
        elif high > 0 or (sense == "==" and low < 0):
            if SHORT <= self.size(excess) < QUICK_TO_SHRINK:
                excess = self._shrunk(excess, sense)
            if self.is_short(excess):
                self.constraints.append(ShortRow(excess, sense, list(map(literal, when))))
            else:
                self._add_with_carries(self.narrow(excess), sense, when)

    def between(
        self, lower: Number | None, middle: Linear, upper: Number | None, when: Sequence[Linear] = ()
    ) -> None:
        """Require lower <= middle <= upper, where None is no limit."""
        if lower is not None:
            self.add(middle, "==" if lower == upper else ">=", lower, when)
        if upper is not None and lower != upper:
            self.add(middle, "<=", upper, when)

    def conjunction(self, parts: Sequence[Linear]) -> Linear:
        """A flag that is 1 exactly when all the 0/1 expressions are."""
        if any(not part.terms and not part.constant for part in parts):
            return self.integer(0, 0)
        flags = [part for part in parts if part.terms]
        both = self.flag()
        self.require_any(both, *(~flag for flag in flags))
        for flag in flags:
            self.require_any(~both, flag)
        return both

    def exclude(self, parts: Iterable[Linear], values: Sequence[int]) -> None:
        """Require that one of the integer expressions differs from what it is under `values`."""
        differs = []
        for part in parts:
            value, (low, high) = part.at(values), self.span(part)
            if len(part.terms) == 1 and self.is_binary(i := next(iter(part.terms))):
                differs.append(~Linear({i: 1}) if values[i] else Linear({i: 1}))
                continue
            for side, possible in ((1, low < value), (-1, value < high)):
                if possible:
                    differs.append(self.flag())
                    self.add(part * side, "<=", value * side - 1, when=differs[-1:])
        self.require_any(*differs)

    def span(self, linear: Linear) -> tuple[Number, Number]:
        """The least and the largest value that the bounds of the variables allow."""
        low = high = linear.constant
        for i, a in linear.terms.items():
            low += a * (self.lower[i] if a > 0 else self.upper[i])
            high += a * (self.upper[i] if a > 0 else self.lower[i])
        return low, high

    def size(self, linear: Linear) -> int:
        """The sum of the largest absolute values of the terms and the constant, rounded up."""
        terms = (max(a, -a) * self.magnitude(i) for i, a in linear.terms.items())
        return math.ceil(max(linear.constant, -linear.constant) + sum(terms))

    def is_short(self, linear: Linear) -> bool:
        """Whether CP-SAT may see this integer expression."""
        return self.size(linear) < SHORT

    def magnitude(self, variable: int) -> int:
        """The largest absolute value of a variable, and at least 1."""
        return max(1, -self.lower[variable], self.upper[variable])

    def is_heavy(self, linear: Linear) -> bool:
        """Whether the ranges of the variables alone use up most of a short row."""
        return self._mass(linear) > _LIGHT

    def narrow(self, linear: Linear) -> Linear:
        """An equal expression over variables small enough to leave room for some bits of each weight."""
        if self.is_heavy(linear):
            linear = dot(linear.terms.values(), map(self._narrow_variable, linear.terms)) + linear.constant
        if self._mass(linear) > _MAX_MASS:
            raise LimitError(f"long numbers on {len(linear.terms):,} variables at once are past the limit")
        return linear

    def is_flag(self, linear: Linear) -> bool:
        """Whether an expression is a 0/1 variable or its negation."""
        shape = (*linear.terms.values(), linear.constant)
        return shape in ((1, 0), (-1, 1)) and all(map(self.is_binary, linear.terms))

    def is_binary(self, variable: int) -> bool:
        """Whether a variable is 0 or 1."""
        return self.lower[variable] >= 0 and self.upper[variable] <= 1

    def _mass(self, linear: Linear) -> int:
        return sum(map(self.magnitude, linear.terms))

    def _in_digits(self, most: int) -> Linear:
        """A new number whose range starts at 0 and includes `most`."""
        places = [1]
        while places[-1] * _DIGIT <= most:
            places.append(places[-1] * _DIGIT)
        self.places.update(enumerate(places, len(self.lower)))
        return dot(places, [self.integer(0, min(_DIGIT - 1, most // place)) for place in places])

    def _narrow_variable(self, i: int) -> Linear:
        if self.magnitude(i) < _DIGIT:
            return Linear({i: 1})
        if i not in self._digits:
            self._digits[i] = self._in_digits(self.upper[i] - self.lower[i]) + self.lower[i]
            self.constraints.append(ShortRow(self._digits[i] - Linear({i: 1}), "==", []))
        return self._digits[i]

    def _shrunk(self, excess: Linear, sense: Sense) -> Linear:
        """The row with the same solutions that the quick methods find, if it spares the carries."""
        lower, upper = ([bounds[i] for i in excess.terms] for bounds in (self.lower, self.upper))
        row = Row("row", list(excess.terms.values()), sense, -excess.constant, lower, upper)
        *weights, rhs = shrink_block(row, Search(effort=0)).numbers
        shrunk = Linear({i: a for i, a in zip(excess.terms, weights) if a}, -rhs)
        return shrunk if self.size(shrunk) < max(SHORT, self.size(excess) // SHORT) else excess

    def _add_with_carries(self, excess: Linear, sense: Sense, when: Sequence[Linear]) -> None:
        """Long addition. The pieces that define carries always hold, and the last stands for the row."""
        spans: dict[Key, Span] = {(i,): (self.lower[i], self.upper[i]) for i in excess.terms}
        parts = {ONE: Linear({}, 1)} | {key: Linear({key[0]: 1}) for key in spans}
        slack = excess if sense == "==" else -excess
        form = {key: int(a) for key, a in zip([*spans, ONE], [*slack.terms.values(), slack.constant]) if a}
        adder = Adder(_ROW_FIT, _ROW_FIT.bits, False, spans, len(self.lower))
        pieces = adder.split(form, "==" if sense == "==" else ">=", soft=bool(when))
        if pieces is None:
            raise LimitError(f"a long row on {len(excess.terms):,} variables leaves no room for a carry")
        parts |= {key: self.integer(*span) for key, span in spans.items() if span and key not in parts}
        self.chained = True
        for number, (piece, relation) in enumerate(pieces, 1):
            left = dot(piece.values(), [parts[key] for key in piece])
            self.add(left, relation, 0, when if number == len(pieces) else ())


def literal(flag: Linear) -> int:
    """The name of a flag."""
    ((variable, coefficient),) = flag.terms.items()
    return variable if coefficient > 0 else ~variable


def flag_of(name: int) -> Linear:
    """The flag that a literal names."""
    return Linear({name: 1}) if name >= 0 else ~Linear({~name: 1})
