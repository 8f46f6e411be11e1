"""How a table was read when certificates of version 1 were made, which must keep opening.

That release asked less: it took the first name of a list, and counted every summary but a last total as data.
"""

from contextlib import suppress
from dataclasses import replace

from featherweight.core.errors import InputError
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.columns import infer_problem, requests
from featherweight.formats.tables.instances import read_problem
from featherweight.formats.tables.reader import open_table
from featherweight.formats.tables.role_names import NAMES, plain_name
from featherweight.formats.tables.statistics import labelled_as
from featherweight.formats.tables.table import Table
from featherweight.formats.text.source import Source


def first_release_options(source: Source, options: ReadOptions) -> ReadOptions:
    """`options`, with the answers that the first release assumed for the table in `source`."""
    with suppress(InputError):
        table = open_table(source, options)
        for columns in (options.column, options.column + _first_choices(table, options)):
            for summaries in (options.summaries, False):
                tried = replace(options, column=columns, summaries=summaries)
                with suppress(InputError):
                    found = read_problem(table, tried).table or table
                    if not found.summaries:
                        # With the result's numbers, a row of such a name could pass for a summary.
                        return replace(tried, summaries=False) if _has_summary_names(table) else tried
                    if all(each.kind == "sum" and each.record == table.rows[-1] for each in found.summaries):
                        return tried
    return options


def _has_summary_names(table: Table) -> bool:
    return any(labelled_as(text) for i in range(table.width) for text in set(table.column(i)))


def _first_choices(table: Table, options: ReadOptions) -> tuple[str, ...]:
    asked = [role for role, _ in requests(options)]
    roles = [role for role in infer_problem(table, options)[1] if role not in asked][asked.count(None) :]
    names, choices = list(enumerate(map(plain_name, table.names), 1)), []
    for role in roles:
        words = (word for each in NAMES[role] for word in (each, f"{each}s"))
        fits = (
            [i for i, name in names if name == word]
            or [i for i, name in names if name.startswith(f"{word} ")]
            for word in words
        )
        choices += [f"{role}={i}" for i in next(filter(None, fits), [])[:1]]
    return tuple(choices)
