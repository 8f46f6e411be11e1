"""What was assumed in reading an instance. It goes with the instance, but is no part of its equality."""

from collections.abc import Iterable

_ATTRIBUTE = "_reading_notes"


def attach_notes(instance: object, notes: Iterable[str]) -> None:
    """Let `notes` go with an instance that has just been read. They are no field, so a copy has none."""
    object.__setattr__(instance, _ATTRIBUTE, tuple(notes))


def notes_of(instance: object) -> tuple[str, ...]:
    """The notes of an instance that was read from a file; none for anything else."""
    return tuple(getattr(instance, "__dict__", {}).get(_ATTRIBUTE, ()))


def note_lines(notes: Iterable[str]) -> list[str]:
    """How a report shows notes."""
    return [f"Note: {note}." for note in notes]
