"""From a file to an instance, and from a changed instance back to a file."""

import os
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar, Unpack, cast

from featherweight.core.collector import paused_collection
from featherweight.core.digits import excerpt
from featherweight.core.errors import CheckError, InputError
from featherweight.core.instance import Instance, require_instance
from featherweight.core.notes import attach_literal, attach_notes
from featherweight.core.wording import option, option_place
from featherweight.formats import json_instance
from featherweight.formats.options import ReadKeywords, ReadOptions
from featherweight.formats.registry import detect
from featherweight.formats.solvers.refusals import new_ratios, refuse
from featherweight.formats.tables.table import Table
from featherweight.formats.text.files import PathLike, read_bytes
from featherweight.formats.text.number_memo import NumberMemo, Reading
from featherweight.formats.text.source import Source, decoded
from featherweight.formats.workbooks.package import MAGIC, Sheet
from featherweight.formats.workbooks.reading import read_sheet
from featherweight.formats.workbooks.writing import with_text
from featherweight.models.clauses import ClauseSet
from featherweight.models.linear import LinearModel
from featherweight.problems import EdgeProblem, Routes
from featherweight.problems.fields import Vertex
from featherweight.problems.independent_set import VertexProblem

_T = TypeVar("_T")
_CODE_PAGES = ("cp1252", "latin-1")
_SHOWN = 5


@dataclass(frozen=True)
class Rendered:
    """The text of an output file, the name of its format, and the encoding to write it in.

    For a sheet, the file is the `workbook`, and `text` is what its sheet reads as.
    """

    text: str = field(repr=False)
    format: str
    encoding: str = "utf-8"
    workbook: bytes | None = field(default=None, repr=False)

    @property
    def data(self) -> bytes:
        """The bytes of the file, before any compression."""
        return self.workbook or self.text.encode(self.encoding)


@dataclass(frozen=True)
class Document:
    """A file that has been read. `notes` tell the user, a line each, what was assumed or left out."""

    instance: Instance
    format: str
    source: Source
    options: ReadOptions
    notes: tuple[str, ...]
    _write: Callable[[Any], str | None] = field(repr=False)
    labels: tuple[str, ...] = field(default=(), repr=False)
    table: Table | None = field(default=None, repr=False, compare=False)
    ambiguous: bool = field(default=False, repr=False, compare=False)
    """Whether it was read only because a certificate says how."""

    def in_either_reading(self, check: Callable[["Document"], _T]) -> _T:
        """`check(self)`; or if that fails, on the reading that takes every digit, if that is another."""
        try:
            return check(self)
        except CheckError as error:
            if self.source.numbers.changed:
                with suppress(CheckError):
                    return check(_literal(self.source, self.options))
            raise error from None

    @paused_collection()
    def render(self, instance: Instance) -> Rendered:
        """This file with the numbers of `instance`, or JSON where its format cannot hold them.

        The result reads back with the same options. Only JSON has a place for a threshold.
        Solver models have no JSON form: what their format cannot hold is an `InputError`.
        """
        same_kind = isinstance(require_instance(instance), type(self.instance))
        text, name = self._write(instance) if same_kind else None, self.format
        if text is not None and isinstance(instance, LinearModel | ClauseSet):
            refuse(name.upper(), new_ratios(cast(Any, self.instance), instance, text))
        if text is None:
            return self.as_json(instance)
        if isinstance(self.source, Sheet):
            workbook = with_text(self.source, text)
            text = read_sheet(self.source.name, workbook, self.options, self.source.title).text
            return Rendered(text, name, workbook=workbook)
        return Rendered(text, name, self.encoding_for(text, name))

    def as_json(self, instance: Instance) -> Rendered:
        """`instance` as a JSON file."""
        text = (self._write(instance) if self.format == "json" else None) or json_instance.dump(instance)
        return Rendered(text, "json", self.encoding_for(text, "json"))

    def encoding_for(self, text: str, format: str) -> str:
        """UTF-8, which every solver reads, unless that would garble what the user wrote."""
        original = self.source.encoding
        # The true code page is unknown, so only writing in the assumed one gives the same bytes back.
        if self.options.encoding or (original in _CODE_PAGES and format == self.format):
            return original
        # Spreadsheets take UTF-8 without a byte-order mark for a code page.
        marked = original != "utf-8" or isinstance(self.source, Sheet)
        return "utf-8-sig" if format == "table" and marked and not text.isascii() else "utf-8"


def load(path: PathLike, options: ReadOptions | None = None) -> Document:
    """Read the file at `path`, with what is needed to write it back.

    Parameters
    ----------
    path : str or path
        The file, plain or compressed; `-` is standard input.
    options : ReadOptions, optional
        What the file does not say about itself.

    Returns
    -------
    Document
        Its `instance`, its `format`, `notes` on what was assumed, and `render` for a changed instance.

    Raises
    ------
    InputError
        If the file cannot be read, is malformed, or is ambiguous without an option. The message names the
        line.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("items.csv").write_text("value,weight\\n3.5,2\\n4,3\\n")
    >>> document = load("items.csv", ReadOptions(capacity="4"))
    >>> document.format, document.instance.problem
    ('table', 'knapsack')
    """
    options = options or ReadOptions()
    return parse(read_source(path, options), options)


