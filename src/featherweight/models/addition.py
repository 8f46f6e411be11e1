"""Long addition: choose the digits and carries that turn one long row into several short ones."""

from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from featherweight.fitting import Fit
from featherweight.models.parts import INFINITE_BOUND
from featherweight.proof.carries import ONE, Form, Key, Peel, Relation, Span, peel, span_of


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

    def split(self, form: Form, relation: Relation, soft: bool) -> list[tuple[Form, Relation]] | None:
        """Short rows for `form relation 0`, of which the last stands for it; None if the bits are too few.

        Each step passes the lowest digits on as a carry, in the largest base that fits. Where no base does,
        for too many terms or too wide ranges, some digits are first added up in a subtotal.
        """
        done: list[tuple[Form, Relation]] = []
        least = self._size(form, self.spans)
        while self._size(form, self.spans) >> self.bits:
            for step, digit in self._steps(form, flagged=soft and relation == "=="):
                rows, rest = peel(form, relation, soft, step, self.spans)
                spans = ChainMap(dict(step.helpers), self.spans)
                if any(self._size(row, spans) >> self.bits for row, _ in rows):
                    continue
                # It ends: a carry must beat the least size so far, and a subtotal must thin the digits.
                if step.base > 1 and (size := self._size(rest, spans)) < least:
                    least = size
                    break
                if step.base == 1 and (
                    self._size(_digits(rest, digit), spans) < self._size(_digits(form, digit), spans)
                ):
                    break
            else:
                return None
            self.spans.update(step.helpers)
            self.next_variable += len(step.helpers)
            done += [row for row in rows if not _says_nothing(*row)]
            form = rest
        return [*done, (form, relation)]

    def _steps(self, form: Form, flagged: bool) -> Iterator[tuple[Peel, int]]:
        """Steps to try, best first, each with the base of the digits that it takes."""
        tail = _digits(form, 1 << self.bits)
        for shift in range(self.bits - 1, 0, -1):
            low = _digits(tail, 1 << shift)
            if not self._size(low, self.spans) >> self.bits:
                yield self._step(low, 1 << shift, 1, flagged), 1 << shift
        widest = max((self.fit.width(self.spans[key]) for key in form if key != ONE), default=1)
        for shift in range(max(2, (self.bits - widest.bit_length()) // 2 - 2), 0, -1):
            # The row of a subtotal holds its terms, and up to three times as much in helpers and constant.
            some, room = {}, (1 << self.bits) // 4 - 1
            for key, digit in _digits(tail, 1 << shift).items():
                if key != ONE and (size := self._size({key: digit}, self.spans)) <= room:
                    some[key], room = digit, room - size
            yield self._step(some, 1, 1 << shift, flagged=False), 1 << shift

    def _step(self, low: Form, base: int, unit: int, flagged: bool) -> Peel:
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
        for index, (multiple, values) in enumerate(parts, self.next_variable):
            carry[index,], helpers[index,] = multiple, values
        flag = (self.next_variable + len(parts),) if flagged else None
        return Peel(base, low, carry, {**helpers, flag: (0, 1)} if flag else helpers, flag)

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
