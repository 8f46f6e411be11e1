"""What a solve returns, and what it reports on the way."""

import html
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from featherweight.core.digits import readable
from featherweight.core.numbers import Number
from featherweight.core.spelling import option
from featherweight.core.terminal import printable

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]
Prover = Literal["certificate", "exact arithmetic", "CP-SAT"]

_WIDTH = 200
_NAMES_SHOWN = 12


class ByName(Mapping[str, Number]):
    """Numbers in the model's order, which are worked out when they are first read.

    A row without a name goes by its position from 1, and one whose name is taken by both, as `cap#7`.
    """

    def __init__(self, names: Sequence[str], numbers: Callable[[], Sequence[Number]]) -> None:
        self._names, self.numbers = names, numbers

    @cached_property
    def _mapping(self) -> dict[str, Number]:
        mapping: dict[str, Number] = {}
        for position, (name, value) in enumerate(zip(self._names, self.numbers()), 1):
            key = name or str(position)
            while key in mapping:
                key += f"#{position}"
            mapping[key] = value
        return mapping

    def __getitem__(self, name: str) -> Number:
        return self._mapping[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._mapping)

    def __len__(self) -> int:
        return len(self._names)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self._mapping,)

    def __repr__(self) -> str:
        return repr(self._mapping)


@dataclass(frozen=True)
class Conflict:
    """Why a model is infeasible: no point within the variables' bounds and integrality meets all of `rows`.

    A row without a name goes by its position from 1. If no row is to blame, `variables` have empty ranges.
    `miss` is the least sum of the amounts by which those rows must be broken. Widened by `tolerance`, the
    whole model is feasible. Each is None if it was not proven, and the tolerance also if it would pass 0.01.
    """

    rows: tuple[str, ...]
    variables: tuple[str, ...] = ()
    miss: Fraction | None = None
    tolerance: Fraction | None = None

    def __str__(self) -> str:
        if not self.rows:
            return f"no value lies within the bounds of {_some(self.variables)}"
        rows = f"rows {_some(self.rows)} conflict" if self.rows[1:] else f"row {self.rows[0]} cannot be met"
        miss = f", by {readable(self.miss)} in all" if self.miss else ""
        if self.tolerance is None:
            return rows + miss
        return f"{rows}{miss}; with {option('tolerance', float(self.tolerance))} the model is feasible"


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

    def __repr__(self) -> str:
        return "\n".join(f"{name:<9} {printable(text)}" for name, text in self._lines())

    def _repr_html_(self) -> str:
        rows = (f"<tr><th>{name}</th><td>{html.escape(text)}</td></tr>" for name, text in self._lines())
        return f"<table>{''.join(rows)}</table>"

    def _lines(self) -> list[tuple[str, str]]:
        lines: list[tuple[str, str]] = [("status", self.status)]
        if self.value is not None:
            lines.append(("value", _brief(self.value)))
        if self.bound is not None and self.status != "optimal":
            lines.append(("bound", _brief(self.bound)))
        if self.priorities:
            lines.append(("priorities", _brief(self.priorities)))
        if self.solution is not None:
            lines.append(("solution", _brief(self.solution)))
        if self.optima:
            lines.append(("optima", f"{'' if self.all_optima else 'at least '}{len(self.optima)}"))
        if self.conflict:
            lines.append(("conflict", str(self.conflict)))
        if self.tolerance:
            lines.append(("tolerance", f"rows and bounds are widened by {readable(self.tolerance)}"))
        return lines + [("note", note) for note in (self.note, *self.notes) if note]


@dataclass(frozen=True, repr=False)
class Progress:
    """What is being done now, the best value so far and a valid bound, in the instance's own units."""

    activity: str
    value: Fraction | None = None
    bound: Fraction | None = None

    def __repr__(self) -> str:
        known = (("best", self.value), ("bound", self.bound))
        figures = [f"{name} {_brief(number, 40)}" for name, number in known if number is not None]
        return ", ".join([self.activity, *figures])


def _some(names: tuple[str, ...]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more


def _brief(data: Any, width: int = _WIDTH) -> str:
    """Plain data on one line, cut in the middle; `repr` would refuse a number of 5,000 digits."""
    text = _text(data)
    return text if len(text) <= width else f"{text[: width - 20]} ... {text[-15:]}"


def _text(data: Any) -> str:
    if isinstance(data, Mapping):
        return "{" + ", ".join(f"{_text(key)}: {_text(item)}" for key, item in data.items()) + "}"
    if isinstance(data, list | tuple):
        return "[" + ", ".join(map(_text, data)) + "]"
    return readable(data) if type(data) in (int, Fraction) else repr(data)
