"""Run a command on many files. Workers get text and return bytes; only this process touches the disk."""

import hashlib
import os
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Generic, NamedTuple

from featherweight import __version__
from featherweight.core import exact_json, threads
from featherweight.core.clock import Clock
from featherweight.core.errors import FeatherweightError, FitError, InputError, WriteError
from featherweight.core.processes import cluster, processes
from featherweight.core.wording import on_command_line, option
from featherweight.formats import Document, ReadOptions, Source, parse, read_source, write_files
from featherweight.formats.text.files import PathLike
from featherweight.formats.workbooks.package import Sheet
from featherweight.reports.batch import Line, as_csv
from featherweight.workflow.batch.store import Done, Journal, Store, Target, find_targets


@dataclass(frozen=True)
class Command(Generic[Line]):
    """`work` turns a file into its results. It must pickle, and `settings`, as JSON, must determine it."""

    line: type[Line]
    work: Callable[[Target, Document], Done[Line]]
    settings: Any
    read: ReadOptions
    overwrite: bool = False


class _Job(NamedTuple):
    target: Target
    key: str
    source: Source


def run_batch(
    command: Command[Line],
    paths: Iterable[PathLike] | PathLike,
    output: PathLike | None,
    certificates: PathLike | None,
    jobs: int,
    scheduler: str | None,
    progress: Callable[[str], None] | None,
) -> tuple[list[Line], str | None]:
    """A line for each file, in order, and the path of the table of them, if there is a folder for it."""
    if certificates is not None and output is None:
        raise InputError(f"for many files, certificates need a folder as {option('output')} as well")
    folders = [] if output is None else [Path(output), Path(certificates or output)]
    targets = find_targets([paths] if isinstance(paths, str | os.PathLike) else paths, folders)
    store = Store(folders[0], folders[1], targets, command.overwrite, command.line) if folders else None
    lines: dict[str, Line] = {}
    clock = Clock(None, progress)

    def note(line: Line) -> None:
        lines[line.file] = line
        clock.report(f"{len(lines):,} of {len(targets):,} files done")

    clock.report(f"0 of {len(targets):,} files done")
    pending = _jobs(command, targets, folders, store.journal if store else None, note)
    with cluster(scheduler) if scheduler else processes(min(jobs, len(targets))) as workers:
        for key, done in workers.run(partial(_work, command), pending):
            note(store.keep(key, done) if store and not done.line.failed else done.line)
    ordered: list[Line] = [lines[target.file] for target in targets]
    if store:
        try:
            with threads.raising():
                write_files([(store.table, as_csv(command.line, ordered).encode(errors="backslashreplace"))])
        except WriteError as error:
            ordered.append(command.line(store.table, "error", message=str(error)))
            return ordered, None
    return ordered, store.table if store else None


def _jobs(
    command: Command[Line],
    targets: list[Target],
    folders: list[Path],
    journal: Journal[Line] | None,
    settle: Callable[[Line], None],
) -> Iterator[_Job]:
    """A job for each file that needs one. The others are passed to `settle`."""
    read = command.read
    settings = [__version__, command.settings, read.given(), list(map(str, folders)), on_command_line()]
    for target in targets:
        try:
            source = read_source(target.file, read)
        except InputError as error:
            settle(command.line(target.file, "error", message=str(error)))
            continue
        text = "\0".join([exact_json.dumps(settings), target.name, source.text])
        # The result of a workbook holds its other sheets too.
        workbook = source.data if isinstance(source, Sheet) else b""
        key = hashlib.sha256(text.encode(errors="surrogatepass") + workbook).hexdigest()
        if journal and (earlier := journal.finished(key)):
            settle(replace(earlier, file=target.file))
        else:
            yield _Job(target, key, source)


def _work(command: Command[Line], job: _Job) -> tuple[str, Done[Line]]:
    start, file = time.perf_counter(), job.target.file
    try:
        done = command.work(job.target, parse(job.source, command.read))
    except Exception as error:  # Whatever one file does, the others must go on.
        cause = str(error) if isinstance(error, FeatherweightError) else f"{type(error).__name__}: {error}"
        status: Any = "does not fit" if isinstance(error, FitError) else "error"
        done = Done(
            command.line(file, status, message=cause if cause.startswith(file) else f"{file}: {cause}")
        )
    return job.key, replace(done, line=replace(done.line, seconds=round(time.perf_counter() - start, 3)))
