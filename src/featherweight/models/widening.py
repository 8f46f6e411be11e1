"""A tolerance, made exact: rows and bounds give way, all by one amount or each by its rounding error."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, magnitude, ratio, rounded_up, simplify
from featherweight.core.wording import option_place
from featherweight.models.editing import edited
from featherweight.models.linear import LinearModel

ROUNDING = "rounding"
"""The tolerance that allows each double its rounding error, if the model is infeasible as written."""
_ERROR = Fraction(1, 2**50)
"""The share by which a double may be off: four units in its last place, as a few operations leave."""
_COMPUTED = 10**14
"""A fraction with a numerator this long was computed in floats, and not typed."""


class Moves(NamedTuple):
    """How far each lower and each upper limit moves outwards: those of the columns, and then of the rows."""

    lower: Sequence[Number]
    upper: Sequence[Number]

    @property
    def largest(self) -> Number:
        """The largest of all."""
        return max(chain(*self), default=0)


def exact_tolerance(tolerance: object) -> Fraction | None:
    """The amount of the user's tolerance; None if there is none, or it is 0 or `ROUNDING`."""
    if tolerance is None or is_rounding(tolerance):
        return None
    if (value := exact(tolerance, place=option_place("tolerance"))) < 0:
        raise InputError("must not be negative", option_place("tolerance"))
    return Fraction(value) or None


def is_rounding(tolerance: object) -> bool:
    """Whether the user's tolerance is `ROUNDING`."""
    return isinstance(tolerance, str) and tolerance == ROUNDING


def read_tolerance(instance: object, tolerance: object) -> Fraction | None:
    """`exact_tolerance`, for an instance that can be widened."""
    if tolerance is not None and not (
        isinstance(instance, LinearModel) and (instance.linear or not is_rounding(tolerance))
    ):
        raise InputError(
            "applies only to a linear model, such as an MPS or LP file holds", option_place("tolerance")
        )
    return exact_tolerance(tolerance)


def widen(model: LinearModel, tolerance: Number | Moves) -> LinearModel:
    """`model` with its sides and bounds moved outwards. Integers stay integers, and 0-1 variables 0 or 1."""
    x, rows, n = model.columns, model.rows, len(model.columns)
    moves = tolerance if isinstance(tolerance, Moves) else Moves(*[[tolerance] * (n + len(rows))] * 2)
    lower, upper = (
        [
            limit if limit is None or not move else simplify(limit + way * move)
            for limit, move in zip(limits, own)
        ]
        for limits, own, way in (
            (x.lower + rows.lower, moves.lower, -1),
            (x.upper + rows.upper, moves.upper, 1),
        )
    )
    terms = chain(model.objective.terms, rows.products)
    factors = {max(j, ~j) for term in terms if len(term) > 1 or term[0] < 0 for j in term}
    for j, integer in enumerate(x.integer):
        if j in factors or (integer and (x.lower[j], x.upper[j]) == (0, 1)):
            lower[j], upper[j] = x.lower[j], x.upper[j]
        elif integer:
            least, most = lower[j], upper[j]
            lower[j], upper[j] = least and math.ceil(least), most and math.floor(most)
    columns = replace(x, lower=lower[:n], upper=upper[:n])
    return edited(model, columns=columns, rows=replace(rows, lower=lower[n:], upper=upper[n:]))


def rounding_errors(model: LinearModel, sizes: Sequence[Number], times: Number = 1) -> Moves:
    """What the errors of its doubles can amount to, `times` over, where the variables have these `sizes`."""
    x, rows = model.columns, model.rows.canonical()
    terms: list[Number] = [0] * len(x)
    for columns, values, denominator in rows.matrix:
        terms.append(sum(_inexact(a, denominator) * sizes[j] for j, a in zip(columns, values) if sizes[j]))
    lower, upper = (
        [
            0
            if limit is None
            else rounded_up(_ERROR * times * (_inexact(*limit.as_integer_ratio()) + term), 2)
            for limit, term in zip(limits, terms)
        ]
        for limits in (x.lower + rows.lower, x.upper + rows.upper)
    )
    return Moves(lower, upper)


def has_computed_doubles(model: LinearModel) -> bool:
    """Whether some number has all the digits of a double."""
    x, rows = model.columns, model.rows
    limits = {*x.lower, *x.upper, *rows.lower, *rows.upper} - {None, 0}
    entries = (ratio(a, own) for _, values, own in rows.matrix for a in values if abs(a) >= _COMPUTED)
    return any(map(is_computed, chain(limits, entries)))


def is_computed(number: Number | None) -> bool:
    """Whether it is a double that no short decimal or fraction gives."""
    if number is None or not _inexact(*number.as_integer_ratio()):
        return False
    return len(repr(float(number)).partition("e")[0].replace(".", "").strip("-0")) >= len(str(_COMPUTED))


@lru_cache(maxsize=2**16)
def _inexact(numerator: int, denominator: int) -> Number:
    """The size of a number that may be a rounded double. Short integers and other fractions are exact."""
    size = magnitude(ratio(numerator, denominator))
    if (size.denominator == 1 and size < 2**53) or not 1e-300 < size < 1e300:
        return 0
    return size if size in (Fraction(double := float(size)), exact(double)) else 0
