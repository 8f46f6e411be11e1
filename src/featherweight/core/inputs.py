"""The numbers that a caller passes, of any type, as exact ones. Errors name the position."""

import math
import numbers
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, cast

from featherweight.core.digits import excerpt, format_number, parse_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, sign, simplify

Floats = Literal["decimal", "binary", "simplest"]
"""What a float means: its shortest decimal, its binary value, or the simplest fraction that rounds to it."""


def exact(value: object, floats: Floats = "decimal", place: str | None = None) -> Number:
    """The exact value of an int, Fraction, Decimal, float, NumPy scalar or string.

    Parameters
    ----------
    value : number or str
        Text, such as "1/3" or "2.5e40", never passes through a float.
    floats : {"decimal", "binary", "simplest"}
        A float means its shortest decimal, its binary value, or the simplest fraction that rounds to it.
    place : str, optional
        What an error calls the value.

    Returns
    -------
    int or Fraction
        An int whenever the value is integral.

    Raises
    ------
    InputError
        If `value` is not a finite number.

    Examples
    --------
    >>> exact(0.1), exact("2.5e3"), exact(18 / 7, "simplest")
    (Fraction(1, 10), 2500, Fraction(18, 7))
    """
    if type(value) is int:
        return value
    if type(value) is Fraction:
        return simplify(value)
    if type(value) is float and floats == "decimal" and math.isfinite(value):  # The common case, quickly.
        return parse_number(repr(value))
    require_floats(floats)
    try:
        if isinstance(value, str | Decimal):
            return parse_number(str(value))
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, numbers.Rational):
            # In Sage these are methods.
            parts: tuple[Any, Any] = value.numerator, value.denominator
            return simplify(Fraction(*(int(part() if callable(part) else part) for part in parts)))
        if isinstance(value, numbers.Real):
            return _read_float(value, floats)
        raise InputError(f"expected a number, found {'None' if value is None else type(value).__name__}")
    except InputError as error:
        raise (error.at(place) if place else error) from None


class Doubles(dict[float, Number]):
    """`doubles[x]` is `exact(x, floats)`, remembered, since a model repeats few numbers many times.

    Only a `float` may be a key: an int or a float32 can equal a double that is read as another number.
    """

    def __init__(self, floats: Floats) -> None:
        self._floats = require_floats(floats)

    def __missing__(self, value: float) -> Number:
        plain = self._floats == "decimal"
        number = self[value] = parse_number(float.__repr__(value)) if plain else exact(value, self._floats)
        return number


def exact_list(values: Iterable[object], floats: Floats = "decimal", name: str = "weights") -> list[Number]:
    """`exact` for each value. An error names the position, as `weights[3]`."""
    require_floats(floats)
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise InputError(f"expected a sequence of numbers, found {type(values).__name__}", name)
    if getattr(values, "ndim", 1) != 1:
        cause = (
            "expected a sequence of numbers, found a table or a scalar; pick a column, or use shrink_array"
        )
        raise InputError(cause, name)
    whole_array = getattr(getattr(values, "dtype", None), "kind", None) in ("i", "u")
    items = cast(Any, values).tolist() if whole_array else entries(values)
    if set(map(type, items)) <= {int}:
        return cast(list[Number], items)
    result: list[Number] = []
    try:
        for item in items:
            result.append(exact(item, floats))
    except InputError as error:
        raise error.at(f"{name}[{len(result)}]") from None
    return result


def require_floats(floats: Floats) -> Floats:
    """`floats`, if it is one of the three readings."""
    if floats not in ("decimal", "binary", "simplest"):
        raise InputError(f"expected 'decimal', 'binary' or 'simplest', found {floats!r}", "floats")
    return floats


def entries(collection: Iterable[Any]) -> list[Any]:
    """`list(collection)`, except for pandas: a DataFrame gives its rows, and each value keeps its dtype.

    Iterating would give a frame's column labels, and turn a float32 into a double with other digits.
    """
    if not hasattr(collection, "iloc"):
        return list(collection)
    table = cast(Any, collection)
    if table.ndim == 1:
        return list(table.to_numpy() if table.dtype.kind == "f" else table)
    return [list(row) for row in zip(*(entries(table.iloc[:, k]) for k in range(table.shape[1])))]


def whole(value: object, place: str, least: int | None = None) -> int:
    """`value` as an int, refusing fractions and anything below `least`."""
    number = exact(value, place=place)
    if not isinstance(number, int):
        raise InputError(f"expected a whole number, found {excerpt(format_number(number))}", place)
    if least is not None and number < least:
        raise InputError(f"must be at least {least}, found {excerpt(format_number(number))}", place)
    return number


def one_each(given: object, size: int, name: str, least: int | None = None) -> list[int]:
    """One whole number for each of `size` weights, from one for all or from a sequence."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [whole(given, name, least)] * size
    values = [whole(value, f"{name}[{i}]", least) for i, value in enumerate(entries(given))]
    if len(values) != size:
        raise InputError(f"has {len(values)} entries for {size} weights", name)
    return values


def _read_float(value: Any, floats: Floats) -> Number:
    # str() gives the shortest decimal at the value's own precision, also for NumPy's float32.
    decimal = parse_number(str(value))
    if floats == "decimal":
        return decimal
    binary = Fraction(*value.as_integer_ratio())
    if floats == "binary" or binary.denominator == 1:
        return simplify(binary)
    import numpy as np

    size, kind = abs(value), type(value)
    below, above = (Fraction(*np.nextafter(size, kind(end)).as_integer_ratio()) for end in (0, math.inf))
    return sign(binary) * _simplest_between((below + abs(binary)) / 2, (abs(binary) + above) / 2)


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator in the open interval, for 0 < low < high."""
    a, b, c, d = low.numerator, low.denominator, high.numerator, high.denominator
    p, q, earlier_p, earlier_q = 1, 0, 0, 1
    while True:
        term = a // b
        if (term + 1) * d < c:
            return Fraction((term + 1) * p + earlier_p, (term + 1) * q + earlier_q)
        p, q, earlier_p, earlier_q = term * p + earlier_p, term * q + earlier_q, p, q
        a, b, c, d = d, c - term * d, b, a - term * b
