"""The one reader of text: whatever the encoding and line ends, a format sees the same characters."""

import codecs
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import PurePath

from featherweight.core import limits
from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError, LimitError
from featherweight.core.numbers import Number
from featherweight.core.wording import option
from featherweight.formats.text.files import COMPRESSORS, PathLike, read_bytes
from featherweight.formats.text.number_memo import NumberMemo

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_FOREIGN = {
    b"PK\x03\x04": "a zip archive or a workbook, where text is expected; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive; unpack it, or use gzip, bzip2 or xz",
}
_CHUNK_CHARACTERS = 2**16
# One pattern for each letter, because a search for a fixed first character is many times faster.
_EXPONENTS = [re.compile(rf"{letter}(?<=[0-9.]{letter})[+-]?+0*+([0-9]{{4,6}})\b") for letter in "eE"]
_IN_NAME = re.compile(r"[^\W0-9][0-9.]*+\Z")


@dataclass(frozen=True)
class Source:
    """Decoded text, in which every line ends with a line feed alone. Lines count from 1.

    `encoding` is the one that it was decoded from. `bare_returns` says that some line ended with a carriage
    return alone, which most solvers do not take for the end of a line.
    """

    name: str
    text: str = field(repr=False)
    encoding: str = "utf-8"
    bare_returns: bool = False
    numbers: NumberMemo = field(default_factory=NumberMemo, repr=False, compare=False)

    @property
    def suffix(self) -> str:
        """The suffix of the name in lower case, looking past that of an archive."""
        path = PurePath(self.name.lower())
        return PurePath(path.stem).suffix if path.suffix in COMPRESSORS else path.suffix

    def chunks(self) -> Iterator[str]:
        """The text in pieces of whole lines, each without its last line feed."""
        text, start = self.text, 0
        stop = len(text) - text.endswith("\n")
        while (end := text.find("\n", start + _CHUNK_CHARACTERS, stop)) >= 0:
            yield text[start:end]
            start = end + 1
        yield text[start:stop]

    def lines(self) -> Iterator[tuple[int, str]]:
        """Every line as it stands, with its number. Lazy, so that looking at the first few costs little."""
        return enumerate(chain.from_iterable(chunk.split("\n") for chunk in self.chunks()), 1)

    def rows(self, comments: tuple[str, ...] = ()) -> Iterator[tuple[int, list[str]]]:
        """The number and the words of each line that is not blank and starts with none of `comments`."""
        for number, line in self.lines():
            if (words := line.split()) and not words[0].startswith(comments):
                yield number, words

    def place(self, line: int | None = None) -> str:
        """`file:line`, or the file alone."""
        return self.name if line is None else f"{self.name}:{line}"

    def error(self, cause: str, line: int | None = None) -> InputError:
        """An error at `line`, for the caller to raise."""
        return InputError(cause, self.place(line))

    def number(self, word: str, line: int) -> Number:
        """The exact value of `word`, which stands on `line`."""
        try:
            return self.numbers.parse(word)
        except InputError as error:
            raise error.at(self.place(line)) from None

    def amount(self, word: str, line: int) -> Number:
        """A cost, length or time: a number that is not negative."""
        value = self.number(word, line)
        if value.numerator < 0:
            raise self.error(f"{excerpt(word)} must not be negative", line)
        return value

    def vertex(self, word: str, line: int, vertices: int) -> int:
        """One of the vertices 1 to `vertices`."""
        value = self.number(word, line)
        if not isinstance(value, int) or not 1 <= value <= vertices:
            raise self.error(f"expected a vertex from 1 to {vertices:,}, found {excerpt(word)}", line)
        return value

    def afford(self, count: int, what: str, line: int | None = None) -> None:
        """Refuse to build `count` things that the file implies but does not spell out, if it is too short."""
        limit = limits.MAX_IMPLIED_SIZE + limits.IMPLIED_PER_CHARACTER * len(self.text)
        if count > limit:
            cause = f"{count:,} {what} are past the limit of {limit:,} for a file of this size"
            raise LimitError(cause, self.place(line))

    def count(self, word: str, line: int, what: str) -> int:
        """A declared number of `what`: whole, not negative, and within `limits.MAX_DECLARED_SIZE`."""
        value = self.number(word, line)
        if not isinstance(value, int) or value < 0:
            raise self.error(f"expected the number of {what}, found {excerpt(word)}", line)
        if value > limits.MAX_DECLARED_SIZE:
            cause = (
                f"the number of {what}, {excerpt(word)}, is past the limit of {limits.MAX_DECLARED_SIZE:,}"
            )
            raise LimitError(cause, self.place(line))
        return value


def read_text(path: PathLike, encoding: str | None = None) -> Source:
    """Read a file, or standard input for `-`, plain or packed with gzip, bzip2 or xz.

    A byte-order mark decides the encoding, then `encoding`. Failing both, it is UTF-16 if every other byte is
    zero, UTF-8 if that is valid, and otherwise a code page that gives every byte back when it is written.
    """
    path = os.fspath(path)
    name = "<stdin>" if path == "-" else path
    try:
        data = read_bytes(path)
    except InputError as error:
        raise error.at(name) from None
    return decoded(name, data, encoding)


def decoded(name: str, data: bytes, encoding: str | None) -> Source:
    """`read_text` for the bytes of the file `name`."""
    if kind := _FOREIGN.get(data[:4]):
        raise InputError(f"this is {kind}", name)
    try:
        text, encoding = _decode(data, encoding)
    except InputError as error:
        raise error.at(name) from None
    if returns := "\r" in text:
        # CR CR LF is what a CRLF file becomes when it is written in text mode once more.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
        returns, text = "\r" in text, text.replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"a zero byte: this is not a text file, or it needs {option('encoding')}", f"{name}:{line}"
        )
    check_exponents(text, name)
    # A second mark is left by tools that add one blindly; Ctrl-Z ends a file on DOS.
    return Source(name, text.lstrip("\ufeff").removesuffix("\x1a"), encoding, returns)


def check_exponents(text: str, name: str) -> None:
    """Refuse a text whose few characters stand for too many digits."""
    total = 0
    for match in chain.from_iterable(pattern.finditer(text) for pattern in _EXPONENTS):
        start = match.start()
        if not _IN_NAME.search(text, max(0, start - 20), start):
            total += int(match[1])
        if total > limits.MAX_EXPONENT_SUM:
            line = text.count("\n", 0, start) + 1
            cause = f"the exponents add up to more than the limit of {limits.MAX_EXPONENT_SUM:,} digits"
            raise LimitError(cause, f"{name}:{line}")


def _decode(data: bytes, asked: str | None) -> tuple[str, str]:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding := marked or asked or _unmarked_utf16(data[:4096]):
        try:
            return data.decode(encoding), encoding
        except LookupError:
            raise InputError(
                f"{option('encoding')} {excerpt(encoding)} is not a known text encoding"
            ) from None
        except ValueError as error:
            raise InputError(f"not valid {encoding} text: {error}") from None
    for encoding in ("utf-8", "cp1252"):
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1"), "latin-1"


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if 4 * abs(odd - even) <= len(head):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
