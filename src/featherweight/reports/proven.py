"""The verdict on a VIPR certificate that passed."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from featherweight.core.notes import note_lines
from featherweight.reports.layout import Displayed, Page
from featherweight.reports.verdicts import bound_sentence, headline, tolerance_sentences
from featherweight.wording import exact_text


@dataclass(frozen=True, repr=False)
class Proven(Displayed):
    """`status`, `value` and `bound` mean what they do in a `Result`. If `matched`, a model was compared."""

    status: str
    sense: str
    value: Fraction | None
    bound: Fraction | None
    matched: bool
    tolerance: Fraction | None = None
    notes: Sequence[str] = ()

    def json(self) -> dict[str, Any]:
        """What `verify --json` prints."""
        figures = {name: exact_text(getattr(self, name)) for name in ("value", "bound", "tolerance")}
        return {
            "verified": True,
            "status": self.status,
            **figures,
            "matched": self.matched,
            "notes": self.notes,
        }

    def page(self) -> Page:
        lines = [] if self.bound is None else [bound_sentence(self.sense, self.bound)]
        if self.status in ("feasible", "unknown"):
            lines.append("The certificate proves no optimum.")
        lines += tolerance_sentences(self.tolerance)
        if not self.matched:
            lines.append(
                "This is about the model that the certificate states; name a file to compare it with."
            )
        title = f"Verified: {headline(self.status, self.value)}"
        return Page(title, notes=[*lines, *note_lines(self.notes)])
