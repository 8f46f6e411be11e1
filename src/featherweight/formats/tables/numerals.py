"""Numbers as spreadsheets write them: with a decimal point or comma, and thousands separators."""

import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from featherweight.core.digits import excerpt, format_number, parse_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, simplify
from featherweight.core.wording import option, option_place
from featherweight.formats.tables.units import CURRENCY, PERCENT, undress

Parse = Callable[[str], Number]
MARKS = {"point": ".", "comma": ","}
_GAPS = " '\N{RIGHT SINGLE QUOTATION MARK}\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"
_SIGNS = "\N{MINUS SIGN}+\\-"
_UNITS = "$€£¥%"
_NUMERIC = re.compile(
    rf"[({_UNITS}{_SIGNS}\s]{{0,4}}[.,]?\d[\d.,{_GAPS}]*+(?:[eE][+-]?\d++|/\d++)?[){_UNITS}\s]{{0,3}}"
    r"|[+-]?(?:nan|inf|infinity)",
    re.IGNORECASE,
)
_MISSING = re.compile(r"n/?a|null|none|tb[acd]|unknown|-+|\?+|#(?:n/a|[a-z/0]+[!?]|#+)", re.IGNORECASE)
_MISTYPED = re.compile(r"\d\S*")
_SHARES = ("epsilon", "tolerance")
_POWERS = {"k": 3, "K": 3, "thousand": 3, "M": 6, "mn": 6, "million": 6, "bn": 9, "B": 9, "billion": 9}
_SHELL_REMNANT = re.compile(r"0*,000(?:[,.]\d+)*|0\d+,\d{3}.*")
_MULTIPLE = re.compile(rf"(.*\d)\s?({'|'.join(_POWERS)})(\s?(?:{CURRENCY}))?")
_LIVE = re.compile(r"\s*[=+@-].", re.DOTALL)
_GUARD = re.compile(r"""(?<![^\s,;|"])'(?=[=+@-])""")


def _spelling(mark: str, other: str) -> re.Pattern[str]:
    # Groups of two before the last group of three are the Indian way: 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{other}{_GAPS}])(?:\d{{2,3}}(?P=gap))*\d{{3}}"
    plain = rf"(?=[{mark}]?\d)\d*+(?:[{mark}]\d*+)?(?:[eE][+-]?\d++)?|\d++ ?/ ?\d++"
    return re.compile(rf"[{_SIGNS}]?(?:{grouped}(?:[{mark}]\d*+)?|{plain})", re.ASCII)


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


def looks_numeric(cell: str) -> bool:
    """Whether `cell` is meant as a number, even one that will be refused, such as `NaN`."""
    return cell.isdigit() or bool(_NUMERIC.fullmatch(cell) or undress(cell).unit)


def looks_missing(cell: str) -> bool:
    """Whether `cell` says that a number is not known, as `n/a` does."""
    return bool(_MISSING.fullmatch(cell))


def looks_like_name(cell: str) -> bool:
    """Whether `cell` could name a column: it is neither a number, nor a mistyped or missing one."""
    return bool(cell) and not (looks_numeric(cell) or looks_missing(cell) or _MISTYPED.fullmatch(cell))


def fitting_marks(cell: str) -> list[str]:
    """The decimal marks under which `cell` is a number."""
    digits = undress(cell).digits
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(digits)]


def find_mark(cells: Iterable[str], asked: str | None) -> str | None:
    """The decimal mark that `decimal` names, or else the first cell that only one mark can explain."""
    if asked is not None:
        return MARKS[asked]
    fits = (fitting_marks(cell) for cell in cells if "," in cell or "." in cell)
    return next((marks[0] for marks in fits if len(marks) == 1), None)


def read_numbers(
    cells: Sequence[str], mark: str | None, place: Callable[[int], str], parse: Parse = parse_number
) -> list[Number]:
    """The values of `cells`. Without a decimal `mark`, one such as `1,234` is refused as ambiguous."""
    values: list[Number] = []
    try:
        for cell in cells:
            values.append(parse(cell) if cell.isdigit() else read_number(cell, mark, parse))
    except InputError as error:
        raise error.at(place(len(values))) from None
    return values


def read_number(cell: str, mark: str | None, parse: Parse = parse_number) -> Number:
    """The value of one cell: `5%` is 0.05, and `($5)` is -5."""
    digits, power, _ = undress(cell)
    value = _read(digits, mark, cell, parse)
    return simplify(value * Fraction(10) ** power) if power else value


def common_unit(cells: Sequence[str], values: Sequence[Number], place: Callable[[int], str]) -> str:
    """The currency or the `%` of a column. Only a currency may be left off some cells, as accountants do."""
    if all(cell[0].isdigit() and cell[-1].isdigit() for cell in cells):
        return ""
    units = [undress(cell).unit for cell in cells]
    if not (unit := next(filter(None, units), "")):
        return unit
    for index, other in enumerate(units):
        if other != unit and (other or (unit == PERCENT and values[index])):
            kinds = "percentages and other numbers" if PERCENT in (unit, other) else "currencies"
            pair = f"{excerpt(cells[units.index(unit)])} and {excerpt(cells[index])}"
            raise InputError(f"{pair} mix {kinds}; convert them to one", place(index))
    return unit


def spell(value: Number, mark: str | None) -> str:
    """`value` with the decimal `mark`, in a way that cannot be taken for thousands."""
    text = format_number(value)
    if "." not in text:
        return text
    if len(fitting_marks(text)) > 1:
        text += "0"
    return text.replace(".", mark or ".")


def _read(digits: str, mark: str | None, cell: str, parse: Parse) -> Number:
    if not digits:
        raise InputError("a number is missing")
    if digits[0] == "=":
        raise InputError(
            f"the formula {excerpt(cell)} comes without its value; open the file in a spreadsheet and save it"
        )
    if mark is None and ("," in digits or "." in digits) and fitting_marks(digits):
        raise InputError(
            f"{excerpt(cell)} is ambiguous: it may have decimals or thousands; "
            f"give the decimal mark with {option('decimal', 'point')} or {option('decimal', 'comma')}"
        )
    mark = mark or "."
    if spelled := _SPELLINGS[mark].fullmatch(digits):
        bare = digits.replace(spelled["gap"], "") if spelled["gap"] else digits
        return parse(bare.replace(mark, "."))
    if fitting_marks(digits):
        raise InputError(
            f"{excerpt(cell)} does not fit the decimal mark {mark!r} of this table; see {option('decimal')}"
        )
    return parse_number(cell)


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


def inert(text: str) -> str:
    """`text` as a cell that stays text. A number is left as it is."""
    return f"'{text}" if _LIVE.match(text) and not fitting_marks(text.strip()) else text


def unguarded(text: str) -> str:
    """A cell, or the text of a table, without the apostrophes that `inert` adds."""
    return _GUARD.sub("", text) if "'" in text else text
