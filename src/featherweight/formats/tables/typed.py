"""Numbers in options, as people type them: `50,000`, `$50k`, `1.5 million`, `50_000`, `5%`."""

import re

from featherweight.core.digits import excerpt, format_number, parse_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, simplify
from featherweight.core.spelling import option_place
from featherweight.formats.tables.numerals import fitting_marks, read_number
from featherweight.formats.tables.units import CURRENCY, PERCENT, undress

_SHARES = ("epsilon", "tolerance")
_POWERS = {"k": 3, "K": 3, "thousand": 3, "M": 6, "mn": 6, "million": 6, "bn": 9, "B": 9, "billion": 9}
_SHELL_REMNANT = re.compile(r"0*,000(?:[,.]\d+)*|0\d+,\d{3}.*")
_MULTIPLE = re.compile(rf"(.*\d)\s?({'|'.join(_POWERS)})(\s?(?:{CURRENCY}))?")


def typed_number(text: str, name: str, mark: str | None = None) -> Number:
    """The value of the option `name`. `mark` is the decimal mark of the file, where that is known.

    `1,500` has thousands if the file has decimal points, and so has `1.500` if it has decimal commas.
    Otherwise a point is a decimal point, `50,000` has thousands, and `1,500` and `50.000` are refused.
    """
    bare, factor = _without_multiple(text)
    try:
        if _SHELL_REMNANT.fullmatch(bare):
            raise InputError(f"{excerpt(text)} may be what a shell left of an amount in $; use single quotes")
        marks = fitting_marks(bare)
        chosen = _settle(bare, mark) if is_two_way(text) else next(iter(marks), ".")
        return simplify(read_number(bare, chosen) * factor)
    except InputError as error:
        raise error.at(option_place(name)) from None


def plain_text(text: str, name: str) -> str:
    """The option `name` as a plain number, where no table has a say. A program's `100.000` is a hundred."""
    if name not in _SHARES and typed_unit(text) == PERCENT:
        raise InputError("takes an amount in the file's own units, not a share", option_place(name))
    return format_number(typed_number(text, name, None if "," in text else "."))


def typed_unit(text: str) -> str:
    """The currency or the `%` that was typed."""
    return undress(_without_multiple(text)[0]).unit


def is_two_way(text: str) -> bool:
    """Whether a mark in `text` may stand for decimals or for thousands."""
    bare = _without_multiple(text)[0]
    return len(fitting_marks(bare)) > 1 and bool({",", "."} & set(undress(bare).digits))


def tidied(text: str, name: str) -> str:
    """`text` as a plain number, unless it needs the file to be understood."""
    value = typed_number(text, name, ".")
    return text.strip() if typed_unit(text) or is_two_way(text) else format_number(value)


def _without_multiple(text: str) -> tuple[str, int]:
    bare = re.sub(r"(?<=\d)_(?=\d)", "", text.strip())
    if multiple := _MULTIPLE.fullmatch(bare):
        return multiple[1] + (multiple[3] or ""), 10 ** _POWERS[multiple[2]]
    return bare, 1


def _settle(bare: str, mark: str | None) -> str:
    digits = undress(bare).digits
    if "." in digits:
        # `1.234` is also how a Python number arrives here, and how a certificate records one.
        if mark == "." or format_number(parse_number(digits)) == bare:
            return "."
        if mark == ",":
            return ","
        if not digits.endswith(".000"):
            return "."
    elif mark == "." or (mark is None and digits.endswith(",000")):
        return "."
    readings = [read_number(digits, each) for each in ((",", ".") if "." in digits else (".", ","))]
    large, small = map(format_number, readings)
    if len(small.partition(".")[2]) == 3:
        small += "0"
    raise InputError(f"{excerpt(bare)} is ambiguous; write {large} or {small}")
