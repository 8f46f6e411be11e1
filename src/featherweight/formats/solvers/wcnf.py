"""WCNF, the format of MaxSAT solvers: with a `p wcnf` header, or in the 2022 form with `h` lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice

from featherweight.core import limits
from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError, LimitError
from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers.wcnf_bulk import Piece, read_tidy
from featherweight.formats.text.source import Source
from featherweight.models.clauses import Clauses, ClauseSet

_LITERALS = re.compile(r"(?:-?[1-9]\d{0,6} )*0", re.ASCII)


@dataclass
class _Reader:
    """Reads line by line what `read_tidy` leaves: comments, the header, loose spelling and mistakes."""

    source: Source
    declared: tuple[int, int] | None = None
    top: Number | None = None
    started: bool = False

    def read(self, chunk: str, first_line: int) -> Piece:
        hard, soft, weights, template = [], [], [], []
        for number, line in enumerate(chunk.split("\n"), first_line):
            if not (words := line.lower().split()):
                continue
            if words[0][0] == "c":
                template.append("c" + line.strip()[1:].replace("{", "{{").replace("}", "}}") + "\n")
                continue
            if words[0] == "p":
                self._header(words, number)
                template.append("{header}\n")
            elif words[0] == "h" or not self._is_soft(weight := _weight(self.source, words[0], number)):
                hard.append(self._clause(words[1:], number))
                template.append("{top} " + hard[-1])
            else:
                soft.append(self._clause(words[1:], number))
                weights.append(weight)
                template.append("{} " + soft[-1])
            self.started = True
        variables = Clauses("".join(hard + soft)).largest_variable()
        return Piece("".join(hard), "".join(soft), weights, variables, "".join(template))

    def _is_soft(self, weight: Number) -> bool:
        return self.top is None or weight < self.top

    def _header(self, words: list[str], line: int) -> None:
        source = self.source
        if words[1:2] != ["wcnf"] or len(words) not in (4, 5):
            found = excerpt(" ".join(words))
            raise source.error(f"expected 'p wcnf VARIABLES CLAUSES [TOP]', found {found}", line)
        if self.started:
            raise source.error("the header must come once, before the clauses", line)
        self.declared = source.count(words[2], line, "variables"), source.count(words[3], line, "clauses")
        self.top = _weight(source, words[4], line) if words[4:] else None

    def _clause(self, words: list[str], line: int) -> str:
        if _LITERALS.fullmatch(text := " ".join(words)):
            return text + "\n"
        literals = [_literal(self.source, word, line) for word in words]
        if literals[-1:] != [0] or literals.count(0) > 1:
            raise self.source.error("a line must hold one clause: a weight, its literals, and then 0", line)
        return " ".join(map(str, literals)) + "\n"


def _sniff(source: Source) -> bool:
    rows = [[word.lower() for word in words] for _, words in islice(source.rows(comments=("c", "C")), 50)]
    if rows and rows[0][0] == "p":
        return rows[0][1:2] == ["wcnf"]
    # Without an `h` or a comment, only uneven lengths or negative literals tell clauses from a table.
    marked = (
        source.text[:100].lstrip()[:2].lower() in ("c ", "c\n")
        or any(words[0] == "h" or any(word[0] == "-" for word in words[1:]) for words in rows)
        or len(set(map(len, rows))) > 1
    )
    clauses = (
        (first == "h" or first.isdigit()) and _LITERALS.fullmatch(" ".join(rest)) for first, *rest in rows
    )
    return bool(rows) and marked and all(clauses)


def _parse(source: Source, _: ReadOptions) -> Parsed:
    reader, pieces, line = _Reader(source), [], 1
    for chunk in source.chunks():
        tidy = read_tidy(chunk, reader.top) or read_tidy(chunk.replace(" \n", "\n").rstrip(" "), reader.top)
        pieces.append(tidy or reader.read(chunk, line))
        reader.started |= bool(tidy)
        line += chunk.count("\n") + 1
    if not any(piece.template for piece in pieces):
        raise source.error("the file is empty")
    hard, soft = Clauses("".join(p.hard for p in pieces)), Clauses("".join(p.soft for p in pieces))
    count = len(hard) + len(soft)
    variables, declared = reader.declared or (0, count)
    variables = max(variables, *(piece.variables for piece in pieces))
    instance = ClauseSet(variables, hard, soft, [weight for piece in pieces for weight in piece.weights])
    templates = [(piece.template, len(piece.weights)) for piece in pieces]
    # Published benchmarks overstate their count, so a shortfall is no proof that the file was cut.
    missing = ", so some are missing if the file was cut off" if count < declared else ""
    note = f"the header announces {declared:,} clauses; there are {count:,}{missing}"
    write = partial(_write, instance, templates, reader.top is not None)
    return Parsed(instance, write, () if declared == count else (note,))


def _write(read: ClauseSet, templates: Sequence[tuple[str, int]], has_top: bool, new: ClauseSet) -> str:
    if (new.hard, new.soft) != (read.hard, read.soft):
        raise InputError("a WCNF file can take new weights, but not other clauses")
    top = format_number(sum(new.weights) + 1) if has_top else "h"
    header = f"p wcnf {new.variables} {len(new.hard) + len(new.soft)}" + (f" {top}" if has_top else "")
    weights = map(format_number, new.weights)
    return "".join(text.format(*islice(weights, count), top=top, header=header) for text, count in templates)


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