@paused_collection()
def parse(source: Source, options: ReadOptions, *, certified: bool = False) -> Document:
    """`load` for text that is already in memory.

    A file that seems cut off, or that solvers read in different ways, is refused. If it is `certified`, it
    only gets a note: the certificate is checked against what it holds.
    """
    reading = cast(Reading, options.floats or "decimal")
    document = parse_with_memo(replace(source, numbers=NumberMemo(reading)), options, certified)
    if document.source.numbers.mistaken:
        return parse_with_memo(replace(source, numbers=NumberMemo()), options, certified)
    if document.source.numbers.changed:
        attach_literal(document.instance, partial(_literal_instance, source, options))
    return document


def _literal(source: Source, options: ReadOptions) -> Document:
    document = parse_with_memo(replace(source, numbers=NumberMemo()), options, certified=True)
    note = "this is proven for the literal numbers, with every digit, and not for the doubles that they print"
    attach_notes(document.instance, [*document.notes, note])
    return document


def _literal_instance(source: Source, options: ReadOptions) -> Instance:
    return _literal(source, options).instance


def parse_with_memo(source: Source, options: ReadOptions, certified: bool = False) -> Document:
    """`parse`, where the numbers mean what the memo of `source` says."""
    found = detect(source, options)
    if not found.holds(options.problem):
        wanted = excerpt(options.problem or "")
        raise source.error(
            f"{found.name} files hold {' or '.join(found.problems)}, not {option_place('problem')} {wanted}"
        )
    if options.budget is not None and "budget" not in found.options:
        raise source.error(f"{option('budget')} applies to tables and Pabulib, not to {found.name} files")
    try:
        parsed = found.parse(source, options)
    except InputError as error:
        place = error.place or ""
        if place == source.name or place.startswith((f"{source.name}:", option_place("scoring"))):
            raise
        raise type(error)(str(error), source.name) from None
    if parsed.cut_off and not certified:
        raise source.error(parsed.cut_off)
    if parsed.ambiguity and not certified:
        raise parsed.ambiguity
    notes = [
        *parsed.notes,
        *source.numbers.notes(),
        *map(str, filter(None, [parsed.cut_off, parsed.ambiguity])),
    ]
    if isinstance(parsed.instance, EdgeProblem | VertexProblem | Routes):
        notes += lookalike_notes(parsed.instance.vertices)
    if source.encoding in _CODE_PAGES and not options.encoding:
        notes.append(
            f"the text is not UTF-8 and was read as {source.encoding}; {option('encoding')} names another"
        )
    used = ("problem", "format", "encoding", "floats", *found.options, *["sheet"] * isinstance(source, Sheet))
    notes += [
        f"{option_place(name)} has no effect on {found.name} files"
        for name in options.given()
        if name not in used
    ]
    attach_notes(parsed.instance, notes)
    parts = parsed.write, parsed.labels, parsed.table, parsed.ambiguity is not None
    return Document(parsed.instance, found.name, source, options, tuple(notes), *parts)


def read(path: PathLike, **options: Unpack[ReadKeywords]) -> Instance:
    """The instance in the file at `path`, with every number exact.

    Parameters
    ----------
    path : str or path
        The file, plain or compressed; `-` is standard input.
    **options : ReadKeywords
        What the file does not say about itself: `problem`, `format`, `column="price"`, `instance=3`,
        `scoring="plurality"` and the other fields of `formats.ReadOptions`.

    Returns
    -------
    Instance
        A problem of `featherweight.problems`, a `LinearModel` or a `ClauseSet`. What was assumed
        shows in the `notes` of each result for it.

    Raises
    ------
    InputError
        If the file cannot be read, is malformed, or is ambiguous without an option. The message names the
        line.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("items.csv").write_text("value,weight\\n3.5,2\\n4,3\\n")
    >>> read("items.csv", capacity=4).values
    (Fraction(7, 2), 4)
    """
    return load(path, ReadOptions.of(options)).instance


def read_source(path: PathLike, options: ReadOptions, made_from: Source | None = None) -> Source:
    """`read_text`, for a file that may be a workbook. Its first bytes tell, whatever its name.

    A workbook that was `made_from` another file is read at the same sheet.
    """
    name = "<stdin>" if os.fspath(path) == "-" else os.fspath(path)
    try:
        data = read_bytes(os.fspath(path))
        if data.startswith(MAGIC):
            return read_sheet(name, data, options, getattr(made_from, "title", "") if made_from else None)
    except InputError as error:
        raise error.at(name) from None
    return decoded(name, data, options.encoding)


def lookalike_notes(vertices: Iterable[Vertex]) -> list[str]:
    """A note if some names differ only in case, spaces, invisible characters or Unicode form."""
    alike: dict[str, list[str]] = {}
    for name in vertices:
        if isinstance(name, str):
            alike.setdefault(_key(name), []).append(name)
    if not (groups := [names for names in alike.values() if len(names) > 1]):
        return []
    listed = "; ".join(" and ".join(map(excerpt, names[:_SHOWN])) for names in groups[:_SHOWN])
    more = f"; {len(groups) - _SHOWN:,} more" if len(groups) > _SHOWN else ""
    cause = "names that differ only in case, spaces or Unicode form count as different vertices"
    return [f"{cause} ({listed}{more}); spell them alike if they are one"]


def _key(name: str) -> str:
    folded = "".join(unicodedata.normalize("NFKC", name).casefold().split())
    return folded if folded.isascii() else "".join(c for c in folded if unicodedata.category(c) != "Cf")
