"""Linear expressions with exact coefficients of any size."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from featherweight.core import numbers
from featherweight.core.numbers import Number


@dataclass(frozen=True, slots=True, repr=False)
class Linear:
    """`constant` plus the sum of coefficient * variable. `terms` is keyed by index and holds no zero."""

    terms: dict[int, Number]
    constant: Number = 0

    def __add__(self, other: "Linear | Number") -> "Linear":
        return total((self, other))

    def __sub__(self, other: "Linear | Number") -> "Linear":
        return dot((1, -1), (self, other))

    def __mul__(self, factor: Number) -> "Linear":
        return dot((factor,), (self,))

    def __neg__(self) -> "Linear":
        return self * -1

    def __invert__(self) -> "Linear":
        """The negation of an expression that is 0 or 1."""
        return Linear({i: -a for i, a in self.terms.items()}, 1 - self.constant)

    def at(self, values: Sequence[int]) -> Number:
        """The exact value under an assignment of all variables."""
        return self.constant + sum(a * values[i] for i, a in self.terms.items() if values[i])


def dot(factors: Iterable[Number], parts: Iterable[Linear | Number]) -> Linear:
    """The sum of factor * part, in time linear in the number of terms."""
    terms: dict[int, Number] = {}
    constant: Number = 0
    for factor, part in zip(factors, parts, strict=True):
        if isinstance(part, Linear):
            if part.constant:
                constant += factor * part.constant
            for i, a in part.terms.items():
                terms[i] = terms[i] + factor * a if i in terms else factor * a
        else:
            constant += factor * part
    return Linear(terms if all(terms.values()) else {i: a for i, a in terms.items() if a}, constant)


def total(parts: Iterable[Linear | Number]) -> Linear:
    """The sum of `parts`."""
    listed = list(parts)
    return dot([1] * len(listed), listed)


def primitive(linear: Linear) -> Linear:
    """The least positive multiple of `linear` with integer coefficients. Its constant may be a fraction."""
    weights = list(linear.terms.values())
    integers = numbers.primitive(weights)
    factor = 1 if integers[:1] == weights[:1] else Fraction(integers[0], weights[0])
    return Linear(dict(zip(linear.terms, integers)), numbers.simplify(linear.constant * factor))


def chosen(flags: Iterable[Linear], values: Sequence[int]) -> list[int]:
    """The positions of the 0/1 expressions that are 1."""
    return [position for position, flag in enumerate(flags) if flag.at(values)]
