"""The variables of an LP file. Whether a word such as `a-b` is one depends on the whole file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.formats.solvers import lp_names
from featherweight.formats.solvers.linear_files import Declared
from featherweight.formats.solvers.lp_scanner import LISTS, Section, names_in

_WRITERS = ("LP format - for model browsing", "Signature: 0x", "SCIP STATISTICS", "File written by HiGHS")
"""How Gurobi, SCIP and HiGHS sign a file. They put a space before every operator."""
_LISTED = re.compile(rf"(?<![^\s<>=])({lp_names.JOINED})(?![^\s<>=])")
_OPERATOR = re.compile(r"[-+:*^](?<=[^\s<>=].)")
_WORD_START = re.compile(r"[\s:<>=][+-]?\Z")
_OPERAND_NEXT = re.compile(r"\s*+[^<>=+-]")
_FIRST_WORD = re.compile(rf"\s*+({lp_names.JOINED})(?<!:)(?!\S)")
_NAME_NEXT = re.compile(rf"[^\S\n]++(?>{lp_names.NAME})(?!\s*:)")
_ARE_PLAIN = re.compile(rf"(?>{lp_names.PLAIN}(?: |\Z))*+").fullmatch
_PULP = re.compile(r"\\\* \S+ \*\\")


@dataclass
class Variables:
    """`listed` are the words with an operator under Bounds, Generals and Binaries, where no sum can stand.

    `odd` are the names that are not plain, and `doubtful` the words that were cut into a sum for the time
    being, each with its offset. The first `in_sums` variables occur in the objective or a row.
    """

    listed: set[str]
    signed: bool
    objective: Section
    by_program: bool
    declared: Declared = field(default_factory=Declared)
    odd: dict[str, int] = field(default_factory=dict)
    in_sums: int = 0
    doubtful: dict[int, str] = field(default_factory=dict)

    @classmethod
    def of(cls, sections: Sequence[Section], comments: Sequence[str]) -> "Variables":
        """None as yet. From now on, `sections` ask it where their names end."""
        lists = (s for s in sections if s.name in ("bounds", *LISTS))
        listed = {
            word
            for s in lists
            if _OPERATOR.search(s.content, s.position, s.end)
            for word in _LISTED.findall(s.content, s.position, s.end)
        }
        signed = any(writer in text for text in comments for writer in _WRITERS)
        variables = cls(listed, signed, sections[0], signed or any(map(_PULP.fullmatch, comments[:1])))
        for section in sections:
            section.whole = variables._is_whole
        return variables

    def column(self, name: str, section: Section) -> int:
        """The position of the variable that `section` has just named."""
        if name not in self.declared.positions:
            if cause := lp_names.fault(name):
                raise section.error(cause)
            self.odd[name] = section.position
            self._add([name], section)
        return self.declared.positions[name]

    def columns(self, names: list[str], section: Section) -> list[int] | None:
        """The positions of words that were cut at spaces. None if one repeats, or is new and not plain."""
        known = self.declared.positions
        try:
            found = list(map(known.__getitem__, names))
        except KeyError:
            new = [name for name in names if name not in known]
            joined = " ".join(new)
            if not _ARE_PLAIN(joined) or len(set(names)) < len(names):
                return None
            self._add(new, section)
            return list(map(known.__getitem__, names))
        return found if len(set(found)) == len(found) else None

    def label(self, section: Section) -> str:
        """Take the name of the next row or the objective, unless that colon is part of a variable's name."""
        first = _FIRST_WORD.match(section.content, section.position, section.end)
        # Gurobi names every row, but not the objective.
        if first and (first[1] in self.listed or (self.signed and section is self.objective)):
            return ""
        start, label = section.position, section.take_label()
        # Looking ahead has taken the label for a variable.
        while label and next(reversed(self.doubtful), -1) >= start:
            self.doubtful.popitem()
        return label

    def check(self, sections: Sequence[Section]) -> list[str]:
        """Refuse names that may have been cut or doubled. Returns notes on the others."""
        known = self.declared.positions
        for name, offset in self.odd.items():
            in_sum = known[name] < self.in_sums
            cause = lp_names.doubling(name, known, in_sum)
            if name in self.listed and not in_sum and _parts(name) <= known.keys():
                cause = f"{excerpt(name)} would be a new variable; a sum belongs under Subject To"
            if cause:
                raise self.objective.error(cause, offset)
        notes = self._settle_doubts(sections) if self.doubtful else []
        if odd := next(filter(lp_names.has_operator, self.odd), None):
            notes.append(f"{excerpt(odd)} is one name, as to Gurobi; most other solvers cut it or refuse it")
        return notes

    def pasted_operator(self, sections: Sequence[Section]) -> InputError | None:
        """The error for a name such as `x`, an en dash and `y`, unless a program or a list has it."""
        lists = [s for s in sections if s.name in ("bounds", *LISTS)]
        for name, offset in self.odd.items():
            if character := lp_names.pasted_operator(name):
                parts = {re.sub(r"^[\d.]*", "", part) for part in name.split(character)} - {""}
                evident = parts <= self.declared.positions.keys()
                vouched = character in "²³" or any(name in s.content[s.start : s.end].split() for s in lists)
                if not self.by_program and (evident or not vouched):
                    return self.objective.error(f"in {excerpt(name)}, {lp_names.naming(character)}", offset)
        return None

    def _add(self, names: list[str], section: Section) -> None:
        known = self.declared.positions
        known.update(zip(names, count(len(known))))
        if section.name not in ("bounds", *LISTS):
            self.in_sums = len(known)

    def _is_whole(self, word: str, offset: int) -> bool:
        if word in self.listed:
            return True
        content = self.objective.content
        # `3x-y`, `x-2 y`, `x- 2 y` and `x+y-z` are sums on the face of it. `A+ + B-` is not.
        end, open_ended = offset + len(word), word[-1] in "+-"
        glued = not _WORD_START.search(content, max(0, offset - 2), offset)
        runs_on = _OPERAND_NEXT.match(content, end) if open_ended else _NAME_NEXT.match(content, end)
        hyphens_only = set(re.sub(lp_names.NAME, "", word)) & set("+-:*^") == {"-"}
        if glued or runs_on or not (hyphens_only or open_ended or self.signed):
            return False
        self.doubtful[offset] = word
        return self.signed

    def _settle_doubts(self, sections: Sequence[Section]) -> list[str]:
        """A word is a sum if its parts stand alone elsewhere, and a name if a solver signed the file."""
        content, pieces, start = self.objective.content, [], 0
        for offset, word in sorted(self.doubtful.items()):
            pieces += [content[start:offset], " " * len(word)]
            start = offset + len(word)
        rest = "".join([*pieces, content[start:]])
        alone = self.declared.positions.keys() & set().union(
            *(names_in(rest, s.start, s.end) for s in sections)
        )
        for offset, word in self.doubtful.items():
            is_sum = _parts(word) <= alone
            if is_sum == self.signed or (is_sum and self.listed):
                raise self.objective.error(
                    f"{excerpt(word)} may be one name or a sum; put spaces around the operator, "
                    "or list the name under Bounds",
                    offset + 1,
                )
        word = next(iter(self.doubtful.values()))
        return [] if self.signed else [f"{excerpt(word)} is read as a sum; Gurobi would take it for one name"]


def _parts(word: str) -> set[str]:
    return names_in(word, 0, len(word))
