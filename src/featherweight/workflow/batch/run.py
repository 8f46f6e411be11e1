"""Shrink many files. Workers get text and return bytes; only this process touches the disk."""

import hashlib
import os
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Unpack

from featherweight import __version__
from featherweight.core import exact_json, interrupts
from featherweight.core.clock import Clock
from featherweight.core.errors import FeatherweightError, FitError, InputError
from featherweight.core.spelling import on_command_line, option
from featherweight.formats import ReadKeywords, ReadOptions, Source, parse, read_text, write_files
from featherweight.formats.text.source import PathLike
from featherweight.parallel import cluster, processes
from featherweight.reductions.options import ShrinkOptions
from featherweight.reports.batch import FileSummary, Summary
from featherweight.workflow.batch.journal import Journal
from featherweight.workflow.batch.targets import CERTIFICATE_SUFFIX, SUMMARY_NAME, Target, find_targets
from featherweight.workflow.shrink import certificate_bytes, render_checked, shrink_with


@dataclass(frozen=True)
class _Job:
    target: Target
    key: str
    source: Source
    options: ShrinkOptions
    read: ReadOptions


@dataclass(frozen=True)
class _Done:
    """`name` is the target's, with `.json` added where the file's format cannot hold the result."""

    key: str
    summary: FileSummary
    name: str = ""
    output: bytes = b""
    certificate: bytes = b""


def shrink_files(
    paths: Iterable[PathLike] | PathLike,
    output: PathLike | None = None,
    certificates: PathLike | None = None,
    *,
    overwrite: bool = False,
    scheduler: str | None = None,
    threshold: object = None,
    norm: int | None = None,
    method: str = "auto",
    minimal: bool = False,
    kernel: bool = False,
    fit: int | str | None = None,
    approximate: bool = False,
    epsilon: object = None,
    objective_only: bool = False,
    min_bits: int = 0,
    effort: float = 1.0,
    time_limit: float | None = None,
    jobs: int = 1,
    progress: Callable[[str], None] | None = None,
    **read: Unpack[ReadKeywords],
) -> Summary:
    """`shrink_file` on many files. A bad file gets its line in the summary, and the rest go on.

    Files that an earlier run finished with the same options are skipped.

    Parameters
    ----------
    paths : path or iterable of paths
        Files, and folders whose files are all taken.
    output, certificates : path, optional
        The folder for the results and `summary.csv`, and the one for certificates if it is another.
    overwrite : bool
        Allow a result to replace its own input.
    scheduler : str, optional
        The address of a Dask scheduler, whose cluster then does the work.
    threshold, norm, method, minimal, kernel, fit, approximate, epsilon : optional
        As for `shrink_instance`.
    objective_only, min_bits, effort, time_limit, jobs, progress : optional
        Likewise. The time limit is for each file, and each job takes whole files.
    **read : ReadKeywords
        How to read a file, as for `read`.

    Returns
    -------
    Summary
        A line for each of the `files`.

    Raises
    ------
    InputError
        If there is no file, an option is bad, or a result would replace another file of the run.

    Examples
    --------
    >>> import featherweight as fw, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "a.wcnf")
    ...     _ = file.write_text("h 1 2 0\\n1000000 -1 0\\n1000 -2 0\\n")
    ...     [each.status for each in fw.shrink_files(folder).files]
    ['shorter']
    """
    options, reading = ShrinkOptions.among(locals()), ReadOptions.of(read)
    if certificates is not None and output is None:
        raise InputError(f"for many files, certificates need a folder as {option('output')} as well")
    folders = [] if output is None else [Path(output), Path(certificates or output)]
    targets = find_targets([paths] if isinstance(paths, str | os.PathLike) else paths, folders)
    store = _Store(folders[0], folders[1], targets, overwrite) if folders else None
    summaries: dict[str, FileSummary] = {}
    clock = Clock(None, progress)

    def note(summary: FileSummary) -> None:
        summaries[summary.file] = summary
        clock.report(f"{len(summaries):,} of {len(targets):,} files done")

    clock.report(f"0 of {len(targets):,} files done")
    pending = _jobs(targets, replace(options, jobs=1), reading, store, note)
    with cluster(scheduler) if scheduler else processes(min(options.jobs, len(targets))) as workers:
        for done in workers.run(_work, pending):
            note(store.keep(done) if store and not done.summary.failed else done.summary)
    summary = Summary([summaries[target.file] for target in targets], store.table if store else None)
    if summary.table:
        with interrupts.raising():
            write_files([(summary.table, summary.csv().encode(errors="backslashreplace"))])
    return summary


