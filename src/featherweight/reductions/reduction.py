"""What a reduction is, and what it hands back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, Literal, NamedTuple

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.numbers import Number
from featherweight.problems.kernels import Decision
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed

Witness = dict[str, Any]
"""JSON, stored in the certificate. Only an entry under `REMARKS` may be anything, as it is never stored."""

REMARKS = "remarks"
"""The key under which a search tells its own check what belongs in the report but is not proven."""

Status = Literal["minimal", "shorter", "longer", "nothing found", "left", "rounded", "split", "scaled"]
"""Only "minimal" says that nothing shorter exists. "shorter" is a smaller largest number."""


class Promise(IntEnum):
    """What a step keeps, weakest first. The values are stored nowhere."""

    QUORUM = 0
    BOUNDED_LOSS = 1
    AN_OPTIMUM = 2
    OPTIMA = 3
    ORDER = 4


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
    is_row: bool = False
    minimal_for: str = ""
    """If `minimal`, the comparisons for which no smaller numbers exist."""


class BlockEdit(NamedTuple):
    """How a step amends one block's line in the report. A figure of None stays as it is."""

    method: str
    status: Status
    bits_before: int | None = None
    bits_after: int | None = None


@dataclass(frozen=True, repr=False)
class Reduced:
    """The `result` of one step, with its threshold in the new units, and a `sentence` for the report."""

    result: Posed
    sentence: str = ""
    promise: Promise = Promise.ORDER
    lift: Callable[[Any], Any] | None = None
    """From a solution of `result` to one of the step's input. None if they are the same."""
    unit: Number | None = 1
    offset: Number = 0
    """The old optimum is `unit` times the new one, plus `offset`. The unit is None if no such rule holds."""
    losses: Mapping[str, Number] = field(default_factory=dict)
    """For each rounded block, the most that an optimum can lose, in the units of the step's input."""
    decided: Decision | None = None
    """The answer for the step's input, if the step found it."""
    assumes: Mapping[str, Any] = field(default_factory=dict)
    """The options without which a user would not expect this step. `verify` prints them."""
    summary: Mapping[str, Any] = field(default_factory=dict)
    """Keys for the JSON of `shrink` and `verify`."""
    kept: Sequence[str] = ()
    """Sentences on what the step keeps."""
    exact: Sequence[Block | Row] = ()
    """The blocks of which this step keeps what their `keeps` says."""
    blocks: Sequence[BlockReport] = ()
    """The table of the report, from the step that treats every block."""
    edits: Mapping[str, BlockEdit] = field(default_factory=dict)
    """Amendments to that table, by the name of the block."""


class Reduction(NamedTuple):
    """`find` may search and call solvers, which it imports late. It gives None if there is nothing to do.

    `apply` believes nothing of a witness: it raises `CheckError` unless exact arithmetic confirms it. It sees
    no option, so `find` is free to change, but what `apply` makes of a stored witness must never change.
    `idle` holds the keys of `Reduced.summary` for a run without this step.
    """

    name: str
    find: Callable[[Posed, ShrinkOptions, Clock], Witness | None]
    apply: Callable[[Posed, Witness], Reduced]
    idle: Mapping[str, Any] = {}
