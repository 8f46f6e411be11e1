"""What CBC's command `solution` writes."""

import re
from collections.abc import Iterator
from itertools import dropwhile, islice

from featherweight.formats.solvers.solution_files.form import Entry, Form, first_line, no_solution
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel

_HEAD = re.compile(r"(.*) - objective value \S+")
_WITHOUT_SOLUTION = re.compile(r"infeasible|unbounded|no integer solution", re.IGNORECASE)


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


FORMS = (
    Form("CBC", lambda source, _: _HEAD.fullmatch(first_line(source)), _table, digits=8),
    Form("CBC", lambda source, _: first_line(source) == "name,solution", _csv, digits=8),
)
