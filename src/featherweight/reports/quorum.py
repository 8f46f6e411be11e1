"""The result of shrinking stakes to tickets."""

from dataclasses import dataclass, field
from typing import Any

from featherweight.core.quorum import Quorum
from featherweight.reports.layout import Displayed, Page
from featherweight.wording import counted

_SHOWN = 20


@dataclass(frozen=True, repr=False)
class ShrunkQuorum(Displayed):
    """The new `weights`: each party's tickets, in the order given.

    A group passes if its tickets reach `threshold`; with a share there is none. No valid tickets total
    less than `lower_bound`. `note` says what stopped early. `check_quorum` takes the `certificate`.
    """

    weights: list[int]
    threshold: int | None
    quorum: Quorum
    lower_bound: int
    note: str
    certificate: dict[str, Any] = field(compare=False)

    @property
    def tickets(self) -> list[int]:
        """Another name for `weights`."""
        return self.weights

    @property
    def total(self) -> int:
        """The number of tickets."""
        return sum(self.weights)

    @property
    def minimal(self) -> bool:
        """Whether it is proven that no smaller total keeps the quorum."""
        return self.total == self.lower_bound

    def page(self) -> Page:
        holders = f"held by {sum(map(bool, self.weights)):,} of {len(self.weights):,}"
        shown = ", ".join(map(str, self.weights[:_SHOWN])) + ", ..." * (len(self.weights) > _SHOWN)
        notes = [self.quorum.promise(self.threshold), *[f"Note: {self.note}."] * bool(self.note)]
        title = f"{counted(self.total, 'ticket')}{', minimal' * self.minimal}, {holders}: [{shown}]"
        return Page(title, notes=notes)
