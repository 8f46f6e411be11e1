"""How messages put things: counts, numbers and names, and an option as its caller would type it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number

_AS_FLAGS = ContextVar("as_flags", default=False)
_LONGEST_NUMBER = 60


def option(name: str, value: object = None) -> str:
    """The option with the keyword `name`, as the caller would type it. A Boolean is a bare flag."""
    if not _AS_FLAGS.get():
        return f"{name}=" if value is None else f"{name}={value!r}"
    flag = ("--no-" if value is False else "--") + name.replace("_", "-")
    return flag if value is None or isinstance(value, bool) else f"{flag} {value}"


def option_place(name: str) -> str:
    """An option as the place of an error."""
    return option(name) if on_command_line() else name


def on_command_line() -> bool:
    """Whether messages are for a user of the command line."""
    return _AS_FLAGS.get()


@contextmanager
def for_command_line(active: bool = True) -> Iterator[None]:
    """Within it, `option` gives flags. A worker process passes on what its parent had."""
    token = _AS_FLAGS.set(active)
    try:
        yield
    finally:
        _AS_FLAGS.reset(token)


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
