"""The tokens of one section of an LP file, cut as they are asked for."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.solvers.lp_names import JOINED, LABEL, NAME, left_open
from featherweight.formats.text.source import Source

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"

_TOKEN = re.compile(
    rf"(?:(?P<number>{_NUMBER})|(?P<other><?->|[*^\[\]/;,])|(?P<sign>[+-])"
    rf"|(?P<relation><=?|>=?|=[<>=]?)|(?P<colon>:)|(?P<name>{NAME}))"
)
_NEXT_TOKEN = re.compile(rf"\s*+{_TOKEN.pattern}")
_LABEL = re.compile(rf"\s*+({LABEL})\s*+:")
_JOINED = re.compile(JOINED)
_CLOSING = re.compile(r"[^\n\[({]{0,255}?[\])}]")
_REFUSED = {
    **dict.fromkeys(("->", "<->"), "indicator constraints are not supported"),
    **dict.fromkeys("[^", "quadratic terms are not supported"),
    ";": "a ';' ends a statement, as in lp_solve's format; only CPLEX LP is read",
    ",": "unexpected ','; LP files have a decimal point, and spaces between names",
}


def names_in(text: str, start: int, end: int) -> set[str]:
    """The names between two offsets."""
    return {token["name"] for token in _TOKEN.finditer(text, start, end) if token["name"]}


@dataclass
class Section:
    """What stands under `keyword`: the part of `content` from `start` to `end`, taken up to `position`.

    `content` is the whole file after a line feed, so that the line feeds before an offset count its line.
    `whole` says of a word such as `a-b` at an offset whether it is one name.
    """

    source: Source
    content: str = field(repr=False)
    name: str
    keyword: str
    start: int
    end: int
    position: int = field(init=False)
    whole: Callable[[str, int], bool] = lambda word, offset: False
    _ahead: list[tuple[str, str, int]] = field(default_factory=list)
    _cut_until: int = 0

    def __post_init__(self) -> None:
        self.position = self.start

    def kind(self, ahead: int = 0) -> str:
        """The kind of a token not yet taken; empty past the end."""
        return self._peek(ahead)[0]

    def text(self, ahead: int = 0) -> str:
        """The text of such a token."""
        return self._peek(ahead)[1]

    def on_new_line(self) -> bool:
        """Whether the next token starts a line."""
        return not self.kind() or self.content.find("\n", self.position, self._peek(0)[2]) >= 0

    def at_label(self) -> bool:
        """Whether the name of a row comes next."""
        return bool(_LABEL.match(self.content, self.position, self.end))

    def take_label(self) -> str:
        """The name of a row, if one comes next."""
        if match := _LABEL.match(self.content, self.position, self.end):
            self.move_to(match.end())
        return match[1] if match else ""

    def take(self, kind: str, wanted: str = "") -> str:
        """The next token, which must be of this kind."""
        if self.kind() != kind or self.text() in _REFUSED:
            raise self.unexpected(wanted or f"a {kind}")
        _, text, self.position = self._ahead.pop(0)
        if kind == "name" and left_open(text) and (rest := _CLOSING.match(self.content, self.position)):
            cause = "is cut at a space; a name cannot hold one, and brackets do not group a sum"
            raise self.error(f"{excerpt(text + rest[0])} {cause}")
        return text

    def move_to(self, offset: int) -> None:
        """Go on from `offset`."""
        self.position = self._cut_until = offset
        self._ahead.clear()

    def number(self, word: str) -> Number:
        """The value of a word just taken."""
        try:
            return self.source.numbers[word]
        except InputError as error:
            raise error.at(self.source.place(self.line())) from None

    def line(self, offset: int | None = None) -> int:
        """The line of `offset`, or of the last token taken. It is counted, so this is for errors."""
        return max(1, self.content.count("\n", 0, self.position if offset is None else offset))

    def error(self, cause: str, offset: int | None = None) -> InputError:
        """An error on that line."""
        return self.source.error(cause, self.line(offset))

    def unexpected(self, wanted: str) -> InputError:
        """The error for a next token that is not what is `wanted`."""
        kind, text, offset = self._peek(0)
        if not kind:
            return self.error(f"expected {wanted} before the section ends")
        return self.error(_REFUSED.get(text) or f"expected {wanted}, found {excerpt(text)}", offset)

    def _peek(self, ahead: int) -> tuple[str, str, int]:
        """The kind, the text and the end of a token."""
        tokens = self._ahead
        while len(tokens) <= ahead:
            match = _NEXT_TOKEN.match(self.content, tokens[-1][2] if tokens else self.position, self.end)
            if match is None:
                return "", "", self.end
            kind = match.lastgroup or ""
            start, end = match.span(kind)
            if kind == "name" and start >= self._cut_until and self.content[end : end + 1] in "-+:*^":
                end = self._end_of_name(start, end)
            tokens.append((kind, self.content[start:end], end))
        return tokens[ahead]

    def _end_of_name(self, start: int, end: int) -> int:
        joined = _JOINED.match(self.content, start, self.end)
        if joined is None or joined[0].endswith(":"):
            return end
        if self.whole(joined[0], start):
            return joined.end()
        self._cut_until = joined.end()
        return end
