"""The numbers of a file, each parsed once."""

from collections.abc import Iterable

from featherweight.core.digits import parse_number
from featherweight.core.numbers import Number


class NumberMemo(dict[str, Number]):
    """`memo[word]` is `parse_number(word)`, with its errors.

    Models repeat their numbers, and a result repeats those of its input. Equal words give one object, which
    saves memory and lets a comparison of rows pass over it.
    """

    def each(self, words: Iterable[str]) -> tuple[Number, ...]:
        """The number of each word."""
        return tuple(map(self.__getitem__, words))

    def __missing__(self, word: str) -> Number:
        value = self[word] = parse_number(word)
        return value