class _Store:
    """The folders of a batch. No input is replaced, unless by its own result and with `overwrite`."""

    def __init__(self, results: Path, certificates: Path, targets: list[Target], overwrite: bool) -> None:
        self.folders, self.overwrite = (results, certificates), overwrite
        self.table = str(results / SUMMARY_NAME)
        self.taken = {os.path.realpath(target.file): target.file for target in targets}
        if "-" in map(str, self.folders):
            raise InputError("many files cannot go to standard output; name a folder")
        self._claim(self.table, None)
        for target in targets:
            self._claim(str(results / target.name), target.file)
        _make_folder(results)
        self.journal = Journal(results)

    def keep(self, done: _Done) -> FileSummary:
        """Write the files of `done`, and say where they went."""
        output, certificate = self.folders[0] / done.name, self.folders[1] / (done.name + CERTIFICATE_SUFFIX)
        summary = replace(done.summary, output=str(output), certificate=str(certificate))
        try:
            for path in (output, certificate):
                self._claim(str(path), summary.file)
                _make_folder(path.parent)
            with interrupts.raising():
                write_files([(output, done.output), (certificate, done.certificate)])
                self.journal.add(done.key, summary)
        except InputError as error:
            return FileSummary(summary.file, "error", message=str(error))
        return summary

    def _claim(self, path: str, file: str | None) -> None:
        """Reserve `path` for a result of `file`."""
        real = os.path.realpath(path)
        if file and real == os.path.realpath(file) and not self.overwrite:
            raise InputError(
                f"this would replace the input; add {option('overwrite', True)} if you mean it", path
            )
        if self.taken.setdefault(real, file or "") != (file or ""):
            raise InputError("this is another input, or another result, of the same run", path)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make this folder: {(error.strerror or '').lower()}", str(folder)) from None


def _jobs(
    targets: list[Target],
    options: ShrinkOptions,
    read: ReadOptions,
    store: _Store | None,
    settle: Callable[[FileSummary], None],
) -> Iterator[_Job]:
    """A job for each file that needs one. The others are passed to `settle`."""
    folders = list(map(str, store.folders)) if store else []
    settings = exact_json.dumps([__version__, vars(options), read.given(), folders, on_command_line()])
    for target in targets:
        try:
            source = read_text(target.file, read.encoding)
        except InputError as error:
            settle(FileSummary(target.file, "error", message=str(error)))
            continue
        text = "\0".join([settings, target.name, source.text])
        key = hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()
        if store and (earlier := store.journal.finished(key)):
            settle(replace(earlier, file=target.file))
        else:
            yield _Job(target, key, source, options, read)


def _work(job: _Job) -> _Done:
    start, file = time.perf_counter(), job.target.file
    try:
        done = _shrink(job)
    except Exception as error:  # Whatever one file does, the others must go on.
        cause = str(error) if isinstance(error, FeatherweightError) else f"{type(error).__name__}: {error}"
        message = cause if cause.startswith(file) else f"{file}: {cause}"
        summary = FileSummary(
            file, "does not fit" if isinstance(error, FitError) else "error", message=message
        )
        done = _Done(job.key, summary)
    return replace(done, summary=replace(done.summary, seconds=round(time.perf_counter() - start, 3)))


def _shrink(job: _Job) -> _Done:
    clock = Clock(job.options.time_limit)
    document = parse(job.source, job.read)
    shrunk = shrink_with(document.instance, job.options, job.read, clock)
    rendered = render_checked(document, shrunk)
    shorter = shrunk.bits_after < shrunk.bits_before or any(
        b.bits_after < b.bits_before for b in shrunk.blocks
    )
    summary = FileSummary(
        job.target.file,
        "rounded" if not shrunk.exact else "shorter" if shorter else "no shorter",
        shrunk.instance.problem,
        shrunk.bits_before,
        shrunk.bits_after,
        shrunk.certificate["claims"]["max_loss"],
        message="; ".join(document.notes),
    )
    name = job.target.name + ("" if rendered.format == document.format else ".json")
    return _Done(job.key, summary, name, rendered.data, certificate_bytes(shrunk))
