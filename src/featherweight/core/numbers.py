"""Exact numbers: reading, writing and scaling them without ever passing through a float."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, cast

from featherweight.core import limits
from featherweight.core.errors import InputError, LimitError

Number = int | Fraction
"""An exact number. Whole values are `int`, which is many times faster than `Fraction`."""

Floats = Literal["decimal", "binary", "simplest"]
"""What a float means: its shortest decimal, its binary value, or the simplest fraction that rounds to it."""

# A host program may lower the interpreter's limit on int <-> str conversion, but not below 640 digits.
_NATIVE_DIGITS = 600
_NATIVE_BITS = 1990
_LONG_BITS = 20_000

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?)(\d+))?", re.ASCII)
_RATIO = re.compile(r"([+-]?)(\d+)\s*/\s*(\d+)", re.ASCII)


def parse_number(text: str) -> Number:
    """Read an integer, a decimal with optional exponent, or a ratio such as `1/3`.

    The error has no place: the caller adds it with `InputError.at`.

    >>> parse_number("2.5e3"), parse_number("0.1")
    (2500, Fraction(1, 10))
    """
    if len(text) <= _NATIVE_DIGITS and text.isdigit() and text.isascii():
        return int(text)
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > limits.MAX_DIGITS:
        raise LimitError(f"a number of {len(text):,} characters is past the limit of {limits.MAX_DIGITS:,}")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        exponent = exponent.lstrip("0") or "0"
        if len(exponent) > 9 or int(exponent) > limits.MAX_EXPONENT:
            raise LimitError(f"the exponent of {excerpt(text)} is past the limit of {limits.MAX_EXPONENT:,}")
        shift = int(exponent_sign + exponent) - len(decimals)
        digits = _parse_digits(sign, whole + decimals)
        return digits * int(10**shift) if shift >= 0 else simplify(Fraction(digits, 10**-shift))
    if match := _RATIO.fullmatch(text):
        denominator = _parse_digits("", match[3])
        if not denominator:
            raise InputError(f"{excerpt(text)} divides by zero")
        return simplify(Fraction(_parse_digits(match[1], match[2]), denominator))
    if text.lower().lstrip("+-") in ("nan", "snan", "inf", "infinity"):
        raise InputError(f"{excerpt(text)} is not a finite number")
    raise InputError(f"{excerpt(text)} is not a number")


def parse_integer(text: str) -> int | None:
    """Plain digits after an optional minus, of any length; else None. No exponent can blow them up."""
    digits = text.removeprefix("-")
    return _parse_digits(text[: -len(digits)], digits) if digits.isdigit() and digits.isascii() else None


def exact(value: object, floats: Floats = "decimal", place: str | None = None) -> Number:
    """The exact value of an int, Fraction, Decimal, float, NumPy scalar or string."""
    if type(value) is int:
        return value
    try:
        if isinstance(value, str | Decimal):
            return parse_number(str(value))
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, numbers.Rational):
            return simplify(Fraction(int(value.numerator), int(value.denominator)))
        if isinstance(value, numbers.Real):
            return _read_float(value, floats)
        raise InputError(f"expected a number, found {'None' if value is None else type(value).__name__}")
    except InputError as error:
        raise (error.at(place) if place else error) from None


def exact_list(values: Iterable[object], floats: Floats = "decimal", name: str = "weights") -> list[Number]:
    """`exact` for each value. An error names the position, as `weights[3]`."""
    if floats not in ("decimal", "binary", "simplest"):
        raise InputError(f"expected 'decimal', 'binary' or 'simplest', found {floats!r}", "floats")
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


def simplify(value: Number) -> Number:
    """`value`, as an int if it is whole."""
    return value.numerator if value.denominator == 1 else value


def format_number(value: Number) -> str:
    """Exact text of any length: an integer, a decimal where one exists, else `p/q`."""
    if value.denominator == 1:
        return _format_int(value.numerator)
    return format_decimal(value) or f"{_format_int(value.numerator)}/{_format_int(value.denominator)}"


def format_decimal(value: Number) -> str | None:
    """The finite decimal expansion of `value`, or None if it has none."""
    denominator = value.denominator
    if denominator == 1:
        return _format_int(value.numerator)
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(math.log(denominator >> twos, 5))
    if 5**fives << twos != denominator:
        return None
    places = max(twos, fives)
    digits = _format_int(abs(value.numerator) * 10**places // denominator).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def clear_denominators(values: Sequence[Number]) -> tuple[list[int], int]:
    """`values` times their least common denominator, and that denominator."""
    if set(map(type, values)) <= {int}:
        return cast(list[int], list(values)), 1
    common = 1
    for denominator in {value.denominator for value in values}:
        common = math.lcm(common, denominator)
        if common.bit_length() > min(limits.MAX_DENOMINATOR_BITS, limits.MAX_BLOCK_BITS // len(values)):
            raise LimitError(
                f"the common denominator of these {len(values):,} numbers is past the limit: "
                f"it has more than {common.bit_length() - 1:,} bits"
            )
    return [value.numerator * (common // value.denominator) for value in values], common


def gcd(values: Sequence[int]) -> int:
    """`math.gcd`, through FLINT for very long numbers, on which Python's takes quadratic time."""
    if not values or values[0].bit_length() < _LONG_BITS:
        return math.gcd(*values)
    from flint import fmpz

    divisor = fmpz(0)
    for value in values:
        divisor = divisor.gcd(value)
    return int(divisor)


def primitive(values: Sequence[Number]) -> list[int]:
    """The coprime integers that are a positive multiple of `values`."""
    integers = clear_denominators(values)[0]
    divisor = gcd(integers)
    return [value // divisor for value in integers] if divisor > 1 else integers


def common_step(numbers: Sequence[Number]) -> Number:
    """The largest number of which all are whole multiples; 1 if all are zero."""
    integers, denominator = clear_denominators(numbers)
    return simplify(Fraction(gcd(integers) or 1, denominator))


def bits(values: Sequence[Number]) -> int:
    """Bit length of the largest absolute value, after clearing denominators."""
    return max(map(int.bit_length, clear_denominators(values)[0]), default=0)


def sign(value: Number) -> int:
    """-1, 0 or 1."""
    return (value > 0) - (value < 0)


def brief(value: int) -> str:
    """`value` for a one-line display: its digits, or else its length."""
    return _format_int(value) if value.bit_length() <= 200 else f"<{value.bit_length()} bits>"


def excerpt(text: str) -> str:
    """`text` in quotes, cut short enough for a one-line message."""
    return repr(text if len(text) <= 40 else f"{text[:24]}...{text[-10:]}")


def _parse_digits(sign: str, digits: str) -> int:
    if len(digits) <= _NATIVE_DIGITS:
        return int(sign + digits)
    from flint import fmpz

    return -int(fmpz(digits)) if sign == "-" else int(fmpz(digits))


def _format_int(value: int) -> str:
    if value.bit_length() <= _NATIVE_BITS:
        return str(value)
    from flint import fmpz

    return str(fmpz(value))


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
