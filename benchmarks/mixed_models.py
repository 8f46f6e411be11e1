"""Exact linear and mixed-integer solving beside HiGHS on floats, and the cost of a proof."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import highspy

import featherweight as fw
from benchmarks.harness import DATA, have_data, table, timed
from featherweight.core.digits import rounded_decimal
from featherweight.problems import FacilityLocation

SECONDS = 40
FACILITY_SECONDS = 240
EASY = ["flugpl", "egout", "bell5", "gen", "khb05250", "misc03", "rgn", "pp08a"]
HARD = ["bell3a", "blend2", "fixnet6", "vpm2", "neos17", "noswot", "arki001"]
HEADER = ["model", "status", "value", "bound", "s", "HiGHS s", "ratio"]
PROOF_HEADER = ["one thread, s", "with proof, s", "MB", "check s", "viprchk"]


def run() -> None:
    """Print the tables."""
    if not have_data():
        return
    fw.solve(fw.read(_find("flugpl")))  # loads the libraries
    groups = {
        "Netlib": sorted((DATA / "netlib").iterdir()),
        "Reported against SCIP and HiGHS": sorted([*DATA.glob("mixed/scip-*"), *DATA.glob("mixed/highs-*")]),
        "MIPLIB, easier": list(map(_find, EASY)),
        "MIPLIB, harder": list(map(_find, HARD)),
    }
    for title, paths in groups.items():
        table(title, HEADER + PROOF_HEADER, _with_summary(map(_measure, paths)))
    table("Facility location", HEADER, map(_facilities, ["capa.txt", "Kcapmo1.txt"]))


def reference_verdict(proof: Path) -> str:
    """What the reference checker says, if it is on the path."""
    if not shutil.which("viprchk"):
        return "not run"
    return "rejects" if subprocess.run(["viprchk", proof], capture_output=True).returncode else "accepts"


def _find(name: str) -> Path:
    return next(DATA.glob(f"m*/{name}.mps*"))


def _with_summary(measured: Iterator[list]) -> Iterator[list]:
    rows = []
    for row in measured:
        rows.append(row)
        yield row
    sums = [sum(row[k] or 0 for row in rows) or None for k in (4, 5, 7, 8, 9, 10)]
    yield ["sum", None, None, None, *sums[:2], sums[0] / sums[1], *sums[2:], None]
    ratios = [geometric_mean(row[k] / row[5] for row in rows) if rows[0][k] else None for k in (4, 7, 8)]
    yield ["geometric mean, times HiGHS", *[None] * 5, *ratios, None, None, None]


def _measure(path: Path) -> list:
    model, highs = fw.read(path), _highs(SECONDS)
    highs.readModel(str(path))
    solve = partial(fw.solve, model, time_limit=SECONDS)
    row = _compare(path.name, solve, highs)
    if row[1] in ("feasible", "unknown"):
        solve = partial(solve, time_limit=SECONDS / 4)  # enough to see what a proof of a bound costs
    alone = timed(partial(solve, workers=1))[1] if path.name.partition(".")[0] not in HARD else None
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof.vipr")
        result, writing = timed(partial(solve, certificate=proof))
        proven, checking = timed(partial(fw.verify_proof, model, proof))
        assert (proven.status, proven.bound) == (result.status, result.bound)
        return [*row, alone, writing, proof.stat().st_size / 1e6, checking, reference_verdict(proof)]


def _facilities(name: str) -> list:
    """HiGHS gets the textbook model: a row for each client, and one for each client and facility."""
    problem, highs = fw.read(DATA / "ufl" / name, problem="facility-location"), _highs(FACILITY_SECONDS)
    assert isinstance(problem, FacilityLocation)
    opened = [highs.addBinary(obj=float(cost)) for cost in problem.opening]
    for costs in zip(*problem.service):
        first = highs.getNumCol()
        for facility, cost in zip(opened, costs):
            highs.addCol(float(cost), 0, 1, 0, [], [])
            highs.addRow(-highs.inf, 0, 2, [facility.index, highs.getNumCol() - 1], [-1, 1])
        highs.addRow(1, 1, len(costs), list(range(first, first + len(costs))), [1] * len(costs))
    return _compare(name, partial(fw.solve, problem, time_limit=FACILITY_SECONDS), highs)


def _highs(seconds: float) -> highspy.Highs:
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
    for name, value in {**options, "time_limit": float(seconds)}.items():
        highs.setOptionValue(name, value)
    return highs


def _compare(name: str, solve: partial, highs: highspy.Highs) -> list:
    result, ours = timed(solve)
    with ThreadPoolExecutor(1) as pool:  # a fresh thread, whatever other topics have asked of HiGHS
        theirs = pool.submit(timed, highs.run).result()[1]
    figures = [None if x is None else rounded_decimal(x, 12) for x in (result.value, result.bound)]
    return [name, result.status, *figures, ours, theirs, ours / theirs]
