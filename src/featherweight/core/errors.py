"""The errors that featherweight raises on purpose."""

from featherweight.core.terminal import printable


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
    """The weights cannot be brought into the requested number of bits."""


class UndecidedError(FeatherweightError):
    """A question was neither proved nor refuted within the work or time allowed."""
