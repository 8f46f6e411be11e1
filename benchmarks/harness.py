"""Timing, memory and tables for the benchmarks."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("FEATHERWEIGHT_DATA", ROOT.parent / "shared" / "data"))


def have_data() -> bool:
    """Whether the public instance files are there. If not, it says so."""
    if not DATA.is_dir():
        print("Skipped: no public instance files; set FEATHERWEIGHT_DATA.\n")
    return DATA.is_dir()


def timed(call: Callable[[], T], repeat: int = 1) -> tuple[T, float]:
    """The result of `call`, and its least wall time in seconds over `repeat` runs."""
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
    return result, min(times)


def peak_megabytes(program: str) -> float:
    """Peak resident memory of a new interpreter that runs `program`. Linux only."""
    report = "\nprint(next(s.split()[1] for s in open('/proc/self/status') if s.startswith('VmHWM')))"
    done = subprocess.run(
        [sys.executable, "-c", program + report], capture_output=True, text=True, check=True, cwd=ROOT
    )
    return int(done.stdout.split()[-1]) / 1024


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is measured."""
    print(f"### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(_cell, row))} |", flush=True)
    print()


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return "" if value is None else str(value)
