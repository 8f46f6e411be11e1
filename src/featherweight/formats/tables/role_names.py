"""How well the name of a column fits a role: `Costs` and `Estimated cost` do, `Cost centre` may not."""

import re
import unicodedata
from enum import IntEnum

from featherweight.formats.tables.units import CODES

NAMES = {
    "weights": ("weight", "w", "size", "length", "distance", "cost", "penalty"),
    "values": ("value", "profit", "benefit", "utility"),
    "capacity": ("capacity", "budget"),
    "processing": ("processing", "duration", "p", "time"),
    "due": ("due", "deadline", "d"),
    "from": ("from", "source", "u", "tail", "origin", "node1"),
    "to": ("to", "target", "v", "head", "destination", "node2"),
    "required": ("required",),
    "x": ("x",),
    "y": ("y",),
    "z": ("z",),
    "opening": ("opening",),
}
"""For each role, the words that stand for it. The first is its own."""

ITEM_NAMES = {
    "weights": ("investment", "capex", "spend", "expense", "expenditure", "outlay", "effort", "mass"),
    "values": ("npv", "return", "revenue", "gain", "payoff", "saving", "impact", "score"),
}
"""Further words, once the rows are known to be items to choose from."""

_WORDY_ROLES = ("from", "to", "required")
_UNITS = (
    rf"{CODES.lower()}|euro|dollar|pound|[kmt](?:eur|usd|gbp)|[kmgthsd]|kg|km|cm|mm|ms|mi|lb|oz|mb|gb|kwh|mile|"
    r"min|sec|hr|gram|ton|tonne|metre|meter|second|minute|hour|day|week|month|year|thousand|million|mio|bn|"
    r"\d+s?|fy\d*|q\d|estimate|estimated|est|total|net|gross|amount|score|point|planned|actual|expected"
)
_AFTER = {
    "processing": "time",
    "due": "date|time|by",
    "opening": "cost",
    "weights": "cost|value",
    "values": "value",
    **dict.fromkeys("xyz", "coord|coordinate|pos|position|axi|loc|location|value|px|utm"),
}
_DERIVED = re.compile(r"\b(?:per|ratio|cumulative|running|cum|rank|share|percent|id|code)\b")
_KINDS_OF_TIME = re.compile(r"processing|run|running|job|task|work|service|estimated|expected|planned")


class Fit(IntEnum):
    """`BEGINS` and `CONTAINS` are too weak to take a column without asking."""

    NONE = 0
    CONTAINS = 1
    BEGINS = 2
    QUALIFIED = 3
    PLAIN = 4


def plain_name(name: str) -> str:
    """A column's name without regard to case, punctuation or how its accents are stored."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold()))


def best_fit(name: str, role: str, items: bool = False) -> tuple[Fit, str]:
    """How well `name` fits `role`, and by which word."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)
    outside = plain_name(re.sub(r"\(.*?\)|\[.*?\]", " ", spaced[:200])) or plain_name(spaced[:200])
    words = [_singular(word) for word in re.sub(r"\bnode (?=[12]\b)", "node", outside).split()]
    known = NAMES[role] + (ITEM_NAMES.get(role, ()) if items else ())
    return max(((_fit(words, word, role), word) for word in known), key=lambda pair: pair[0])


def is_unit(text: str) -> bool:
    """Whether `text` is like `kg`, `EUR`, `%` or `(per year)`."""
    words = map(_singular, plain_name(text).removeprefix("in ").split())
    return text.startswith(("(", "[")) or all(re.fullmatch(_UNITS, word) for word in words)


def _singular(word: str) -> str:
    if word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-1] if len(word) > 3 and word.endswith("s") and not word.endswith("ss") else word


def _fit(words: list[str], word: str, role: str) -> Fit:
    if word not in words:
        return Fit.NONE
    before, after = words[: words.index(word)], words[words.index(word) + 1 :]
    if role in _WORDY_ROLES:
        return Fit.NONE if before else Fit.QUALIFIED if after else Fit.PLAIN
    if before and (len(word) == 1 or (word == "time" and not _KINDS_OF_TIME.fullmatch(before[-1]))):
        return Fit.NONE
    harmless = re.compile(f"{_UNITS}|{_AFTER.get(role, '')}")
    closed = after[:1] in (["in"], ["of"], ["for"]) or after in (["per", "year"], ["per", "annum"])
    rival = {"weights": "values", "values": "weights"}.get(role)
    mixed = rival and any(other in NAMES[rival] for other in before)
    if (
        (closed or all(map(harmless.fullmatch, after)))
        and not mixed
        and not _DERIVED.search(" ".join(before))
    ):
        return Fit.QUALIFIED if before else Fit.PLAIN
    return Fit.CONTAINS if before else Fit.BEGINS
