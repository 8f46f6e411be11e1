"""What `solve -o` writes. The suffix of the file decides, and else the kind of instance."""

import os

from featherweight.core import exact_json
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.formats import FORMATS, Source
from featherweight.formats.solvers.highs_solution_writer import highs_solution
from featherweight.formats.solvers.solutions import competition_lines
from featherweight.formats.text.source import PathLike
from featherweight.models import ClauseSet, LinearModel
from featherweight.reports.solved import Solved

_NEUTRAL = {".json", ".txt"}


def usual_suffix(instance: Instance) -> str:
    """The suffix of the form that solvers of such an instance use."""
    return ".sol" if isinstance(instance, LinearModel | ClauseSet) else ".sol.json"


def check_suffix(instance: Instance, path: PathLike) -> None:
    """Refuse a name that promises another format than would be written."""
    suffix, solver_model = _suffix(path), isinstance(instance, LinearModel | ClauseSet)
    taken = {each for entry in FORMATS.values() for each in entry.suffixes} | {".vipr"}
    if suffix in taken - _NEUTRAL or (suffix == ".sol" and not solver_model):
        forms = ".sol or .json" if solver_model else ".json"
        raise InputError(
            f"a solution of {instance.problem} is written as {forms}, not {suffix}", os.fspath(path)
        )


def solution_bytes(solved: Solved, path: PathLike) -> bytes:
    """JSON as `solve --json` prints it, HiGHS's form for a linear model, or `v` lines for clauses."""
    instance, result = solved.document.instance, solved.result
    if _suffix(path) == ".json" or not isinstance(instance, LinearModel | ClauseSet):
        text = exact_json.dumps(solved.json()) + "\n"
    elif isinstance(instance, LinearModel):
        text = highs_solution(instance, result.status, result.solution)
    else:
        text = competition_lines(instance, result.status, result.value, result.solution)
    return text.encode(errors="backslashreplace")


def _suffix(path: PathLike) -> str:
    return Source(os.fspath(path), "").suffix
