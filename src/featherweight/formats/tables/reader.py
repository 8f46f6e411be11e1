"""Tables of weights, items, jobs, edges and points, from spreadsheets or with spaces between cells."""

from dataclasses import replace
from functools import partial
from typing import Any, cast

from featherweight.core.errors import InputError
from featherweight.formats.format import Format, Parsed
from featherweight.formats.graphs.instances import EDGE_OPTIONS, EDGE_PROBLEMS
from featherweight.formats.graphs.points import POINT_PROBLEMS
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.bare_list import is_bracketed, read_bare_list
from featherweight.formats.tables.column_names import is_known
from featherweight.formats.tables.column_roles import ROLES, infer_problem
from featherweight.formats.tables.delimited import WHOLE_LINES, cut, find_delimiter
from featherweight.formats.tables.header_and_rows import find_table
from featherweight.formats.tables.instances import read_problem
from featherweight.formats.tables.numerals import looks_numeric
from featherweight.formats.tables.table import Table
from featherweight.formats.text.replacing import JSON_ONLY
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.sheet import Sheet

_SNIFFED_CHARACTERS = 2**16
_LAYOUT = ("column", "header", "decimal", "delimiter", "summaries")
_POINT_OPTIONS = ("exponent", "places", "opening")


def _sniff(source: Source) -> bool:
    words = source.text[:_SNIFFED_CHARACTERS].translate(str.maketrans(',;|"[]', " " * 6)).split()
    return any(map(looks_numeric, words))


def open_table(source: Source, options: ReadOptions) -> Table:
    """The table in `source`, with any summaries still among its rows."""
    delimited = cut(source, "," if isinstance(source, Sheet) else find_delimiter(source, options))
    find = partial(find_table, delimited, options.header, partial(is_known, options=options))
    table = find(items=options.problem in (None, "knapsack"))
    # Anywhere but in a knapsack, a line `budget, 300` is a row like the others.
    return find(items=False) if table.capacities and infer_problem(table, options)[0] != "knapsack" else table


def _parse(name: str, source: Source, options: ReadOptions) -> Parsed:
    options = replace(options, format=name, problem="weights" if name == "weights" else options.problem)
    plain = name in ("table", "weights") and not {*_LAYOUT, "capacity", "budget"} & options.given().keys()
    plain = plain and not isinstance(source, Sheet)
    if plain and options.problem in (None, "weights") and (bare := read_bare_list(source)):
        return bare
    if is_bracketed(source):
        raise source.error("a list in brackets is read only as weights, and must hold plain numbers alone")
    parsed = read_problem(open_table(source, options), options)
    table = cast(Table, parsed.table)
    remarks = source.remarks(table.rows) if isinstance(source, Sheet) else ()

    def write(changed: Any) -> str | None:
        text = parsed.write(changed)
        if text is None or text == source.text or table.delimited.delimiter == WHOLE_LINES:
            return text
        # A layout is recognised partly by its numbers, so new numbers could change what it seems to be.
        return text if _reads_as(replace(source, text=text), options, changed) else None

    return replace(parsed, write=write, notes=remarks + parsed.notes)


def _reads_as(source: Source, options: ReadOptions, instance: Any) -> bool:
    unwritten = {name: getattr(instance, name) for name in JSON_ONLY if hasattr(instance, name)}
    try:
        found: Any = read_problem(open_table(source, options), options).instance
    except InputError:
        return False
    return bool(replace(found, **unwritten) == instance)


def _format(name: str, suffixes: tuple[str, ...], problems: tuple[str, ...], *options: str) -> Format:
    return Format(name, suffixes, _sniff, partial(_parse, name), problems, (*_LAYOUT, *options))


FORMAT = _format(
    "table",
    (".csv", ".tsv", ".xlsx", ".xlsm"),
    tuple(ROLES),
    "capacity",
    "budget",
    *EDGE_OPTIONS,
    *_POINT_OPTIONS,
)
WEIGHTS_FORMAT = _format("weights", (), ("weights",))
EDGE_LIST_FORMAT = _format("edge-list", (".edges", ".edgelist"), EDGE_PROBLEMS, *EDGE_OPTIONS)
COORDINATES_FORMAT = _format("coordinates", (".xy",), POINT_PROBLEMS, *_POINT_OPTIONS)
