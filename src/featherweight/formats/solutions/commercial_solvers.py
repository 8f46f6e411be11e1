"""CPLEX's XML files and log, and Gurobi's JSON."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from featherweight.core import exact_json
from featherweight.core.digits import format_number
from featherweight.core.inputs import exact
from featherweight.formats.solutions.form import Entry, Form, no_solution
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel

_WITHOUT_SOLUTION = re.compile(r"(integer )?(infeasible|unbounded)")
_HEAD = re.compile(r"Variable Name +Solution Value *$", re.MULTILINE)


def _xml(source: Source, model: LinearModel) -> list[Entry]:
    """Of a pool of solutions, the incumbent, which has the index -1; else the first."""
    solutions: list[tuple[dict[str, str], list[Entry]]] = []
    parser, names = expat.ParserCreate(), set(model.columns.names)
    own = [name.rpartition("#") for name in names if name[:2] != "Rg"]
    renamed = {parts[2]: "".join(parts) for parts in own if parts[1] and parts[2].isdecimal()}
    renamed = renamed if len(renamed) == len(own) else {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == "CPLEXSolution":
            solutions.append(({}, []))
        elif tag == "header" and solutions:
            solutions[-1][0].update(attributes)
        elif tag == "variable" and solutions:
            if "value" not in attributes or not (name := _name(attributes, names, renamed)):
                raise source.error(
                    "a variable needs a name or an index, and a value", parser.CurrentLineNumber
                )
            solutions[-1][1].append((parser.CurrentLineNumber, name, attributes["value"]))

    def refuse_entities(*declaration: object) -> None:
        raise source.error("a solution file declares no XML entities", parser.CurrentLineNumber)

    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse_entities
    try:
        parser.Parse(source.text, True)
    except expat.ExpatError as error:
        raise source.error(f"this is not valid XML: {expat.ErrorString(error.code)}", error.lineno) from None
    header, entries = min(solutions, key=lambda one: one[0].get("solutionIndex") != "-1", default=({}, []))
    if _WITHOUT_SOLUTION.match(status := header.get("solutionStatusString", "")) or not entries:
        raise no_solution(source, status and f"the solver says {status}")
    return entries


def _name(attributes: dict[str, str], names: set[str], renamed: dict[str, str]) -> str:
    """What CPLEX calls the variable in the model's file.

    One without a name is `x` and its position from 1. If an LP file cannot hold some name, CPLEX changes that
    one, and ends all in `#` and their index.
    """
    index, name = attributes.get("index", ""), attributes.get("name", "")
    if not name and index.isdecimal() and len(index) < 19:
        name = f"x{int(index) + 1}"
    return name if name in names else renamed.get(index, name)


def _display(source: Source, model: LinearModel) -> Iterator[Entry]:
    """The last such table in a log. It leaves out zeros."""
    start = source.text.count("\n", 0, list(_HEAD.finditer(source.text))[-1].start()) + 1
    for line, words in source.rows():
        if line > start:
            if len(words) != 2 or words[0] == "CPLEX>":
                return
            yield line, words[0], words[1]


CPLEX_FORMS = (
    Form("CPLEX", lambda source, _: source.text.lstrip()[:1] == "<" and "<CPLEXSol" in source.text, _xml),
    Form("CPLEX", lambda source, _: _HEAD.search(source.text), _display),
)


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


GUROBI_FORMS = (Form("Gurobi", lambda source, _: is_json(source), _json),)
