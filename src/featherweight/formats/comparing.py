"""Confirm that an output is the expected one, and say where it is not.

Solvers settle contradictions and odd spellings in ways of their own, so two files that are one model to us
may be two models to them. So the texts are compared too, but for comments and spacing.
"""

import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from itertools import islice, zip_longest
from typing import Any, cast

from featherweight.core.digits import excerpt
from featherweight.core.errors import CheckError
from featherweight.core.instance import Instance
from featherweight.formats import json_instance
from featherweight.formats.document import Document, parse_with_memo
from featherweight.formats.options import ReadOptions
from featherweight.formats.orlib.jobs import WT_FORMAT
from featherweight.formats.solvers.opb import RESCALING
from featherweight.formats.tables.numerals import unguarded
from featherweight.formats.text.number_memo import NumberMemo
from featherweight.formats.text.replacing import JSON_ONLY
from featherweight.formats.text.source import Source
from featherweight.models import ClauseSet, LinearModel
from featherweight.problems import Scheduling

_WORD = re.compile(r"[^ \t]+")
_HEXADECIMAL = re.compile(r"(?<![\w.])0(?=[xX])")
_OPB_REMARK = re.compile(r"(?:^|(?<=;))[ \t]*\*.*")


def result_options(original: Document) -> ReadOptions:
    """How to read a result of `original`: as the same format and problem, whatever the result is called."""
    options = replace(original.options, format=original.format, problem=original.instance.problem)
    if original.format == WT_FORMAT.name:  # The number of jobs may have come from the input's name.
        return replace(options, jobs_per_instance=cast(Scheduling, original.instance).jobs)
    return options


def read_result(original: Document, result: Source) -> Document:
    """A result of `original`, read with its options.

    A model is written anew, in exact numbers. Other files keep those that do not change, with their meaning.
    """
    options = result_options(original)
    if json_instance.FORMAT.sniff(result):
        options = replace(options, budget=None)
    numbers = original.source.numbers
    if not numbers.changed or isinstance(original.instance, LinearModel):
        numbers = NumberMemo()
    return parse_with_memo(replace(result, numbers=numbers), options, certified=original.ambiguous)


def require_same_instance(found: Instance, expected: Instance, name: str) -> None:
    """Raise `CheckError` unless the two have the same structure and the same numbers."""
    if found != expected:
        raise CheckError(f"{name} is not what the certificate proves: {_difference(found, expected, '')}")


def require_reads_as(output: Document, expected: Instance) -> None:
    """`require_same_instance` for a file, allowing for what only JSON has a place for."""
    found = output.instance
    if output.format != "json" and type(found) is type(expected):
        kept = {
            name: getattr(expected, name) for name in JSON_ONLY if getattr(expected, name, None) is not None
        }
        found = replace(cast(Any, found), **kept) if kept else found
    require_same_instance(found, expected, output.source.name)


def require_same_text(output: Document, expected: str) -> bool:
    """Whether `output` has the `expected` text, spacing aside.

    JSON may differ, as its instance holds all of it, and a solver model may differ in comments and spacing.
    Any other difference is a `CheckError`: solvers may read it otherwise than we do, and a table can hold
    data that its instance does not.
    """
    is_model = isinstance(output.instance, LinearModel | ClauseSet)
    if is_model and output.source.bare_returns:
        cause = "a line ends with a carriage return alone, where solvers read on; save it with line feeds"
        raise CheckError(f"{output.source.name}: {cause}")
    if output.source.text == expected:
        return True
    if is_model:
        _require_same_substance(output.source, Source("", expected), output.format)
    if is_model or output.format == "json":
        return False
    ours = (word for _, words in Source("", unguarded(expected)).rows() for word in words)
    theirs = (
        (line, word) for line, words in Source("", unguarded(output.source.text)).rows() for word in words
    )
    for wanted, there in zip_longest(ours, theirs):
        line, word = there or (None, None)
        if word != wanted:
            shown = ("the end of the file" if text is None else excerpt(text) for text in (wanted, word))
            cause = "more than the numbers changed: expected {}, found {}".format(*shown)
            raise CheckError(f"{output.source.place(line)}: {cause}")
    return True


def _require_same_substance(found: Source, expected: Source, format: str) -> None:
    theirs, ours = ("".join(text for _, text in pieces(source, format)) for source in (found, expected))
    if theirs != ours:
        offset = next(i for i, (one, other) in enumerate(zip_longest(theirs, ours)) if one != other)
        (line, there), (_, wanted) = (_line_at(source, format, offset) for source in (found, expected))
        cause = f"more than comments and spacing differ from what is proved: expected {wanted}, found {there}"
        raise CheckError(f"{found.place(line)}: {cause}")
    allowed = {text for _, text in directives(expected, format)}
    for line, text in directives(found, format):
        if text not in allowed:
            raise CheckError(f"{found.place(line)}: solvers act on this comment, and it is not as proved")


def _line_at(source: Source, format: str, offset: int) -> tuple[int | None, str]:
    """The number and a quotation of the line that holds an offset into the substance."""
    for line, text in pieces(source, format):
        if (offset := offset - len(text)) < 0:
            return line, excerpt(next(islice(source.lines(), line - 1, None))[1].rstrip())
    return None, "the end of the file"


def _difference(found: Any, expected: Any, path: str) -> str:
    """The first place at which two unequal values differ, as `constraints[3].coefficients[0]`."""
    parts: Any = ()
    if is_dataclass(found) and type(found) is type(expected):
        names = [each.name for each in fields(found)]
        parts = ((getattr(found, name), getattr(expected, name), f"{path}.{name}") for name in names)
    elif isinstance(found, list | tuple) and isinstance(expected, list | tuple):
        if len(found) != len(expected):
            return f"{path[1:]} has {len(found):,} entries, not {len(expected):,}"
        parts = ((one, other, f"{path}[{i}]") for i, (one, other) in enumerate(zip(found, expected)))
    for one, other, place in parts:
        if one != other:
            return _difference(one, other, place)
    return f"it differs in {path[1:].removesuffix('.text') or 'its problem'}"


def pieces(source: Source, format: str) -> Iterator[tuple[int, str]]:
    """The substance in pieces, each with its line. Only their concatenation counts.

    LP and OPB may be spaced and wrapped at will, as long as the model stays the same. In MPS and WCNF a line
    is a record, and in MPS one that is not indented starts a section.
    """
    for number, line in source.lines():
        if format == "lp":
            text = _packed(line.partition("\\")[0])
        elif format in ("opb", "wbo"):
            text = _packed(_OPB_REMARK.sub("", line))
        else:
            text = _record(line, format)
        if text:
            yield number, text


def directives(source: Source, format: str) -> Iterator[tuple[int, str]]:
    """The comments that some solvers act on, without their spaces. A file may do without them."""
    for number, line in source.lines() if format in ("opb", "wbo") else ():
        if line.lstrip().startswith("*") and ("#variable=" in line or RESCALING.match(line.lstrip())):
            yield number, "".join(line.split())


def _packed(text: str) -> str:
    """Without spaces, but so that `0 x1` differs from `0x1`, which is one number to a reader written in C."""
    return "".join(_WORD.findall(_HEXADECIMAL.sub("0 hexadecimal", text)))


def _record(line: str, format: str) -> str:
    words = _WORD.findall(line)
    if not words or (line[0] == "*" if format == "mps" else words[0][0] == "c"):
        return ""
    indent = " " if format == "mps" and line[0] in " \t" else ""
    return indent + " ".join(words) + "\n"
