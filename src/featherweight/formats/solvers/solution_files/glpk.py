"""What `glpsol` writes with `-o`, a report, and with `-w`, numbered values."""

import re
from collections.abc import Iterator

from featherweight.formats.solvers.solution_files.by_position import named
from featherweight.formats.solvers.solution_files.form import Entry, Form, first_line, no_solution
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel

_MARKS = ("*", "B", "NL", "NU", "NF", "NS")
"""Before a value: the mark of an integer column, or the status in the basis."""
_SUMMARY = re.compile(r"^s (bas|mip|ipt) \d+ \d+ ([a-z]) ", re.MULTILINE)


def _report(source: Source, model: LinearModel) -> Iterator[Entry]:
    """A name of more than 12 characters has a line of its own."""
    rows = source.rows()
    for line, words in rows:
        if words[0] == "Status:" and not {"OPTIMAL", "FEASIBLE", "NON-OPTIMAL"}.intersection(words):
            raise no_solution(source, f"the solver says {' '.join(words[1:])}", line)
        if words[:3] == ["No.", "Column", "name"]:
            break
    next(rows, None)
    for line, words in rows:
        if not words[0].isdigit():
            return
        rest = words[2:] or next(rows, (line, list[str]()))[1]
        if not (values := [word for word in rest[:2] if word not in _MARKS]):
            raise source.error("expected a column's number, name and value", line)
        yield line, words[1], values[0]
    raise source.error("the report ends before its table of columns does")


def _numbered(source: Source, model: LinearModel) -> list[Entry]:
    """`i` starts a row and `j` a column. In a basic solution, a status stands before the value."""
    summary = _SUMMARY.search(source.text)
    if summary is None or summary[2] not in "of":
        raise no_solution(source)
    place, found = 3 if summary[1] == "bas" else 2, {"i": list[tuple[int, str]](), "j": []}
    for line, words in source.rows():
        if (part := found.get(words[0])) is not None:
            if len(words) <= place or words[1] != str(len(part) + 1):
                raise source.error(f"expected '{words[0]} {len(part) + 1}' and a value", line)
            part.append((line, words[place]))
    return named(source, model, found["j"], found["i"])


FORMS = (
    Form("GLPK", lambda source, _: first_line(source).startswith("Problem:"), _report, digits=6),
    Form("GLPK", lambda source, _: _SUMMARY.search(source.text), _numbered),
)
