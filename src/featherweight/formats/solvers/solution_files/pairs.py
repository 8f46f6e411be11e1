"""Lines of a name and a value, as SCIP, Gurobi and MIPLIB write them."""

import re
from collections.abc import Iterator

from featherweight.core.digits import excerpt
from featherweight.formats.solvers.solution_files.form import Entry, Form, no_solution
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel

_REMARK = re.compile(r"#|=obj=|solution status:|objective value:|no solution|=infeas=", re.IGNORECASE)
_SCIP_HEAD = re.compile(r"^objective value:", re.MULTILINE)
_PAIR = re.compile(r".+ [+-]?[\d.]\S*( \(obj:.*)?")


def _recognises(source: Source, model: LinearModel) -> bool:
    words = next((words for _, words in source.rows()), [])
    text = " ".join(words)
    known = words and any(x.name == words[0] for x in model.variables)
    return bool(not words or known or _REMARK.match(text) or _PAIR.fullmatch(text))


def _pairs(source: Source, model: LinearModel) -> Iterator[Entry]:
    """SCIP leaves out zeros, and may end a line with `(obj:5)`."""
    found, names = False, {x.name for x in model.variables}
    for line, words in source.rows():
        text = " ".join(words)
        if words[0] not in names and (remark := _REMARK.match(text)):
            found |= "obj" in remark[0].lower()
            continue
        name, _, value = text.partition(" (obj:")[0].rpartition(" ")
        if not name:
            raise source.error(f"expected the name of a variable and its value, found {excerpt(text)}", line)
        found = True
        yield line, name, value
    if not found:
        raise no_solution(source)


def _scip_log(source: Source, model: LinearModel) -> Iterator[Entry]:
    """In what SCIP's shell prints, the last solution: its lines all end with the cost."""
    start = source.text.count("\n", 0, list(_SCIP_HEAD.finditer(source.text))[-1].start()) + 1
    for line, words in source.rows():
        if line > start:
            if not words[-1].startswith("(obj:") or len(words) < 3:
                return
            yield line, " ".join(words[:-2]), words[-2]


def _is_scip_log(source: Source, model: LinearModel) -> bool:
    return ("SCIP>" in source.text or "SCIP Status" in source.text) and bool(_SCIP_HEAD.search(source.text))


FORMS = (Form("SCIP", _is_scip_log, _scip_log), Form("lines of a name and a value", _recognises, _pairs))
