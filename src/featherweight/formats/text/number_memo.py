"""The numbers of a file: as they stand, or as the doubles that a program printed with all their digits.

HiGHS writes 0.3 as 0.29999999999999999. If every long number of a file is such a print, and some have a much
shorter decimal, then nobody typed them. The memo reads them as doubles until it meets one that was typed.
"""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from featherweight.core.digits import excerpt, format_number, parse_number
from featherweight.core.inputs import Floats, exact
from featherweight.core.numbers import Number
from featherweight.core.wording import option

if TYPE_CHECKING:
    from featherweight.core.decimals import Decimals

Reading = Floats | Literal["literal"]

_SURE_DIGITS = 15
"""A decimal of no more digits comes back from its double as it was."""
_MUCH_SHORTER = 12
"""One double in ten thousand has a decimal this short by chance."""
_PRINTED_DIGITS = range(17, 20)
"""C's `%.17g` is the usual print that loses nothing. NumPy's `savetxt` gives 19 digits."""


class NumberMemo(dict[str, Number]):
    """`memo[word]` is `memo.parse(word)`, with its errors. Equal words give one object.

    "binary" and "simplest" are asked for, so they hold for every decimal that a double can stand behind.
    """

    def __init__(self, floats: Reading = "literal") -> None:
        self.floats = floats
        self._typed = self._evident = False
        self._example: tuple[str, Number] | None = None

    @property
    def changed(self) -> bool:
        """Whether any number was read as something else than it spells."""
        return self._example is not None

    @property
    def mistaken(self) -> bool:
        """Whether it took numbers for doubles, though the file as a whole does not show that they are."""
        return self.floats == "decimal" and self.changed and (self._typed or not self._evident)

    def notes(self) -> list[str]:
        """What was made of the numbers, if it is not what they spell."""
        if self._example is None:
            return []
        word, meant = (excerpt(text)[1:-1] for text in (self._example[0], format_number(self._example[1])))
        how = "were printed from doubles, and are read as those"
        how = how if self.floats == "decimal" else f"are read as doubles, by {option('floats', self.floats)}"
        return [f"the numbers {how}: {word} is {meant}; {option('floats', 'literal')} takes every digit"]

    def each(self, words: Iterable[str]) -> tuple[Number, ...]:
        """The number of each word."""
        return tuple(map(self.__getitem__, words))

    def parse(self, word: str) -> Number:
        """The number that `word` stands for. It is not remembered."""
        value = parse_number(word)
        if self.floats == "literal" or (
            self.floats == "decimal" and (len(word) <= _SURE_DIGITS or self._typed)
        ):
            return value
        return self._as_double(word.strip().replace("\N{MINUS SIGN}", "-").lstrip("+"), value)

    def decimals(self, text: str) -> "Decimals | None":
        """`parse` in bulk, for valid decimals with one space between them. None if this reading has none."""
        import numpy as np

        from featherweight.core.decimals import parse_decimals, printed_doubles, shortest_decimals

        if self.floats not in ("literal", "decimal"):
            return None
        digits, places = parse_decimals(text)
        if self.floats == "literal" or self._typed or not len(long := np.flatnonzero(abs(digits) >= 10**15)):
            return digits, places
        doubles = printed_doubles(digits[long].clip(-(10**17), 10**17).astype(np.int64), places[long])
        sure = ~np.isnan(doubles) & (places[long] > 0)
        short, short_places = shortest_decimals(np.where(sure, doubles, 1.0))
        # One of each kind goes by itself, to be the evidence and the example.
        differs = sure & (short_places < places[long]) & (digits[long] % 10 != 0)
        for kind in (differs & (abs(short) < 10**_MUCH_SHORTER), differs):
            sure[np.flatnonzero(kind)[:1]] = False
        words, rest, meant = text.split(), long[~sure], list[str]()
        for word in map(words.__getitem__, rest.tolist()):
            meant.append(self._shortest(word.lstrip("+")))
            if self._typed:
                return digits, places
        if not self._example:
            return digits, places
        digits[long], places[long] = short, short_places
        if meant:
            digits[rest], places[rest] = parse_decimals(" ".join(meant))
        return digits, places

    def __missing__(self, word: str) -> Number:
        value = self[word] = self.parse(word)
        return value

    def _as_double(self, word: str, value: Number) -> Number:
        if "/" in word:
            return value
        if self.floats == "decimal":
            return value if (shortest := self._shortest(word)) is word else parse_number(shortest)
        double = float(word)
        if word.lstrip("-").isdigit() or not math.isfinite(double):
            return value
        if value != parse_number(repr(double)) and not _is_print(word, double):
            return value
        meant = exact(double, "binary" if self.floats == "binary" else "simplest")
        self._example = self._example or (None if meant == value else (word, meant))
        return meant

    def _shortest(self, word: str) -> str:
        """The shortest decimal of the double that `word` is the print of; else `word`."""
        double = float(word)
        if word != f"{double:.17g}":
            if _length(word) <= _SURE_DIGITS:
                return word
            if not _is_print(word, double):
                self._typed = True
                return word
        if word.lstrip("-").isdigit():
            return word
        shortest = repr(double)
        if not self._evident and _length(shortest) < _length(word):
            self._evident = _length(shortest) <= _MUCH_SHORTER
            if self._evident or not self._example:
                self._example = word, parse_number(shortest)
        return shortest if self._example else word


def _length(word: str) -> int:
    """The number of significant digits."""
    return len(word.lower().partition("e")[0].replace(".", "").strip("-0"))


def _is_print(word: str, double: float) -> bool:
    digits = max(_length(word), _PRINTED_DIGITS[0])
    if digits not in _PRINTED_DIGITS or not math.isfinite(double):
        return False
    return parse_number(f"{double:.{digits}g}") == parse_number(word)
