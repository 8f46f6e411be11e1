"""The result of shrinking an instance, and the figures for each of its blocks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any

from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, bits
from featherweight.fitting import names_a_row
from featherweight.models import LinearModel
from featherweight.reports import promises
from featherweight.reports.layout import Displayed, Page, counted
from featherweight.workflow.changes import Change, Status, solvable
from featherweight.workflow.reduction import Prepared, Reduction

SHOWN_BLOCKS = 10
"""Lines of a table for single blocks. The other blocks share one line."""


@dataclass(frozen=True)
class BlockReport:
    """Bits are those of the largest number, once denominators are cleared. A row's include its right side."""

    name: str
    count: int
    distinct: int
    bits_before: int
    bits_after: int
    method: str
    status: Status
    minimal: bool
    keeps: str
    note: str


@dataclass(frozen=True, repr=False)
class ShrunkInstance(Displayed):
    """A shrunk `instance`, the `certificate` that proves it, and a report on its `blocks`."""

    reduction: Reduction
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

    @property
    def bits_before(self) -> int:
        """The most bits of any block of the original."""
        prepared = self.reduction.prepared
        if prepared.question is not prepared.original:
            return max((bits(block.numbers) for block in prepared.original_blocks), default=0)
        return max((block.bits_before for block in self.blocks), default=0)

    @property
    def bits_after(self) -> int:
        """The most bits of any block of the result."""
        return max((block.bits_after for block in self.blocks), default=0)

    def lift(self, solution: Any) -> Any:
        """A solution of `instance` as a solution of the original."""
        return self.reduction.lift(solution)

    def json(self) -> dict[str, Any]:
        """What `shrink --json` prints."""
        return {
            "bits_before": self.bits_before,
            "bits_after": self.bits_after,
            **self.reduction.claims,
            "decided": promises.decision(self.reduction),
            "blocks": [vars(block) for block in self.blocks],
        }

    def page(self) -> Page:
        kind = "exact" if self.exact else "ROUNDED"
        title = f"{self.instance.problem}: {self.bits_before:,} -> {self.bits_after:,} bits, {kind}"
        shown, others = self._ranked[:SHOWN_BLOCKS], self._ranked[SHOWN_BLOCKS:]
        rows = [_line(block) for block in shown] + ([_shared_line(others)] if others else [])
        header = ("block", "count", "distinct", "bits before", "after", "method", "result")
        notes = promises.kept(self.reduction) + promises.steps(self.reduction)
        return Page(title, header, rows, notes + self._advice(), range(1, 5))

    @cached_property
    def _ranked(self) -> list[BlockReport]:
        """The goal, then the rows; if there are many, the longest first."""
        if len(self.blocks) <= SHOWN_BLOCKS:
            return list(self.blocks)
        return sorted(self.blocks, key=lambda block: (names_a_row(block.name), -block.bits_before))

    def _advice(self) -> list[str]:
        """Why blocks did not shrink further, each reason once."""
        reasons: dict[str, list[str]] = {}
        for block in self._ranked:
            if block.note and not block.minimal:
                reasons.setdefault(block.note, []).append(block.name)
        lines = [f"{promises.listing(names)}: {note}." for note, names in reasons.items()]
        prepared = self.reduction.prepared
        if self.bits_after < self.bits_before or prepared.kernel or prepared.request.limit:
            return lines
        if any(block.status == "longer" for block in self.blocks):
            return [
                *lines,
                "The method that was asked for made it longer; without --method that cannot happen.",
            ]
        proven = all(block.minimal for block in self.blocks if block.bits_after == self.bits_after)
        why = "is proven minimal: no exact replacement is shorter" if proven else "was not shortened"
        solve = ", and `featherweight solve` finds the exact optimum as it is"
        return [
            *lines,
            f"The longest block {why}. If it is too long for your solver, --fit BITS --approximate "
            f"rounds with a proven loss{solve * solvable(self.instance)}.",
        ]


def report_blocks(reduction: Reduction, changes: Sequence[Change]) -> list[BlockReport]:
    """A report for each block that got new numbers, given the change to each shape."""
    prepared = reduction.prepared
    figures = [
        (len(set(shape.numbers)), bits(shape.numbers), bits(change.numbers))
        for shape, change in zip(prepared.shapes.distinct, changes)
    ]
    tightened, split = _bits_before_tightening(prepared), _bits_after_splitting(reduction)
    reports = []
    for block, kind in zip(prepared.blocks, prepared.shapes.kinds):
        change, (distinct, before, after) = changes[kind], figures[kind]
        methods, status, note = [change.method] if change.method else [], change.status, change.note
        if block.name in tightened or block.name in split:
            methods = ["big-M"] * (block.name in tightened) + methods + ["carries"] * (block.name in split)
            before, after = tightened.get(block.name, before), split.get(block.name, after)
            status, note = "split" if block.name in split else "shorter", ""
        keeps = "the optimum, up to the stated loss" if status == "rounded" else block.keeps
        method, minimal = " + ".join(methods) or "none", status == "minimal"
        count = len(block.numbers)
        reports.append(
            BlockReport(block.name, count, distinct, before, after, method, status, minimal, keeps, note)
        )
    return reports


def _bits_before_tightening(prepared: Prepared) -> dict[str, int]:
    names = {entry["row"] for entry in prepared.tightening.record} if prepared.tightening else set()
    return {block.name: bits(block.numbers) for block in prepared.original_blocks if block.name in names}


def _bits_after_splitting(reduction: Reduction) -> dict[str, int]:
    """The most bits among the pieces of each split row. The pieces stand where the row stood."""
    before, carries = reduction.prepared.question.instance, reduction.carries
    if not (carries and isinstance(before, LinearModel)):
        return {}
    counts = {entry["row"]: entry["rows"] for entry in carries.record}
    after, found = iter(carries.model.constraints), {}
    for name in map(before.row_name, range(len(before.constraints))):
        pieces = list(islice(after, counts.get(name, 1)))
        if name in counts:
            found[name] = max((bits([*piece.coefficients, *piece.sides]) for piece in pieces), default=0)
    return found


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
