"""Cut a CPLEX LP file into its sections, and those into tokens as they are asked for."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.solvers.lp_names import JOINED, LABEL, NAME, left_open
from featherweight.formats.text.source import Source

_KEYWORDS = {
    "min": r"minimi[sz]e|minimum|min",
    "max": r"maximi[sz]e|maximum|max",
    "rows": r"subject[ \t]+to|such[ \t]+that|s\.t\.?|st\.?",
    "unsupported": r"sos[12]?|semi-continuous|semi-integers?|semis?|general[ \t]+constraints?|gencons"
    r"|lazy[ \t]+constraints?|user[ \t]+cuts?|pwlobj|pwl|scenario",
    "bounds": r"bounds?",
    "integers": r"generals?|gen|integers?|int",
    "binaries": r"binary|binaries|bin",
    "end": r"end",
}
KEYWORD = re.compile(
    r"[^\S\n]*+(?=[begilmpsu])(?:"
    + "|".join(f"(?P<{name}>{words})" for name, words in _KEYWORDS.items()).replace(r"[ \t]", r"[^\S\n]")
    + r")(?![^\s:])",
    re.IGNORECASE,
)
LISTS = ("integers", "binaries")

_LINE_WITH_KEYWORD = re.compile(rf"\n{KEYWORD.pattern}(?=(?P<rest>.*))", re.IGNORECASE)
_COMMENT = re.compile(r"\\.*")
_NAME_FOLLOWS = re.compile(r"\s*(?:[:<>=]|[+-]\s|free\b)", re.IGNORECASE)
_FLUSH_LINE_FOLLOWS = re.compile(r".*\n+\S")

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


def comment_lines(source: Source) -> list[str]:
    """The lines that are only a comment."""
    text = source.text
    found = ((text.rfind("\n", 0, match.start()) + 1, match) for match in _COMMENT.finditer(text))
    return [
        match[0].strip() for start, match in found if match[0][1:] and not text[start : match.start()].strip()
    ]


def sections(source: Source) -> list[Section]:
    """The sections, without their comments. The first is the objective."""
    text = "\n" + _COMMENT.sub("", source.text).replace("\N{MINUS SIGN}", "-")
    found = list(_Cutter(source, text).cut())
    if found[0].kind():
        raise found[0].unexpected("Minimize or Maximize")
    if len(found) == 1:
        raise source.error("expected Minimize or Maximize; the file has no model")
    for section in found:
        if section.name == "end" and section.kind():
            raise section.unexpected("nothing after End")
        if section.name == "unsupported" and section.kind():
            raise section.error(f"the {excerpt(section.keyword)} section is not supported")
    return found[1:]


@dataclass
class _Cutter:
    """Variables and rows may be named `max`, `st`, `gen` or `bin`, and may start a line.

    `names` are those before the offset `scanned`. Few files need them, so they are gathered on demand.
    """

    source: Source
    text: str
    done: list[Section] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    scanned: int = 0

    def cut(self) -> Iterator[Section]:
        section = Section(self.source, self.text, "", "", 0, len(self.text))
        for match in _LINE_WITH_KEYWORD.finditer(self.text):
            kind = next(name for name in _KEYWORDS if match[name])
            if self._is_keyword(match, kind, section):
                section.end = match.start()
                self.done.append(section)
                yield section
                rest = match["rest"].lstrip()
                start = match.end("rest") - len(rest) + 1 if rest.startswith(":") else match.end()
                section = Section(self.source, self.text, kind, match[kind], start, len(self.text))
        yield section

    def _is_keyword(self, match: re.Match[str], kind: str, section: Section) -> bool:
        word, rest, indented = match[kind], match["rest"], match[0][1].isspace()
        if kind in ("min", "max"):
            return not section.name
        if kind == "rows" and section.name not in ("", "min", "max"):
            return False
        if rest.strip() == ":":
            return kind == "rows" or section.name != "rows" or not indented
        if (
            len(word.split()) == 1
            and _NAME_FOLLOWS.match(rest)
            and (kind != "rows" or rest.lstrip()[0] == ":")
        ):
            return False
        if indented:
            return not self._is_known(word, section, match.start())
        if self._in_flush_list(match, section) and self._is_known(word, section, match.start()):
            cause = f"{excerpt(word)} is both a keyword and a variable; indent the variables of this list"
            raise section.error(cause, match.end())
        return True

    def _in_flush_list(self, match: re.Match[str], section: Section) -> bool:
        """PuLP lists variables at the start of the line, where keywords stand."""
        if section.name not in LISTS:
            return False
        before = self.text[section.position : match.start()].rstrip().rpartition("\n")[2]
        return not before[:1].isspace() and bool(_FLUSH_LINE_FOLLOWS.match(self.text, match.end()))

    def _is_known(self, word: str, current: Section, offset: int) -> bool:
        if self.text.find(word, self.scanned, offset) >= 0:
            for section in (*self.done, current):
                self.names |= names_in(
                    self.text, max(self.scanned, section.position), min(offset, section.end)
                )
            self.done, self.scanned = [], offset
        return word in self.names
