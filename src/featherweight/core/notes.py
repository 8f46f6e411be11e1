"""What was assumed in reading an instance. It goes with the instance, but is no part of its equality."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, TypeVar

from featherweight.core.errors import CheckError

_T = TypeVar("_T")
_ATTRIBUTE, _LITERAL = "_reading_notes", "_literal_reading"


def attach_notes(instance: object, notes: Iterable[str]) -> None:
    """Let `notes` go with an instance that has just been read. They are no field, so a copy has none."""
    object.__setattr__(instance, _ATTRIBUTE, tuple(notes))


def notes_of(instance: object) -> tuple[str, ...]:
    """The notes of an instance that was read from a file; none for anything else."""
    return tuple(getattr(instance, "__dict__", {}).get(_ATTRIBUTE, ()))


def attach_literal(instance: object, read: Callable[[], Any]) -> None:
    """For an instance whose numbers were read as doubles, the way to the one that takes every digit."""
    object.__setattr__(instance, _LITERAL, read)


def in_either_reading(check: Callable[[Any], _T], instance: object) -> _T:
    """`check(instance)`; or if that fails, on the literal reading of its file, which a proof may be about."""
    try:
        return check(instance)
    except CheckError as error:
        if (read := getattr(instance, "__dict__", {}).get(_LITERAL)) is not None:
            with suppress(CheckError):
                return check(read())
        raise error from None


def note_lines(notes: Iterable[str]) -> list[str]:
    """How a report shows notes."""
    return [f"Note: {note}." for note in notes]
