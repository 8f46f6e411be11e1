"""How a message names an option: `min_bits=8` to a Python caller, `--min-bits 8` on the command line."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_AS_FLAGS = ContextVar("as_flags", default=False)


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
