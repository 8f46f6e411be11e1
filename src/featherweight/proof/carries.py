"""One step of long addition on a constraint over integers. Every split row is made here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from featherweight.core.errors import CheckError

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
class Peel:
    """Take `low` off a form, and pass on low // base through `carry`, a form in new `helpers` alone.

    A soft equation needs one more helper, the 0-1 `flag`, to pass on whether the division left a remainder.
    """

    base: int
    low: Form
    carry: Form
    helpers: dict[Key, Span]
    flag: Key | None = None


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
