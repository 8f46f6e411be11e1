"""The words of a VIPR certificate, read one at a time."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from flint import fmpq

from featherweight.core.digits import excerpt, parse_number
from featherweight.core.errors import CheckError, InputError

Terms = dict[int, fmpq]
"""The nonzero entries of a vector. Never changed once it is read, so it may be shared."""

_SENSES = {"G": 1, "E": 0, "L": -1}
_RATIO = re.compile(r"-?[0-9]+(?:/[1-9][0-9]*)?")
_LONGEST_COUNT = 18
_REMEMBERED = 100_000


class Inequality(NamedTuple):
    """terms . x is at least `side` if `sense` is 1, at most if it is -1, and equal if it is 0."""

    terms: Terms
    sense: int
    side: fmpq


def vipr_name(name: str) -> str:
    """A variable's name as one word. Different names stay different."""
    return re.sub(r"[\s%\\\0\ud800-\udfff]", lambda match: f"\\{ord(match[0]):x};", name) or "\\;"


class Words:
    """Text that is not VIPR raises `InputError`, with its place."""

    def __init__(self, lines: Iterable[str], name: str) -> None:
        self._name, self._line = name, 0
        self._words, self._on_line = self._split(lines), list[str]()
        self._numbers: dict[str, fmpq] = {}
        self.objective: Terms | None = None
        self.variables = 0

    def malformed(self, cause: str) -> InputError:
        """An error in the form, at the current line."""
        return InputError(cause, f"{self._name}:{self._line}")

    def invalid(self, cause: str) -> CheckError:
        """An error in the reasoning, at the current line."""
        return CheckError(f"{self._name}:{self._line}: {cause}")

    def take(self, count: int) -> list[str]:
        """The next words."""
        if len(words := list(islice(self._words, count))) < count:
            raise self.malformed("the certificate is cut short")
        return words

    def word(self, *allowed: str) -> str:
        """The next word, which must be one of those `allowed` if any are given."""
        (word,) = self.take(1)
        while word[0] == "%":  # A comment, to the end of its line.
            self._on_line.clear()
            (word,) = self.take(1)
        if allowed and word not in allowed:
            raise self.malformed(
                f"expected {' or '.join(allowed)} in a VIPR certificate, found {excerpt(word)}"
            )
        return word

    def end_step(self) -> None:
        """Pass over remarks after a step, such as SCIP's `global`."""
        if self._on_line.count("{") - self._on_line.count("weak") <= 1:
            self._on_line.clear()

    def index(self, word: str, limit: int | None = None) -> int:
        """A count, or a position below `limit`."""
        if not (word.isascii() and word.isdigit() and len(word) <= _LONGEST_COUNT):
            raise self.malformed(f"expected a count or an index, found {excerpt(word)}")
        if limit is not None and int(word) >= limit:
            raise self.invalid(f"index {word} is not below {limit}")
        return int(word)

    def count(self) -> int:
        """The next word as a count."""
        return self.index(self.word())

    def number(self, word: str) -> fmpq:
        """An integer, a ratio or a decimal."""
        if (value := self._numbers.get(word)) is not None:
            return value
        try:
            value = fmpq(word) if _RATIO.fullmatch(word) else fmpq(*parse_number(word).as_integer_ratio())
        except InputError as error:
            raise self.malformed(error.cause) from None
        if len(self._numbers) < _REMEMBERED:
            self._numbers[word] = value
        return value

    def vector(self, count: str, limit: int) -> Terms:
        """`count` pairs of a position below `limit` and a number."""
        words = self.take(2 * self.index(count))
        terms = {self.index(j, limit): self.number(a) for j, a in zip(words[::2], words[1::2])}
        if 2 * len(terms) != len(words):
            raise self.invalid("an index is given twice")
        return {j: a for j, a in terms.items() if a}

    def inequality(self) -> Inequality:
        """A constraint. Its name is passed over."""
        self.word()
        sense, side, count = _SENSES[self.word(*_SENSES)], self.number(self.word()), self.word()
        if count == "OBJ" and self.objective is not None:
            return Inequality(self.objective, sense, side)
        return Inequality(self.vector(count, self.variables), sense, side)

    def _split(self, lines: Iterable[str]) -> Iterator[str]:
        for self._line, line in enumerate(lines, 1):
            if not line.lstrip().startswith("%"):
                self._on_line = line.split()
                yield from self._on_line  # Clearing the list ends this.
