"""Everything that can be asked of shrinking."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.fitting import FLOAT_SOLVERS, Fit, FloatSolver, parse_fit
from featherweight.core.inputs import exact, whole
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.core.quorum import TERMS, Quorum
from featherweight.core.wording import option, option_place
from featherweight.models import LinearModel
from featherweight.proof.reductions.chain import Request

MAX_EFFORT = 10**6
"""The largest multiple of the usual work that may be asked for."""
_WITH_QUORUM = (*TERMS, "minimal", "effort", "time_limit", "jobs")


@dataclass(frozen=True, repr=False)
class ShrinkOptions(Request):
    """A request, and what steers the searches. `shrink_instance` describes each field."""

    kernel: bool = False
    fit: int | str | None = None
    objective_only: bool = False
    min_bits: int = 0
    method: str = "auto"
    minimal: bool = False
    approximate: bool = False
    epsilon: Number | None = None
    effort: float = 1.0
    time_limit: float | None = None
    jobs: int = 1
    keep: str = "order"
    under: Fraction | None = None
    over: Fraction | None = None
    share: Fraction | None = None

    def __post_init__(self) -> None:
        from featherweight.shrinking.engine.effort import Search

        super().__post_init__()
        for each in fields(self):
            if each.type is bool and not isinstance(getattr(self, each.name), bool):
                raise InputError("expected true or false", option_place(each.name))
        if self.keep not in ("order", "optima"):
            raise InputError(f"expected order or optima, found {self.keep!r}", option_place("keep"))
        if self.limit and not isinstance(self.fit, str):
            self._store(fit=self.limit.bits)
        Search(self.method, self.minimal, clock=Clock(self.time_limit))  # refuses them before any work
        effort = exact(self.effort, place=option_place("effort"))
        if not 0 <= effort <= MAX_EFFORT:
            raise InputError(f"must be between 0 and {MAX_EFFORT:,}", option_place("effort"))
        self._store(effort=float(effort), jobs=whole(self.jobs, option_place("jobs"), 1))
        self._store(min_bits=whole(self.min_bits, option_place("min_bits"), 0))
        if quorum := self.quorum:
            self._store(**quorum.given())
            for each in fields(self):
                if each.name not in _WITH_QUORUM and getattr(self, each.name) != each.default:
                    raise InputError("does not apply to a quorum", option_place(each.name))
        if self.epsilon is not None:
            epsilon = exact(self.epsilon, place=option_place("epsilon"))
            if epsilon <= 0:
                raise InputError("must be above 0", option_place("epsilon"))
            self._store(epsilon=epsilon, approximate=True)
        elif self.approximate and self.fit is None:
            cause = f"say how far to round, with {option('fit')} or {option('epsilon')}"
            raise InputError(cause, option_place("approximate"))

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "ShrinkOptions":
        """Those of a function's `arguments` that are options of shrinking. None stands for the default."""
        return cls(**{f.name: arguments[f.name] for f in fields(cls) if arguments[f.name] is not None})

    @property
    def quorum(self) -> Quorum | None:
        """What `under`, `over` and `share` state."""
        terms = [getattr(self, name) for name in TERMS]
        return None if all(term is None for term in terms) else Quorum.of(*terms)

    @property
    def limit(self) -> Fit | None:
        """What `fit` stands for."""
        return None if self.fit is None else parse_fit(self.fit)

    def float_solver(self, instance: Instance) -> FloatSolver | None:
        """The solver that `fit` names, if it computes in floats and `instance` is a linear model.

        Then ranges and tolerances count, and bits do not.
        """
        if self.limit and isinstance(instance, LinearModel) and instance.linear:
            return FLOAT_SOLVERS.get(self.limit.name)
        return None


def solvable(instance: Instance) -> bool:
    """Whether advice may point to `solve`, which takes no bare list."""
    return instance.problem != "weights"
