"""Shrink or solve many files."""

import tempfile
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from featherweight.core.clock import Clock
from featherweight.core.inputs import whole
from featherweight.core.wording import exact_text
from featherweight.formats import Document, ReadKeywords, ReadOptions
from featherweight.formats.text.files import PathLike
from featherweight.models.widening import ROUNDING, exact_tolerance, is_rounding
from featherweight.reports.batch import FileSummary, FileVerdict, Summary, Verdicts
from featherweight.reports.sentences import tolerance_sentences
from featherweight.reports.solved import Solved
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.solving import solve
from featherweight.workflow.batch.runner import Command, run_batch
from featherweight.workflow.batch.store import CERTIFICATE_SUFFIX, PROOF_SUFFIX, Done, Target
from featherweight.workflow.shrink import certificate_bytes, checked_output, shrink_with
from featherweight.workflow.solution_files import solution_bytes, usual_suffix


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
    max_weight: int | None = None,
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
    threshold, norm, method, minimal, kernel, keep, fit, max_weight, approximate, epsilon : optional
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
    options = ShrinkOptions.among(locals())
    reading = ReadOptions.of({**read, "problem": read.get("problem") or options.problem})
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


def solve_files(
    paths: Iterable[PathLike] | PathLike,
    output: PathLike | None = None,
    certificates: PathLike | None = None,
    *,
    time_limit: float | None = None,
    tolerance: object = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: Callable[[str], None] | None = None,
    **read: Unpack[ReadKeywords],
) -> Verdicts:
    """`solve` on many files. A bad file gets its line in the summary, and the rest go on.

    Files that an earlier run finished with the same options are skipped.

    Parameters
    ----------
    paths : path or iterable of paths
        Files, and folders whose files are all taken.
    output, certificates : path, optional
        The folder for the solutions and `summary.csv`, and the one for VIPR proofs, if those are wanted.
    time_limit, tolerance : number, optional
        As for `solve`, for each file.
    jobs : int
        Processes. With more than one, each solves whole files on one thread.
    scheduler : str, optional
        The address of a Dask scheduler, whose cluster then does the work.
    progress : callable, optional
        Called with a line of text whenever a file is done.
    **read : ReadKeywords
        How to read a file, as for `read`.

    Returns
    -------
    Verdicts
        A line for each of the `files`.

    Raises
    ------
    InputError
        If there is no file, an option is bad, or a result would replace another file of the run.

    Examples
    --------
    >>> import featherweight as fw, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "a.lp").write_text("Maximize\\n x\\nSubject To\\n 3 x <= 1\\nEnd\\n")
    ...     [(each.status, each.value) for each in fw.solve_files(folder).files]
    [('optimal', '1/3')]
    """
    Clock(time_limit)  # refuses a bad limit once, and not for each file
    workers = 1 if whole(jobs, "jobs", 1) > 1 or scheduler else None
    slack = exact_text(exact_tolerance(tolerance)) or (ROUNDING if is_rounding(tolerance) else None)
    options = {"time_limit": time_limit, "tolerance": slack, "workers": workers}
    certify = certificates is not None
    settings = ["solve", time_limit and str(time_limit), slack, certify]
    command = Command(FileVerdict, partial(_solve, options, certify), settings, ReadOptions.of(read), True)
    return Verdicts(*run_batch(command, paths, output, certificates, jobs, scheduler, progress))


def _solve(options: dict[str, Any], certify: bool, target: Target, document: Document) -> Done[FileVerdict]:
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof") if certify else None
        result = solve(document.instance, certificate=proof, **options)
        if result.interrupted:
            raise KeyboardInterrupt
        certificate = (
            (target.name + PROOF_SUFFIX, proof.read_bytes()) if proof and result.certificate else None
        )
    remarks = [
        *document.notes,
        result.note,
        str(result.conflict or ""),
        *tolerance_sentences(result.tolerance, bool(result.rounded_model)),
    ]
    line = FileVerdict(
        target.file,
        result.status,
        document.instance.problem,
        exact_text(None if result.status == "unbounded" else result.value),
        exact_text(result.bound),
        message="; ".join(filter(None, remarks)),
    )
    name = target.name + usual_suffix(document.instance)
    return Done(line, (name, solution_bytes(Solved(document, result), name)), certificate, "a solution")
