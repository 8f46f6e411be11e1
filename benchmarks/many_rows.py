"""A binary model with many rows of ten random doubles, against HiGHS reading and writing it."""

import random
import tempfile
import time
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from statistics import median
from typing import TypeVar

import featherweight as fw
from benchmarks.harness import table

T = TypeVar("T")

ROWS = 20_000
TERMS = 10

Rows = list[tuple[dict[int, float], float]]
"""For each row, the coefficient of each of its variables, and its upper limit."""


def run() -> None:
    """Times are CPU seconds. HiGHS has no reader for OPB, so that is set against its time for MPS."""
    header = ["format", "HiGHS s", "shrink s", "times HiGHS", "objective only", "inspect", "verify"]
    header += ["shrink, times a tenth", "median bits", "most bits"]
    with tempfile.TemporaryDirectory() as folder:
        title = f"{ROWS:,} rows of {TERMS} random doubles; the commands as multiples of HiGHS's time"
        table(title, header, _measure(Path(folder)))


def write_model(path: Path, count: int = ROWS) -> Path:
    """The same `count` rows each time, over a quarter as many variables, in the format of the suffix."""
    rng, variables = random.Random(count), range(1, max(TERMS, count // 4) + 1)
    costs = {j: -rng.randint(1, 100) for j in variables}
    rows: Rows = []
    for _ in range(count):
        terms = {j: rng.random() for j in sorted(rng.sample(variables, TERMS))}
        rows.append((terms, sum(terms.values()) * rng.uniform(0.3, 0.7)))
    lines = {".mps": _mps, ".lp": _lp, ".opb": _opb}[path.suffix](costs, rows)
    path.write_text("\n".join(lines) + "\n")
    return path


def _mps(costs: dict[int, int], rows: Rows) -> Iterator[str]:
    columns = {j: [f" x{j} cost {cost}"] for j, cost in costs.items()}
    for i, (terms, _) in enumerate(rows):
        for j, coefficient in terms.items():
            columns[j].append(f" x{j} r{i} {coefficient!r}")
    yield from ["NAME many_rows", "ROWS", " N cost", *(f" L r{i}" for i in range(len(rows)))]
    yield from ["COLUMNS", " M1 'MARKER' 'INTORG'", *map("\n".join, columns.values())]
    yield from [" M2 'MARKER' 'INTEND'", "RHS", *(f" RHS r{i} {rhs!r}" for i, (_, rhs) in enumerate(rows))]
    yield from ["BOUNDS", *(f" UP BND x{j} 1" for j in costs), "ENDATA"]


def _lp(costs: dict[int, int], rows: Rows) -> Iterator[str]:
    yield from ["Minimize", " cost:", *(f" {cost} x{j}" for j, cost in costs.items()), "Subject To"]
    for i, (terms, rhs) in enumerate(rows):
        yield f" r{i}: {' + '.join(f'{a!r} x{j}' for j, a in terms.items())} <= {rhs!r}"
    yield from ["Binaries", *(f" x{j}" for j in costs), "End"]


def _opb(costs: dict[int, int], rows: Rows) -> Iterator[str]:
    """OPB holds integers only, so each row is multiplied by the power of ten that makes it whole."""
    yield f"* #variable= {len(costs)} #constraint= {len(rows)}"
    yield f"min: {' '.join(f'{cost} x{j}' for j, cost in costs.items())} ;"
    for terms, rhs in rows:
        decimals = [Decimal(repr(number)) for number in (*terms.values(), rhs)]
        places = max(-int(number.as_tuple().exponent) for number in decimals)
        *weights, limit = (int(number.scaleb(places)) for number in decimals)
        yield f"{' '.join(f'-{a} x{j}' for a, j in zip(weights, terms))} >= -{limit} ;"


def _measure(folder: Path) -> Iterator[list[object]]:
    for suffix in (".mps", ".lp", ".opb"):
        yield _format_row(folder, suffix)


def _format_row(folder: Path, suffix: str) -> list[object]:
    path, tenth = (write_model(folder / f"{count}{suffix}", count) for count in (ROWS, ROWS // 10))
    out, certificate = folder / f"out{suffix}", folder / "certificate.json"
    highs = min(_highs(path if suffix != ".opb" else path.with_suffix(".mps")) for _ in range(3))
    small = min(_cpu(lambda: fw.shrink_file(tenth, out, certificate))[1] for _ in range(2))
    lengths, seconds = _cpu(lambda: _row_bits(fw.shrink_file(path, out, certificate)))
    verify = _cpu(lambda: fw.verify_file(path, out, certificate))[1]
    goal = _cpu(lambda: fw.shrink_file(path, out, certificate, objective_only=True))[1]
    inspect = _cpu(lambda: fw.inspect_instance(fw.read(path)).page())[1]
    ratios = [each / highs for each in (seconds, goal, inspect, verify)]
    return [suffix[1:].upper(), highs, seconds, *ratios, seconds / small, median(lengths), max(lengths)]


def _row_bits(shrunk: fw.ShrunkFile) -> list[int]:
    return [block.bits_after for block in shrunk.blocks if block.is_row]


def _highs(path: Path) -> float:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    return _cpu(lambda: (solver.readModel(str(path)), solver.writeModel(str(path.with_stem("highs")))))[1]


def _cpu(call: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return call(), time.process_time() - start
