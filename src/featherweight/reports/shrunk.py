"""The result of shrinking an instance, and the figures for each of its blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.instance import Instance
from featherweight.core.notes import note_lines
from featherweight.core.numbers import Number
from featherweight.core.spelling import on_command_line, option
from featherweight.known_solvers import FLOAT_SOLVERS
from featherweight.models import LinearModel
from featherweight.models.hazards import Hazard
from featherweight.models.ranges import Ranges
from featherweight.reductions.chain import Chain
from featherweight.reductions.float_fit import FloatFit
from featherweight.reductions.posed import solvable
from featherweight.reductions.reduction import BlockReport
from featherweight.reports import promises
from featherweight.reports.hazards import hazard_json, hazard_lines, range_rows
from featherweight.reports.layout import Displayed, Page
from featherweight.rounding import can_round
from featherweight.wording import command, counted, exact_text, listing

__all__ = ["SHOWN_BLOCKS", "BlockReport", "ShrunkFile", "ShrunkInstance"]

SHOWN_BLOCKS = 10
"""Lines of a table for single blocks. The other blocks share one line."""


@dataclass(frozen=True, repr=False)
class ShrunkInstance(Displayed):
    """A shrunk `instance`, the `certificate` that proves it, and a report on its `blocks`.

    `hazards` are the numbers of a linear model that can still mislead a floating-point solver. `keep` is the
    option that was asked for.
    """

    reduction: Chain
    blocks: Sequence[BlockReport]
    certificate: dict[str, Any] = field(compare=False)
    hazards: Sequence[Hazard] = field(default=(), kw_only=True)
    keep: str = field(default="order", kw_only=True)
    notes: Sequence[str] = field(default=(), kw_only=True, compare=False)
    """What was assumed in reading the instance, or in writing the result."""

    @property
    def instance(self) -> Instance:
        """The instance with its new numbers."""
        return self.reduction.result.instance

    @property
    def threshold(self) -> Number | None:
        """The threshold in the new units."""
        return self.reduction.result.threshold

    @property
    def max_loss(self) -> Number | None:
        """After rounding, the most by which an optimum can miss the original's, in the original units."""
        return self.reduction.max_loss

    @property
    def exact(self) -> bool:
        """Whether nothing was rounded."""
        return self.max_loss is None

    @cached_property
    def bits_before(self) -> int:
        """The most bits of any block of the original."""
        return max((block.bits for block in self.reduction.original.blocks()), default=0)

    @cached_property
    def bits_after(self) -> int:
        """The most bits of any block of the result."""
        return max((block.bits_after for block in self.blocks), default=0)

    def lift(self, solution: Any) -> Any:
        """A solution of `instance` as a solution of the original."""
        return self.reduction.lift(solution)

    def json(self) -> dict[str, Any]:
        """What `shrink --json` prints."""
        found = self.reduction.decided
        return {
            "bits_before": self.bits_before,
            "bits_after": self.bits_after,
            **promises.summary(self.reduction),
            "decided": found and {**vars(found), "value": exact_text(found.value)},
            "hazards": list(map(hazard_json, self.hazards)),
            "blocks": [{k: v for k, v in vars(block).items() if k != "is_row"} for block in self.blocks],
            "notes": self.notes,
        }

    def page(self) -> Page:
        page = self._outcome()
        return replace(page, notes=[*page.notes, *note_lines(self.notes)])

    def _outcome(self) -> Page:
        kind = promises.TITLES[self.reduction.promise]
        notes = [*promises.statements(self.reduction), *self._unused_keep()]
        warnings = hazard_lines(self.hazards, "Add {}".format)
        before, after = self.reduction.original.instance, self.instance
        if isinstance(fit := self.reduction.fit, FloatFit):
            assert isinstance(before, LinearModel)
            assert isinstance(after, LinearModel)
            name = FLOAT_SOLVERS[fit.name].name
            lines = range_rows(Ranges.of(before), Ranges.of(after))
            notes += warnings or [f"No number is left that is known to mislead {name}."]
            return Page(f"{after.problem}: for {name}, {kind}", ("numbers", "before", "after"), lines, notes)
        title = f"{self.instance.problem}: {self.bits_before:,} -> {self.bits_after:,} bits, {kind}"
        shown, others = self._ranked[:SHOWN_BLOCKS], self._ranked[SHOWN_BLOCKS:]
        rows = [_line(block) for block in shown] + ([_shared_line(others)] if others else [])
        header = ("block", "count", "distinct", "bits before", "after", "method", "result")
        return Page(title, header, rows, notes + self._advice() + warnings, range(1, 5))

    def _unused_keep(self) -> list[str]:
        if self.keep == "order" or any("keep" in step.assumes for step in self.reduction.steps):
            return []
        why = "it applies only to a linear model without products or soft constraints"
        if isinstance(model := self.instance, LinearModel) and model.linear:
            why = "no solution was found whose value fixes a variable, narrows an integer or lowers a big-M"
        return [f"{option('keep', self.keep)} changed nothing: {why}."]

    @cached_property
    def _ranked(self) -> list[BlockReport]:
        """The goal, then the rows; if there are many, the longest first."""
        if len(self.blocks) <= SHOWN_BLOCKS:
            return list(self.blocks)
        return sorted(self.blocks, key=lambda block: (block.is_row, -block.bits_before))

    def _advice(self) -> list[str]:
        """Why blocks did not shrink further, or for which comparisons they cannot. Each reason comes once."""
        reasons: dict[str, list[BlockReport]] = {}
        for block in self._ranked:
            if block.note and not block.minimal:
                reasons.setdefault(block.note, []).append(block)
            elif block.minimal:
                reasons.setdefault(f"minimal for {block.minimal_for}", []).append(block)
        lines = [f"{listing(blocks)}: {note}." for note, blocks in reasons.items()]
        chain = self.reduction
        if self.bits_after < self.bits_before or chain.fit or any(step.assumes for step in chain.steps):
            return lines
        if any(block.status == "longer" for block in self.blocks):
            without = f"without {option('method')} that cannot happen"
            return [*lines, f"The method that was asked for made it longer; {without}."]
        proven = all(block.minimal for block in self.blocks if block.bits_after == self.bits_after)
        why = "is proven minimal for those comparisons" if proven else "was not shortened"
        ways = ", and ".join(self._ways_out())
        return [
            *lines,
            f"The longest block {why}." + (f" If it is too long for your solver, {ways}." if ways else ""),
        ]

    def _ways_out(self) -> Iterator[str]:
        """What works for the longest block. Only a goal is rounded, and only an integer row is split."""
        longest = max(self.reduction.result.blocks(), key=lambda block: block.bits, default=None)
        if isinstance(longest, Block) and can_round(longest):
            yield f"{option('fit')} with {option('approximate', True)} rounds it with a proven loss"
        elif isinstance(longest, Row) and isinstance(self.instance, LinearModel):
            yield f"{option('fit')} with a number of bits splits it exactly"
        if solvable(self.instance):
            yield f"{command('solve')} finds the exact optimum as it is"


