"""Units: currencies, percentages and accounting signs around numbers, and those in labels."""

import re
from typing import NamedTuple

CODES = (
    "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|RMB|INR|SEK|NOK|DKK|PLN|CZK|HUF|RON|BRL|MXN|ZAR|SGD|HKD|KRW|RUB|TRY|"
    "ILS|AED|SAR|THB|IDR|MYR|PHP|TWD|UAH|NGN|KES|ARS|CLP|COP"
)
"""The ISO codes that are taken for currencies. Any three letters could be a part number."""

SYMBOLS = "$€£¥₹₩₽₺₪₫₴₦₱฿"
CURRENCY = rf"(?:US|AU|CA|NZ|HK|MX|NT|[ACRS])\$|[{SYMBOLS}]|{CODES}|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?"
PERCENT = "%"
MINUS = "\N{MINUS SIGN}\N{EN DASH}"

_SAME = {"EUR": "€", "GBP": "£", "INR": "₹", "JPY": "¥", "USD": "$", "US$": "$", "PLN": "zł", "Fr.": "CHF"}
_SIGN = rf"[{MINUS}+\-]"
_DRESSED = re.compile(
    rf"(?P<open>\(\s*+)?(?P<sign>{_SIGN}\s*+)?(?:(?P<before>{CURRENCY})\s*+)?"
    rf"(?(open)|(?P<late>\(\s*+)?)(?(sign)|(?P<inner>{_SIGN}\s*+)?)"
    r"(?P<digits>[.,]?\d(?>[\d.,/]|['\N{RIGHT SINGLE QUOTATION MARK}\s](?=\d)|[eE][+-]?\d)*+"
    r"|(?(before)-|(?!)))"
    r"(?(before)(?P<scale>[kKM]|bn)?)"
    rf"(?P<early>\s*+\))?(?(before)|(?:\s*+(?P<after>{CURRENCY}|%))?)(?P<close>\s*+\))?"
)
_NOTHING = re.compile(rf"-\s*+({CURRENCY})")
_POWERS = {None: 0, "k": 3, "K": 3, "M": 6, "bn": 9}
_SCALED = re.compile(
    rf"\b(?:thousands?|millions?|billions?|tsd|mio|mn|bn|[kmt]\s?(?:eur|usd|gbp|chf))\b|[{SYMBOLS}'(]\s?000s?\b"
    rf"|\b[kmt]\s?[{SYMBOLS}]|[{SYMBOLS}]\s?[km]\b",
    re.IGNORECASE,
)
_WORD = re.compile(rf"[^\W\d]+|[{SYMBOLS}]|(?<![\d,.])000")
_MEASURES = {
    word: (kind, spellings.split()[0])
    for kind, units in {
        "time": "millisecond milliseconds ms, second seconds s sec secs sekunden, "
        "minute minutes min mins minuten, hour hours h hr hrs std stunden heures horas, "
        "day days d workdays tage jours días, week weeks wk wks wochen, month months mo monate, "
        "year years yr yrs jahre",
        "mass": "milligram milligrams mg, gram grams g, kilogram kilograms kg kgs kilo kilos, "
        "tonne tonnes t ton tons, pound lb lbs, ounce ounces oz",
        "length": "millimetre mm, centimetre cm, metre metres meter meters m, "
        "kilometre kilometres kilometer kilometers km, mile miles mi, foot feet ft, inch inches",
        "volume": "millilitre ml, litre litres liter liters l, gallon gallons gal",
        "data": "byte bytes, kb, mb, gb, tb, kib, mib, gib, tib",
        "energy": "wh, kwh, mwh, gwh",
        "power": "kw, mw, gw",
        "scale": "thousand thousands k tsd 000, million millions mn mio, billion billions bn mrd",
    }.items()
    for spellings in units.split(", ")
    for word in spellings.split()
}
"""For each spelling of a unit, what it measures and its first spelling."""


class Amount(NamedTuple):
    """The signed `digits` of a cell, to be multiplied by ten to the `power`, and its currency or `%`."""

    digits: str
    power: int = 0
    unit: str = ""


def undress(cell: str) -> Amount:
    """`($1,200.50)` as `-1,200.50` in `$`. Any other text comes back as it is, to be read or refused."""
    if cell[-1:].isdigit() and cell[0].isdigit():
        return Amount(cell)
    if nothing := _NOTHING.fullmatch(cell):
        return Amount("0", 0, _SAME.get(nothing[1], nothing[1]))
    if not (parts := _DRESSED.fullmatch(cell)):
        return Amount(cell)
    opened, sign = bool(parts["open"] or parts["late"]), (parts["sign"] or parts["inner"] or "").strip()
    if opened != bool(parts["early"]) + bool(parts["close"]) or (opened and sign):
        return Amount(cell)
    unit = parts["before"] or parts["after"] or ""
    # The accounting format shows zero as a dash.
    digits = "0" if parts["digits"] == "-" else parts["digits"]
    power = -2 if unit == PERCENT else _POWERS[parts["scale"]]
    return Amount(("-" if opened or sign not in ("", "+") else "") + digits, power, _SAME.get(unit, unit))


def names_a_scale(name: str) -> bool:
    """Whether the name of a column says that it counts in thousands or millions, as `Cost (k€)` does."""
    return bool(_SCALED.search(name))


def measures_in(label: str) -> dict[str, str]:
    """The units that a label names, by what they measure: `Deadline (days)` gives {"time": "day"}.

    An abbreviation counts only in brackets or at the end, where it is not the name of something else.
    """
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", label[:200])
    bracketed = " ".join(re.findall(r"[(\[]([^)\]]*)", spaced))
    words = _WORD.findall(spaced)
    found = {}
    for place, word in enumerate(words):
        if len(word) > 3 or 0 < place == len(words) - 1 or word in _WORD.findall(bracketed):
            scale, code = (word[0], word[1:]) if word[1:].upper() in CODES.split("|") else ("", word)
            if code in SYMBOLS or code.upper() in CODES.split("|"):
                found["currency"] = _SAME.get(code.upper(), code.upper())
                word = scale
            found.update([_MEASURES[word.lower()]] if word.lower() in _MEASURES else [])
    if "currency" in found and found.get("length") == "metre":
        return {"currency": found["currency"], "scale": "million"}
    return found
