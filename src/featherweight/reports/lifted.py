"""A solution that was lifted to the original."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from featherweight.core.digits import format_number
from featherweight.core.instance import Instance
from featherweight.core.notes import note_lines, notes_of
from featherweight.core.numbers import Number
from featherweight.reports.layout import Displayed, Page
from featherweight.reports.solutions import describe_solution
from featherweight.wording import brief, exact_text


@dataclass(frozen=True, repr=False)
class Lifted(Displayed):
    """A feasible `solution` of `instance` and its `value`. Nothing is claimed about its being optimal."""

    instance: Instance
    solution: Any
    value: Fraction
    max_loss: Number | None
    labels: tuple[str, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in reading the instance."""
        return notes_of(self.instance)

    def json(self) -> dict[str, Any]:
        """What `lift --json` prints."""
        return {
            "status": "feasible",
            "value": format_number(self.value),
            "max_loss": exact_text(self.max_loss),
            "solution": self.solution,
            "notes": self.notes,
        }

    def page(self) -> Page:
        notes = describe_solution(self.instance, self.solution, self.labels)
        if self.max_loss is not None:
            notes.append(f"If it was optimal after rounding, it is within {brief(self.max_loss)} of optimal.")
        return Page(f"feasible, value {format_number(self.value)}", notes=[*notes, *note_lines(self.notes)])
