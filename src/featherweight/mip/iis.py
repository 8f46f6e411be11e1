"""Say why a linear model is infeasible: which rows and bounds conflict, by how much, and what mends it."""

import io
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from featherweight.core.rationals import Point, Rationals
from featherweight.core.session import Session, Stopped
from featherweight.lp.iis import Subsystem, least_widening, smaller, subsystem
from featherweight.lp.program import Translation, translate
from featherweight.lp.relaxation import ModelLp, relax
from featherweight.lp.warm import WarmLp
from featherweight.mip.solver import prove
from featherweight.mip.state import Conflict, SearchState, VariableBound
from featherweight.mip.vipr_writer import ViprWriter
from featherweight.models import LinearModel, Objective
from featherweight.models.editing import edited
from featherweight.models.matrix import Matrix
from featherweight.models.storage import Columns, Rows
from featherweight.models.widening import widen

_NODES = 500
"""The most that each of the searches below may take."""
_TOLERANCES = [Fraction(1, 10**places) for places in range(9, 1, -1)]
"""A model that misses by more is wrong, not rounded."""


def explain(model: LinearModel, known: SearchState, warm: WarmLp, session: Session) -> None:
    """Fill in `known.conflict`, step by step, for as long as the session lasts."""
    model = edited(model, objective=Objective())

    def record(found: Subsystem, irreducible: bool) -> None:
        known.conflict = _named(model, found, irreducible)

    with suppress(Stopped):
        program, farkas = ModelLp.of(model).program, known.farkas
        if farkas is None and (outcome := warm.solve(program, session.check)).status == "infeasible":
            farkas = outcome.y
        if farkas is not None:
            found = subsystem(program, farkas, session.check)
            record(found, not _has_integers(model, found))
            for fewer in smaller(program, found, warm, session.check):
                record(found := fewer, not _has_integers(model, fewer))
        elif (cited := _cited_rows(translate(model), session)) is None:
            return
        else:
            record(found := Subsystem(cited, _all_bounds(model, cited)), False)
        if _has_integers(model, found):
            found = _filtered(model, found, record, session)
        assert known.conflict
        known.conflict = replace(known.conflict, miss=_least_violation(_only(model, found.rows), session))
        known.conflict = replace(
            known.conflict, tolerance=_sufficient_tolerance(model, farkas, warm, session)
        )


def find_solution(model: LinearModel, warm: WarmLp, session: Session) -> SearchState:
    """A short search in a model without an objective."""
    if any(model.columns.integer):
        return _solved(model, session)
    known, outcome = SearchState(model), warm.solve(ModelLp.of(model).program, session.check)
    if outcome.status != "infeasible":
        known.offer(Point(model.columns.names, outcome.x))
    return known


def _named(model: LinearModel, found: Subsystem, irreducible: bool) -> Conflict:
    """Bounds that are not a plain lower bound of 0 come first, as the likelier mistakes."""
    x = model.columns
    bounds = [
        VariableBound(x.names[j], "upper" if upper else "lower", (x.upper if upper else x.lower)[j] or 0)
        for j, upper in sorted(
            found.bounds, key=lambda bound: not bound[1] and not x.lower[bound[0]] and x.upper[bound[0]] != 0
        )
    ]
    empty = () if found.rows else tuple(x.names[j] for j in _empty(model))
    names = tuple(model.rows.names[i] or str(i + 1) for i in found.rows)
    return Conflict(names, empty, bounds=tuple(bounds), irreducible=irreducible)


def _empty(model: LinearModel) -> list[int]:
    return [
        j
        for j, x in enumerate(model.variables)
        if x.lower is not None
        and x.upper is not None
        and (x.lower > x.upper or (x.integer and x.span is None))
    ]


def _columns(model: LinearModel, rows: Sequence[int]) -> list[int]:
    matrix = model.rows.canonical().matrix
    return sorted({j for i in rows for j in matrix[i][0]}) if rows else _empty(model)[:1]


def _has_integers(model: LinearModel, found: Subsystem) -> bool:
    return any(model.columns.integer[j] for j in _columns(model, found.rows))


def _all_bounds(model: LinearModel, rows: Sequence[int]) -> list[tuple[int, bool]]:
    x = model.columns
    pairs = ((j, upper) for j in _columns(model, rows) for upper in (False, True))
    return [(j, upper) for j, upper in pairs if (x.upper if upper else x.lower)[j] is not None]


