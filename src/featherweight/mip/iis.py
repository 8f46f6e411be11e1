"""Say why a linear model is infeasible: which rows conflict, by how much, and what tolerance mends it."""

import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from featherweight.core.session import Session, Stopped
from featherweight.lp.program import Translation, translate
from featherweight.lp.solver import solve_program
from featherweight.mip.solver import prove
from featherweight.mip.state import Conflict, SearchState
from featherweight.mip.vipr_writer import ViprWriter
from featherweight.models import Constraint, LinearModel, Objective, Variable

_NODES = 500
"""The most that each of the searches below may take."""
_SMALL = Fraction(1, 10**6)
"""The usual tolerance of solvers. Nobody needs the search to go on below it."""
_LEAST_TOLERANCE = Fraction(1, 10**9)
_LARGEST_TOLERANCE = Fraction(1, 100)
"""A model that misses by more is wrong, not rounded."""


def explain(model: LinearModel, known: SearchState, session: Session) -> None:
    """Fill in `known.conflict`, step by step, for as long as the session lasts."""
    model = replace(model, objective=Objective())
    with suppress(Stopped):
        translation = translate(model)
        outcome = solve_program(translation.program, session.check)
        rows = [i for i, y in enumerate(outcome.multipliers) if y] if outcome.status == "infeasible" else []
        if rows:
            known.conflict = _named(model, rows)
        elif (cited := _cited_rows(translation, session)) is not None:
            known.conflict = _named(model, cited)
            rows = _irreducible(model, cited, known, session)
        else:
            return
        miss = _least_violation(_only(model, rows), session)
        known.conflict = replace(known.conflict, miss=miss)
        if miss is None or miss <= _LARGEST_TOLERANCE * len(rows):
            known.conflict = replace(known.conflict, tolerance=_sufficient_tolerance(model, session))


def _named(model: LinearModel, rows: Sequence[int]) -> Conflict:
    empty = (
        x.name
        for x in model.variables
        if x.lower is not None
        and x.upper is not None
        and (x.lower > x.upper or (x.integer and x.span is None))
    )
    names = tuple(model.constraints[i].name or str(i + 1) for i in rows)
    return Conflict(names, () if rows else tuple(empty))


def _only(model: LinearModel, rows: Sequence[int]) -> LinearModel:
    """The model with these rows alone, and without the variables that they do not hold."""
    kept = [model.constraints[i] for i in rows]
    columns = sorted({max(j, ~j) for row in kept for (j,) in row.terms})
    places = {old: new for new, old in enumerate(columns)}
    places |= {~old: ~new for old, new in places.items()}
    constraints = (replace(row, terms=tuple((places[j],) for (j,) in row.terms)) for row in kept)
    return LinearModel(tuple(model.variables[j] for j in columns), tuple(constraints))


def _solved(model: LinearModel, session: Session) -> SearchState:
    known = SearchState(model)
    prove(translate(model), session, known, lambda nodes: nodes < _NODES)
    return known


def _cited_rows(translation: Translation, session: Session) -> list[int] | None:
    """The rows that a proof of infeasibility uses; None if none is found."""
    known, certificate = SearchState(translation.model), ViprWriter(translation, io.StringIO())
    prove(translation, session, known, lambda nodes: nodes < _NODES, certificate)
    return certificate.cited_rows() if known.verdict else None


def _irreducible(model: LinearModel, rows: list[int], known: SearchState, session: Session) -> list[int]:
    """Drop each row without which the others are still proven to conflict."""
    for row in list(rows):
        if row in rows and len(rows) > 1:
            others = [other for other in rows if other != row]
            if cited := _cited_rows(translate(_only(model, others)), session):
                rows = [others[i] for i in cited]
                known.conflict = _named(model, rows)
    return rows


def _least_violation(model: LinearModel, session: Session) -> Fraction | None:
    """The least sum of the amounts by which the rows are broken, if that is proven."""
    first = len(model.variables)
    slacks = [(first + k,) for k in range(2 * len(model.constraints))]
    rows = (
        replace(row, terms=(*row.terms, *slacks[2 * i : 2 * i + 2]), coefficients=(*row.coefficients, 1, -1))
        for i, row in enumerate(model.constraints)
    )
    elastic = LinearModel(
        _with_slacks(model.variables, len(slacks)), tuple(rows), Objective(tuple(slacks), (1,) * len(slacks))
    )
    known = _solved(elastic, session)
    return known.value if known.optimal and slacks else None


def _sufficient_tolerance(model: LinearModel, session: Session) -> Fraction | None:
    """A power of ten by which widening is shown to make the whole model feasible."""
    slack, rows = (len(model.variables),), list[Constraint]()
    for row in model.constraints:
        terms = (*row.terms, slack)
        rows += [] if row.lower is None else [Constraint(terms, (*row.coefficients, 1), row.lower, None)]
        rows += [] if row.upper is None else [Constraint(terms, (*row.coefficients, -1), None, row.upper)]
    elastic = LinearModel(_with_slacks(model.variables, 1), tuple(rows), Objective((slack,), (1,)))
    known = SearchState(elastic)
    with suppress(Stopped):
        prove(
            translate(elastic), session, known, lambda nodes: nodes < _NODES and (known.value or 1) > _SMALL
        )
    if known.best is None or not 0 < known.best[0] <= _LARGEST_TOLERANCE:
        return None
    tolerance = _LARGEST_TOLERANCE
    while tolerance / 10 >= max(known.best[0], _LEAST_TOLERANCE):
        tolerance /= 10
    return tolerance


def _with_slacks(variables: Sequence[Variable], count: int) -> tuple[Variable, ...]:
    """Names are replaced by positions, so that no slack's can clash."""
    every = [*variables, *[Variable("slack", 0, None, integer=False)] * count]
    return tuple(replace(variable, name=f"x{j}") for j, variable in enumerate(every))
