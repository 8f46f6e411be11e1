"""`--fit highs` on public models: it must widen no range, weaken no LP bound and cause no warning."""

import gzip
import re
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import featherweight as fw
from benchmarks.harness import DATA, have_data, table
from featherweight.models.diagnostics import NOISE, Ranges

SECONDS = 5.0
"""HiGHS's time limit for each model."""

_CLOSE = 1e-6
_HEADER = ["model", "steps", "CPU s", "wider ranges", "LP bound", "warnings", "after", "new", "lifted"]


def run() -> None:
    """Print the table."""
    if have_data():
        files = sorted(file for name in ("mixed", "mps", "netlib") for file in (DATA / name).iterdir())
        with tempfile.TemporaryDirectory() as folder:
            table("`--fit highs` on public models", _HEADER, (measure(file, Path(folder)) for file in files))


def measure(file: Path, folder: Path) -> list[object]:
    """One line of the table. A model that comes out as it went in is solved once."""
    plain = folder / file.name.removesuffix(".gz")
    plain.write_bytes(gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes())
    out, certificate, answer = (folder / name for name in (f"out{plain.suffix}", "cert", "answer.sol"))
    start = time.process_time()
    try:
        shrunk = fw.shrink_file(plain, out, certificate, fit="highs")
    except fw.FeatherweightError as error:
        return [file.name, f"refused: {error}", *[None] * 7]
    seconds, chain = time.process_time() - start, shrunk.reduction
    old, new = chain.original.instance, shrunk.instance
    if new == old:
        optimum = _solve(out, answer)[0]
        lifted = "no optimum" if optimum is None else _lifted(plain, certificate, answer, optimum)
        return [file.name, "unchanged", seconds, *[None] * 5, lifted]
    pairs = zip(Ranges._fields, Ranges.of(old), Ranges.of(new))
    wider = [name for name, before, after in pairs if after.width > before.width + NOISE]
    optimum, before = _solve(plain, answer)
    finished, after = _solve(out, answer)
    lifted = "no optimum" if finished is None else _lifted(plain, certificate, answer, optimum)
    steps = ", ".join(link.name for link in chain.links)
    warnings = len(before), len(after), "; ".join(after - before) or "none"
    return [file.name, steps, seconds, ", ".join(wider) or "none", _bound(chain), *warnings, lifted]


def _solve(model: Path, answer: Path) -> tuple[float | None, set[str]]:
    """HiGHS's optimum, if it reaches one, and its warnings without their figures."""
    import highspy

    log, solver = answer.with_suffix(".log"), highspy.Highs()
    log.unlink(missing_ok=True)
    options = {"log_to_console": False, "log_file": str(log), "time_limit": SECONDS, "mip_rel_gap": 0.0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.readModel(str(model))
    solver.run()
    solver.writeSolution(str(answer), 0)
    # What follows a warning's first line is advice on it.
    lines = re.findall(r"^WARNING: (\S.*)", log.read_text(), re.MULTILINE)
    optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue() if optimal else None, {
        re.sub(r"[-+]?\d[\d.e+-]*", "#", x) for x in lines
    }


def _lifted(file: Path, certificate: Path, answer: Path, optimum: float | None) -> str:
    try:
        value = fw.lift_file(file, certificate, answer).value
    except fw.FeatherweightError as error:
        return f"refused: {error}"
    if optimum is None or abs(value - optimum) > _CLOSE * max(1, abs(optimum)):
        return f"{float(value):.9g}, before {optimum}"
    return "same optimum"


def _bound(chain) -> str:
    """Compare exact LP bounds under one objective. Scaling, which only renames the points, is left out."""
    from featherweight.lp.relaxation import solve_relaxation

    models = [chain.original.instance]
    models += [
        link.reduced.result.instance for link in chain.links if link.name not in ("scaling", "carries")
    ]
    old, new = models[0], models[-1]
    if (old.variables, old.constraints) == (new.variables, new.constraints):
        return "same"
    if len(old.variables) != len(new.variables):
        old = next(link.reduced.result.instance for link in chain.links if link.name == "definitions")
    before, after = (solve_relaxation(each).value for each in (old, replace(new, objective=old.objective)))
    if before == after:
        return "same"
    return (
        "stronger"
        if after is None or before is None or (after > before) == (old.sense == "min")
        else "WEAKER"
    )
