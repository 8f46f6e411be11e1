"""An instance as the user poses it: with a threshold, or a norm."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import mul
from typing import Any, cast

from featherweight.core.blocks import Block, Row
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, simplify
from featherweight.core.spelling import option_place
from featherweight.models import ClauseSet, LinearModel, rows
from featherweight.proof.certificate import digest


@dataclass(frozen=True, repr=False)
class Posed:
    """A problem holds its own threshold. That of a solver model or a quorum is kept `beside` it."""

    instance: Instance
    beside: Number | None = None

    @property
    def threshold(self) -> Number | None:
        """The threshold, wherever it is kept."""
        return getattr(self.instance, "threshold", None) if self.beside is None else self.beside

    def blocks(self) -> list[Block | Row]:
        """The instance's blocks. A threshold beside it is the last number of the objective's."""
        return self._blocks

    @cached_property
    def _blocks(self) -> list[Block | Row]:
        blocks = list(self.instance.blocks())
        # A step may leave every weight 0. The threshold is then compared with a constant, and has no block.
        if self.beside is None or not (goal := _goal(blocks)):
            return blocks
        old = goal.comparisons
        if old is None:
            new = None
        elif old.threshold is None:
            new = old.with_threshold()
        else:
            new = Comparisons([*old.box, 1], old.norm, old.threshold)
        numbers = [*goal.numbers, simplify(self.beside - _origin(self.instance, goal.numbers))]
        keeps = f"{goal.keeps}, and which side of the threshold each is on"
        multiples = goal.multiples and [*goal.multiples, 1]
        return [Block(goal.name, numbers, new, keeps, None, multiples), *blocks[1:]]

    def digest(self) -> str:
        """SHA-256 of all numbers and comparisons."""
        return hashlib.sha256("".join(map(digest, self.blocks())).encode()).hexdigest()

    def with_numbers(self, numbers: Sequence[Sequence[Number]]) -> "Posed":
        """The same instance with new numbers, in the order of `blocks()`."""
        return self._with(numbers, self.instance.with_numbers)

    def with_goals(self, numbers: Sequence[Sequence[Number]]) -> "Posed":
        """`with_numbers` for the blocks before the first row. The others stay as they are."""
        if isinstance(model := self.instance, LinearModel):
            return self._with(numbers, lambda goals: model.with_weights(goals[0] if goals else []))
        return self.with_numbers([*numbers, *(block.numbers for block in self.blocks()[len(numbers) :])])

    def _with(
        self, numbers: Sequence[Sequence[Number]], put: Callable[[Sequence[Sequence[Number]]], Instance]
    ) -> "Posed":
        if self.beside is None or not _goal(self.blocks()):
            return Posed(put(numbers), self.beside)
        *weights, threshold = numbers[0]
        instance = put([weights, *numbers[1:]])
        return Posed(instance, simplify(threshold + _origin(self.instance, weights, instance)))


def pose(instance: Instance, threshold: Number | None, norm: int | None) -> Posed:
    """`instance` with a threshold and a norm, each in place of its own unless it is None."""
    if norm is not None:
        if not hasattr(instance, "norm"):
            cause = (
                f"applies to a list of weights; for {instance.problem} the comparisons follow from the goal"
            )
            raise InputError(cause, option_place("norm"))
        instance = replace(cast(Any, instance), norm=norm)
    if threshold is None or isinstance(instance, LinearModel | ClauseSet):
        posed = Posed(instance, threshold)
        if threshold is not None and not _goal(posed.blocks()):
            raise InputError("this model has no objective to compare it with", option_place("threshold"))
        return posed
    return Posed(replace(cast(Any, instance), threshold=threshold))


def solvable(instance: Instance) -> bool:
    """Whether advice may point to `solve`, which takes no bare list."""
    return instance.problem != "weights"


def _goal(blocks: Sequence[Block | Row]) -> Block | None:
    return blocks[0] if blocks and isinstance(blocks[0], Block) and not blocks[0].is_row else None


def _origin(model: Instance, weights: Sequence[Number], changed: Instance | None = None) -> Number:
    """The value, under `weights`, of the corner where every term of the objective is least.

    The objective's box bounds differences of solutions, so values are measured from that corner. The constant
    is that of the `changed` model, if there is one.
    """
    if not isinstance(model, LinearModel):
        return 0
    spans = rows.term_spans(rows.live_terms(model.objective), model.spans) or []
    constant = cast(LinearModel, changed or model).objective.constant
    return constant + cast(Number, sum(map(mul, weights, (least for least, _ in spans))))
