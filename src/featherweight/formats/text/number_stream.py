"""Files that are one run of numbers, in which line breaks mean nothing."""

from collections.abc import Iterator
from itertools import islice

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.wording import option, option_place
from featherweight.formats.text.replacing import Spot
from featherweight.formats.text.source import Source


class Stream:
    """The words on `rows`, by position. Their lines are looked up only for an error or for writing."""

    def __init__(self, source: Source, rows: list[tuple[int, list[str]]] | None = None) -> None:
        self._source = source
        self._rows = list(source.rows()) if rows is None else rows
        self.words = [word for _, words in self._rows for word in words]

    def spots(self) -> Iterator[Spot]:
        """Where each word stands."""
        return ((line, position) for line, words in self._rows for position in range(len(words)))

    def line(self, index: int) -> int | None:
        """The line of the word at `index`, or the last line if there are fewer words."""
        last = (self._rows[-1][0] if self._rows else None,)
        return next(islice(self.spots(), index, None), last)[0]

    def expect(self, count: int, what: str) -> None:
        """Refuse any number of words but `count`, which `what` calls for."""
        if len(self.words) != count:
            cause = f"expected {count:,} numbers for {what}, found {len(self.words):,}"
            raise self._source.error(cause, self.line(count))

    def numbers(self, indices: range, signed: bool = False) -> list[Number]:
        """The values of the words at `indices`; none negative unless `signed`."""
        words = self.words[indices.start : indices.stop : indices.step]
        try:
            values = list(map(self._source.numbers.parse, words))
            if signed or all(value.numerator >= 0 for value in values):
                return values
        except InputError:
            pass
        read = self._source.number if signed else self._source.amount
        spots = islice(self.spots(), indices.start, indices.stop, indices.step)
        return [read(word, line) for word, (line, _) in zip(words, spots)]


def opening_rows(source: Source, count: int) -> list[list[str]]:
    """The words of the first `count` lines that are not blank; empty lists where there are fewer."""
    rows = [words for _, words in islice(source.rows(), count)]
    return rows + [[]] * (count - len(rows))


def small_counts(words: list[str]) -> list[int]:
    """`words` as integers if each is a short run of digits, else nothing."""
    plain = all(word.isascii() and word.isdigit() and len(word) < 19 for word in words)
    return list(map(int, words)) if plain else []


def pick(source: Source, wanted: int | None, count: int) -> tuple[int, tuple[str, ...]]:
    """The index, from 0, that `instance` picks among `count`, and a note if it was not given."""
    if (wanted or 1) > count:
        raise source.error(
            f"{option_place('instance')} must be from 1 to {count:,}, the number of instances in the file"
        )
    unasked = wanted is None and count > 1
    note = f"read the first of {count:,} instances; {option('instance')} picks another"
    return (wanted or 1) - 1, (note,) if unasked else ()
