"""Reductions one after another: forwards for an instance, backwards for a solution."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Any, NamedTuple

from featherweight.core.clock import Clock
from featherweight.core.errors import CheckError, FitError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.fitting import Fit
from featherweight.problems.kernels import Decision
from featherweight.reductions.fit_limit import misfit
from featherweight.reductions.float_fit import FloatFit
from featherweight.reductions.options import Request, ShrinkOptions
from featherweight.reductions.posed import Posed, pose
from featherweight.reductions.reduction import REMARKS, Promise, Reduced, Reduction, Witness
from featherweight.wording import exact_text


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
            raise CheckError("no step may follow a quorum")
        reduced = reduction.apply(self.result, witness)
        stored = {key: value for key, value in witness.items() if key != REMARKS}
        return replace(self, links=(*self.links, Link(reduction.name, stored, reduced)))

    def within(self, fit: Fit | FloatFit | None) -> "Chain":
        """The same steps, once their result is known to be within `fit`; else `FitError`."""
        if isinstance(fit, FloatFit):
            fit.require(self.result.instance)
        elif fit and (block := next(filterfalse(fit.holds, self.result.blocks()), None)):
            raise FitError(misfit(block, fit))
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
        """Whether no step may follow. None keeps shares of a total, which a quorum is about."""
        return self.promise is Promise.QUORUM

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


def run_chain(
    instance: Instance, reductions: Iterable[Reduction], options: ShrinkOptions, clock: Clock
) -> Chain:
    """Find and apply each of `reductions` in turn. Raises `FitError` if `options.fit` is not met."""
    chain = Chain.start(instance, options)
    for reduction in reductions:
        if not chain.closed and (witness := reduction.find(chain.result, options, clock)) is not None:
            clock.report(f"checking the {reduction.name} step")
            chain = chain.then(reduction, witness)
    solver = options.float_solver(instance)
    return chain.within(FloatFit.of(solver) if solver else options.limit)


def _known(unit: Number | None) -> Number:
    if unit is None:
        raise CheckError("a loss or an offset cannot be put in the original units after new weights")
    return unit
