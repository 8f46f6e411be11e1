"""What shrinking does to other solvers' times and LP bounds, and how WCNF files of real size fare."""

import random
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.harness import DATA, have_data, peak_megabytes, table, timed
from featherweight.core.numbers import clear_denominators
from featherweight.formats import load
from featherweight.models import LinearModel
from featherweight.workflow.shrink import shrink_instance

SOLVER_SECONDS = 10


def run() -> None:
    """Solvers run on one thread. The WCNF times are those of a whole process."""
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        files = sorted((DATA / "mps").iterdir()) if have_data() else []
        header = ["model", "rows changed", "LP bound", "after", "HiGHS s", "after", "CP-SAT s", "after"]
        rows = (_solver_row(path, scratch) for path in [*files, _big_m_model(scratch)])
        table("Solvers before and after shrinking; both LP bounds use the original objective", header, rows)
        header = ["WCNF", "PySAT reads, s", "MB", "we shrink, s", "MB", "times PySAT", "s per 10 MB"]
        table("Read, shrink, check and write a large WCNF file", header, _wcnf_rows(scratch))


def _solver_row(path: Path, scratch: Path) -> list[object]:
    document = load(path)
    before, after = document.instance, shrink_instance(document.instance).instance
    assert isinstance(before, LinearModel) and isinstance(after, LinearModel)
    changed = sum(old != new for old, new in zip(before.constraints, after.constraints))
    target = scratch / f"written{path.suffix}"

    def highs(model: LinearModel, relax: bool) -> Any:
        import highspy

        target.write_text(document.render(model).text)
        solver = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "solve_relaxation": relax}
        for option, value in {**options, "time_limit": float(SOLVER_SECONDS)}.items():
            solver.setOptionValue(option, value)
        solver.readModel(str(target))
        seconds = timed(solver.run)[1]
        if relax:
            return f"{solver.getObjectiveValue():,.2f}"
        return _time(seconds, solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    bounds = [highs(replace(model, objective=before.objective), relax=True) for model in (before, after)]
    times = [solve(model) for solve in (partial(highs, relax=False), _cp_sat) for model in (before, after)]
    return [path.name, f"{changed} of {len(before.constraints)}", *bounds, *times]


def _cp_sat(model: LinearModel) -> str | None:
    """Its time on the model with denominators cleared, or None if a variable is not a bounded integer."""
    from ortools.sat.python import cp_model

    spans = [span for span in model.spans if span]
    if len(spans) < len(model.variables):
        return None
    program, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [program.new_int_var(*span, "") for span in spans]
    for row in model.constraints:
        numbers = clear_denominators([*row.coefficients, *row.sides])[0]
        total, sides = sum(a * x[j] for (j,), a in zip(row.terms, numbers)), numbers[len(row.terms) :]
        lower = cp_model.INT_MIN if row.lower is None else sides[0]
        program.add_linear_constraint(total, lower, cp_model.INT_MAX if row.upper is None else sides[-1])
    goal = sum(a * variable for a, variable in zip(clear_denominators(model.objective.coefficients)[0], x))
    program.minimize(goal if model.sense == "min" else -goal)
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, SOLVER_SECONDS
    status, seconds = timed(lambda: solver.solve(program))
    return _time(seconds, status == cp_model.OPTIMAL)


def _time(seconds: float, solved: bool) -> str:
    return f"{seconds:.2f}" if solved else "unsolved"


def _big_m_model(scratch: Path) -> Path:
    """Facility location in which every link has the customary M of a million."""
    rng, sites, clients = random.Random(0), range(20), range(40)
    costs = [f"+ {rng.randint(200, 400)} open{i}" for i in sites]
    costs += [f"+ {rng.randint(1, 99)} x{i}_{j}" for i in sites for j in clients]
    lines = ["Minimize", *costs, "Subject To"]
    lines += [" + ".join(f"x{i}_{j}" for i in sites) + " = 1" for j in clients]
    lines += [f"x{i}_{j} - 1000000 open{i} <= 0" for i in sites for j in clients]
    lines += ["Bounds", *(f"x{i}_{j} <= 1" for i in sites for j in clients)]
    lines += ["Binaries", *(f"open{i}" for i in sites), "End"]
    path = scratch / "generated-big-m.lp"
    path.write_text("\n".join(lines))
    return path


def _wcnf_rows(scratch: Path) -> Iterator[list[object]]:
    path, out, certificate = (str(scratch / name) for name in ("in.wcnf", "out.wcnf", "certificate.json"))
    theirs = f"from pysat.formula import WCNF\nWCNF(from_file={path!r})"
    ours = f"from featherweight.workflow.shrink import shrink_file\nshrink_file{path, out, certificate!r}"
    for megabytes, levels in ((10, True), (30, True), (100, True), (100, False)):
        write_wcnf(Path(path), megabytes, levels)
        (their_peak, their_time), (peak, time) = (
            timed(partial(peak_megabytes, code)) for code in (theirs, ours)
        )
        name = f"{megabytes} MB, {'three priority levels' if levels else 'unrelated 40-bit weights'}"
        yield [name, their_time, their_peak, time, peak, time / their_time, 10 * time / megabytes]


def write_wcnf(path: Path, megabytes: int, levels: bool) -> None:
    """Four hard clauses for each soft one. The weights stay below 2^63, past which PySAT stops."""
    rng, variables, size = random.Random(megabytes), 10_000 * megabytes, 0
    literals = [f"{sign}{v}" for v in range(1, variables + 1) for sign in ("", "-")]
    with path.open("w") as file:
        while size < megabytes * 10**6:
            weight = 10 ** rng.choice((0, 8, 16)) * rng.randint(1, 9) if levels else rng.getrandbits(40) + 1
            a, b, c, d, e, f = rng.choices(literals, k=6)
            soft = f"{a} {b}" if size % 2 else a
            size += file.write(
                f"h {a} {f} 0\nh {b} {c} {d} 0\nh {e} {f} {a} 0\nh {c} {d} {e} {b} 0\n{weight} {soft} 0\n"
            )
