"""Gurobi's JSON solutions. Its SOL files are names and values."""

from collections.abc import Iterator

from featherweight.core import exact_json
from featherweight.core.digits import format_number
from featherweight.core.inputs import exact
from featherweight.formats.solvers.solution_files.form import Entry, Form, no_solution
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel


def is_json(source: Source) -> bool:
    """Whether it is Gurobi's JSON, and not ours."""
    return source.text.lstrip().startswith("{") and '"SolutionInfo"' in source.text


def _json(source: Source, model: LinearModel) -> Iterator[Entry]:
    """Zeros are left out, and so is `Vars` if all are. A number may be written as a string."""
    found = exact_json.loads(source.text, source.name)
    info, variables = found.get("SolutionInfo"), found.get("Vars", [])
    if not (variables or (isinstance(info, dict) and "ObjVal" in info and info.get("SolCount") != 0)):
        raise no_solution(source)
    for item in variables if isinstance(variables, list) else [None]:
        if not (isinstance(item, dict) and isinstance(item.get("VarName"), str) and "X" in item):
            raise source.error("each of Vars needs VarName and X; with a VTag, Gurobi leaves out the name")
        yield 1, item["VarName"], format_number(exact(item["X"], place=source.name))


FORMS = (Form("Gurobi", lambda source, _: is_json(source), _json),)
