"""WCNF, the format of MaxSAT solvers: with a `p wcnf` header, or in the 2022 form with `h` lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from featherweight.core import limits
from featherweight.core.errors import LimitError
from featherweight.core.numbers import Number, excerpt, format_number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.text import Source
from featherweight.models.clauses import Clauses, ClauseSet

# Nearly every line is spelled like this, with numbers that need no further check. The rest go word by word.
_USUAL = re.compile(r"(h|\d{1,600}) ((?:-?(?:[1-9]\d{0,6}|[1-4]\d{7}) )*0) ?", re.ASCII)
_HARD, _SOFT, _COMMENT, _HEADER = range(4)
_BATCH = 2**14


@dataclass
class _Layout:
    """What a file holds besides its instance: the kind of each line, the comments and the header."""

    kinds: bytearray = field(default_factory=bytearray)
    comments: list[str] = field(default_factory=list)
    declared: tuple[int, int] | None = None
    top: Number | None = None

    def write(self, instance: ClauseSet) -> str:
        """The file with the weights of `instance`, which has the same clauses."""
        lines = self._lines(instance)
        return "".join(iter(lambda: "".join(islice(lines, _BATCH)), ""))

    def _lines(self, instance: ClauseSet) -> Iterator[str]:
        top = "h" if self.top is None else format_number(sum(instance.weights) + 1)
        hard, soft, comments = instance.hard.lines(), instance.soft.lines(), iter(self.comments)
        weights = map(format_number, instance.weights)
        for kind in self.kinds:
            if kind == _HARD:
                yield f"{top} {next(hard)}\n"
            elif kind == _SOFT:
                yield f"{next(weights)} {next(soft)}\n"
            elif kind == _COMMENT:
                yield f"{next(comments)}\n"
            else:
                header = f"p wcnf {instance.variables} {len(instance.hard) + len(instance.soft)}"
                yield f"{header}\n" if self.top is None else f"{header} {top}\n"


def _sniff(source: Source) -> bool:
    rows = [words for _, words in islice(source.rows(comments=("c", "C")), 50)]
    if rows and rows[0][0].lower() == "p":
        return [word.lower() for word in rows[0][1:2]] == ["wcnf"]
    # Without an `h` or a comment, only uneven lengths or negative literals tell clauses from a table.
    marked = (
        source.text.lstrip()[:2].lower() in ("c ", "c\n")
        or any(words[0] in "hH" or any(word[0] == "-" for word in words[1:]) for words in rows)
        or len(set(map(len, rows))) > 1
    )
    return bool(rows) and marked and all(_USUAL.fullmatch(" ".join(words).lower()) for words in rows)


def _parse(source: Source, _: ReadOptions) -> Parsed:
    layout = _Layout()
    kinds, usual = layout.kinds, _USUAL.fullmatch
    hard_parts, soft_parts = [], []
    weights: list[Number] = []
    lines = source.lines()
    while batch := list(islice(lines, _BATCH)):
        hard, soft = [], []
        for number, line in batch:
            weight: Number | None
            if match := usual(line):
                word, clause = match.groups()
                weight = None if word == "h" else int(word)
            elif found := _unusual(source, number, line, layout):
                weight, clause = found
            else:
                continue
            if weight is None or (layout.top is not None and weight >= layout.top):
                hard.append(clause)
                kinds.append(_HARD)
            else:
                soft.append(clause)
                weights.append(weight)
                kinds.append(_SOFT)
        hard_parts.append("\n".join([*hard, ""]))
        soft_parts.append("\n".join([*soft, ""]))
    if not kinds:
        raise source.error("the file is empty")
    parts = Clauses("".join(hard_parts)), Clauses("".join(soft_parts))
    count = sum(map(len, parts))
    variables, declared = layout.declared or (0, count)
    notes = () if declared == count else (f"the header announces {declared:,} clauses; there are {count:,}",)
    variables = max(variables, *(part.largest_variable() for part in parts))
    return Parsed(ClauseSet(variables, *parts, weights), layout.write, notes)


def _unusual(source: Source, number: int, line: str, layout: _Layout) -> tuple[Number | None, str] | None:
    """The weight (None for `h`) and text of a clause. Any other line goes into `layout`."""
    if not (words := line.lower().split()):
        return None
    if words[0][0] == "c":
        layout.comments.append("c" + line.strip()[1:])
        layout.kinds.append(_COMMENT)
        return None
    if words[0] == "p":
        if words[1:2] != ["wcnf"] or len(words) not in (4, 5):
            raise source.error(f"expected 'p wcnf VARIABLES CLAUSES [TOP]', found {excerpt(line)}", number)
        if len(layout.kinds) > len(layout.comments):
            raise source.error("the header must come once, before the clauses", number)
        layout.declared = (
            source.count(words[2], number, "variables"),
            source.count(words[3], number, "clauses"),
        )
        layout.top = _weight(source, words[4], number) if words[4:] else None
        layout.kinds.append(_HEADER)
        return None
    weight = None if words[0] == "h" else _weight(source, words[0], number)
    if usual := _USUAL.fullmatch(" ".join(["h", *words[1:]])):
        return weight, usual[2]
    literals = [_literal(source, word, number) for word in words[1:]]
    if literals[-1:] != [0] or literals.count(0) > 1:
        raise source.error("a line must hold one clause: a weight, its literals, and then 0", number)
    return weight, " ".join(map(str, literals))


def _weight(source: Source, word: str, line: int) -> Number:
    if (weight := source.number(word, line)) < 0:
        raise source.error(f"the weight {excerpt(word)} is negative", line)
    return weight


def _literal(source: Source, word: str, line: int) -> int:
    if not isinstance(literal := source.number(word, line), int):
        raise source.error(f"{excerpt(word)} is not a literal", line)
    if abs(literal) > limits.MAX_DECLARED_SIZE:
        cause = f"variable {excerpt(word)} is past the limit of {limits.MAX_DECLARED_SIZE:,}"
        raise LimitError(cause, source.place(line))
    return literal


FORMAT = Format("wcnf", (".wcnf",), _sniff, _parse, problems=("maxsat",))
