"""Confirm that an output is the expected one, and say where it is not."""

from dataclasses import fields, is_dataclass, replace
from itertools import zip_longest
from typing import Any, cast

from featherweight.core.digits import excerpt
from featherweight.core.errors import CheckError
from featherweight.core.instance import Instance
from featherweight.formats import Document, ReadOptions, Source
from featherweight.formats.text.replacing import JSON_ONLY
from featherweight.models import ClauseSet, LinearModel


def result_options(original: Document) -> ReadOptions:
    """How to read a result of `original`: as the same format and problem, whatever the result is called."""
    return replace(original.options, format=original.format, problem=original.instance.problem)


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

    JSON and solver models may differ, as their instance holds all but comments. Any other file can hold data
    that its instance does not, such as the other columns of a table, and a difference is a `CheckError`.
    """
    if output.source.text == expected:
        return True
    if output.format == "json" or isinstance(output.instance, LinearModel | ClauseSet):
        return False
    ours = (word for _, words in Source("", expected).rows() for word in words)
    theirs = ((line, word) for line, words in output.source.rows() for word in words)
    for wanted, there in zip_longest(ours, theirs):
        line, word = there or (None, None)
        if word != wanted:
            shown = ("the end of the file" if text is None else excerpt(text) for text in (wanted, word))
            cause = "more than the numbers changed: expected {}, found {}".format(*shown)
            raise CheckError(f"{output.source.place(line)}: {cause}")
    return True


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
