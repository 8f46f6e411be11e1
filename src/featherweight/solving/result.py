"""What a solve returns, and what it reports on the way."""

import html
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from featherweight.core.digits import format_number

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]

_WIDTH = 200


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of a solve, in the instance's own units.

    `optimal`, `infeasible` and `unbounded` are proven. `value` is the exact value of `solution`. No solution
    is better than `bound`; it is None where no finite bound is known. `optima` lists tied optimal solutions,
    `solution` first, if they were asked for, and `all_optima` says that there is no other. `note` says why
    the search ended without a proof, and `interrupted` that the reason was Ctrl-C.
    """

    status: Status
    value: Fraction | None = None
    bound: Fraction | None = None
    solution: Any = None
    optima: tuple[Any, ...] = ()
    all_optima: bool = False
    interrupted: bool = False
    note: str = ""

    def __repr__(self) -> str:
        return "\n".join(f"{name:<9} {text}" for name, text in self._lines())

    def _repr_html_(self) -> str:
        rows = (f"<tr><th>{name}</th><td>{html.escape(text)}</td></tr>" for name, text in self._lines())
        return f"<table>{''.join(rows)}</table>"

    def _lines(self) -> list[tuple[str, str]]:
        lines: list[tuple[str, str]] = [("status", self.status)]
        if self.value is not None:
            lines.append(("value", _brief(self.value)))
        if self.bound is not None and self.status != "optimal":
            lines.append(("bound", _brief(self.bound)))
        if self.solution is not None:
            lines.append(("solution", _brief(self.solution)))
        if self.optima:
            lines.append(("optima", f"{'' if self.all_optima else 'at least '}{len(self.optima)}"))
        if self.note:
            lines.append(("note", self.note))
        return lines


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


def _brief(data: Any, width: int = _WIDTH) -> str:
    """Plain data on one line, cut in the middle; `repr` would refuse a number of 5,000 digits."""
    text = _text(data)
    return text if len(text) <= width else f"{text[: width - 20]} ... {text[-15:]}"


def _text(data: Any) -> str:
    if isinstance(data, Mapping):
        return "{" + ", ".join(f"{_text(key)}: {_text(item)}" for key, item in data.items()) + "}"
    if isinstance(data, list | tuple):
        return "[" + ", ".join(map(_text, data)) + "]"
    return format_number(data) if type(data) in (int, Fraction) else repr(data)
