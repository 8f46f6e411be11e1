"""The verdict on a certificate or a VIPR proof that passed, and a solution that was lifted."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from featherweight.core.digits import format_number
from featherweight.core.instance import Instance
from featherweight.core.notes import note_lines, notes_of
from featherweight.core.numbers import Number
from featherweight.core.wording import brief, exact_text
from featherweight.proof.reductions.big_m import BIG_M
from featherweight.proof.reductions.chain import Chain
from featherweight.proof.reductions.decisions import ROUTES, SCORES
from featherweight.proof.reductions.products import PRODUCTS
from featherweight.proof.reductions.weights import WEIGHTS
from featherweight.reports import promises
from featherweight.reports.layout import Displayed, Page
from featherweight.reports.sentences import bound_sentence, describe_solution, headline, tolerance_sentences


@dataclass(frozen=True, repr=False)
class Verified(Displayed):
    """A check that passed. `assumed` lists, as flags, the options taken from the certificate.

    The check depends on them. `spelled` lists them as the caller would type them.
    """

    reduction: Chain
    assumed: Sequence[str]
    notes: Sequence[str] = ()
    spelled: Sequence[str] = ()

    @property
    def exact(self) -> bool:
        """Whether nothing was rounded."""
        return self.max_loss is None

    @property
    def max_loss(self) -> Number | None:
        """After rounding, the proven limit on what an optimum loses, in the original units."""
        return self.reduction.max_loss

    def json(self) -> dict[str, Any]:
        """What `verify --json` prints."""
        verdict = {"verified": True, **promises.summary(self.reduction)}
        notes = [note.removeprefix("Note: ").removesuffix(".") for note in self.notes]
        return {**verdict, "from_certificate": self.assumed, "statements": self.page().notes, "notes": notes}

    def page(self) -> Page:
        title = f"Verified: {promises.TITLES[self.reduction.promise]}"
        if not self.exact:
            title += ", within the stated loss"
        if self.assumed:
            title += f", under options taken from the certificate: {' '.join(self.spelled or self.assumed)}"
        notes = promises.statements(self.reduction)
        reshaped = any(
            link.name not in (BIG_M.name, PRODUCTS.name, WEIGHTS.name, ROUTES.name, SCORES.name)
            for link in self.reduction.links
        )
        notes.append("Nothing else changed." if reshaped else "Nothing but the numbers changed.")
        return Page(title, notes=[*notes, *self.notes])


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
