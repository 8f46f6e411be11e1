"""Everything that can be asked of shrinking."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.fitting import FLOAT_SOLVERS, Fit, FloatSolver, parse_limits
from featherweight.core.inputs import exact, whole
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.core.quorum import TERMS, Quorum
from featherweight.core.wording import option, option_place
from featherweight.models import LinearModel
from featherweight.proof.reductions.chain import Request

MAX_EFFORT = 10**6
"""The largest multiple of the usual work that may be asked for."""
_ALWAYS = ("minimal", "effort", "time_limit", "jobs")
_KEEPS = ("order", "optima", "routes", "sign", "best")
_IMPLIED = {"routes": "routes", "sign": "scores", "best": "scores"}
"""The problem that a value of `keep` applies to."""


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
    max_weight: int | None = None

    def __post_init__(self) -> None:
        from featherweight.shrinking.engine.effort import Search

        super().__post_init__()
        for each in fields(self):
            if each.type is bool and not isinstance(getattr(self, each.name), bool):
                raise InputError("expected true or false", option_place(each.name))
        if self.keep not in _KEEPS:
            raise InputError(
                f"expected one of {', '.join(_KEEPS)}, found {self.keep!r}", option_place("keep")
            )
        if limit := self.limit:
            self._store(
                fit=self.fit if isinstance(self.fit, str | None) else limit.bits, max_weight=limit.max_weight
            )
        Search(self.method, self.minimal, clock=Clock(self.time_limit))  # refuses them before any work
        effort = exact(self.effort, place=option_place("effort"))
        if not 0 <= effort <= MAX_EFFORT:
            raise InputError(f"must be between 0 and {MAX_EFFORT:,}", option_place("effort"))
        self._store(effort=float(effort), jobs=whole(self.jobs, option_place("jobs"), 1))
        self._store(min_bits=whole(self.min_bits, option_place("min_bits"), 0))
        if quorum := self.quorum:
            self._store(**quorum.given())
            self.allow_only(TERMS, "a quorum")
        if self.epsilon is not None:
            epsilon = exact(self.epsilon, place=option_place("epsilon"))
            if epsilon <= 0:
                raise InputError("must be above 0", option_place("epsilon"))
            self._store(epsilon=epsilon, approximate=True)
        elif self.approximate and self.limit is None:
            cause = (
                f"say how far to round, with {option('fit')}, {option('max_weight')} or {option('epsilon')}"
            )
            raise InputError(cause, option_place("approximate"))

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "ShrinkOptions":
        """Those of a function's `arguments` that are options of shrinking. None stands for the default."""
        return cls(**{f.name: arguments[f.name] for f in fields(cls) if arguments[f.name] is not None})

    def allow_only(self, names: Collection[str], what: str) -> None:
        """Refuse any option that is set, other than `names` and those that steer every search."""
        for each in fields(self):
            if each.name not in (*names, *_ALWAYS) and getattr(self, each.name) != each.default:
                raise InputError(f"does not apply to {what}", option_place(each.name))

    @property
    def problem(self) -> str | None:
        """The problem that `keep` implies."""
        return _IMPLIED.get(self.keep)

    @property
    def quorum(self) -> Quorum | None:
        """What `under`, `over` and `share` state."""
        terms = [getattr(self, name) for name in TERMS]
        return None if all(term is None for term in terms) else Quorum.of(*terms)

    @property
    def limit(self) -> Fit | None:
        """What `fit` and `max_weight` stand for."""
        return parse_limits(self.fit, self.max_weight)

    def float_solver(self, instance: Instance) -> FloatSolver | None:
        """The solver that `fit` names, if it computes in floats and `instance` is a linear model.

        Then ranges and tolerances count, and bits do not.
        """
        if self.limit and isinstance(instance, LinearModel) and instance.linear:
            return FLOAT_SOLVERS.get(self.limit.name)
        return None


def solvable(instance: Instance) -> bool:
    """Whether advice may point to `solve`, which takes no bare weights."""
    return instance.problem not in ("weights", "routes", "scores")
