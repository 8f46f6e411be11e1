"""Shrink many files."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Unpack

from featherweight.core.clock import Clock
from featherweight.formats import Document, ReadKeywords, ReadOptions
from featherweight.formats.text.source import PathLike
from featherweight.reductions.options import ShrinkOptions
from featherweight.reports.batch import FileSummary, Summary
from featherweight.workflow.batch.runner import Command, run_batch
from featherweight.workflow.batch.store import Done
from featherweight.workflow.batch.targets import CERTIFICATE_SUFFIX, Target
from featherweight.workflow.shrink import certificate_bytes, checked_output, shrink_with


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
    keep: str = "order",
    fit: int | str | None = None,
    approximate: bool = False,
    epsilon: object = None,
    objective_only: bool = False,
    min_bits: int = 0,
    under: object = None,
    over: object = None,
    share: object = None,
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
    threshold, norm, method, minimal, kernel, keep, fit, approximate, epsilon : optional
        As for `shrink_instance`.
    objective_only, min_bits, under, over, share, effort, time_limit, jobs, progress : optional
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
    work = partial(_shrink, replace(options, jobs=1), reading)
    command = Command(FileSummary, work, vars(replace(options, jobs=1)), reading, overwrite)
    return Summary(*run_batch(command, paths, output, certificates, options.jobs, scheduler, progress))


def _shrink(
    options: ShrinkOptions, read: ReadOptions, target: Target, document: Document
) -> Done[FileSummary]:
    shrunk = shrink_with(document.instance, options, read, Clock(options.time_limit))
    rendered = checked_output(document, shrunk).rendered
    shorter = shrunk.bits_after < shrunk.bits_before or any(
        b.bits_after < b.bits_before for b in shrunk.blocks
    )
    summary = FileSummary(
        target.file,
        "rounded" if not shrunk.exact else "shorter" if shorter else "no shorter",
        shrunk.instance.problem,
        shrunk.bits_before,
        shrunk.bits_after,
        shrunk.certificate["claims"]["max_loss"],
        message="; ".join(document.notes),
    )
    name = target.name + ("" if rendered.format == document.format else ".json")
    return Done(summary, (name, rendered.data), (name + CERTIFICATE_SUFFIX, certificate_bytes(shrunk)))
