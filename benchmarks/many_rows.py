"""A binary model with many rows of ten random doubles, against HiGHS reading and writing it."""

import io
import random
import tempfile
import time
from collections.abc import Iterator
from contextlib import redirect_stdout
from decimal import Decimal
from pathlib import Path
from statistics import median

import featherweight as fw
from benchmarks.harness import table
from featherweight.cli import app

ROWS = 20_000
TERMS = 10
ROUNDS = 5

Rows = list[tuple[dict[int, float], float]]
"""For each row, the coefficient of each of its variables, and its upper limit."""


def run() -> None:
    """Times are the least CPU seconds of all rounds. OPB, which HiGHS cannot read, is set against MPS."""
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
    results = ["-o", out, "--certificate", certificate]
    commands: dict[str, list[object]] = {
        "tenth": ["shrink", tenth, *results],
        "objective": ["shrink", path, "--objective-only", *results],
        "inspect": ["inspect", path],
        "shrink": ["shrink", path, *results],
        "verify": ["verify", path, out, certificate],
    }
    peer = path.with_suffix(".mps") if suffix == ".opb" else path
    rounds = [
        {"highs": _highs(peer)} | {name: _command(words) for name, words in commands.items()}
        for _ in range(ROUNDS)
    ]
    best = {name: min(times[name] for times in rounds) for name in rounds[0]}
    highs, seconds, lengths = best["highs"], best["shrink"], _row_bits(fw.shrink_file(path))
    ratios = [best[name] / highs for name in ("shrink", "objective", "inspect", "verify")]
    return [
        suffix[1:].upper(),
        highs,
        seconds,
        *ratios,
        seconds / best["tenth"],
        median(lengths),
        max(lengths),
    ]


def _row_bits(shrunk: fw.ShrunkFile) -> list[int]:
    return [block.bits_after for block in shrunk.blocks if block.is_row]


def _command(words: list[object]) -> float:
    """In this process, as HiGHS is, so that neither is charged for starting Python and for imports."""
    start = time.process_time()
    with redirect_stdout(io.StringIO()):
        status = app(list(map(str, words)), standalone_mode=False)
    assert not status, words
    return time.process_time() - start


def _highs(path: Path) -> float:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    start = time.process_time()
    solver.readModel(str(path))
    solver.writeModel(str(path.with_stem("highs")))
    return time.process_time() - start
