"""Whether a process that solves many models keeps its size. Linux only."""

import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import featherweight as fw
from benchmarks.harness import ROOT, table
from featherweight.models import Constraint, LinearModel, Objective, Variable

_FIRST, _ALL = 100, 2000
_INTEGERS = {"LP": 0, "MILP": 6, "CP-SAT": 8}
"""How many of the eight variables are integers decides the route."""


def model(route: str, seed: int) -> LinearModel:
    """A small packing model that `solve` takes by this route."""
    rng, terms = random.Random(seed), [(j,) for j in range(8)]
    variables = [Variable(f"x{j}", 0, 3, integer=j < _INTEGERS[route]) for (j,) in terms]
    rows = [Constraint(terms, [rng.randint(5, 40) for _ in terms], None, 150) for _ in range(3)]
    return LinearModel(variables, rows, Objective(terms, [rng.randint(5, 60) for _ in terms]), "max")


def _resident_megabytes() -> float:
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmRSS")) / 1024


def _sizes(route: str) -> Iterator[float]:
    for count in range(1, _ALL + 1):
        assert fw.solve(model(route, count)).status == "optimal"
        if count in (_FIRST, _ALL):
            yield _resident_megabytes()


def _row(route: str) -> list[object]:
    command = [sys.executable, "-m", "benchmarks.memory", route]
    first, last = map(float, subprocess.check_output(command, cwd=ROOT).split())
    return [route, first, last, last / first]


def run() -> None:
    """Each route in a new interpreter, with the garbage collector left to itself."""
    header = ["route", f"MB after {_FIRST} solves", f"after {_ALL:,}", "ratio"]
    table("Resident memory (target: a ratio of at most 1.1)", header, map(_row, _INTEGERS))


if __name__ == "__main__":
    print(*_sizes(sys.argv[1]))
