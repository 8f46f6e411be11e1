"""Every format, and how to tell which one a file has."""

from itertools import islice

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.wording import option, option_place
from featherweight.formats import json_instance
from featherweight.formats.elections import pabulib, preflib
from featherweight.formats.format import Format
from featherweight.formats.graphs import dimacs, metis, networkx_edges, postman, tsplib
from featherweight.formats.options import ReadOptions
from featherweight.formats.orlib import facilities, jobs, knapsack
from featherweight.formats.orlib.knapsack import PISINGER_CSV_FORMAT
from featherweight.formats.solvers import lp, mps, opb, wcnf
from featherweight.formats.tables import reader as table
from featherweight.formats.text.number_stream import opening_rows, small_counts
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.package import Sheet

# Known by their keywords or syntax. The first that recognises a file gets it.
_MARKED: tuple[Format, ...] = (
    json_instance.FORMAT,
    dimacs.FORMAT,
    tsplib.FORMAT,
    postman.FORMAT,
    preflib.FORMAT,
    pabulib.FORMAT,
    PISINGER_CSV_FORMAT,
    wcnf.FORMAT,
    lp.FORMAT,
    opb.FORMAT,
    opb.WBO,
    mps.FORMAT,
    networkx_edges.FORMAT,
)

# Bare numbers, known only by their counts adding up. A file must fit exactly one.
_COUNTED: tuple[Format, ...] = (
    knapsack.FORMAT,
    facilities.FORMAT,
    jobs.WT_FORMAT,
    jobs.TARDINESS_FORMAT,
    metis.FORMAT,
)

# What any rows and columns can be. The first that recognises a file gets it.
_PLAIN: tuple[Format, ...] = (
    table.FORMAT,
    table.WEIGHTS_FORMAT,
    table.EDGE_LIST_FORMAT,
    table.COORDINATES_FORMAT,
)

FORMATS = {entry.name: entry for entry in (*_MARKED, *_COUNTED, *_PLAIN)}

TABLES = tuple(entry.name for entry in _PLAIN)
"""The formats of rows and columns."""


def detect(source: Source, options: ReadOptions) -> Format:
    """The format that `options` name, else the one that the suffix or the content shows.

    JSON is known by its content under any name: it is what we write where a format cannot hold a result.
    """
    if options.format is not None and options.format.lower() not in FORMATS:
        raise InputError(
            f"{excerpt(options.format)} is not one of {', '.join(sorted(FORMATS))}", option_place("format")
        )
    if not source.text or source.text.isspace():
        raise source.error("the file is empty")
    if isinstance(source, Sheet):
        if (found := FORMATS[(options.format or "table").lower()]) not in _PLAIN:
            raise source.error(f"a workbook holds tables, not {found.name}")
        return found
    if json_instance.FORMAT.sniff(source):
        return json_instance.FORMAT
    if options.format is not None:
        return FORMATS[options.format.lower()]
    named = [entry for entry in FORMATS.values() if source.suffix in entry.suffixes]
    # Keywords outweigh a suffix, except that the names of a table's columns can be any words.
    others = (networkx_edges.FORMAT,) if named and named[-1] in _PLAIN else _MARKED
    if marked := next((e for e in (*named, *others) if e in _MARKED and e.sniff(source)), None):
        return marked
    return named[-1] if named else _by_numbers(source, options)


def _by_numbers(source: Source, options: ReadOptions) -> Format:
    line, words = next(source.rows(("c",)), (1, []))
    if len(words) == 4 and words[0] == "p" and words[1].isalpha() and (words[2] + words[3]).isdigit():
        raise source.error(f"of the DIMACS formats we read p wcnf and p edge, not p {words[1][:20]}", line)
    tabular = options.column or options.limit
    counted = [entry for entry in _COUNTED if entry.holds(options.problem) and not tabular]
    fitting = [entry for entry in counted if entry.sniff(source)]
    if len(fitting) > 1:
        names = " or ".join(entry.name for entry in fitting)
        raise source.error(
            f"the numbers could be {names}; say which with {option('format')} or {option('problem')}"
        )
    fitting = fitting or [entry for entry in counted if entry.meant(source, options)]
    if not (fitting or tabular or options.problem) and _announces_more(source):
        raise source.error(
            f"if {words[0]} is a count, fewer rows follow and the file is cut off; "
            f"if this is a table, give {option('column')} or {option('problem')}",
            line,
        )
    fitting = fitting or [entry for entry in _PLAIN if entry.holds(options.problem) and entry.sniff(source)]
    if fitting:
        return fitting[0]
    if options.problem not in (None, *(problem for entry in FORMATS.values() for problem in entry.problems)):
        known = ", ".join(sorted({problem for entry in FORMATS.values() for problem in entry.problems}))
        raise InputError(f"{excerpt(options.problem or '')} is not one of {known}", option_place("problem"))
    names = ", ".join(sorted(name for name, entry in FORMATS.items() if entry.holds(options.problem)))
    raise source.error(f"cannot tell the format; name it with {option('format')} ({names})")


def _announces_more(source: Source) -> bool:
    """Whether a first line `n` or `n m` stands above fewer than n rows, each of several bare numbers."""
    (head,) = opening_rows(source, 1)
    if len(head) > 2 or not (counts := small_counts(head)) or head[0].startswith("0"):
        return False
    top = [words for _, words in islice(source.rows(), 1, 3)]
    wide = top[:1] if len(head) == 2 else top
    bare = all(len(row) > 1 for row in wide) and all(small_counts(row[:1]) for row in top)
    return bare and 0 < sum(1 for _ in source.rows()) - 1 < counts[0]
