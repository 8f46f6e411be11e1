"""Long addition: choose the digits and carries that turn one long row into several short ones."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass

from featherweight.fitting import Fit
from featherweight.models.variables_and_rows import INFINITE_BOUND
from featherweight.proof.carries import ONE, Form, Key, Peel, Piece, Relation, Span, add_up, peel, span_of


@dataclass(frozen=True)
class _Progress:
    rows: list[Piece]
    rest: Form
    helpers: dict[Key, Span]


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
