"""HiGHS, SCIP and CBC on a file, at their default settings. Each writes its own solution file."""

import subprocess
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import featherweight as fw

SECONDS = 20
"""The time limit of each run."""


def highs(model: Path, solution: Path, **options: object) -> bool:
    """Whether it calls its answer optimal."""
    import highspy

    solver = highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": float(SECONDS), **options}.items():
        solver.setOptionValue(name, value)
    solver.readModel(str(model))
    solver.run()
    solver.writeSolution(str(solution), 0)
    return solver.getModelStatus() == highspy.HighsModelStatus.kOptimal


def scip(model: Path, solution: Path) -> bool:
    """Whether it calls its answer optimal."""
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.setParam("limits/time", SECONDS)
    solver.readProblem(str(model))
    solver.optimize()
    if optimal := solver.getStatus() == "optimal":
        solver.writeBestSol(str(solution))
    return optimal


def cbc(model: Path, solution: Path) -> bool:
    """Whether it calls its answer optimal. The program is the one that PuLP ships."""
    import pulp

    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, model, "sec", str(SECONDS), "solve", "solution", solution]
    subprocess.run(command, capture_output=True, check=False, timeout=5 * SECONDS)
    return solution.exists() and solution.read_text().startswith("Optimal")


PEERS = {"highs": highs, "scip": scip, "cbc": cbc}


def lifted_value(
    peer: Callable[[Path, Path], bool], file: Path, folder: Path, **options: object
) -> Fraction | None:
    """The exact value of the peer's optimum after `shrink` with `options`; without any, of `file`.

    None if the peer claims no optimum, or its answer is not feasible.
    """
    out, certificate, solution = (folder / name for name in (f"out{file.suffix}", "cert", "answer.sol"))
    solution.unlink(missing_ok=True)
    try:
        if options:
            fw.shrink_file(file, out, certificate, **options)
            return fw.lift_file(file, certificate, solution).value if peer(out, solution) else None
        if not peer(file, solution):
            return None
        verdict = fw.audit_file(file, solution, time_limit=0)
        return verdict.value if verdict.feasible else None
    except (fw.CheckError, fw.InputError):
        return None
