"""The steps around the engine. Shrinking takes them, and verifying and lifting take them again.

    posed -> kernel -> big-M tightening -> [new numbers for each shape] -> carries

All are deterministic. Only the new numbers come from outside: from a search, or from a certificate.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import FitError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.fitting import Fit
from featherweight.models import LinearModel, Rewrite, split_rows, tighten
from featherweight.problems.kernels import Kernel, kernelize
from featherweight.proof.certificate import digest
from featherweight.reports.layout import exact_text
from featherweight.workflow.question import Question, pose
from featherweight.workflow.request import Request
from featherweight.workflow.shapes import Shapes, find_shapes


@dataclass(frozen=True, repr=False)
class Prepared:
    """The `original` question, and the `question` that the structural steps leave of it."""

    request: Request
    original: Question
    kernel: Kernel | None
    tightening: Rewrite | None
    question: Question

    @cached_property
    def blocks(self) -> list[Block | Row]:
        """The blocks that get new numbers."""
        return self.question.blocks()

    @cached_property
    def original_blocks(self) -> list[Block | Row]:
        """The blocks before any step."""
        return self.blocks if self.question is self.original else self.original.blocks()

    @cached_property
    def shapes(self) -> Shapes:
        """`blocks`, grouped by shape."""
        return find_shapes(self.blocks)

    @cached_property
    def digest(self) -> str:
        """SHA-256 of all numbers and comparisons of the original."""
        return hashlib.sha256("".join(map(digest, self.original_blocks)).encode()).hexdigest()


@dataclass(frozen=True, repr=False)
class Reduction:
    """The whole way from an instance to its `result`. `losses` has one entry for each rounded block."""

    prepared: Prepared
    carries: Rewrite | None
    result: Question
    losses: Mapping[str, Number]

    @property
    def max_loss(self) -> Number | None:
        """The most that an optimum can lose to rounding; None if nothing was rounded."""
        return sum(self.losses.values()) if self.losses else None

    @property
    def claims(self) -> dict[str, Any]:
        """What a certificate states besides its proofs. The checker works all of it out again."""
        kernel, tightening = self.prepared.kernel, self.prepared.tightening
        return {
            "problem": self.result.instance.problem,
            "exact": self.max_loss is None,
            "max_loss": exact_text(self.max_loss),
            "threshold": exact_text(self.result.threshold),
            "kernel": kernel.record if kernel else None,
            "tightening": tightening.record if tightening else [],
            "carries": self.carries.record if self.carries else [],
        }

    def lift(self, solution: Any) -> Any:
        """Undo the steps, last first. Tightening and new numbers leave solutions as they are."""
        if self.carries:
            solution = self.carries.lift(solution)
        return self.prepared.kernel.lift(solution) if self.prepared.kernel else solution


def prepare(instance: Instance, request: Request) -> Prepared:
    """The steps before the engine."""
    original = question = pose(instance, request.threshold, request.norm)
    kernel = tightening = None
    if request.kernel:
        kernel = kernelize(question.instance)
        question = Question(kernel.instance)
    if isinstance(question.instance, LinearModel) and not request.objective_only:
        tightening = _if_changed(tighten(question.instance, request.min_bits))
    if tightening:
        question = replace(question, instance=tightening.model)
    return Prepared(request, original, kernel, tightening, question)


def complete(
    prepared: Prepared, numbers: Sequence[Sequence[Number]], losses: Mapping[str, Number]
) -> Reduction:
    """The steps after the engine, given new `numbers` for each shape and the loss of each rounding.

    Raises `FitError` unless every block of the result is within the requested limit.
    """
    result = prepared.question.with_numbers(prepared.shapes.spread(numbers))
    carries = None
    if fit := prepared.request.limit:
        if isinstance(result.instance, LinearModel):
            carries = _if_changed(split_rows(result.instance, fit))
        if carries:
            result = replace(result, instance=carries.model)
        for block in result.blocks():
            if not fit.holds(block):
                raise FitError(misfit(block, fit))
    return Reduction(prepared, carries, result, losses)


def misfit(block: Block | Row, fit: Fit) -> str:
    """How far `block` is from fitting, in words."""
    limit = f"--fit {fit.name or fit.bits}"
    return f"{block.name}: needs {fit.needs(block):,} bits, and {limit} allows {fit.allows(block):,}"


def _if_changed(rewrite: Rewrite) -> Rewrite | None:
    return rewrite if rewrite.record else None
