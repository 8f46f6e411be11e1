"""HiGHS's own styles: raw, sparse, pretty, and the old raw one. Its other two are GLPK's."""

from collections.abc import Iterator
from itertools import islice

from featherweight.formats.solvers.solution_files.by_position import named
from featherweight.formats.solvers.solution_files.form import Entry, Form, first_line, no_solution
from featherweight.formats.text.source import Source
from featherweight.models import LinearModel

_TYPES = ("Continuous", "Integer", "Semi-conts", "Semi-int", "ImpliedInt")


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


FORMS = (
    Form("HiGHS", lambda source, _: first_line(source).lower() == "model status", _raw),
    Form("HiGHS", lambda source, _: first_line(source).lower() == "columns", _pretty, digits=6),
    Form("HiGHS", lambda source, _: ": Number of columns and rows" in first_line(source), _old),
)
