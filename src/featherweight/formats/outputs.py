"""A result in the format that the name of its file promises."""

import os
from contextlib import suppress
from dataclasses import replace
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.formats import json_instance
from featherweight.formats.document import Document, Rendered, parse
from featherweight.formats.registry import FORMATS, TABLES
from featherweight.formats.text.source import PathLike, Source
from featherweight.formats.workbooks.sheet import Sheet
from featherweight.formats.workbooks.writing import with_text
from featherweight.models import ClauseSet, LinearModel

WORKBOOKS = (".xlsx", ".xlsm")

PROMISING = (
    {each for entry in FORMATS.values() for each in entry.suffixes}
    | {".json", ".vipr", ".sol"}
    | {*(".xls", ".xlsb", ".ods", ".xml", ".html", ".pdf", ".yaml", ".yml", ".parquet", ".zip")}
)
"""The suffixes that promise a format. Under any other, a result has the one that suits it."""


def suffix_of(path: PathLike) -> str:
    """The suffix in lower case, looking past that of an archive."""
    return Source(os.fspath(path), "").suffix


def check_result_name(document: Document, path: PathLike) -> None:
    """Refuse, before any work is done, a name that promises a format which no result of `document` has."""
    suffix, possible = suffix_of(path), _own_suffixes(document)
    if not isinstance(document.instance, LinearModel | ClauseSet):
        possible.append(".json")
    if suffix in PROMISING and suffix not in possible:
        names = " or ".join(dict.fromkeys(possible))
        cause = f"the result of this {document.format} file can be named {names}, but not {suffix}"
        raise InputError(cause, os.fspath(path))


def render_for(document: Document, instance: Instance, path: PathLike) -> tuple[Document, Rendered]:
    """`document.render` for a file at `path`, and the document whose options read that file back."""
    check_result_name(document, path)
    if (suffix := suffix_of(path)) == ".json":
        return document, document.as_json(instance)
    rendered = document.render(instance)
    if rendered.format != document.format and suffix in PROMISING:
        document = stating_capacity(document)
        if (rendered := document.render(instance)).format != document.format:
            cause = f"{document.format} files cannot hold this result, so it is JSON; give it a name in .json"
            raise InputError(cause, os.fspath(path))
    if rendered.workbook and suffix not in WORKBOOKS:
        rendered = replace(rendered, workbook=None, encoding=document.encoding_for(rendered.text, "table"))
    return document, rendered


def as_written(original: Document, result: Source) -> Document:
    """The document that `render_for` made `result` from."""
    if result.text == original.source.text or json_instance.FORMAT.sniff(result):
        return original
    if (stating := stating_capacity(original)) is not original:
        with suppress(InputError):
            parse(result, stating.options)
            return stating
    return original


def stating_capacity(document: Document) -> Document:
    """A table whose capacity came from an option, with a line for one and without the option; else itself."""
    source, options = document.source, document.options
    if not (table := document.table) or not options.limit or document.instance.problem != "knapsack":
        return document
    bare = replace(options, format=document.format, problem="knapsack", capacity=None, budget=None)
    label = ["Budget" if options.budget else "Capacity", "0", *[""] * (table.width - 2)]
    line = table.delimited.delimiter.join(label).rstrip(" ")
    with suppress(InputError):
        return parse(source, bare)
    text = f"{source.text.rstrip(chr(10))}\n{line}\n"
    more: dict[str, Any] = {"data": with_text(source, text)} if isinstance(source, Sheet) else {}
    with suppress(InputError):
        return parse(replace(source, text=text, **more), bare)
    return document


def _own_suffixes(document: Document) -> list[str]:
    source = document.source
    if isinstance(source, Sheet):
        return [".xlsm" if source.suffix == ".xlsm" else ".xlsx", ".csv"]
    own = list(FORMATS[document.format].suffixes)
    if document.format in TABLES:
        delimiter = document.table.delimited.delimiter if document.table else "\n"
        own = [
            ".csv",
            *[".tsv"] * (delimiter in "\t\n"),
            *(each for each in own if each not in FORMATS["table"].suffixes),
        ]
        own += FORMATS["edge-list"].suffixes if hasattr(document.instance, "edges") else ()
    # Whatever the input may be called, its result may be called too.
    return own + [source.suffix] * (source.suffix not in ("", *WORKBOOKS))
