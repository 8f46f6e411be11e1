"""Exact LPs at real sizes, beside HiGHS and SCIP's exact mode; re-solves; and time limits."""

import random
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import highspy
import numpy as np
from scipy import sparse

import featherweight as fw
from benchmarks.harness import DATA, have_data, table

_LARGE = ("scigrid_1h", "scigrid_4h", "progas", "maros-r7", "pilot87", "ken-11")
_ROUNDS = 3
_SCIP_SECONDS = 60
_LIMITS = (0.5, 2, 10)
_KNOCK_OUTS = 50


def _cpu(call: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return call(), time.process_time() - start


def _highs(path: Path | None = None) -> Any:
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("threads", 1)
    if path:
        solver.readModel(str(path))
    return solver


def _compared(path: Path, rounds: int = _ROUNDS) -> tuple[fw.Result, float, float]:
    """Our result, and the least CPU seconds of ours and of HiGHS. Neither counts the reading."""
    ours, theirs = [], []
    for _ in range(rounds):
        theirs.append(_cpu(_highs(path).run)[1])
        result, seconds = _cpu(lambda model=fw.read(path): fw.solve(model, workers=1, time_limit=600))  # noqa: B008
        ours.append(seconds)
    return result, min(ours), min(theirs)


def _scip(path: Path) -> object:
    if not (scip := shutil.which("scip")):
        return ""
    commands = f"set exact enable TRUE set limits time {_SCIP_SECONDS} read {path} optimize quit"
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    try:
        log = subprocess.run(
            [scip, "-c", commands], capture_output=True, text=True, timeout=2 * _SCIP_SECONDS
        ).stdout
    except subprocess.TimeoutExpired:
        log = ""
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    return seconds if "optimal solution found" in log else f"over {_SCIP_SECONDS}"


def _large(name: str) -> Path:
    return next((DATA / "large").glob(f"{name}.*"))


def _public_rows() -> Iterator[list[object]]:
    ratios = []
    for name in (*_LARGE, "rare_event"):
        result, ours, theirs = _compared(_large(name), _ROUNDS if name in _LARGE else 1)
        ratios += [ours / theirs] * (name in _LARGE)
        yield [
            name,
            f"{result.status}, {float(result.value or 0):.10g}",
            ours,
            theirs,
            ours / theirs,
            _scip(_large(name)),
        ]
    yield ["geometric mean of the first six", "", "", "", geometric_mean(ratios), ""]
    runs = [_compared(path) for path in sorted((DATA / "netlib").iterdir())]
    ours, theirs = (sum(run[k] for run in runs) for k in (1, 2))
    yield [
        "Netlib, in all",
        f"{sum(run[0].proven_by is not None for run in runs)} of {len(runs)} proven",
        ours,
        theirs,
        ours / theirs,
        "",
    ]


def _transport(nonzeros: int, rng: Any) -> tuple[Any, ...]:
    side = round((nonzeros / 2) ** 0.5)
    ones, unit, demand = np.ones((1, side)), sparse.identity(side), rng.integers(10, 100, side)
    matrix = sparse.vstack([sparse.kron(unit, ones), sparse.kron(ones, unit)])
    lower, upper = np.append(np.zeros(side), demand), np.append(rng.permutation(demand) + 5, demand)
    return rng.integers(100, 10_000, side**2) / 100, np.full(side**2, np.inf), matrix, lower, upper


def _storage(nonzeros: int, rng: Any) -> tuple[Any, ...]:
    """A leaky battery beside a grid with hourly prices: level, charge, discharge, purchase."""
    hours = nonzeros // 7
    unit, demand = sparse.identity(hours), rng.integers(100, 900, hours) / 10
    level = unit - 0.999 * sparse.eye(hours, k=-1)
    matrix = sparse.bmat([[level, -0.95 * unit, 1.05 * unit, None], [None, -unit, unit, unit]])
    prices = (40 + 20 * np.sin(np.arange(hours) * np.pi / 12) + rng.normal(0, 8, hours)).clip(1).round(2)
    sides, cost = np.append(np.zeros(hours), demand), np.append(np.zeros(3 * hours), prices)
    return cost, np.repeat([400, 60, 60, np.inf], hours), matrix, sides, sides


def _dense(nonzeros: int, rng: Any) -> tuple[Any, ...]:
    size = round(nonzeros**0.5)
    matrix = rng.random((size, size))
    return (
        -matrix.mean(axis=0) - rng.random(size) / 50,
        np.full(size, np.inf),
        matrix,
        np.full(size, -np.inf),
        matrix.mean(axis=1),
    )


def _seeded(folder: Path) -> list[Path]:
    paths = []
    for make in (_transport, _storage, _dense):
        for nonzeros in (10**5, 10**6):
            cost, most, matrix, lower, upper = make(nonzeros, np.random.default_rng(0))
            solver, rows = _highs(), sparse.csr_array(matrix)
            solver.addVars(len(cost), np.zeros(len(cost)), most)
            solver.changeColsCost(len(cost), np.arange(len(cost)), cost)
            solver.addRows(len(lower), lower, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
            paths.append(folder / f"{make.__name__[1:]}_{nonzeros}.mps")
            solver.writeModel(str(paths[-1]))
    return paths


def _seeded_rows(paths: list[Path]) -> Iterator[list[object]]:
    for path in paths:
        result, ours, theirs = _compared(path, 2)
        yield [path.stem, result.status, ours, theirs, ours / theirs]


def _metabolism(folder: Path) -> Path:
    """The model iJO1366 that cobra ships, with a variable for each reaction."""
    import cobra

    model, solver = cobra.io.load_model("iJO1366"), _highs()
    rows = sparse.csr_array(cobra.util.create_stoichiometric_matrix(model, "lil"))
    solver.addVars(len(model.reactions), *np.transpose([each.bounds for each in model.reactions]))
    for j, reaction in enumerate(model.reactions):
        solver.passColName(j, reaction.id)
        solver.changeColCost(j, -reaction.objective_coefficient)
    zeros = np.zeros(rows.shape[0])
    solver.addRows(len(zeros), zeros, zeros, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    solver.writeModel(str(path := folder / "iJO1366.mps"))
    return path


def _resolve_rows(path: Path) -> Iterator[list[object]]:
    solver, highs = fw.Solver(fw.read(path)), _highs(path)
    first, names = solver.solve(), solver.model.columns.names
    highs.run()
    chosen = random.Random(0).sample([name for name in names if first.solution[name]], _KNOCK_OUTS)
    ours = theirs = 0.0
    for name in chosen:
        bounds = solver.bounds(name)
        result, seconds = _cpu(lambda name=name: solver.set_bounds(name, 0, 0) or solver.solve())
        assert result.status in ("optimal", "infeasible")
        highs.changeColBounds(names.index(name), 0, 0)
        ours, theirs = ours + seconds, theirs + _cpu(highs.run)[1]
        solver.set_bounds(name, *bounds)
        highs.changeColBounds(names.index(name), *map(float, bounds))
    yield [f"{_KNOCK_OUTS} knock-outs", "all proven", ours, theirs, ours / theirs]
    objective = solver.model.objective
    solver.add_row(
        {names[j]: a for (j,), a in zip(objective.terms, objective.coefficients)}, "<=", first.value
    )
    runs = [
        _cpu(lambda name=name, sense=sense: solver.set_objective({name: 1}, sense) or solver.solve())
        for name in chosen[:10]
        for sense in ("min", "max")
    ]
    optimal = sum(result.status == "optimal" for result, _ in runs)
    yield [
        "flux variability at the optimum",
        f"{optimal} of {len(runs)} optimal",
        sum(run[1] for run in runs),
        "",
        "",
    ]


def _lateness(path: Path, limit: float, proof: Path | None, interrupt: bool, start_up: float) -> float:
    """Seconds from the limit, or from Ctrl-C at that time, to the end of the process."""
    command = [
        sys.executable,
        "-m",
        "featherweight",
        "solve",
        str(path),
        *["--certificate", str(proof)] * bool(proof),
    ]
    start = time.perf_counter()
    limited = [] if interrupt else ["--time-limit", str(limit)]
    with subprocess.Popen(command + limited, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            process.wait(limit + start_up if interrupt else None)
        except subprocess.TimeoutExpired:
            process.send_signal(signal.SIGINT)
    assert process.returncode in (0, 130, -signal.SIGINT)
    return time.perf_counter() - start - start_up - limit


def _deadline_rows(paths: list[Path], folder: Path) -> Iterator[list[object]]:
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-c", "import featherweight.cli, featherweight.reports.solved"], check=True
    )
    start_up = time.perf_counter() - start
    for path in paths:
        runs = [(limit, False) for limit in _LIMITS] + [(2, True)]
        late = [
            max(_lateness(path, limit, proof, key, start_up) for proof in (None, folder / "proof.vipr"))
            for limit, key in runs
        ]
        yield [path.name, *(max(0.0, each) for each in late)]


def run() -> None:
    """CPU seconds on one thread, and wall seconds for the limits."""
    header = ["model", "result", "s", "HiGHS s", "ratio"]
    with tempfile.TemporaryDirectory() as name:
        paths = _seeded(folder := Path(name))
        if have_data():
            table(
                "Public LPs (targets: 25 each, 10 in the mean, 3 for Netlib)",
                [*header, "SCIP exact s"],
                _public_rows(),
            )
        table("Seeded LPs (target: 3 for the sparse ones)", header, _seeded_rows(paths))
        if find_spec("cobra"):
            table("One `Solver` on iJO1366 (target: 5)", header, _resolve_rows(_metabolism(folder)))
        paths += sorted([*DATA.glob("large/*"), *DATA.glob("energy/*")])
        header = ["model", *(f"{limit} s" for limit in _LIMITS), "Ctrl-C"]
        table(
            "Seconds late, the worse of with and without a proof (target: 1)",
            header,
            _deadline_rows(paths, folder),
        )
