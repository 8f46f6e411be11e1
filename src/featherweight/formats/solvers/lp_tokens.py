"""Cut a CPLEX LP file into sections of tokens."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.formats.text.source import Source

_KEYWORDS = {
    "min": r"minimi[sz]e|minimum|min",
    "max": r"maximi[sz]e|maximum|max",
    "rows": r"subject\s+to|such\s+that|s\.t\.?|st\.?",
    "unsupported": r"sos[12]?|semi-continuous|semi-integers?|semis?|general\s+constraints?|gencons"
    r"|lazy\s+constraints?|user\s+cuts?|pwlobj|pwl|scenario",
    "bounds": r"bounds?",
    "integers": r"generals?|gen|integers?|int",
    "binaries": r"binary|binaries|bin",
    "end": r"end",
}
KEYWORD = re.compile(
    r"\s*(?:" + "|".join(f"(?P<{name}>{words})" for name, words in _KEYWORDS.items()) + r")(?![^\s:])",
    re.IGNORECASE,
)
_NAME_FOLLOWS = re.compile(r"\s*(?:[:<>=]|[+-]\s|free\b)", re.IGNORECASE)
_TOKEN = re.compile(
    r"(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?P<other><?->|[*^\[\]/])|(?P<sign>[+-])"
    r"|(?P<relation><=?|>=?|=[<>=]?)|(?P<colon>:)|(?P<name>[^\s+\-<>=:*^]+)"
)
_REFUSED = {"->": "indicator constraints", "<->": "indicator constraints"} | dict.fromkeys(
    "[^", "quadratic terms"
)


@dataclass
class Section:
    """The tokens under one keyword, each as its kind, its text and its line, and a position among them."""

    source: Source
    name: str
    line: int
    tokens: list[tuple[str, str, int]] = field(default_factory=list)
    position: int = 0

    def kind(self, ahead: int = 0) -> str:
        """The kind of a token not yet taken; empty past the end."""
        index = self.position + ahead
        return self.tokens[index][0] if index < len(self.tokens) else ""

    def text(self, ahead: int = 0) -> str:
        """The text of such a token."""
        return self.tokens[self.position + ahead][1] if self.kind(ahead) else ""

    def on_new_line(self) -> bool:
        """Whether the next token starts a line."""
        return not self.kind() or self.tokens[self.position][2] > self.line

    def take(self, kind: str, wanted: str = "") -> str:
        """The next token, which must be of this kind."""
        if self.kind() != kind:
            raise self.unexpected(wanted or f"a {kind}")
        _, text, self.line = self.tokens[self.position]
        self.position += 1
        return text

    def unexpected(self, wanted: str) -> InputError:
        """The error for a next token that is not what is `wanted`."""
        if not self.kind():
            return self.source.error(f"expected {wanted} before the section ends", self.line)
        _, text, line = self.tokens[self.position]
        return self.source.error(f"expected {wanted}, found {excerpt(text)}", line)


def sections(source: Source, comments: list[str]) -> Iterator[Section]:
    """Each section in turn. Lines that are only a comment are added to `comments`."""
    section, keyword = Section(source, "", 1), ""
    names: set[str] = set()
    for number, line in source.lines():
        text, _, comment = line.replace("\N{MINUS SIGN}", "-").partition("\\")
        if comment and not text.strip():
            comments.append(line.strip())
        if (match := KEYWORD.match(text)) and _is_keyword(match, text, section.name, names):
            if section.name:
                yield section
            section, keyword = Section(source, match.lastgroup or "", number), match[0].strip()
            text = text[match.end() :].lstrip().removeprefix(":")
        for token in _TOKEN.finditer(text):
            kind, word = token.lastgroup or "", token[0]
            if section.name == "unsupported":
                raise source.error(f"the {excerpt(keyword)} section is not supported", section.line)
            if word in _REFUSED:
                raise source.error(f"{_REFUSED[word]} are not supported", number)
            if word.endswith(";"):
                raise source.error(
                    "a ';' ends a statement, as in lp_solve's format; only CPLEX LP is read", number
                )
            if word[0] == "," and word[1:2].isdigit():
                raise source.error("a number has a ',' in it; LP files use a decimal point alone", number)
            if section.name in ("", "end"):
                wanted = "nothing after End" if section.name else "Minimize or Maximize"
                raise source.error(f"expected {wanted}, found {excerpt(word)}", number)
            if kind == "name":
                names.add(word)
            section.tokens.append((kind, word, number))
    if not section.name:
        raise source.error("expected Minimize or Maximize; the file has no model")
    yield section


def _is_keyword(match: re.Match[str], text: str, section: str, names: set[str]) -> bool:
    """Variables and rows may be named `max`, `st`, `gen` or `bin`, and may start a line."""
    kind, word, rest = match.lastgroup, match[0].strip(), text[match.end() :]
    if kind in ("min", "max"):
        return not section
    if kind == "rows" and section not in ("", "min", "max"):
        return False
    if rest.strip() == ":":
        return kind == "rows" or section != "rows" or not text[0].isspace()
    if len(word.split()) == 1 and _NAME_FOLLOWS.match(rest) and (kind != "rows" or rest.lstrip()[0] == ":"):
        return False
    return not (text[0].isspace() and word in names)
