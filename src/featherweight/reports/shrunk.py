"""The result of shrinking an instance, and the figures for each of its blocks."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, bits
from featherweight.core.spelling import on_command_line, option
from featherweight.reductions.chain import Chain
from featherweight.reductions.posed import solvable
from featherweight.reductions.reduction import BlockReport
from featherweight.reports import promises
from featherweight.reports.layout import Displayed, Page
from featherweight.wording import command, counted, exact_text, listing

__all__ = ["SHOWN_BLOCKS", "BlockReport", "ShrunkFile", "ShrunkInstance"]

SHOWN_BLOCKS = 10
"""Lines of a table for single blocks. The other blocks share one line."""


@dataclass(frozen=True, repr=False)
class ShrunkInstance(Displayed):
    """A shrunk `instance`, the `certificate` that proves it, and a report on its `blocks`."""

    reduction: Chain
    blocks: Sequence[BlockReport]
    certificate: dict[str, Any] = field(compare=False)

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
        return max((bits(block.numbers) for block in self.reduction.original.blocks()), default=0)

    @property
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
            "blocks": [{k: v for k, v in vars(block).items() if k != "is_row"} for block in self.blocks],
        }

    def page(self) -> Page:
        kind = promises.TITLES[self.reduction.promise]
        title = f"{self.instance.problem}: {self.bits_before:,} -> {self.bits_after:,} bits, {kind}"
        shown, others = self._ranked[:SHOWN_BLOCKS], self._ranked[SHOWN_BLOCKS:]
        rows = [_line(block) for block in shown] + ([_shared_line(others)] if others else [])
        header = ("block", "count", "distinct", "bits before", "after", "method", "result")
        notes = promises.statements(self.reduction)
        return Page(title, header, rows, notes + self._advice(), range(1, 5))

    @cached_property
    def _ranked(self) -> list[BlockReport]:
        """The goal, then the rows; if there are many, the longest first."""
        if len(self.blocks) <= SHOWN_BLOCKS:
            return list(self.blocks)
        return sorted(self.blocks, key=lambda block: (block.is_row, -block.bits_before))

    def _advice(self) -> list[str]:
        """Why blocks did not shrink further, each reason once."""
        reasons: dict[str, list[BlockReport]] = {}
        for block in self._ranked:
            if block.note and not block.minimal:
                reasons.setdefault(block.note, []).append(block)
        lines = [f"{listing(blocks)}: {note}." for note, blocks in reasons.items()]
        chain = self.reduction
        if self.bits_after < self.bits_before or chain.fit or any(step.assumes for step in chain.steps):
            return lines
        if any(block.status == "longer" for block in self.blocks):
            without = f"without {option('method')} that cannot happen"
            return [*lines, f"The method that was asked for made it longer; {without}."]
        proven = all(block.minimal for block in self.blocks if block.bits_after == self.bits_after)
        why = "is proven minimal: no exact replacement is shorter" if proven else "was not shortened"
        way_out = f"{option('fit')} with {option('approximate', True)} rounds with a proven loss"
        if solvable(self.instance):
            way_out += f", and {command('solve')} finds the exact optimum as it is"
        return [*lines, f"The longest block {why}. If it is too long for your solver, {way_out}."]


@dataclass(frozen=True, repr=False)
class ShrunkFile(ShrunkInstance):
    """A `ShrunkInstance` read from `file`. `output` and `certificate_path` say what was written."""

    file: str
    output: str | None
    certificate_path: str | None
    notes: Sequence[str]

    def json(self) -> dict[str, Any]:
        paths = {"file": self.file, "output": self.output, "certificate": self.certificate_path}
        return {**paths, "notes": self.notes, **super().json()}

    def page(self) -> Page:
        page = super().page()
        paths = [path for path in (self.output, self.certificate_path) if path]
        written = " and ".join("standard output" if path == "-" else path for path in paths)
        missing = "-o OUT, and --certificate CERT" if on_command_line() else "output= and certificate="
        last = f"Wrote {written}." if paths else f"Nothing written: add {missing}."
        notes = [*page.notes, *(f"Note: {note}." for note in self.notes), last]
        return replace(page, title=f"{self.file}, {page.title}", notes=notes)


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
