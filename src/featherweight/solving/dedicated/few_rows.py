"""An integer model with a few rows, written over integers that run from 0 to a finite range."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from featherweight.core.numbers import Number, dot, gcd
from featherweight.models import LinearModel

_ROWS = 24
"""A limit on the rows that are more than a bound."""


class Range(NamedTuple):
    """lower <= coefficients . x <= upper. A side that no point of the box passes is None."""

    coefficients: list[int]
    lower: int | None
    upper: int | None

    def holds(self, point: Sequence[int]) -> bool:
        """Whether `point` meets both sides."""
        total = dot(self.coefficients, point)
        return (self.lower is None or self.lower <= total) and (self.upper is None or total <= self.upper)


@dataclass(frozen=True, repr=False)
class FewRows:
    """Minimise cost . x over `rows` and 0 <= x <= ranges. The model's value is unit * that + offset.

    x[k] is the amount by which the variable `names[k]` exceeds its value in `corner`.
    """

    cost: list[int]
    rows: list[Range]
    ranges: list[int]
    unit: Number
    offset: Number
    names: list[str]
    corner: dict[str, int]

    def solution(self, point: Sequence[int]) -> dict[str, int]:
        """A point in the model's terms. Entries past its variables are ignored."""
        return self.corner | {name: self.corner[name] + x for name, x in zip(self.names, point)}


def has_few_rows(model: object) -> bool:
    """Whether `model` is linear, with only integers and a few rows."""
    if not (isinstance(model, LinearModel) and all(model.columns.integer) and model.linear):
        return False
    return 0 < sum(end - start > 1 for start, end in pairwise(model.matrix.starts)) <= _ROWS


def few_rows(model: LinearModel) -> FewRows | None:
    """None if some variable keeps an infinite range, or if a range or a row is plainly empty."""
    from featherweight.lp.program import translate
    from featherweight.mip.domain import implied_bounds

    translation = translate(model)
    program = translation.program
    limits = implied_bounds(program)
    if limits is None or any(low is None or high is None for low, high in limits):
        return None
    box = [(int(low or 0), int(high or 0)) for low, high in limits]
    # Each row is divided by its gcd and turned one way, so that the two halves of an equation meet.
    sides: dict[tuple[tuple[int, int], ...], tuple[list[int], list[int]]] = {}
    for columns, coefficients, least, most in program.rows:
        terms = sorted(zip(columns, coefficients))
        step = (gcd(coefficients) or 1) * (-1 if terms and terms[0][1] < 0 else 1)
        floors, ceilings = sides.setdefault(tuple((j, a // step) for j, a in terms), ([], []))
        least, most = (least, most) if step > 0 else (most, least)
        floors += [] if least is None else [-(-least // step)]
        ceilings += [] if most is None else [most // step]

    corner, free = [low for low, _ in box], [j for j, (low, high) in enumerate(box) if low < high]
    ranges, rows = [box[j][1] - box[j][0] for j in free], []
    for key, (floors, ceilings) in sides.items():
        shift = sum(a * corner[j] for j, a in key)
        span = [shift + sum(end(0, a) * (box[j][1] - box[j][0]) for j, a in key) for end in (min, max)]
        least, most = max([span[0], *floors]), min([span[1], *ceilings])
        if least > most:
            return None
        if [least, most] != span:
            entries = dict(key)
            kept = [
                side - shift if side != end or least == most else None
                for side, end in zip((least, most), span)
            ]
            rows.append(Range([entries.get(j, 0) for j in free], *kept))
    names, unit = [variable.name for variable in model.variables], translation.unit
    offset = translation.offset + unit * dot(program.cost, corner)
    cost = [program.cost[j] for j in free]
    return FewRows(cost, rows, ranges, unit, offset, [names[j] for j in free], dict(zip(names, corner)))
