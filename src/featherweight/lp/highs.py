"""HiGHS, on a scaled copy of a program. All that it says is a guess, for exact arithmetic to confirm."""

import math
from collections.abc import Callable, Sequence
from itertools import cycle, pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from highspy import HighsBasis, HighsBasisStatus, HighsModelStatus, HighsSolution, HighsStatus, cb
from highspy._core import _Highs
from numpy.typing import NDArray

from featherweight.lp.simplex import Basis

Floats = NDArray[np.float64]
Status = Literal["optimal", "infeasible", "unbounded", "unfinished", "failed"]

_STATUSES: dict[HighsModelStatus, Status] = {
    HighsModelStatus.kOptimal: "optimal",
    HighsModelStatus.kInfeasible: "infeasible",
    HighsModelStatus.kUnbounded: "unbounded",
    HighsModelStatus.kIterationLimit: "unfinished",
}
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "small_matrix_value": 1e-12,
    "dual_feasibility_tolerance": 1e-9,
}
_SLICE = 2000
"""Iterations between two looks at the clock."""
_ITERATIONS_PER_LINE = 50
"""HiGHS is taken to be cycling after this many iterations for each row and column."""
_PATIENCE = 0.5
"""Seconds that one call may take without a sign of life. HiGHS can spin for ever between two iterations.

Its iteration limit and callbacks then go unheeded, and only its time limit ends the call.
"""
_PATIENCE_PER_NONZERO = 1e-4
"""Further seconds: some ten times what a slice of iterations takes, so that load decides no result."""
_PATIENCE_AFTER_STALL = 0.05
"""A program on which HiGHS has spun once makes it spin at other nodes too."""
_MIP_PATIENCE = 10
"""Its presolve and heuristics for integers are silent for this many times as long as a linear program."""
_PROGRESS = 100
"""A call that took this many iterations before its time was up is slow, and not spinning."""
_DEVEX = 1
_CHOOSE = 0
_UNHEEDED = 15
_MANY_COLUMNS = 2000
_REACH = 1000
_LARGEST_INTEGER = 10**9


class FloatRow(NamedTuple):
    """A row as HiGHS sees it."""

    columns: Sequence[int]
    coefficients: Sequence[float]
    lower: float
    upper: float


class FloatMatrix(NamedTuple):
    """Rows in compressed form, with their sides."""

    starts: NDArray[Any]
    columns: NDArray[Any]
    values: Floats
    lower: Sequence[float]
    upper: Sequence[float]

    def rows(self) -> list[FloatRow]:
        """The same rows, one by one."""
        columns, values = self.columns.tolist(), self.values.tolist()
        spans = zip(pairwise(self.starts.tolist()), self.lower, self.upper)
        return [FloatRow(columns[start:end], values[start:end], *sides) for (start, end), *sides in spans]


