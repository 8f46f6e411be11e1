"""The result of shrinking an instance, and the figures for each of its blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.fitting import FLOAT_SOLVERS
from featherweight.core.instance import Instance
from featherweight.core.notes import note_lines
from featherweight.core.numbers import Number
from featherweight.core.quorum import Quorum
from featherweight.core.wording import command, counted, exact_text, listing, on_command_line, option
from featherweight.models import LinearModel
from featherweight.models.diagnostics import Hazard, Ranges
from featherweight.problems import EdgeProblem
from featherweight.proof.reductions.chain import BlockEdit, BlockReport, Chain
from featherweight.proof.reductions.limits import FloatFit
from featherweight.proof.rounding import can_round
from featherweight.reports import promises
from featherweight.reports.hazards import hazard_json, hazard_lines, range_rows
from featherweight.reports.layout import Displayed, Page
from featherweight.shrinking.reductions.options import solvable

__all__ = ["SHOWN_BLOCKS", "BlockReport", "ShrunkFile", "ShrunkInstance"]
SHOWN_BLOCKS = 10
"""Lines of a table for single blocks. The other blocks share one line."""
_SHOWN = 20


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
        last = f"The longest block {why}." + (f" If it is too long for your solver, {ways}." if ways else "")
        return [*lines, last, *self._fewer_comparisons()]

    def _fewer_comparisons(self) -> Iterator[str]:
        if isinstance(self.instance, EdgeProblem):
            how = option("keep", "routes") if on_command_line() else "problems.Routes"
            yield f"If only shortest paths matter, {how} keeps those with far smaller weights."
        elif self.instance.problem == "weights":
            how = "a table of options with a row of weights" if on_command_line() else "shrink_scores"
            yield f"If the weights only score known rows, {how} keeps their ranking with far smaller ones."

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


def block_table(chain: Chain) -> list[BlockReport]:
    """The table of the step that treats every block, amended by the others in the order taken."""
    steps, table = chain.steps, []
    edited = {name for step in steps for name in step.edits}
    for block in next((step.blocks for step in steps if step.blocks), ()):
        if block.method and block.name not in edited:
            table.append(block)
            continue
        line, methods, first = block, [], True
        for step in steps:
            if step.blocks and block.method:
                methods.append(block.method)
            if edit := step.edits.get(block.name):
                methods.append(edit.method)
                # Only the first step to change a block saw it as it came.
                line, first = _amended(line, edit if first else edit._replace(bits_before=None)), False
        method = " + ".join(dict.fromkeys(methods)) or "none"
        table.append(line if method == line.method else replace(line, method=method))
    return table


def _amended(line: BlockReport, edit: BlockEdit) -> BlockReport:
    before = line.bits_before if edit.bits_before is None else edit.bits_before
    after = line.bits_after if edit.bits_after is None else edit.bits_after
    status = "rounded" if line.status == "rounded" else edit.status
    return replace(
        line, bits_before=before, bits_after=after, status=status, minimal=False, minimal_for="", note=""
    )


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
