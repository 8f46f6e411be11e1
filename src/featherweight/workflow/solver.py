"""Solve a linear model again and again, with changes in between."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Literal

from featherweight import solving
from featherweight.adapters.libraries import convert
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact, require_floats
from featherweight.core.notes import notes_of
from featherweight.core.numbers import Number
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import Progress
from featherweight.models import Constraint, LinearModel, Objective, Term
from featherweight.models.editing import edited, with_row
from featherweight.models.validation import exact_limit
from featherweight.models.variables_and_rows import linear_terms
from featherweight.solving import Result
from featherweight.solving.strategy import Warm


class Solver:
    """A linear model that can be changed and solved again. An LP goes on from its last basis.

    A model with integers starts from its last solution, if that is still feasible. Every number may be an
    exact value from an earlier result, so an optimum that is fixed leaves the model feasible.

    Parameters
    ----------
    model : LinearModel, or a model of PuLP, Pyomo, CVXPY, highspy or CP-SAT
        It is copied, and variables go by the names that `solve` gives them.
    floats : {"decimal", "binary", "simplest"}
        What a float means, in the model and in later changes; see `exact`.

    Raises
    ------
    InputError
        If `model` is something else, or has products or soft constraints.

    Examples
    --------
    >>> import featherweight as fw
    >>> builder = fw.ModelBuilder()
    >>> builder.add_variable("x"), builder.add_variable("y"), builder.add_row({"x": 3, "y": 7}, "<=", 5)
    (None, None, None)
    >>> solver = Solver(builder.build())
    >>> solver.set_objective({"x": 1}, "max")
    >>> solver.add_row({"x": 1}, ">=", solver.solve().value)
    >>> solver.set_objective({"y": 1}, "max")
    >>> solver.solve().solution
    {'x': Fraction(5, 3), 'y': 0}
    """

    def __init__(self, model: Any, *, floats: Floats = "decimal") -> None:
        self._floats, self._notes = require_floats(floats), notes_of(model)
        self._converted = convert(model, floats)
        self._model = self._converted.model
        if not self._model.linear:
            raise InputError("a Solver takes no products of variables and no soft constraints", "model")
        # A negation stands for 1 - x only while x is 0 or 1, so it is written out.
        terms, constant = linear_terms(self._model.objective)
        objective = Objective(
            tuple((j,) for j in terms), tuple(terms.values()), constant + self._model.objective.constant
        )
        self._model = edited(self._model, rows=self._model.rows.canonical(), objective=objective)
        self._positions = {name: j for j, name in enumerate(self._model.columns.names)}
        self._warm, self._incumbent = Warm(), None
        self._changed: dict[str, int] = {}

    def __repr__(self) -> str:
        return f"<Solver: {len(self._model.columns):,} variables, {len(self._model.rows):,} constraints>"

    @property
    def model(self) -> LinearModel:
        """The model as it is now, for `verify_proof` or `audit`."""
        return self._model

    def bounds(self, name: str) -> tuple[Number | None, Number | None]:
        """The lower and the upper bound of a variable, to put back later."""
        j, x = self._position(name, "name"), self._model.columns
        return x.lower[j], x.upper[j]

    def set_bounds(self, name: str, lower: object, upper: object) -> None:
        """Replace both bounds of a variable. None or an infinite float is no bound."""
        j, x, place = self._position(name, "name"), self._model.columns, f"variable {name!r}"
        least, most = list(x.lower), list(x.upper)
        least[j] = exact_limit(lower, place, upper=False, floats=self._floats)
        most[j] = exact_limit(upper, place, upper=True, floats=self._floats)
        self._model = edited(self._model, columns=replace(x, lower=least, upper=most))
        self._changed[name] = 1 + max(self._changed.values(), default=0)

    def set_objective(self, terms: Mapping[str, object], sense: Literal["min", "max"] | None = None) -> None:
        """Replace the objective by a sum of variables times coefficients. The sense stays by default."""
        if sense not in ("min", "max", None):
            raise InputError(f"expected 'min' or 'max', found {sense!r}", "sense")
        objective = Objective(*self._sum(terms))
        self._model = edited(self._model, objective=objective, sense=sense or self._model.sense)

    def add_row(
        self, terms: Mapping[str, object], sense: Literal["<=", ">=", "=="], rhs: object, *, name: str = ""
    ) -> None:
        """Require that the sum of `terms` is at most, at least, or exactly `rhs`."""
        if sense not in ("<=", ">=", "=="):
            raise InputError(f"expected '<=', '>=' or '==', found {sense!r}", "sense")
        if not isinstance(name, str) or (name and name in self._model.rows.names):
            raise InputError("expected a name that no row has", "name")
        side = exact(rhs, self._floats, "rhs")
        row = Constraint(
            *self._sum(terms), None if sense == "<=" else side, None if sense == ">=" else side, name
        )
        self._model = with_row(self._model, row)

    def solve(
        self,
        *,
        time_limit: float | None = None,
        tolerance: object = None,
        workers: int | None = None,
        certificate: PathLike | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> Result:
        """`featherweight.solve` for the model as it is now. A conflict lists the changed bounds first."""
        result = solving.solve(
            self._model,
            time_limit=time_limit,
            workers=workers,
            progress=progress,
            certificate=certificate,
            tolerance=tolerance,
            warm=self._warm,
            start=self._incumbent,
        )
        if any(self._model.columns.integer) and result.stored_solution is not None:
            self._incumbent = result.stored_solution.copy()
        if conflict := result.conflict:
            bounds = sorted(conflict.bounds, key=lambda bound: -self._changed.get(bound.variable, 0))
            result = result.having(conflict=replace(conflict, bounds=tuple(bounds)))
        return self._converted.told(result).having(notes=self._notes)

    def _position(self, name: object, place: str) -> int:
        if not isinstance(name, str) or name not in self._positions:
            raise InputError(f"the model has no variable {name!r}", place)
        return self._positions[name]

    def _sum(self, terms: Mapping[str, object]) -> tuple[tuple[Term, ...], tuple[Number, ...]]:
        if not isinstance(terms, Mapping):
            raise InputError("expected a dict from names of variables to coefficients", "terms")
        coefficients = tuple(exact(a, self._floats, f"terms[{name!r}]") for name, a in terms.items())
        return tuple((self._position(name, "terms"),) for name in terms), coefficients