@dataclass(frozen=True, repr=False)
class ShrunkFile(ShrunkInstance):
    """A `ShrunkInstance` read from `file`. `output` and `certificate_path` say what was written."""

    file: str
    output: str | None
    certificate_path: str | None

    def json(self) -> dict[str, Any]:
        paths = {"file": self.file, "output": self.output, "certificate": self.certificate_path}
        return {**paths, **super().json()}

    def page(self) -> Page:
        page = super().page()
        paths = [path for path in (self.output, self.certificate_path) if path]
        written = " and ".join("standard output" if path == "-" else path for path in paths)
        missing = "-o OUT, and --certificate CERT" if on_command_line() else "output= and certificate="
        last = f"Wrote {written}." if paths else f"Nothing written: add {missing}."
        return replace(page, title=f"{self.file}, {page.title}", notes=[*page.notes, last])


def _line(block: BlockReport) -> list[str]:
    figures = (block.count, block.distinct, block.bits_before, block.bits_after)
    return [block.name, *(f"{figure:,}" for figure in figures), block.method, block.status]


def _shared_line(blocks: Sequence[BlockReport]) -> list[str]:
    shorter = sum(block.bits_after < block.bits_before for block in blocks)
    return [
        counted(len(blocks), "more row"),
        f"{sum(block.count for block in blocks):,}",
        "",
        f"{max(block.bits_before for block in blocks):,}",
        f"{max(block.bits_after for block in blocks):,}",
        "",
        f"{shorter:,} shorter, {sum(block.minimal for block in blocks):,} minimal",
    ]