class Highs:
    """Minimise cost . x within bounds and rows. `check` raises when the work must stop."""

    def __init__(
        self, cost: Sequence[float], lower: Sequence[float], upper: Sequence[float], check: Callable[[], None]
    ) -> None:
        self._highs: Any = _Highs()
        self._check, self._n, self._cold = check, len(cost), True
        self._patience = _PATIENCE
        self._all = np.arange(self._n, dtype=np.int32)
        self._rows: list[FloatRow] = []
        self._unlisted: list[FloatMatrix] = []
        self._m = 0
        self._set(**_OPTIONS)
        self._highs.addVars(self._n, list(lower), list(upper))
        self.set_cost(cost)

    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        """Replace the bounds of some columns, given in ascending order."""
        self._highs.changeColsBounds(len(columns), columns, lower, upper)

    def set_sides(self, row: int, lower: float, upper: float) -> None:
        """Replace the sides of a row. `rows` goes on to show those that it came with."""
        self._highs.changeRowBounds(row, lower, upper)

    def set_cost(self, cost: Sequence[float]) -> None:
        """Replace the cost."""
        self._highs.changeColsCost(self._n, self._all, list(cost))

    def matrix(self) -> tuple[NDArray[Any], NDArray[Any], Floats]:
        """The row, the column and the value of each nonzero."""
        _, starts, columns, values = self._highs.getRowsEntries(self._m, np.arange(self._m, dtype=np.int32))
        count = int(self._highs.getNumNz())
        lengths = np.diff(starts[: self._m], append=count)
        return np.repeat(np.arange(self._m), lengths), columns[:count], values[:count]

    @property
    def rows(self) -> list[FloatRow]:
        """The rows as lists. A plain solve never needs them."""
        while self._unlisted:
            self._rows += self._unlisted.pop(0).rows()
        return self._rows

    def add_rows(self, rows: Sequence[FloatRow]) -> None:
        """Append rows; the basis stays."""
        starts = np.cumsum([0, *(len(row.columns) for row in rows)])
        columns = np.array([j for row in rows for j in row.columns], np.int32)
        values = np.array([a for row in rows for a in row.coefficients], float)
        self.add_matrix(
            FloatMatrix(starts, columns, values, [r.lower for r in rows], [r.upper for r in rows])
        )

    def add_matrix(self, matrix: FloatMatrix) -> None:
        """`add_rows` in bulk."""
        starts, columns, values, lower, upper = matrix
        self._highs.addRows(len(lower), lower, upper, len(columns), starts[:-1], columns, values)
        self._unlisted.append(matrix)
        self._m += len(lower)

    def delete_rows(self, indices: Sequence[int]) -> None:
        """Remove rows, given in ascending order."""
        self._highs.deleteRows(len(indices), indices)
        gone = set(indices)
        self._rows = [row for i, row in enumerate(self.rows) if i not in gone]
        self._m = len(self._rows)

    def solve(self) -> Status:
        """Solve from the last basis. The first call presolves."""
        if self._cold and self._solve_cold() == "optimal":
            return "optimal"
        for _ in range(1 + _ITERATIONS_PER_LINE * (self._n + self._m) // _SLICE):
            self._check()
            if (status := self.iterate(_SLICE)) != "unfinished":
                return status
        return "failed"

    def iterate(self, limit: int) -> Status:
        """Take at most `limit` simplex steps."""
        self._highs.setOptionValue("simplex_iteration_limit", limit)
        self._allow(self._seconds())
        self._highs.run()
        if (status := self._highs.getModelStatus()) == HighsModelStatus.kTimeLimit:
            if self._highs.getInfo().simplex_iteration_count >= _PROGRESS:
                return "unfinished"
            self._patience = _PATIENCE_AFTER_STALL
        return _STATUSES.get(status, "failed")

    def restart_cheaply(self) -> None:
        """Price by Devex from now on: steepest edges take long to set up again after each `restore`."""
        self._set(simplex_dual_edge_weight_strategy=_DEVEX)

    def value(self) -> float:
        """The cost of the current point."""
        return float(self._highs.getObjectiveValue())

    def point(self) -> Floats:
        """The current point."""
        return _finite(self._highs.getSolution().col_value, self._n)

    def multipliers(self) -> Floats:
        """The dual solution."""
        return _finite(self._highs.getSolution().row_dual, self._m)

    def farkas(self) -> Floats:
        """Multipliers that are said to show infeasibility; zeros if there are none."""
        found = self._highs.getDualRayExist()[1]
        return _finite(self._highs.getDualRay()[2] if found else [], self._m)

    def snapshot(self) -> object:
        """The basis, in a compact form that only `restore` reads."""
        return self._highs.getBasis()

    def restore(self, snapshot: object) -> None:
        """Go back to a basis."""
        self._highs.setBasis(snapshot)

    def start_from(self, guess: Basis) -> None:
        """Take a basis of ours."""
        statuses = [HighsBasisStatus.kLower] * (self._n + self._m)
        for k in guess.at_upper:
            statuses[k] = HighsBasisStatus.kUpper
        for k in guess.basic:
            statuses[k] = HighsBasisStatus.kBasic
        basis = HighsBasis()
        basis.col_status, basis.row_status = statuses[: self._n], statuses[self._n :]
        self._highs.setBasis(basis)
        self._cold = False

    def start_near(self, point: Floats) -> None:
        """Let HiGHS make its first basis from a point."""
        solution = HighsSolution()
        solution.col_value, solution.value_valid = point.tolist(), True
        self._highs.setSolution(solution)
        self._cold = False

    def resume(self, check: Callable[[], None]) -> None:
        """Go on for another caller. After a change of cost, HiGHS may now take the primal simplex method."""
        self._check = check
        self._set(simplex_strategy=_CHOOSE)

    def basis(self) -> Basis:
        """The current basis; an empty guess if there is none."""
        theirs = self._highs.getBasis()
        if not theirs.valid:
            return Basis()
        if self._n > _MANY_COLUMNS and self._highs.getNumNz() and (quick := self._optimal_basis()):
            return quick
        statuses = list(map(int, theirs.col_status + theirs.row_status))
        is_basic, is_upper = int(HighsBasisStatus.kBasic), int(HighsBasisStatus.kUpper)
        basic = [k for k, status in enumerate(statuses) if status == is_basic]
        return Basis(
            basic, {k for k, status in enumerate(statuses) if status == is_upper}, self._suspect(basic)
        )

    def search_integers(self, integer: Sequence[bool], nodes: int, found: Callable[[Floats], None]) -> None:
        """Run HiGHS's own branch and bound on at most `nodes` nodes, and pass on each better point.

        It can creep for ever, and without a look at the clock, through a wide range of integers. So each is
        kept near its value in the relaxation, and if one is huge there is no search.
        """
        program = self._highs.getLp()
        lower, upper = np.array(program.col_lower_), np.array(program.col_upper_)
        wide = np.flatnonzero(np.array(integer) & (upper - lower > 2 * _REACH))
        if len(wide):
            centre = self.point()[wide].round() if self.solve() == "optimal" else 0
            centre = np.clip(centre, lower[wide], upper[wide])
            lower[wide] = np.maximum(lower[wide], centre - _REACH)
            upper[wide] = np.minimum(upper[wide], centre + _REACH)
            self.set_bounds(wide.tolist(), lower[wide].tolist(), upper[wide].tolist())
            self._highs.clearSolver()
        if np.abs(lower[np.array(integer)]).max(initial=0) > _LARGEST_INTEGER:
            return
        self._highs.changeColsIntegrality(self._n, self._all, np.array(integer, dtype=np.uint8))
        self._highs.resetOptions()
        self._set(output_flag=False, threads=1, mip_rel_gap=0.0, mip_abs_gap=0.0, mip_max_nodes=nodes)
        self._run_watched(cb.kCallbackMipInterrupt, found, _MIP_PATIENCE * self._seconds())
        if self._highs.getSolution().value_valid:
            found(self.point())

    def _optimal_basis(self) -> Basis | None:
        """From arrays, since HiGHS makes an object of each status."""
        if self._highs.getModelStatus() != HighsModelStatus.kOptimal:
            return None
        status, listed = self._highs.getBasicVariables()
        if status != HighsStatus.kOk:
            return None
        solution, rows = self._highs.getSolution(), np.arange(self._m, dtype=np.int32)
        limits = zip(self._highs.getCols(self._n, self._all)[3:5], self._highs.getRows(self._m, rows)[2:4])
        lower, upper = map(np.concatenate, limits)
        values, duals = (
            np.array(solution.col_value + solution.row_value),
            np.array(solution.col_dual + solution.row_dual),
        )
        at_upper = np.where(lower < upper, np.abs(upper - values) < np.abs(values - lower), duals < 0)
        basic = np.sort(np.where(listed >= 0, listed, self._n - 1 - listed))
        return Basis(basic.tolist(), set(np.flatnonzero(at_upper).tolist()))

    def _solve_cold(self) -> Status:
        self._cold = False
        self._set(presolve="on", simplex_iteration_limit=_ITERATIONS_PER_LINE * (self._n + self._m))
        self._run_watched(cb.kCallbackSimplexInterrupt, lambda _: None, self._seconds())
        self._set(presolve="off")
        return _STATUSES.get(self._highs.getModelStatus(), "failed")

    def _seconds(self) -> float:
        return self._patience + _PATIENCE_PER_NONZERO * (self._n + int(self._highs.getNumNz()))

    def _allow(self, seconds: float) -> None:
        """HiGHS holds its time limit against the time of all its runs together."""
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)

    def _run_watched(
        self, interrupt: cb.HighsCallbackType, found: Callable[[Floats], None], seconds: float
    ) -> None:
        """Run until HiGHS ends, or has not called back for `seconds`.

        An exception must not pass through HiGHS, so it ends the run and is raised afterwards.
        """
        raised: list[BaseException] = []
        # The simplex method calls at every iteration, which may take less time than the call.
        heeded = cycle([True] + [False] * _UNHEEDED * (interrupt == cb.kCallbackSimplexInterrupt))

        def listen(kind: int, message: str, news: Any, reply: Any, data: object) -> None:
            if not (next(heeded) or raised):
                return
            try:
                if kind == int(interrupt):
                    self._check()
                else:
                    found(_finite(news.mip_solution, self._n))
                self._allow(seconds)
            except BaseException as error:
                raised.append(error)
            if raised and kind == int(interrupt):
                reply.user_interrupt = True

        self._allow(seconds)
        # HiGHS keeps copies of a callback, in a cycle that the garbage collector cannot see. So it gets one
        # that lets go of `self` after the run.
        listeners = [listen]
        self._highs.setCallback(lambda *event: listeners[0](*event), None)
        try:
            for kind in (interrupt, cb.kCallbackMipImprovingSolution):
                self._highs.startCallback(kind)
            self._highs.run()
        finally:
            self._highs.setCallback(None, None)
            listeners[0] = lambda *_: None
        if raised:
            raise raised[0]

    def _suspect(self, basic: list[int]) -> int | None:
        """The basic variable of a Farkas row, or the other variable that moves along a ray."""
        status = _STATUSES.get(self._highs.getModelStatus())
        if status == "infeasible" and basic:
            multipliers, (rows, columns, values) = self.farkas(), self.matrix()
            totals = np.concatenate([np.bincount(columns, values * multipliers[rows], self._n), multipliers])
            return basic[int(np.argmax(np.abs(totals[basic])))]
        if status == "unbounded" and self._highs.getPrimalRayExist()[1]:
            ray = _finite(self._highs.getPrimalRay()[2], self._n)
            rows, columns, values = self.matrix()
            moves = np.abs(np.concatenate([ray, np.bincount(rows, values * ray[columns], self._m)]))
            moves[basic] = 0
            return int(np.argmax(moves))
        return None

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)


def _finite(values: Sequence[float], size: int) -> Floats:
    """`values` as an array; zeros if HiGHS gave the wrong number of them, or any that is not finite."""
    array = np.array(values, dtype=np.float64)
    return array if len(array) == size and math.isfinite(np.abs(array).max(initial=0)) else np.zeros(size)
