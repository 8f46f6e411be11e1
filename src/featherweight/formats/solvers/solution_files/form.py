"""What a form of solution file consists of."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from featherweight.core.errors import InputError
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel

Entry = tuple[int, str, str]
"""A line, the name of a variable, and the text of its value."""


class Form(NamedTuple):
    """`name` stands in the list of known forms. `digits` are the significant ones, if they are few."""

    name: str
    recognises: Callable[[Source, LinearModel], object]
    entries: Callable[[Source, LinearModel], Iterable[Entry]]
    digits: int | None = None


def first_line(source: Source) -> str:
    """The first line that is not blank, with single spaces."""
    return next((" ".join(words) for _, words in source.rows()), "")


def no_solution(source: Source, why: str = "", line: int | None = None) -> InputError:
    """The error for a file in a known form that holds no solution. A solver can be wrong about that too."""
    advice = "`featherweight solve` on the model tells whether it has one"
    return source.error(f"there is no solution in this file{why and f': {why}; {advice}'}", line)
