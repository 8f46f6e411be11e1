"""The numbers of a file, each parsed once."""

from featherweight.core.digits import parse_number
from featherweight.core.numbers import Number


class NumberMemo(dict[str, Number]):
    """`memo[word]` is `parse_number(word)`, with its errors.

    Models repeat their numbers, and a result repeats those of its input. Equal words give one object, which
    saves memory and lets a comparison of rows pass over it.
    """

    def __missing__(self, word: str) -> Number:
        value = self[word] = parse_number(word)
        return value
