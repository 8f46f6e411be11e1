"""Cut a CPLEX LP file into its sections."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from featherweight.core.digits import excerpt
from featherweight.formats.solvers.lp_tokens import Section, names_in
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


def comment_lines(source: Source) -> list[str]:
    """The lines that are only a comment."""
    lines = source.lines() if "\\" in source.text else ()
    return [text for _, line in lines if (text := line.strip())[:1] == "\\" and line.lstrip() != "\\"]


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
