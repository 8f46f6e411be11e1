"""The cells of a sheet as text from which the reader of tables gets their stored values."""

import datetime
import re
from collections.abc import Iterable
from typing import NamedTuple

from featherweight.core.digits import format_number, parse_number
from featherweight.core.numbers import Number, simplify
from featherweight.formats.tables.inert import inert
from featherweight.formats.tables.numerals import find_mark, fitting_marks, spell
from featherweight.formats.tables.units import CURRENCY, PERCENT

SHOWN_DIGITS = 15
"""The digits of a number that a spreadsheet shows and compares."""

_SHORT_DIGITS = 12
_SYMBOL = re.compile(rf"\[\$({CURRENCY})[-\]]|\[[^\]]*\]|[_*].|(?<![A-Za-z])({CURRENCY})(?![A-Za-z])")


class Stored(NamedTuple):
    """A number, the currency or `%` of its format, and whether round-off was `tidied` away."""

    value: Number
    unit: str
    tidied: bool


def content(value: object, number_format: str | None) -> Stored | str:
    """What a cell holds. Dates, times and truth values are text."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return Stored(value, _unit(number_format or ""), False)
    if isinstance(value, float) and value - value == 0:
        exact, shown = parse_number(repr(value)), f"{value:.{SHOWN_DIGITS}g}"
        # 0.1 * 3 is stored as 0.30000000000000004. A number that really is long stays as it is.
        tidy = parse_number(shown) if shown == f"{value:.{_SHORT_DIGITS}g}" else exact
        return Stored(tidy, _unit(number_format or ""), tidy != exact)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return inert(re.sub(r"[\r\n\0]+", " ", str(value)).strip())


def sheet_mark(texts: Iterable[str], decimal: str | None) -> str | None:
    """The decimal mark of the numbers that are stored as text, or None if they leave it open."""
    marked = [text for text in texts if "," in text or "." in text]
    open_question = any("," in text and fitting_marks(text) for text in marked)
    return find_mark(marked, decimal) or (None if open_question else ".")


def numeral(stored: Stored, mark: str | None) -> str:
    """A stored number under `mark`. Without one it has an exponent, so that it settles no question."""
    value = simplify(stored.value * 100) if stored.unit == PERCENT else stored.value
    whole, _, decimals = format_number(value).partition(".")
    text = f"{whole}{decimals}e-{len(decimals)}" if decimals and not mark else spell(value, mark)
    if stored.unit in ("", PERCENT):
        return text + stored.unit
    return f"{stored.unit}{text}" if len(stored.unit) == 1 else f"{text} {stored.unit}"


def _unit(number_format: str) -> str:
    first = number_format.partition(";")[0]
    if PERCENT in re.sub(r'"[^"]*"|[\\_*].', "", first):
        return PERCENT
    return next((found[1] or found[2] for found in _SYMBOL.finditer(first) if found[1] or found[2]), "")
