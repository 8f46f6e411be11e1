"""Long addition: choose the digits and carries that turn one long row into several short ones."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from featherweight.core.errors import CheckError
from featherweight.core.fitting import Fit
from featherweight.models.variables_and_rows import INFINITE_BOUND

Key = tuple[int, ...]
Form = dict[Key, int]
"""A sum of integer multiples of integer quantities. The key `ONE` holds its constant."""
Span = tuple[int, int] | None
"""The least and greatest value of a quantity; None if it may be any integer."""
Relation = Literal[">=", "=="]
"""How a form compares with 0."""
Piece = tuple[Form, Relation]
"""A row."""
ONE: Key = ()


@dataclass(frozen=True)
class _Progress:
    rows: list[Piece]
    rest: Form
    helpers: dict[Key, Span]


@dataclass(frozen=True)
class Peel:
    """Take `low` off a form, and pass on low // base through `carry`, a form in new `helpers` alone.

    A soft equation needs one more helper, the 0-1 `flag`, to pass on whether the division left a remainder.
    """

    base: int
    low: Form
    carry: Form
    helpers: dict[Key, Span]
    flag: Key | None = None


@dataclass
class Adder:
    """Splits the rows of one model. `spans` has every term in use, and grows with each new helper.

    Helpers are variables from `next_variable` on: 0-1 ones if `binary`, else general integers.
    """

    fit: Fit
    bits: int
    binary: bool
    spans: dict[Key, Span]
    next_variable: int

    def split(self, form: Form, relation: Relation, soft: bool) -> list[Piece] | None:
        """Short rows for `form relation 0`, of which the last stands for it; None if the bits are too few.

        Each step passes the lowest digits on as a carry, in the largest base that fits. Where no base does,
        for too many terms or too wide ranges, some digits are first added up in subtotals.
        """
        done: list[Piece] = []
        least = self._size(form, self.spans)
        while self._size(form, self.spans) >> self.bits:
            # It ends: a carry must beat the least size so far, and subtotals must thin the digits.
            if found := self._carry(form, relation, soft, least):
                least = self._size(found.rest, ChainMap(found.helpers, self.spans))
            elif not (found := self._subtotals(form)):
                return None
            self.spans.update(found.helpers)
            self.next_variable += len(found.helpers)
            done += [row for row in found.rows if not _says_nothing(*row)]
            form = found.rest
        return [*done, (form, relation)]

    def _carry(self, form: Form, relation: Relation, soft: bool, least: int) -> _Progress | None:
        tail = _digits(form, 1 << self.bits)
        for shift in range(self.bits - 1, 0, -1):
            low = _digits(tail, 1 << shift)
            if not self._size(low, self.spans) >> self.bits:
                step = self._step(low, 1 << shift, 1, self.next_variable, flagged=soft and relation == "==")
                rows, rest = peel(form, relation, soft, step, self.spans)
                spans = ChainMap(step.helpers, self.spans)
                if self._short(rows, spans) and self._size(rest, spans) < least:
                    return _Progress(rows, rest, step.helpers)
        return None

    def _subtotals(self, form: Form) -> _Progress | None:
        widest = max((self.fit.width(self.spans[key]) for key in form if key != ONE), default=1)
        for shift in range(max(2, (self.bits - widest.bit_length()) // 2 - 2), 0, -1):
            digits, steps, helpers = _digits(form, 1 << shift), [], dict[Key, Span]()
            for group in self._groups(digits):
                steps.append(
                    self._step(group, 1, 1 << shift, self.next_variable + len(helpers), flagged=False)
                )
                helpers |= steps[-1].helpers
            rows, rest = add_up(form, steps, self.spans)
            spans = ChainMap(helpers, self.spans)
            left = _digits(rest, 1 << shift)
            if self._short(rows, spans) and self._size(left, spans) < self._size(digits, spans):
                return _Progress(rows, rest, helpers)
        return None

    def _groups(self, digits: Form) -> list[Form]:
        """The row of a subtotal holds its terms, and up to three times as much in helpers and constant."""
        groups: list[Form] = []
        most, room = (1 << self.bits) // 4 - 1, 0
        for key, digit in digits.items():
            if key != ONE and (size := self._size({key: digit}, self.spans)) <= most:
                if size > room:
                    groups.append({})
                    room = most
                groups[-1][key], room = digit, room - size
        return groups

    def _step(self, low: Form, base: int, unit: int, first: int, flagged: bool) -> Peel:
        """The step with helpers for low // base. General integers split that at multiples of `unit`."""
        span = span_of(low, self.spans)
        span = span and (span[0] // base, span[1] // base)
        parts: list[tuple[int, Span]]
        carry: Form = {}
        if span and (self.binary or span[0] == span[1]):
            carry[ONE] = span[0]
            parts = [(1 << place, (0, 1)) for place in range((span[1] - span[0]).bit_length())]
        else:
            span = span and (span[0] // unit, span[1] // unit)
            parts = [(1, (0, unit - 1))] if unit > 1 else []
            parts.append((unit, span if span and max(-span[0], span[1]) < INFINITE_BOUND else None))
        helpers: dict[Key, Span] = {}
        for index, (multiple, values) in enumerate(parts, first):
            carry[index,], helpers[index,] = multiple, values
        flag = (first + len(parts),) if flagged else None
        return Peel(base, low, carry, {**helpers, flag: (0, 1)} if flag else helpers, flag)

    def _short(self, rows: list[Piece], spans: Mapping[Key, Span]) -> bool:
        return not any(self._size(form, spans) >> self.bits for form, _ in rows)

    def _size(self, form: Form, spans: Mapping[Key, Span]) -> int:
        if not self.fit.ranges:
            return sum(map(abs, form.values()))
        return sum(abs(a) * (1 if key == ONE else self.fit.width(spans[key])) for key, a in form.items())


def _digits(form: Form, base: int) -> Form:
    """The last digit of each multiple, with its sign, in a base that is a power of 2."""
    mask = base - 1
    return {key: digit for key, a in form.items() if (digit := a & mask if a > 0 else -(-a & mask))}


def _says_nothing(form: Form, relation: Relation) -> bool:
    return not form or (form.keys() == {ONE} and relation == ">=" and form[ONE] > 0)


def peel(
    form: Form, relation: Relation, soft: bool, step: Peel, spans: Mapping[Key, Span]
) -> tuple[list[Piece], Form]:
    """Hard rows, and the form that takes the place of `form`; or `CheckError`.

    `spans` covers every quantity in use. At any point of theirs, `form relation 0` holds exactly when some
    values of the helpers meet the rows and `rest relation 0`. If `soft`, the rows can always be met, and
    whenever they are, the rest holds exactly when `form` does.
    """
    base, flag = step.base, step.flag
    high = _combine(form, -1, step.low)
    if base < 1 or any(multiple % base for multiple in high.values()):
        raise CheckError("what is left of the row is not a multiple of the base")
    used = (step.carry.keys() - {ONE}) | ({flag} if flag else set())
    if used != step.helpers.keys() or flag in step.carry or any(key in spans for key in used):
        raise CheckError("a carry must consist of new variables")
    needed, offered = span_of(step.low, spans), _gapless_span(step.carry, step.helpers)
    if offered and not (needed and offered[0] <= needed[0] // base and needed[1] // base <= offered[1]):
        raise CheckError("a carry cannot take every value that it needs")

    # Now form = base * rest + remainder, and the carry can always bring the remainder into 0..base - 1.
    rest = _combine({key: multiple // base for key, multiple in high.items()}, 1, step.carry)
    remainder = _combine(step.low, -base, step.carry)
    if base == 1 or (relation == "==" and not soft):
        return [(remainder, "==")], rest
    if not soft:
        return [(remainder, ">=")], rest
    if relation == ">=":
        return [(remainder, ">="), (_combine({ONE: base - 1}, -1, remainder), ">=")], rest
    if flag is None or step.helpers[flag] != (0, 1):
        raise CheckError("a soft equation needs a 0-1 flag")
    # flag <= remainder <= (base - 1) * flag; and 2 * rest + flag is 0 only if both are.
    rows: list[Piece] = [
        (_combine(remainder, -1, {flag: 1}), ">="),
        (_combine(_combine({}, -1, remainder), base - 1, {flag: 1}), ">="),
    ]
    return rows, _combine(_combine({}, 2, rest), 1, {flag: 1})


def add_up(form: Form, steps: Sequence[Peel], spans: Mapping[Key, Span]) -> tuple[list[Piece], Form]:
    """Equations that can always be met, and a form that then equals `form`; or `CheckError`.

    Each step has base 1, and puts its carry in place of its part of the form.
    """
    rows, rest, used = [], dict(form), set[Key]()
    for step in steps:
        if step.base != 1 or not used.isdisjoint(step.helpers):
            raise CheckError("a subtotal needs base 1 and helpers of its own")
        equations, subtotal = peel(step.low, "==", False, step, spans)
        rows += equations
        used.update(step.helpers)
        for key, multiple in _combine(subtotal, -1, step.low).items():
            rest[key] = rest.get(key, 0) + multiple
    return rows, {key: multiple for key, multiple in rest.items() if multiple}


def span_of(form: Form, spans: Mapping[Key, Span]) -> Span:
    """Bounds on the values of `form`."""
    least = greatest = 0
    for key, multiple in form.items():
        if (span := (1, 1) if key == ONE else spans[key]) is None:
            return None
        ends = multiple * span[0], multiple * span[1]
        least, greatest = least + min(ends), greatest + max(ends)
    return least, greatest


def _gapless_span(carry: Form, helpers: Mapping[Key, Span]) -> Span:
    """The span of `carry`, which must take every integer in it."""
    width = 0
    for multiple, key in sorted((multiple, key) for key, multiple in carry.items() if key != ONE):
        span = helpers[key]
        if not 0 < multiple <= width + 1 or (span and span[0] > span[1]):
            raise CheckError("a carry skips values")
        if span is None:
            return None
        width += multiple * (span[1] - span[0])
    return span_of(carry, helpers)


def _combine(form: Form, times: int, other: Form) -> Form:
    total = dict(form)
    for key, multiple in other.items():
        total[key] = total.get(key, 0) + times * multiple
    return {key: multiple for key, multiple in total.items() if multiple}
