"""Reductions, and a chain of them: forwards for an instance, backwards for a solution (postsolve)."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from itertools import filterfalse
from operator import mul
from typing import Any, Literal, NamedTuple, cast

from featherweight.core.blocks import Block, Row
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import CheckError, InputError
from featherweight.core.fitting import Fit
from featherweight.core.inputs import exact, whole
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, simplify
from featherweight.core.wording import exact_text, option_place
from featherweight.models import ClauseSet, LinearModel, row_blocks
from featherweight.problems.kernels import Decision
from featherweight.proof.certificate import digest
from featherweight.proof.reductions.limits import FloatFit, misfit

Witness = dict[str, Any]
"""JSON, stored in the certificate. Only an entry under `REMARKS` may be anything, as it is never stored."""
REMARKS = "remarks"
"""The key under which a search tells its own check what belongs in the report but is not proven."""
Status = Literal["minimal", "shorter", "longer", "nothing found", "left", "rounded", "split", "scaled"]
"""Only "minimal" says that nothing shorter exists. "shorter" is a smaller largest number."""


@dataclass(frozen=True, repr=False)
class Request:
    """The options that pose the instance. A certificate records them, and they are checked when read."""

    threshold: Number | None = None
    norm: int | None = None

    def __post_init__(self) -> None:
        if self.threshold is not None:
            self._store(threshold=exact(self.threshold, place=option_place("threshold")))
        if self.norm is not None:
            self._store(norm=whole(self.norm, option_place("norm"), 1))

    def _store(self, **checked: object) -> None:
        self.__dict__.update(checked)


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
    if not hasattr(instance, "threshold"):
        raise InputError(f"does not apply to {instance.problem}", option_place("threshold"))
    return Posed(replace(cast(Any, instance), threshold=threshold))


def _goal(blocks: Sequence[Block | Row]) -> Block | None:
    return blocks[0] if blocks and isinstance(blocks[0], Block) and not blocks[0].is_row else None


def _origin(model: Instance, weights: Sequence[Number], changed: Instance | None = None) -> Number:
    """The value, under `weights`, of the corner where every term of the objective is least.

    The objective's box bounds differences of solutions, so values are measured from that corner. The constant
    is that of the `changed` model, if there is one.
    """
    if not isinstance(model, LinearModel):
        return 0
    spans = row_blocks.term_spans(row_blocks.live_terms(model.objective), model.spans) or []
    constant = cast(LinearModel, changed or model).objective.constant
    return constant + cast(Number, sum(map(mul, weights, (least for least, _ in spans))))


class Promise(IntEnum):
    """What a step keeps, weakest first. The values are stored nowhere."""

    QUORUM = 0
    BOUNDED_LOSS = 1
    ROWS = 2
    ROUTES = 3
    AN_OPTIMUM = 4
    OPTIMA = 5
    ORDER = 6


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
    last: bool = False
    """Whether no step may follow, as no other keeps what this one is about."""


class Reduction(NamedTuple):
    """One kind of step. Its witness comes from a search in `shrinking.reductions`.

    `apply` believes nothing of a witness: it raises `CheckError` unless exact arithmetic confirms it. It sees
    no option, so the search is free to change, but what `apply` makes of a stored witness must never change.
    `idle` holds the keys of `Reduced.summary` for a run without this step.
    """

    name: str
    apply: Callable[[Posed, Witness], Reduced]
    idle: Mapping[str, Any] = {}


class Link(NamedTuple):
    """A reduction that was applied."""

    name: str
    witness: Witness
    reduced: Reduced


@dataclass(frozen=True, repr=False)
class Chain:
    """The way from the `original`, posed by `request`, to a result whose blocks are within `fit`."""

    request: Request
    original: Posed
    links: tuple[Link, ...] = ()
    fit: Fit | FloatFit | None = None

    @classmethod
    def start(cls, instance: Instance, request: Request) -> "Chain":
        """No step yet."""
        return cls(request, pose(instance, request.threshold, request.norm))

    def then(self, reduction: Reduction, witness: Witness) -> "Chain":
        """One step further, or `CheckError`."""
        if self.closed:
            raise CheckError(f"no step may follow the {self.links[-1].name} step")
        reduced = reduction.apply(self.result, witness)
        stored = {key: value for key, value in witness.items() if key != REMARKS}
        return replace(self, links=(*self.links, Link(reduction.name, stored, reduced)))

    def within(self, fit: Fit | FloatFit | None) -> "Chain":
        """The same steps, once their result is known to be within `fit`; else `FitError`."""
        if isinstance(fit, FloatFit):
            fit.require(self.result.instance)
        elif fit and (block := next(filterfalse(fit.holds, self.result.blocks()), None)):
            raise misfit(block, fit)
        return replace(self, fit=fit)

    @property
    def steps(self) -> list[Reduced]:
        """What each link gave, in order."""
        return [link.reduced for link in self.links]

    @property
    def result(self) -> Posed:
        """The last instance, with its threshold."""
        return self.links[-1].reduced.result if self.links else self.original

    @property
    def promise(self) -> Promise:
        """The weakest promise of any step."""
        return min((step.promise for step in self.steps), default=Promise.ORDER)

    @property
    def closed(self) -> bool:
        """Whether no step may follow."""
        return any(step.last for step in self.steps)

    @property
    def losses(self) -> Mapping[str, Number]:
        """For each rounded block, the most that an optimum can lose, in the original units."""
        return {
            name: _known(unit) * loss
            for step, unit in zip(self.steps, self._units())
            for name, loss in step.losses.items()
        }

    @property
    def max_loss(self) -> Number | None:
        """The most that an optimum can lose to rounding; None if nothing was rounded."""
        return sum(self.losses.values()) if self.losses else None

    @property
    def claims(self) -> dict[str, Any]:
        """What a certificate states besides its steps. A key more or less would make stored ones fail."""
        return {
            "problem": self.result.instance.problem,
            "exact": self.max_loss is None,
            "max_loss": exact_text(self.max_loss),
            "threshold": exact_text(self.result.threshold),
        }

    @property
    def offset(self) -> Number:
        """The original's optimum is `unit` times the result's, plus this."""
        return sum(_known(unit) * step.offset for step, unit in zip(self.steps, self._units()) if step.offset)

    @property
    def unit(self) -> Number | None:
        """What 1 of the result's objective is worth in the original's. None after new weights."""
        return list(self._units())[-1]

    @property
    def decided(self) -> Decision | None:
        """The answer for the original, if a step found it."""
        for position, step in enumerate(self.steps):
            if (found := step.decided) and found.value is not None:
                solution = replace(self, links=self.links[:position]).lift(found.solution)
                return replace(found, value=self.original.instance.value(solution), solution=solution)
            if found:
                return found
        return None

    def lift(self, solution: Any) -> Any:
        """A solution of the result as a solution of the original."""
        for step in reversed(self.steps):
            solution = step.lift(solution) if step.lift else solution
        return solution

    def _units(self) -> Iterator[Number | None]:
        """The unit of the objective before each step, and after the last."""
        unit: Number | None = 1
        for step in self.steps:
            yield unit
            unit = None if unit is None or step.unit is None else unit * step.unit
        yield unit


def _known(unit: Number | None) -> Number:
    if unit is None:
        raise CheckError("a loss or an offset cannot be put in the original units after new weights")
    return unit


def linear_model(posed: Posed) -> LinearModel:
    """The instance, which must be a model without products and soft constraints."""
    if not (isinstance(posed.instance, LinearModel) and posed.instance.linear):
        raise CheckError("a step of the certificate applies only to a linear model")
    return posed.instance
