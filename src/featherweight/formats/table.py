"""Tables of weights, items, jobs, edges and points, from spreadsheets or with spaces between cells."""

from dataclasses import replace
from functools import partial
from typing import Any

from featherweight.core.errors import InputError
from featherweight.formats.columns import ROLES, is_known
from featherweight.formats.format import Format, Parsed
from featherweight.formats.graphs import EDGE_OPTIONS, EDGE_PROBLEMS
from featherweight.formats.grid import WHOLE_LINES, cut, find_delimiter
from featherweight.formats.numerals import looks_numeric
from featherweight.formats.options import ReadOptions
from featherweight.formats.points import POINT_PROBLEMS
from featherweight.formats.sheet import Sheet, find_sheet
from featherweight.formats.table_problems import read_problem
from featherweight.formats.text import Source

_LAYOUT = ("column", "header", "decimal", "delimiter")
_POINT_OPTIONS = ("exponent", "places", "opening")


def _sniff(source: Source) -> bool:
    words = next(source.chunks()).translate(str.maketrans(',;|"', "    ")).split()
    return any(map(looks_numeric, words))


def _sheet(source: Source, options: ReadOptions) -> Sheet:
    grid = cut(source, find_delimiter(source, options))
    items = options.problem == "knapsack" or (options.problem is None and len(options.column) != 1)
    return find_sheet(grid, options.header, partial(is_known, options=options), items)


def _parse(name: str, source: Source, options: ReadOptions) -> Parsed:
    options = replace(options, format=name)
    sheet = _sheet(source, options)
    parsed = read_problem(sheet, options)

    def write(changed: Any) -> str | None:
        text = parsed.write(changed)
        if text is None:
            return None
        # A layout is recognised partly by its numbers, so new numbers could change what it seems to be.
        settled = text == source.text or sheet.grid.delimiter == WHOLE_LINES
        if not settled and not _reads_as(replace(source, text=text), options, changed):
            return None
        # Spreadsheets take UTF-8 without a byte-order mark for a legacy code page.
        marked = source.encoding in ("utf-8-sig", "utf-16") and not options.encoding and not text.isascii()
        return "\ufeff" * marked + text

    return Parsed(parsed.instance, write, sheet.notes + parsed.notes)


def _reads_as(source: Source, options: ReadOptions, instance: Any) -> bool:
    unwritten = {name: getattr(instance, name) for name in ("threshold", "norm") if hasattr(instance, name)}
    try:
        found: Any = read_problem(_sheet(source, options), options).instance
    except InputError:
        return False
    return bool(replace(found, **unwritten) == instance)


def _format(name: str, suffixes: tuple[str, ...], problems: tuple[str, ...], *options: str) -> Format:
    return Format(name, suffixes, _sniff, partial(_parse, name), problems, (*_LAYOUT, *options))


FORMAT = _format("table", (".csv", ".tsv"), tuple(ROLES), "capacity", *EDGE_OPTIONS, *_POINT_OPTIONS)
EDGE_LIST_FORMAT = _format("edge-list", (".edges", ".edgelist"), EDGE_PROBLEMS, *EDGE_OPTIONS)
COORDINATES_FORMAT = _format("coordinates", (".xy",), POINT_PROBLEMS, *_POINT_OPTIONS)
