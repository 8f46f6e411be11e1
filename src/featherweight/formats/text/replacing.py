"""Putting new numbers where the old ones stood, and leaving every other character alone."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from itertools import groupby
from operator import itemgetter
from typing import Any

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.formats.text.source import Source

Spot = tuple[int, int]
"""Where a number stands: its line, from 1, and its position among the words of that line, from 0."""

SPACED = re.compile(r"(\S+)")
"""What a word is, unless a format says otherwise."""

JSON_ONLY = ("threshold", "norm")
"""The fields of an instance that no other format has a place for."""

_VECTORS = ("values", "weights", "processing", "due", "opening", "service")
_SCALARS = ("capacity", *JSON_ONLY)


def same_structure(old: Any, new: Any) -> bool:
    """Whether two instances differ in nothing but the numbers that shrinking changes."""
    return type(old) is type(new) and _structure(old) == _structure(new)


def rewriter(
    source: Source,
    instance: Any,
    spots: Callable[[], Iterable[Spot | None]],
    numbers: Callable[[Any], Sequence[Number]],
    word: re.Pattern[str] = SPACED,
) -> Callable[[Any], str | None]:
    """A `Parsed.write` that puts `numbers(changed)` at `spots()`, one for one.

    A spot of None stands for a number that the file only implies, which therefore cannot change.
    """

    def write(changed: Any) -> str | None:
        if not same_structure(instance, changed):
            return None
        old, new = numbers(instance), numbers(changed)
        if old == new:
            return source.text
        edits = []
        for spot, before, after in zip(spots(), old, new, strict=True):
            if spot:
                edits.append((*spot, format_number(after)))
            elif before != after:
                return None
        lines = source.text.split("\n")
        for line, group in groupby(sorted(edits), itemgetter(0)):
            parts = word.split(lines[line - 1])
            for _, position, text in group:
                parts[2 * position + 1] = text
            lines[line - 1] = "".join(parts)
        return "\n".join(lines)

    return write


def _structure(instance: Any) -> dict[str, object]:
    parts = {
        part.name: getattr(instance, part.name) for part in fields(instance) if part.name not in _SCALARS
    }
    for name, part in parts.items():
        if name in _VECTORS:
            parts[name] = len(part), [len(row) for row in part[:1] if isinstance(row, tuple)]
        elif name == "vertices":
            parts[name] = list(part)
        elif name == "edges":
            parts[name] = [edge[:2] for edge in part]
    return parts
