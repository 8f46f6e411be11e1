"""What a solve returns."""

import html
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import partial
from typing import Any, Literal

from featherweight.core.digits import readable
from featherweight.core.errors import CheckError, printable
from featherweight.core.on_demand import on_demand
from featherweight.core.rationals import Point
from featherweight.mip.state import ByName, Conflict, Progress, Prover, SearchState, one_line
from featherweight.models import LinearModel
from featherweight.models.editing import edited
from featherweight.models.widening import widen

# Stored pickles look for all three here.
__all__ = ["Conflict", "Progress", "Result"]

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]

_POINT = "_point"


@on_demand(solution=lambda result: vars(result)[_POINT].as_dict() if _POINT in vars(result) else None)
@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of a solve, in the instance's own units.

    `optimal`, `infeasible` and `unbounded` are proven. `value` is the exact value of `solution`. No solution
    is better than `bound`; it is None where no finite bound is known. `optima` lists tied optimal solutions,
    `solution` first, if they were asked for, and `all_optima` says that there is no other. `note` says why
    the search ended without a proof, and `interrupted` that the reason was Ctrl-C. `conflict` explains an
    infeasible linear model. With a `tolerance`, all this is about the model that was widened by it.
    """

    status: Status
    value: Fraction | None = None
    bound: Fraction | None = None
    solution: Any = None
    optima: tuple[Any, ...] = ()
    all_optima: bool = False
    interrupted: bool = False
    note: str = ""
    conflict: Conflict | None = None
    tolerance: Fraction | None = None
    priorities: tuple[Fraction, ...] = ()
    """With several objectives, the value of each at `solution`."""
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What was assumed in reading the instance from its file."""
    proven_by: Prover | None = field(default=None, compare=False)
    """What the status, or else the bound, rests on. None if nothing is proven."""
    duals: ByName | None = field(default=None, compare=False)
    """For an LP, the rate at which the optimum changes with each row's side; or else a Farkas vector."""
    reduced_costs: ByName | None = field(default=None, compare=False)
    """Likewise with each variable's bound."""
    nodes: int = field(default=0, compare=False)
    """The nodes of branch-and-cut. Other methods count none."""
    certificate: str | None = field(default=None, compare=False)
    """Where the proof was written. None if none was asked for, or time ran out first."""
    rounded_model: Any = field(default=None, compare=False)
    """If the tolerance "rounding" was needed, the model with its limits moved, by `tolerance` at most."""

    def __post_init__(self) -> None:
        if isinstance(vars(self).get("solution"), Point):
            vars(self)[_POINT] = vars(self).pop("solution")

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def stored_solution(self) -> Any:
        """`solution`, or a mapping that reduces only the values that are read."""
        return vars(self)["solution" if "solution" in vars(self) else _POINT]

    @property
    def gap(self) -> Fraction | None:
        """|value - bound| / |value|, which is proven. It is 0 at an optimum, and None if it has no limit."""
        return relative_gap(self.value, self.bound)

    def solved_model(self, model: LinearModel) -> LinearModel:
        """`model` as the tolerance widened it."""
        if self.rounded_model is not None:
            return edited(model, columns=self.rounded_model.columns, rows=self.rounded_model.rows)
        return widen(model, self.tolerance) if self.tolerance else model

    def having(self, **changes: Any) -> "Result":
        """`dataclasses.replace`, which would reduce every value of the solution."""
        return replace(self, **{"solution": self.stored_solution, **changes})

    def __repr__(self) -> str:
        return "\n".join(f"{name:<9} {printable(text)}" for name, text in self._lines())

    def _repr_html_(self) -> str:
        rows = (f"<tr><th>{name}</th><td>{html.escape(text)}</td></tr>" for name, text in self._lines())
        return f"<table>{''.join(rows)}</table>"

    def _lines(self) -> list[tuple[str, str]]:
        lines: list[tuple[str, str]] = [("status", self.status)]
        if self.value is not None:
            lines.append(("value", one_line(self.value)))
        if self.bound is not None and self.status != "optimal":
            lines.append(("bound", one_line(self.bound)))
        if self.priorities:
            lines.append(("priorities", one_line(self.priorities)))
        if self.stored_solution is not None:
            lines.append(("solution", one_line(self.stored_solution)))
        if self.optima:
            lines.append(("optima", f"{'' if self.all_optima else 'at least '}{len(self.optima)}"))
        if self.conflict:
            lines.append(("conflict", str(self.conflict)))
        if self.tolerance:
            how = "their rounding errors, up to " * bool(self.rounded_model)
            lines.append(("tolerance", f"rows and bounds are widened by {how}{readable(self.tolerance)}"))
        return lines + [("note", note) for note in (self.note, *self.notes) if note]


def relative_gap(value: Fraction | None, bound: Fraction | None) -> Fraction | None:
    """|value - bound| / |value|; None if either is missing, or if only the value is 0."""
    if value is None or bound is None or (not value and bound):
        return None
    return abs((value - bound) / (value or 1))


def result_of(known: SearchState, interrupted: bool) -> Result:
    """What is known now."""
    result = partial(
        Result,
        proven_by=known.proven_by,
        duals=known.duals,
        reduced_costs=known.reduced_costs,
        nodes=known.nodes,
        certificate=known.certificate,
    )
    if known.best is None:
        if known.verdict == "infeasible":
            return result("infeasible", conflict=known.conflict)
        return result("unknown", bound=known.bound, interrupted=interrupted, note=known.note)
    value, solution = known.best
    if known.verdict == "unbounded":
        return result("unbounded", value, None, solution)
    if known.verdict or (known.bound is not None and known.sign * value < known.sign * known.bound):
        raise CheckError("a solution that passes the exact check contradicts the solver's proof")
    status: Status = "optimal" if known.optimal else "feasible"
    optima = tuple(each.as_dict() if isinstance(each, Point) else each for each in known.optima)
    return result(status, value, known.bound, solution, optima, known.all_optima, interrupted, known.note)
