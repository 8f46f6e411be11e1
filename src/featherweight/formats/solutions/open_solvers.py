"""The solution files of HiGHS, GLPK, CBC and SCIP, and plain lines of a name and a value."""

import re
from collections.abc import Iterator
from itertools import dropwhile, islice

from featherweight.core.digits import excerpt
from featherweight.formats.solutions.form import Entry, Form, first_line, named, no_solution
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel

_TYPES = ("Continuous", "Integer", "Semi-conts", "Semi-int", "ImpliedInt")
_MARKS = ("*", "B", "NL", "NU", "NF", "NS")
"""Before a value: the mark of an integer column, or the status in the basis."""
_SUMMARY = re.compile(r"^s (bas|mip|ipt) \d+ \d+ ([a-z]) ", re.MULTILINE)
_HEAD = re.compile(r"(.*) - objective value \S+")
_WITHOUT_SOLUTION = re.compile(r"infeasible|unbounded|no integer solution", re.IGNORECASE)
_REMARK = re.compile(r"#|=obj=|solution status:|objective value:|no solution|=infeas=", re.IGNORECASE)
_SCIP_HEAD = re.compile(r"^objective value:", re.MULTILINE)
_PAIR = re.compile(r".+ [+-]?[\d.]\S*( \(obj:.*)?")


def _raw(source: Source, model: LinearModel) -> Iterator[Entry]:
    """The primal values follow the first `# Columns N`. If N is negative, each line ends with an index."""
    rows = source.rows()
    for start, words in rows:
        if words[:2] == ["#", "Dual"]:
            break
        if words[:2] == ["#", "Columns"] and words[2:]:
            count, sparse = source.count(words[2].lstrip("-"), start, "columns"), words[2].startswith("-")
            block = list(islice(rows, count))
            if len(block) < count or any(len(words) < 2 + sparse for _, words in block):
                raise source.error(f"expected {count:,} lines of a name and a value after this one", start)
            yield from ((line, " ".join(words[: -1 - sparse]), words[-1 - sparse]) for line, words in block)
            return
    raise no_solution(source)


def _pretty(source: Source, model: LinearModel) -> Iterator[Entry]:
    """An index, perhaps a status, both bounds, the value, and last the name."""
    for line, words in islice(source.rows(), 2, None):
        if words == ["Rows"]:
            return
        place = 4 if words[1:2] and words[1].isupper() else 3
        if len(words) < place + 2 or words[place] in _TYPES:
            raise no_solution(source, "this line has no value", line)
        yield line, words[-1], words[place]
    raise source.error("the table ends before its rows")


def _old(source: Source, model: LinearModel) -> list[Entry]:
    """Three flags, then under `Columns` and `Rows` lines that start with the value."""
    firsts = [(line, words[0]) for line, words in source.rows()]
    words = [word for _, word in firsts]
    if words[1:2] != ["T"] or words[4:5] != ["Columns"] or "Rows" not in words:
        raise no_solution(source)
    return named(source, model, firsts[5 : words.index("Rows")], firsts[words.index("Rows") + 1 :])


HIGHS_FORMS = (
    Form("HiGHS", lambda source, _: first_line(source).lower() == "model status", _raw),
    Form("HiGHS", lambda source, _: first_line(source).lower() == "columns", _pretty, digits=6),
    Form("HiGHS", lambda source, _: ": Number of columns and rows" in first_line(source), _old),
)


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


GLPK_FORMS = (
    Form("GLPK", lambda source, _: first_line(source).startswith("Problem:"), _report, digits=6),
    Form("GLPK", lambda source, _: _SUMMARY.search(source.text), _numbered),
)


def _table(source: Source, model: LinearModel) -> Iterator[Entry]:
    """An index, a name, the value and the dual value; `**` marks a broken limit. Rows may come first."""
    if _WITHOUT_SOLUTION.search(head := first_line(source)):
        raise no_solution(source, f"the solver says {head.rpartition(' - ')[0]}")
    entries: list[Entry] = []
    last = -1
    for line, words in islice(source.rows(), 1, None):
        words = " ".join(words).removeprefix("**").split()
        if len(words) < 4 or not words[0].isdecimal():
            raise source.error("expected an index, a name and two numbers", line)
        index = int(source.number(words[0], line))
        entries = [] if index <= last else entries
        entries.append((line, " ".join(words[1:-2]), words[-2]))
        last = index
    # Where zeros are left out, the first column's index can be above the last row's.
    rows = {row.name for row in model.constraints} - {x.name for x in model.variables}
    return dropwhile(lambda entry: entry[1] in rows, entries)


def _csv(source: Source, model: LinearModel) -> Iterator[Entry]:
    for line, words in islice(source.rows(), 1, None):
        name, _, value = " ".join(words).rpartition(",")
        yield line, name, value


CBC_FORMS = (
    Form("CBC", lambda source, _: _HEAD.fullmatch(first_line(source)), _table, digits=8),
    Form("CBC", lambda source, _: first_line(source) == "name,solution", _csv, digits=8),
)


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


PAIRS_FORMS = (
    Form("SCIP", _is_scip_log, _scip_log),
    Form("lines of a name and a value", _recognises, _pairs),
)
