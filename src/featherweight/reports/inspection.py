"""What `inspect` says of an instance's numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.digits import format_number
from featherweight.core.instance import Instance
from featherweight.core.notes import note_lines
from featherweight.core.wording import brief, command, counted, on_command_line
from featherweight.models import Finding, LinearModel
from featherweight.models.diagnostics import Hazard, Ranges
from featherweight.reports.hazards import hazard_json, hazard_lines, range_rows, ranges_json
from featherweight.reports.layout import Displayed, Page
from featherweight.reports.shrunk import SHOWN_BLOCKS
from featherweight.shrinking.engine.levels import Level, describe_levels

SHOWN_FINDINGS = 3
"""Blocks named for each limit, and blocks whose levels are listed. JSON has all of them."""

SHOWN_LEVELS = 8
"""Levels listed for each block."""


@dataclass(frozen=True, repr=False)
class BlockSurvey:
    """`bits` are those of the largest number and `sum_bits` of the absolute sum, denominators cleared."""

    name: str
    count: int
    distinct: int
    bits: int
    sum_bits: int
    levels: Sequence[Level] = ()
    is_row: bool = False

    @property
    def rank(self) -> tuple[bool, int]:
        """The goal comes first, then the longest rows."""
        return self.is_row, -self.sum_bits

    def json(self) -> dict[str, Any]:
        """The fields, with each level's unit as exact text."""
        levels = [
            {"unit": format_number(level.unit), "count": level.count, "largest": level.largest}
            for level in self.levels
        ]
        return {key: value for key, value in vars(self).items() if key != "is_row"} | {"levels": levels}


@dataclass(frozen=True, repr=False)
class Inspection(Displayed):
    """The `blocks` of an instance with their priority levels, and the solvers' limits that they pass.

    A linear model has `ranges` too, and the `hazards` for floating-point solvers. If it is `mixed`, that is,
    has a continuous variable, no integer solver takes it, so the page shows only those.
    """

    problem: str
    blocks: Sequence[BlockSurvey]
    findings: Sequence[Finding]
    ranges: Ranges | None = None
    hazards: Sequence[Hazard] = ()
    mixed: bool = False
    notes: Sequence[str] = ()
    """What was assumed in reading the instance."""

    @cached_property
    def bits(self) -> int:
        """The most bits of any block."""
        return max((block.bits for block in self.blocks), default=0)

    def json(self) -> dict[str, Any]:
        """What `inspect --json` prints."""
        return {
            "problem": self.problem,
            "bits": self.bits,
            "blocks": [block.json() for block in self.blocks],
            "limits": [vars(finding) for finding in self.findings],
            "ranges": self.ranges and ranges_json(self.ranges),
            "hazards": list(map(hazard_json, self.hazards)),
            "notes": self.notes,
        }

    def page(self) -> Page:
        page = self._findings()
        return replace(page, notes=[*page.notes, *note_lines(self.notes)])

    def _findings(self) -> Page:
        # Over integers alone, the findings below speak of sizes already.
        told = {"big-M", "dropped"} if self.findings and not self.mixed else None
        warnings = hazard_lines([h for h in self.hazards if not told or h.kind in told], _shrink_with)
        if self.mixed and self.ranges:
            calm = "No number is known to mislead HiGHS, SCIP, CBC or Gurobi."
            height = counted(sum(block.is_row for block in self.blocks), "row")
            title = f"{self.problem}: {height}, with continuous variables"
            return Page(title, ("numbers", "range"), range_rows(self.ranges), warnings or [calm])
        ranked = sorted(self.blocks, key=lambda block: block.rank)
        shown, others = ranked[:SHOWN_BLOCKS], ranked[SHOWN_BLOCKS:]
        rows = [
            [block.name, *(f"{n:,}" for n in (block.count, block.distinct, block.bits, block.sum_bits))]
            for block in shown
        ]
        if others:
            count, most = sum(block.count for block in others), max(block.bits for block in others)
            figures = [f"{count:,}", "", f"{most:,}", f"{max(block.sum_bits for block in others):,}"]
            rows.append([counted(len(others), "more row"), *figures])
        levelled = [block for block in shown if len(block.levels) > 1][:SHOWN_FINDINGS]
        notes = [line for block in levelled for line in _level_lines(block)] + self._limit_lines() + warnings
        title = f"{self.problem}: {counted(len(self.blocks), 'block')}, up to {counted(self.bits, 'bit')}"
        return Page(title, ("block", "count", "distinct", "bits", "bits of sum"), rows, notes, range(1, 5))

    def _limit_lines(self) -> list[str]:
        groups: dict[tuple[str, str], list[Finding]] = {}
        for finding in sorted(self.findings, key=lambda finding: -finding.bits):
            groups.setdefault((finding.solver, finding.limit), []).append(finding)
        lines = []
        for (solver, limit), group in groups.items():
            lines.append(f"Past a limit of {solver} ({limit}):")
            lines += [f"  {f.block}: {f.what} has {f.bits:,} bits" for f in group[:SHOWN_FINDINGS]]
            if len(group) > SHOWN_FINDINGS:
                lines.append(f"  and {counted(len(group) - SHOWN_FINDINGS, 'more block')}")
        highs = "" if any(hazard.grave for hazard in self.hazards) else " HiGHS,"
        return lines or [f"Within the limits of CP-SAT,{highs} doubles, 32-bit codes and MaxSAT solvers."]


def meaningful_levels(block: Block | Row, instance: Instance) -> Sequence[Level]:
    """The priority levels of `block`, unless they are an accident of its digits.

    No level outweighs another where a variable is continuous, and n numbers have at most n levels.
    """
    if isinstance(block, Block) and block.comparisons is None:
        return ()
    if block.is_row and isinstance(instance, LinearModel) and instance.continuous:
        return ()
    levels = describe_levels(block)
    return levels if len(levels) <= len(block.numbers) else ()


def _shrink_with(options: str) -> str:
    return f"Run {command('shrink' if on_command_line() else 'shrink_instance')} with {options}"


def _level_lines(block: BlockSurvey) -> list[str]:
    lines = [
        f"  {counted(level.count, 'number')}, up to {brief(level.largest)} x {brief(level.unit)}"
        for level in block.levels[:SHOWN_LEVELS]
    ]
    if len(block.levels) > SHOWN_LEVELS:
        lines.append(f"  and {counted(len(block.levels) - SHOWN_LEVELS, 'more level')}")
    return [f"Priority levels of {block.name}, each outweighing all below it:", *lines]
