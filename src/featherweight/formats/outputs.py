"""A result in the format that the name of its file promises, and in a form that its solver reads."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, cast

from featherweight.core.errors import FeatherweightError, InputError
from featherweight.core.instance import Instance
from featherweight.formats import json_instance
from featherweight.formats.conversion import MODEL_SUFFIXES, as_model_file, as_table, portable
from featherweight.formats.document import Document, Rendered, parse
from featherweight.formats.registry import FORMATS, TABLES
from featherweight.formats.text.files import PathLike
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.package import Sheet
from featherweight.formats.workbooks.writing import with_text
from featherweight.models import ClauseSet, LinearModel

WORKBOOKS = (".xlsx", ".xlsm")

PROMISING = (
    {each for entry in FORMATS.values() for each in entry.suffixes}
    | {".json", ".vipr", ".sol"}
    | {*(".xls", ".xlsb", ".ods", ".xml", ".html", ".pdf", ".yaml", ".yml", ".parquet", ".zip")}
)
"""The suffixes that promise a format. Under any other, a result has the one that suits it."""

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")


class Output(NamedTuple):
    """A file's content, the `instance` that it must read back as, and the `document` that reads it."""

    document: Document
    instance: Instance
    rendered: Rendered
    notes: tuple[str, ...] = ()


def suffix_of(path: PathLike) -> str:
    """The suffix in lower case, looking past that of an archive."""
    return Source(os.fspath(path), "").suffix


def output_for(document: Document, instance: Instance, path: PathLike | None, preset: str = "") -> Output:
    """`instance` as a file at `path`, for the floating-point solver of this `preset`, if any.

    If the format that the name promises cannot hold it, it has that of `document`, or else is JSON.
    """
    suffix = suffix_of(path or "")
    if suffix == ".json" and not isinstance(instance, LinearModel | ClauseSet):
        return Output(document, instance, document.as_json(instance))
    foreign, why = suffix in PROMISING and suffix not in _own_suffixes(document), ""
    if foreign:
        try:
            return _converted(document, instance, suffix)
        except FeatherweightError as error:
            why = f" ({error})" * (suffix in MODEL_SUFFIXES and isinstance(instance, LinearModel))
    notes: list[str] = []
    if preset and document.format == "lp" and isinstance(instance, LinearModel):
        instance, notes = portable(instance, constant=preset == "gurobi")
    output = (
        _in_own_format(document, instance, suffix)
        if path
        else Output(document, instance, document.render(instance))
    )
    if foreign or (suffix in PROMISING and output.rendered.format != document.format):
        cause = f"a {suffix} file cannot hold the result{why}"
        notes.append(f"WARNING: {cause}; despite its name, it is {output.rendered.format}")
    elif output.rendered.format != document.format:
        notes.append(f"{document.format} files cannot hold the result, so it is {output.rendered.format}")
    return output._replace(notes=tuple(notes))


def other_forms(original: Document, instance: Instance) -> Iterator[tuple[Document, Instance]]:
    """What else `output_for` may make of `instance`, with the document that writes and reads that."""
    if original.format == "lp" and isinstance(instance, LinearModel):
        yield replace(original, _write=partial(cast(Any, original._write), all_in_sums=False)), instance
        for constant in (False, True):
            model, changes = portable(instance, constant)
            if changes:
                yield original, model
    for suffix in MODEL_SUFFIXES if isinstance(instance, LinearModel) else _TABLE_SUFFIXES:
        with suppress(FeatherweightError):
            if suffix not in _own_suffixes(original):
                yield _converted(original, instance, suffix)[:2]


def as_written(original: Document, result: Source) -> Document:
    """The document that wrote `result`, if that is in the format of `original`."""
    if result.text == original.source.text or json_instance.FORMAT.sniff(result):
        return original
    if (stating := stating_capacity(original)) is not original:
        with suppress(InputError):
            parse(result, stating.options, certified=True)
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
        return parse(source, bare, certified=True)
    text = f"{source.text.rstrip(chr(10))}\n{line}\n"
    more: dict[str, Any] = {"data": with_text(source, text)} if isinstance(source, Sheet) else {}
    with suppress(InputError):
        return parse(replace(source, text=text, **more), bare, certified=True)
    return document


def _in_own_format(document: Document, instance: Instance, suffix: str) -> Output:
    rendered = document.render(instance)
    if rendered.format != document.format and suffix in PROMISING:
        stating = stating_capacity(document)
        if (stated := stating.render(instance)).format == document.format:
            document, rendered = stating, stated
    if rendered.workbook and suffix not in WORKBOOKS:
        rendered = replace(rendered, workbook=None, encoding=document.encoding_for(rendered.text, "table"))
    return Output(document, instance, rendered)


def _converted(document: Document, instance: Instance, suffix: str) -> Output:
    if isinstance(instance, LinearModel) and suffix in MODEL_SUFFIXES:
        converted, notes = as_model_file(instance, suffix)
        return Output(converted, converted.instance, converted.render(converted.instance), tuple(notes))
    if suffix in _TABLE_SUFFIXES:
        output = _in_own_format(as_table(document, suffix), instance, suffix)
        if output.rendered.format != "json":
            return output
    raise InputError(f"a {suffix} file cannot hold it")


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
