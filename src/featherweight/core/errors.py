"""The errors that featherweight raises on purpose."""

import re

# C0 and C1 controls, the separators of lines, and the marks that reverse the direction of writing.
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_BEYOND_JSON = re.compile("[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


class FeatherweightError(Exception):
    """Base of all our errors. The message is one line, fit to show to a user."""

    def __str__(self) -> str:
        return printable(super().__str__())


class InputError(FeatherweightError, ValueError):
    """Bad input or usage. `place` says where: `model.lp:12`, `weights[3]`."""

    def __init__(self, cause: str, place: str | None = None) -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        return printable(f"{self.place}: {self.cause}" if self.place else self.cause)

    def at(self, place: str) -> "InputError":
        """The same error, located at `place`."""
        return type(self)(self.cause, place)


class LimitError(InputError):
    """The input is past one of the limits in `core.limits`."""


class WriteError(InputError):
    """A file could not be written. `result` is what the call would have returned, if its work was done."""

    result: object = None


class CheckError(FeatherweightError):
    """A certificate or a solution does not prove what it claims."""


class FitError(FeatherweightError):
    """The weights cannot be brought within `fit` or `max_weight`.

    For `max_weight`, `best` is the largest weight of the best exact result, and none is below `lower_bound`.
    """

    best: int | None = None
    lower_bound: int | None = None


class UndecidedError(FeatherweightError):
    """A question was neither proved nor refuted within the work or time allowed."""


def printable(line: str) -> str:
    r"""One line, with each control character written as Python would: `\x1b`, `\n`."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], line)


def printable_json(text: str) -> str:
    """The same JSON, with escapes also for the control characters that its standard lets through."""
    return _BEYOND_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
