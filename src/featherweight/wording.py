"""Counts, numbers and names as they stand in a sentence."""

from collections.abc import Sequence
from typing import Protocol

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.core.spelling import on_command_line

_LONGEST_NUMBER = 60


class Named(Protocol):
    """A block, or a report on one."""

    @property
    def name(self) -> str:
        """What reports call it."""

    @property
    def is_row(self) -> bool:
        """Whether it is a constraint."""


def listing(blocks: Sequence[Named]) -> str:
    """A few names, or how many rows there are."""
    names = [block.name for block in blocks if len(blocks) <= 3 or not block.is_row]
    if rows := len(blocks) - len(names):
        names.append(counted(rows, "row"))
    return ", ".join(names)


def counted(count: int, noun: str) -> str:
    """`1 row`, `2,000 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def exact_text(number: Number | None) -> str | None:
    """A number for JSON, as text that `fractions.Fraction` reads."""
    return None if number is None else format_number(number)


def brief(number: Number) -> str:
    """A number for a line of prose: exact unless it is very long, and then visibly cut."""
    text = format_number(number)
    if len(text) <= _LONGEST_NUMBER:
        return text
    return f"{text[:20]}...{text[-10:]} ({len(text):,} characters)"


def command(name: str) -> str:
    """A command, or the function of that name, as advice gives it."""
    return f"`featherweight {name}`" if on_command_line() else f"`featherweight.{name}`"
