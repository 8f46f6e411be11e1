"""A million nonzeros: reading them against HiGHS's reader, and `linprog` against SciPy's own."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import featherweight as fw
from benchmarks.harness import ROOT, table

_SIDE = 707
"""Sources, and as many sinks, of the transport problem."""
_ROUNDS = 3
_SHAPES = {
    "rows of 50 decimals": (20_000, 5_000, 50, lambda rng, count: rng.integers(1, 10**6, count) / 1000),
    "rows of 10 doubles": (100_000, 50_000, 10, lambda rng, count: rng.random(count)),
    "rows of 4 decimals": (250_000, 100_000, 4, lambda rng, count: rng.integers(1, 100, count) / 10),
}


def transport() -> dict[str, object]:
    """The arguments of `linprog`, with costs in cents."""
    from scipy import sparse

    rng, ones, unit = np.random.default_rng(0), np.ones((1, _SIDE)), sparse.identity(_SIDE)
    demand = rng.integers(10, 100, _SIDE).astype(float)
    return {
        "c": rng.integers(100, 10_000, _SIDE**2) / 100,
        "A_ub": sparse.kron(unit, ones, "csr"),
        "b_ub": rng.permutation(demand) + 5,
        "A_eq": sparse.kron(ones, unit, "csr"),
        "b_eq": demand,
    }


def _solve(which: str) -> tuple[float, float, float]:
    """The optimum, CPU seconds, and the peak megabytes of this process."""
    import scipy.optimize

    arguments, linprog = transport(), (scipy.optimize if which == "scipy" else fw.adapters).linprog
    start = time.process_time()
    value = linprog(**arguments).fun
    seconds, status = time.process_time() - start, Path("/proc/self/status").read_text()
    return value, seconds, int(status.partition("VmHWM:")[2].split()[0]) / 1024


def _linprog_rows() -> Iterator[list[object]]:
    def measure(which: str) -> list[float]:
        return list(
            map(float, subprocess.check_output([sys.executable, "-m", __name__, which], cwd=ROOT).split())
        )

    rounds = [(measure("scipy"), measure("ours")) for _ in range(_ROUNDS)]
    assert all(abs(theirs[0] - ours[0]) < 1e-4 for theirs, ours in rounds)
    for k, name in ((1, "CPU seconds"), (2, "peak MB")):
        theirs, ours = (min(pair[side][k] for pair in rounds) for side in (0, 1))
        yield [name, theirs, ours, ours / theirs]


def _write(shape: str, folder: Path) -> None:
    """HiGHS writes the model, with all 17 digits of each number."""
    import highspy

    rng, solver = np.random.default_rng(0), highspy.Highs()
    solver.silent()
    if shape == "transport":
        grid = np.arange(_SIDE**2).reshape(_SIDE, _SIDE)
        m, n, length, columns = 2 * _SIDE, _SIDE**2, _SIDE, np.concatenate([grid.ravel(), grid.T.ravel()])
        values = np.ones(len(columns))
    else:
        m, n, length, numbers = _SHAPES[shape]
        columns = (
            rng.integers(0, n, (m, 1)) + np.cumsum(rng.integers(1, n // length, (m, length)), 1)
        ).ravel() % n
        values = numbers(rng, len(columns))
    solver.addVars(n, np.zeros(n), np.full(n, np.inf))
    solver.changeColsCost(n, np.arange(n), rng.integers(1, 1000, n) / 10)
    sides = np.full(m, -np.inf), rng.integers(1, 1000, m).astype(float)
    solver.addRows(m, *sides, len(columns), np.arange(m) * length, columns, values)
    for suffix in ("mps", "lp"):
        solver.writeModel(str(folder / f"model.{suffix}"))


def _seconds(read: Callable[[str], object], path: Path) -> float:
    start = time.process_time()
    read(str(path))
    return time.process_time() - start


def _highs_reads(path: str) -> object:
    import highspy

    solver = highspy.Highs()
    solver.silent()
    return solver.readModel(path)


def _reading_rows(folder: Path) -> Iterator[list[object]]:
    for shape in ("transport", *_SHAPES):
        _write(shape, folder)
        for path in (folder / "model.mps", folder / "model.lp"):
            rounds = [(_seconds(_highs_reads, path), _seconds(fw.read, path)) for _ in range(_ROUNDS)]
            theirs, ours = map(min, zip(*rounds))
            yield [shape, path.suffix[1:].upper(), theirs, ours, ours / theirs]


def run() -> None:
    """Each figure is the least of three rounds, in which the two take turns."""
    title = "`linprog` on a transport LP (targets: 3 times the time, 1.5 times the memory)"
    table(title, ["", "SciPy", "featherweight", "ratio"], _linprog_rows())
    with tempfile.TemporaryDirectory() as folder:
        header = ["model", "format", "HiGHS s", "featherweight s", "ratio"]
        table("Reading (target: 3 times HiGHS)", header, _reading_rows(Path(folder)))


if __name__ == "__main__":
    print(*_solve(sys.argv[1]))
