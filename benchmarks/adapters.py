"""How long a library's model takes to become ours, against the time to write it as an LP file."""

import random
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from benchmarks.harness import table
from featherweight.adapters.libraries import convert
from featherweight.core.collector import paused_collection

_VARIABLES, _ROWS, _PER_ROW, _ROUNDS = 5_000, 5_000, 20, 5
_NUMBERS: dict[str, Callable[[random.Random], float]] = {
    "prices in cents": lambda rng: rng.randint(1, 10_000) / 100,
    "all distinct, 17 digits": lambda rng: rng.uniform(1, 100),
}

Rows = list[list[tuple[int, float]]]
Pair = tuple[Callable[[], object], Callable[[], object]]
"""Our conversion, and the library's way to an LP file."""


def _pulp(rows: Rows, path: str) -> Pair:
    import pulp

    problem = pulp.LpProblem("p")
    x = [problem.add_variable(f"x{j}", 0, 10) for j in range(_VARIABLES)]
    problem += pulp.lpSum(x)
    for row in rows:
        problem += pulp.LpAffineExpression([(x[j], a) for j, a in row]) >= 1
    return lambda: convert(problem), lambda: problem.writeLP(path)


def _pyomo(rows: Rows, path: str) -> Pair:
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(_VARIABLES), bounds=(0, 10))
    model.cost = pyo.Objective(expr=sum(model.x.values()))
    model.rows = pyo.Constraint(range(_ROWS), rule=lambda m, i: sum(a * m.x[j] for j, a in rows[i]) >= 1)
    return lambda: convert(model), lambda: model.write(path)


def _matrix(rows: Rows) -> Any:
    from scipy.sparse import csr_array

    columns, values = zip(*(entry for row in rows for entry in row))
    return csr_array((values, columns, range(0, len(values) + 1, _PER_ROW)), shape=(_ROWS, _VARIABLES))


def _cvxpy(rows: Rows, path: str) -> Pair:
    """CVXPY writes through HiGHS, which here stops at once."""
    import cvxpy as cp

    x, matrix = cp.Variable(_VARIABLES, name="x", bounds=[0, 10]), _matrix(rows)

    def problem() -> Any:
        return cp.Problem(cp.Minimize(cp.sum(x)), [matrix @ x >= 1])

    def write() -> None:
        fresh = problem()
        data, chain, _ = fresh.get_problem_data(cp.HIGHS)
        chain.solve_via_data(fresh, data, solver_opts={"write_model_file": path, "time_limit": 0.0})

    return lambda: convert(problem()), write


def _highs(rows: Rows) -> Any:
    import highspy

    highs, matrix = highspy.Highs(), _matrix(rows)
    highs.silent()
    highs.addCols(_VARIABLES, [1] * _VARIABLES, [0] * _VARIABLES, [10] * _VARIABLES, 0, [], [], [])
    highs.addRows(
        _ROWS, [1] * _ROWS, [highs.inf] * _ROWS, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
    )
    return highs


def _highspy(rows: Rows, path: str) -> Pair:
    highs = _highs(rows)
    return lambda: convert(highs), lambda: highs.writeModel(path)


def _scipy(rows: Rows, path: str) -> Pair:
    """SciPy writes no files, so its solver HiGHS stands in."""
    from featherweight.adapters.scipy_arguments import milp_model

    matrix, highs = _matrix(rows), _highs(rows)

    def ours() -> None:
        with paused_collection():
            milp_model([1] * _VARIABLES, None, (0, 10), (matrix, 1, None), "decimal")

    return ours, lambda: highs.writeModel(path)


def _columns(rng: random.Random) -> list[int]:
    return sorted(rng.sample(range(_VARIABLES), _PER_ROW))


def _measured(path: str) -> Iterator[list[object]]:
    libraries = {"PuLP": _pulp, "Pyomo": _pyomo, "CVXPY": _cvxpy, "highspy": _highspy, "SciPy": _scipy}
    for kind, number in _NUMBERS.items():
        rng = random.Random(0)
        rows = [[(j, number(rng)) for j in _columns(rng)] for _ in range(_ROWS)]
        for name, prepare in libraries.items():
            calls, best = prepare(rows, path), [float("inf")] * 2
            for _ in range(_ROUNDS):
                for k, call in enumerate(calls):
                    start = time.process_time()
                    call()
                    best[k] = min(best[k], time.process_time() - start)
            yield [name, kind, 1000 * best[0], 1000 * best[1], best[0] / best[1]]


def run() -> None:
    """The least CPU time of each, in turns."""
    with tempfile.TemporaryDirectory() as folder:
        table(
            "Converting 100,000 nonzeros (target: at most 2 times writing an LP file)",
            ["library", "coefficients", "convert, ms", "write, ms", "ratio"],
            _measured(str(Path(folder, "model.lp"))),
        )
