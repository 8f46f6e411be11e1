"""The result of shrinking a scoring rule."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, cast

from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact, exact_list
from featherweight.core.numbers import Number, magnitude
from featherweight.core.wording import brief
from featherweight.problems import Scores
from featherweight.proof.reductions.chain import Chain
from featherweight.reports import promises
from featherweight.reports.layout import Displayed, Page

_SHOWN = 12


@dataclass(frozen=True, repr=False)
class ShrunkScores(Displayed):
    """Integer weights that make the old decisions on the given rows, and their `certificate`."""

    reduction: Chain
    certificate: dict[str, Any] = field(compare=False)
    _features: list[Any] | None = field(default=None, compare=False)

    @property
    def weights(self) -> list[Any]:
        """A list of integers in the order of the old weights, or such a list for each class."""
        return [list(each) if isinstance(each, tuple) else each for each in self._new.weights]

    @property
    def threshold(self) -> int | None:
        """The integer to compare a new score with. For a classifier of two classes it holds the intercept."""
        signs = self.reduction.links[0].witness["keep"] == "sign"
        return 0 if self._new.threshold is None and signs else cast(int | None, self._new.threshold)

    @property
    def intercepts(self) -> list[int]:
        """The integer to add to each class's new score; empty if there were none."""
        return list(map(int, self._new.intercepts))

    @property
    def largest(self) -> int:
        """The largest absolute weight."""
        return cast(int, self._record["largest"])

    @property
    def lower_bound(self) -> int | None:
        """No integer weights that keep the decisions have a `largest` below this."""
        return self._record.get("lower_bound")

    @property
    def minimal(self) -> bool:
        """Whether it is proven that no exact weights have a smaller `largest`."""
        return bool(self._record.get("minimal"))

    @property
    def scale(self) -> Number:
        """What 1 of the new weights is worth in the old units."""
        return exact(self._record["scale"])

    @property
    def max_error(self) -> Number:
        """The most by which an old weight differs from `scale` times its new one."""
        return exact(self._record["max_error"])

    @property
    def max_loss(self) -> Number | None:
        """After rounding, the most by which two given scores differ if they swap; likewise the threshold."""
        return self.reduction.max_loss

    @property
    def exact(self) -> bool:
        """Whether every decision on the given rows is kept."""
        return self.max_loss is None

    def max_shift(self, row: Iterable[object], floats: Floats = "decimal") -> Number:
        """How far a score can move, in the old units, for any row with no larger entries than `row`.

        The score is measured from the threshold, and has its intercept. A Series is matched by name.
        """
        from featherweight.core.features import by_name

        if self._features is not None and hasattr(row, "iloc"):
            row = by_name(row, self._features, "row")
        old = cast(Scores, self.reduction.original.instance)
        sizes = [magnitude(x) for x in exact_list(row, floats, "row")]
        if len(sizes) != old.width:
            raise InputError(f"has {len(sizes):,} entries for {old.width:,} weights", "row")
        scale = self.scale
        errors = [magnitude(w - scale * v) for w, v in zip(old.numbers, self._new.numbers)]
        moves = (sum(e * x for e, x in zip(errors[k:], sizes)) for k in range(0, old.count, old.width))
        return max(moves) + max(errors[old.count :], default=0)

    def page(self) -> Page:
        numbers = self._new.numbers[: self._new.count]
        shown = ", ".join(map(brief, numbers[:_SHOWN])) + ", ..." * (len(numbers) > _SHOWN)
        title = f"[{shown}], {promises.TITLES[self.reduction.promise]}"
        notes = [f"Note: {block.note}." for block in self.reduction.steps[0].blocks if block.note]
        return Page(title, notes=[*promises.statements(self.reduction), *notes])

    @property
    def _new(self) -> Scores:
        return cast(Scores, self.reduction.result.instance)

    @property
    def _record(self) -> dict[str, Any]:
        return cast(dict[str, Any], self.reduction.steps[0].summary["scores"])
