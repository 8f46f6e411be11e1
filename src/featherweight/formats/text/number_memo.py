"""The numbers of a file, each parsed once."""

from collections.abc import Iterable

from featherweight.core.digits import parse_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.plain_decimals import is_plain


class NumberMemo(dict[str, Number]):
    """`memo[word]` is `parse_number(word)`, with its errors.

    Models repeat their numbers, and a result repeats those of its input. Equal words give one object, which
    saves memory and lets a comparison of rows pass over it.
    """

    def takes(self, word: str) -> bool:
        """Whether `word` is a number. A plain one is not parsed for that."""
        if word in self or is_plain(word):
            return True
        try:
            self[word] = parse_number(word)
        except InputError:
            return False
        return True

    def each(self, words: Iterable[str]) -> tuple[Number, ...]:
        """The number of each word."""
        return tuple(map(self.__getitem__, words))

    def __missing__(self, word: str) -> Number:
        value = self[word] = parse_number(word)
        return value
