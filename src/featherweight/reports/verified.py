"""The verdict on a certificate that passed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from featherweight.core.numbers import Number
from featherweight.reductions.big_m import BIG_M
from featherweight.reductions.chain import Chain
from featherweight.reductions.products import PRODUCTS
from featherweight.reductions.weights import WEIGHTS
from featherweight.reports import promises
from featherweight.reports.layout import Displayed, Page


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
            link.name not in (BIG_M.name, PRODUCTS.name, WEIGHTS.name) for link in self.reduction.links
        )
        notes.append("Nothing else changed." if reshaped else "Nothing but the numbers changed.")
        return Page(title, notes=[*notes, *self.notes])