def _only(
    model: LinearModel, rows: Sequence[int], bounds: Collection[tuple[int, bool]] | None = None
) -> LinearModel:
    """The model with these rows alone, and the variables that they hold; and with these `bounds`, or all."""
    stored, x, kept = model.rows.canonical(), model.columns, _columns(model, rows)
    places = {old: new for new, old in enumerate(kept)}
    entries = (
        (map(places.__getitem__, js), values, own) for js, values, own in map(stored.matrix.__getitem__, rows)
    )
    least, most = ([limits[i] for i in rows] for limits in (stored.lower, stored.upper))
    lower, upper = (
        [limits[j] if bounds is None or (j, side) in bounds else None for j in kept]
        for side, limits in ((False, x.lower), (True, x.upper))
    )
    columns = Columns([f"x{j}" for j in range(len(kept))], lower, upper, [x.integer[j] for j in kept])
    part = Rows.hard(Matrix.from_integer_rows(entries), least, most, [""] * len(rows))
    return LinearModel.from_storage(columns, part, Objective())


def _solved(model: LinearModel, session: Session) -> SearchState:
    known = SearchState(model)
    prove(translate(model), session, known, lambda nodes: nodes < _NODES)
    return known


def _cited_rows(translation: Translation, session: Session) -> list[int] | None:
    """The rows that a proof of infeasibility uses; None if none is found."""
    known, certificate = SearchState(translation.model), ViprWriter(translation, io.StringIO())
    prove(translation, session, known, lambda nodes: nodes < _NODES, certificate)
    return certificate.cited_rows() if known.verdict else None


def _filtered(
    model: LinearModel, found: Subsystem, record: Callable[[Subsystem, bool], None], session: Session
) -> Subsystem:
    """The deletion filter: drop each row, and then each bound, without which the rest is still infeasible."""
    rows, proven = found.rows, True
    for row in found.rows:
        if row in rows and len(rows) > 1:
            others = [other for other in rows if other != row]
            if cited := _cited_rows(translate(_only(model, others)), session):
                rows = [others[i] for i in cited]
                record(Subsystem(rows, _all_bounds(model, rows)), False)
    bounds = _all_bounds(model, rows)
    for bound in list(bounds):
        others_kept = [other for other in bounds if other != bound]
        if (search := _solved(_only(model, rows, set(others_kept)), session)).verdict:
            record(Subsystem(rows, bounds := others_kept), False)
        proven &= search.settled
    for row in rows if len(rows) > 1 else ():
        proven = proven and _solved(_only(model, [i for i in rows if i != row], set(bounds)), session).optimal
    record(found := Subsystem(rows, bounds), proven and not (rows and _empty(model)))
    return found


def _least_violation(model: LinearModel, session: Session) -> Fraction | None:
    """The least sum of the amounts by which the rows are broken, if that is proven."""
    x, rows, n, count = model.columns, model.rows, len(model.columns), 2 * len(model.rows)
    entries = (
        ([*js, n + 2 * i, n + 2 * i + 1], [*values, own, -own], own)
        for i, (js, values, own) in enumerate(rows.matrix)
    )
    names = [f"x{j}" for j in range(n + count)]
    columns = Columns(names, x.lower + [0] * count, x.upper + [None] * count, x.integer + [False] * count)
    objective = Objective(tuple((j,) for j in range(n, n + count)), (1,) * count)
    elastic = LinearModel.from_storage(
        columns, replace(rows, matrix=Matrix.from_integer_rows(entries)), objective
    )
    if not count or not any(x.integer):
        return relax(elastic, session.check).value if count else None
    known = _solved(elastic, session)
    return known.value if known.optimal else None


def _sufficient_tolerance(
    model: LinearModel, farkas: Rationals | None, warm: WarmLp, session: Session
) -> Fraction | None:
    """A power of ten by which widening is shown to make the whole model feasible."""
    least = 0 if farkas is None else least_widening(ModelLp.of(model).program, farkas, session.check)
    for tolerance in _TOLERANCES:
        if tolerance >= least:
            program = ModelLp.of(wide := widen(model, tolerance)).program
            if (outcome := warm.solve(program, session.check)).status == "infeasible":
                least = tolerance + least_widening(program, outcome.y, session.check)
            elif not any(model.columns.integer) or _solved(wide, session).best:
                return tolerance
    return None
