"""Shrink a file."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from featherweight.core import exact_json, interrupts
from featherweight.core.clock import Clock
from featherweight.core.errors import CheckError, FeatherweightError, InputError
from featherweight.formats import FORMATS, Document, Rendered, Source, load, parse, write_files
from featherweight.formats.text.source import PathLike
from featherweight.reports.layout import Page
from featherweight.reports.shrunk import ShrunkInstance
from featherweight.workflow.comparing import require_reads_as, result_options
from featherweight.workflow.options import split_options
from featherweight.workflow.shrink import run_pipeline


@dataclass(frozen=True, repr=False)
class ShrunkFile(ShrunkInstance):
    """A `ShrunkInstance` read from `file`. `output` and `certificate_path` say what was written."""

    file: str
    output: str | None
    certificate_path: str | None
    notes: Sequence[str]

    def json(self) -> dict[str, Any]:
        paths = {"file": self.file, "output": self.output, "certificate": self.certificate_path}
        return {**paths, "notes": self.notes, **super().json()}

    def page(self) -> Page:
        page = super().page()
        paths = [path for path in (self.output, self.certificate_path) if path]
        written = " and ".join("standard output" if path == "-" else path for path in paths)
        last = f"Wrote {written}." if paths else "Nothing written: add -o OUT, and --certificate CERT."
        notes = [*page.notes, *(f"Note: {note}." for note in self.notes), last]
        return replace(page, title=f"{self.file}, {page.title}", notes=notes)


def shrink_file(
    file: PathLike,
    output: PathLike | None = None,
    certificate: PathLike | None = None,
    *,
    overwrite: bool = False,
    progress: Callable[[str], None] | None = None,
    **options: Any,
) -> ShrunkFile:
    """`shrink_instance` on the instance in `file`, with the options of `read` as well.

    The result goes to `output`, in the format of `file` where that can hold it and otherwise as JSON. Either
    both files are written whole, or neither is touched. `output` may be `file` only with `overwrite`.
    """
    settled, read = split_options(options)
    name, out, cert = os.fspath(file), _name(output), _name(certificate)
    check_targets(name, out, cert, overwrite)
    clock = Clock(settled.time_limit, progress)
    clock.report(f"reading {name}")
    document = load(name, read)
    shrunk = run_pipeline(document.instance, settled, read, clock)
    notes, files = list(document.notes), []
    if out:
        clock.report("reading the result back")
        rendered = render_checked(document, shrunk)
        files.append((out, rendered.data))
        notes += _notes_on_output(out, rendered.format, document.format, shrunk)
    if cert:
        files.append((cert, certificate_bytes(shrunk)))
    clock.report("")
    with interrupts.raising():
        write_files(files)
    return ShrunkFile(
        shrunk.reduction, shrunk.blocks, shrunk.certificate, document.source.name, out, cert, notes
    )


def render_checked(document: Document, shrunk: ShrunkInstance) -> Rendered:
    """The text of the result, once it is known to read back as the result."""
    rendered = document.render(shrunk.instance)
    try:
        require_reads_as(
            parse(Source("the result", rendered.text), result_options(document)), shrunk.instance
        )
    except FeatherweightError as error:
        raise CheckError(f"nothing was written, as it would not read back. This is a bug: {error}") from None
    return rendered


def certificate_bytes(shrunk: ShrunkInstance) -> bytes:
    """The certificate as a file."""
    return (exact_json.dumps(shrunk.certificate, indent=1) + "\n").encode()


def check_targets(file: str, output: str | None, certificate: str | None, overwrite: bool) -> None:
    """Refuse, before any work is done, paths that cannot be written or that would destroy something."""
    if output and certificate and (output == certificate or same_file(output, certificate)):
        raise InputError("the result and the certificate cannot go to the same place", output)
    if certificate and same_file(certificate, file):
        raise InputError("the certificate would replace the input", certificate)
    if output and same_file(output, file) and not overwrite:
        raise InputError("this would replace the input; add --overwrite if you mean it", output)
    for path in (output, certificate):
        if path and path != "-":
            if os.path.isdir(path):
                raise InputError("cannot write: it is a folder", path)
            if not os.path.isdir(os.path.dirname(path) or "."):
                raise InputError("cannot write: no such folder", path)


def same_file(one: str, other: str) -> bool:
    """Whether two paths lead to one file, which need not exist yet. `-` is no file."""
    if "-" in (one, other):
        return False
    if os.path.exists(one) and os.path.exists(other):
        return os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


def _notes_on_output(path: str, written: str, given: str, shrunk: ShrunkInstance) -> list[str]:
    notes = []
    if written != given:
        notes.append(f"{given} files cannot hold the result, so it is {written}")
    suffix = os.path.splitext(path)[1].lower()
    owners = {entry.name for entry in FORMATS.values() if suffix in entry.suffixes}
    if written == given and owners and given not in owners and "table" not in owners:
        notes.append(f"the result is {given}, like the input, although its name ends in {suffix}")
    if shrunk.threshold is not None and written != "json":
        notes.append(f"{written} files have no place for the new threshold, so take it from this report")
    return notes


def _name(path: PathLike | None) -> str | None:
    if path == "":
        raise InputError("the name of a file to write is empty")
    return None if path is None else os.fspath(path)
