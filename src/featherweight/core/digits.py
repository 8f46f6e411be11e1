"""Numbers of any length to and from text, never through a float and within the interpreter's own limit."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from featherweight.core import limits
from featherweight.core.errors import InputError, LimitError
from featherweight.core.numbers import Number, ratio

# A host program may lower the interpreter's limit on int <-> str conversion, but not below 640 digits.
NATIVE_DIGITS = 600
_NATIVE_BITS = 1990

READABLE_DIGITS = 15
_LONGEST_RATIO = 16
_LONGEST_DECIMAL = 40
_PLAIN_ZEROS = 7

_SHORT_DIGITS = 64
_POWERS_OF_TEN = [10**places for places in range(_SHORT_DIGITS + 1)]

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?)(\d+))?", re.ASCII)
_RATIO = re.compile(r"([+-]?)(\d+)\s*/\s*(\d+)", re.ASCII)


def parse_number(text: str) -> Number:
    """Read an integer, a decimal with optional exponent, or a ratio such as `1/3`.

    The error has no place: the caller adds it with `InputError.at`.

    >>> parse_number("2.5e3"), parse_number("0.1")
    (2500, Fraction(1, 10))
    """
    if len(text) <= _SHORT_DIGITS and text.isascii():
        whole, _, decimals = text.partition(".")
        if decimals.isdigit() and (whole.isdigit() or (whole[1:].isdigit() and whole[0] in "+-")):
            return ratio(int(whole + decimals), _POWERS_OF_TEN[len(decimals)])
        if not decimals and (whole.isdigit() or (whole[1:].isdigit() and whole[0] in "+-")):
            return int(whole)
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
        return digits * int(10**shift) if shift >= 0 else ratio(digits, 10**-shift)
    if match := _RATIO.fullmatch(text):
        denominator = _parse_digits("", match[3])
        if not denominator:
            raise InputError(f"{excerpt(text)} divides by zero")
        return ratio(_parse_digits(match[1], match[2]), denominator)
    if text.lower().lstrip("+-") in ("nan", "snan", "inf", "infinity"):
        raise InputError(f"{excerpt(text)} is not a finite number")
    raise InputError(f"{excerpt(text)} is not a number")


def parse_integer(text: str) -> int | None:
    """Plain digits after an optional minus, of any length; else None. No exponent can blow them up."""
    digits = text.removeprefix("-")
    return _parse_digits(text[: -len(digits)], digits) if digits.isdigit() and digits.isascii() else None


def format_number(value: Number) -> str:
    """Exact text of any length: an integer, a decimal where one exists, else `p/q`."""
    if type(value) is int and value.bit_length() <= _NATIVE_BITS:
        return str(value)
    numerator, denominator = value.as_integer_ratio()
    if denominator == 1:
        return _format_int(numerator)
    factor, places = _to_power_of_ten(denominator)
    if not factor:
        return f"{_format_int(numerator)}/{_format_int(denominator)}"
    digits = _format_int(numerator * factor).zfill(places + 1 + (numerator < 0))
    return f"{digits[:-places]}.{digits[-places:]}"


def format_ratios(numerators: Sequence[int], denominator: int) -> list[str]:
    """`format_number` for numbers over one denominator, without making fractions."""
    factor, places = _to_power_of_ten(denominator)
    longest = max(map(abs, numerators), default=0) * factor
    if not factor or longest.bit_length() > _NATIVE_BITS:
        return [format_number(ratio(numerator, denominator)) for numerator in numerators]
    if not places:
        return list(map(str, numerators))
    padded = [str(n * factor).zfill(places + 1 + (n < 0)) for n in numerators]
    return [f"{digits[:-places]}.{digits[-places:]}".rstrip("0").removesuffix(".") for digits in padded]


def format_decimal(value: Number) -> str | None:
    """The finite decimal expansion of `value`, or None if it has none."""
    return format_number(value) if _to_power_of_ten(value.denominator)[0] else None


def rounded_decimal(value: Number, digits: int) -> str:
    """`value` to that many significant digits, with an exponent only where it is very large or small."""
    if not value:
        return "0"
    size, sign = abs(Fraction(value)), "-" if value < 0 else ""
    exponent = math.floor(math.log10(size.numerator) - math.log10(size.denominator))
    # The logarithm is off by at most one, and rounding may carry into a further digit.
    exponent += (size >= Fraction(10) ** (exponent + 1)) - (size < Fraction(10) ** exponent)
    kept = round(size / Fraction(10) ** (exponent + 1 - digits))
    exponent += kept == 10**digits
    if -_PLAIN_ZEROS <= exponent < digits:
        return sign + format_number(Fraction(kept, 10 ** (len(str(kept)) - 1)) * Fraction(10) ** exponent)
    return f"{sign}{format_number(Fraction(kept, 10 ** (len(str(kept)) - 1)))}e{exponent}"


def readable(value: Number) -> str:
    """Exact text, unless `value` is a long fraction: that is a short decimal, marked as rounded."""
    text = format_number(value)
    longest = _LONGEST_RATIO if "/" in text else _LONGEST_DECIMAL
    if value.denominator == 1 or len(text) <= longest:
        return text
    short = rounded_decimal(value, READABLE_DIGITS)
    return short if parse_number(short) == value else f"{short} (rounded)"


def brief(value: int) -> str:
    """`value` for a one-line display: its digits, or else its length."""
    return _format_int(value) if value.bit_length() <= 200 else f"<{value.bit_length()} bits>"


def excerpt(text: str) -> str:
    """`text` in quotes, cut short enough for a one-line message."""
    return repr(text if len(text) <= 40 else f"{text[:24]}...{text[-10:]}")


@lru_cache(maxsize=1024)
def _to_power_of_ten(denominator: int) -> tuple[int, int]:
    """The least factor that makes `denominator` a power of ten, or 0 if none does, and that exponent."""
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(math.log(denominator >> twos, 5))
    if 5**fives << twos != denominator:
        return 0, 0
    places = max(twos, fives)
    return 5 ** (places - fives) << (places - twos), places


def _parse_digits(sign: str, digits: str) -> int:
    if len(digits) <= NATIVE_DIGITS:
        return int(sign + digits)
    from flint import fmpz

    return -int(fmpz(digits)) if sign == "-" else int(fmpz(digits))


def _format_int(value: int) -> str:
    if value.bit_length() <= _NATIVE_BITS:
        return str(value)
    from flint import fmpz

    return str(fmpz(value))
