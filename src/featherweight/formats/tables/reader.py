"""Tables of weights, items, jobs, edges and points, from spreadsheets or with spaces between cells."""

import re
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, cast

from featherweight.core.errors import InputError
from featherweight.formats.format import Format, Parsed
from featherweight.formats.graphs.instances import EDGE_OPTIONS, EDGE_PROBLEMS
from featherweight.formats.graphs.points import POINT_PROBLEMS
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.columns import ROLES, infer_problem, is_known
from featherweight.formats.tables.delimited import WHOLE_LINES, cut, find_delimiter
from featherweight.formats.tables.instances import read_problem
from featherweight.formats.tables.layout import find_table
from featherweight.formats.tables.numerals import find_mark, looks_numeric, spell
from featherweight.formats.tables.table import Table
from featherweight.formats.text.replacing import JSON_ONLY, same_structure
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.package import Sheet
from featherweight.problems.weights import Weights

_SNIFFED_CHARACTERS = 2**16
_LAYOUT = ("column", "header", "decimal", "delimiter", "summaries")
_POINT_OPTIONS = ("exponent", "places", "opening")
_NUMBER = r"[+-]?+[0-9]++(?>\.[0-9]++)?+(?>[eE][+-]?+[0-9]++)?+"
_COLUMN = re.compile(rf"((?:weights?\n)?)(?>{_NUMBER}(?:\n++|\Z))++", re.IGNORECASE)
# A row needs three numbers, since `1,234` could be one.
_ROW = re.compile(rf"(){_NUMBER}([,;] ?|[ \t]){_NUMBER}(?>\2{_NUMBER})++\n*+")
_LIST = re.compile(rf"(\s*+\[\s*+){_NUMBER}(?>\s*+,\s*+{_NUMBER})*+\s*+\]\s*+")
_BRACKETED = re.compile(r'\s*+[\[(]\s*+(?:[\[({]|["\']?[-+\d./e]++["\']?\s*+(?:, |,\n|,[^,]*+,))')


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


def is_bracketed(source: Source) -> bool:
    """Whether the text is a list in brackets. A table would take its outer numbers for names."""
    return bool(_BRACKETED.match(source.text)) and source.text.rstrip()[-1] in "])"


def read_bare_list(source: Source) -> Parsed | None:
    """The weights, exactly as the table reader would find them, or None if the file is any less plain."""
    match = _COLUMN.fullmatch(source.text) or _ROW.fullmatch(source.text) or _LIST.fullmatch(source.text)
    if not match:
        return None
    header = match[1]
    words = re.findall(_NUMBER, source.text)
    if "." in source.text and find_mark(words, None) is None and match.re is not _LIST:
        return None
    try:
        instance = Weights(list(map(source.numbers.parse, words)))
    except InputError:
        return None

    def write(changed: Any) -> str | None:
        if not same_structure(instance, changed):
            return None
        if changed.weights == instance.weights:
            return source.text
        _, *gaps = re.split(_NUMBER, source.text)
        return header + "".join(chain.from_iterable(zip((spell(w, ".") for w in changed.weights), gaps)))

    return Parsed(instance, write)
