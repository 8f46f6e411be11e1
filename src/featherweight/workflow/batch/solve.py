"""Solve many files."""

import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from featherweight.core.clock import Clock
from featherweight.core.inputs import whole
from featherweight.formats import Document, ReadKeywords, ReadOptions
from featherweight.formats.text.source import PathLike
from featherweight.models.widening import exact_tolerance
from featherweight.reports.batch import FileVerdict, Verdicts
from featherweight.reports.solved import Solved
from featherweight.reports.verdicts import tolerance_sentences
from featherweight.solving import solve
from featherweight.wording import exact_text
from featherweight.workflow.batch.runner import Command, run_batch
from featherweight.workflow.batch.store import Done
from featherweight.workflow.batch.targets import PROOF_SUFFIX, Target
from featherweight.workflow.solution_files import solution_bytes, usual_suffix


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
    options = {"time_limit": time_limit, "tolerance": exact_tolerance(tolerance), "workers": workers}
    certify = certificates is not None
    settings = ["solve", time_limit and str(time_limit), exact_text(exact_tolerance(tolerance)), certify]
    command = Command(FileVerdict, partial(_solve, options, certify), settings, ReadOptions.of(read), True)
    return Verdicts(*run_batch(command, paths, output, certificates, jobs, scheduler, progress))


def _solve(options: dict[str, Any], certify: bool, target: Target, document: Document) -> Done[FileVerdict]:
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof") if certify else None
        result = solve(document.instance, certificate=proof, **options)
        if result.interrupted:
            raise KeyboardInterrupt
        certificate = (target.name + PROOF_SUFFIX, proof.read_bytes()) if proof else None
    remarks = [
        *document.notes,
        result.note,
        str(result.conflict or ""),
        *tolerance_sentences(result.tolerance),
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
