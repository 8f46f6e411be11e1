"""Shrink an instance, or a file."""

import os
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import Any, Unpack

from featherweight.adapters.libraries import instance_of
from featherweight.core import exact_json, threads
from featherweight.core.clock import Clock
from featherweight.core.collector import paused_collection
from featherweight.core.errors import CheckError, FeatherweightError, InputError, WriteError
from featherweight.core.instance import Instance
from featherweight.core.notes import notes_of
from featherweight.formats import Document, ReadKeywords, ReadOptions, Source, load, write_files
from featherweight.formats.comparing import read_result, require_reads_as
from featherweight.formats.destinations import check_destinations, require_replaceable
from featherweight.formats.outputs import Output, output_for
from featherweight.formats.solvers.refusals import reading_traps
from featherweight.formats.text.files import PathLike
from featherweight.models import ClauseSet, LinearModel
from featherweight.proof.reductions.certificate import write_certificate
from featherweight.proof.reductions.limits import FloatFit
from featherweight.reports.shrunk import ShrunkFile, ShrunkInstance, block_table
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.shrinking.reductions.searches import run_chain
from featherweight.workflow.advice import hazards_left
from featherweight.workflow.steps import searches


def shrink_instance(
    instance: Any,
    *,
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
) -> ShrunkInstance:
    """Replace the numbers of an instance by short integers, and prove it.

    Every solution keeps its feasibility, its rank and its ties, unless `approximate` or `epsilon` allows
    rounding, `kernel` allows a smaller graph, or `keep` asks only for the optima.

    Parameters
    ----------
    instance : Instance, or a model of PuLP, Pyomo, CVXPY, highspy or CP-SAT
        A problem or a model, such as `read` returns. A library's model becomes a `LinearModel`.
    threshold : number, optional
        Also keep which side of it each solution's value is on.
    norm : int, optional
        For a list of weights: keep the sign of every combination of at most this norm.
    method : str
        "auto", or one alone of "gcd", "levels", "frank-tardos", "lattice-gap" and "near-minimal".
    minimal : bool
        Seek and prove the least largest weight; for a quorum, the least total.
    kernel : bool
        First make the graph itself smaller. An optimum survives, but not every solution.
    keep : {"order", "optima", "routes", "sign", "best"}
        With "optima", a linear model may lose solutions that are not optimal. Every optimal one stays, and no
        new one appears. That lowers a big-M which nothing else limits, and fixes variables. "routes" is
        for `problems.Routes`, and the last two for `problems.Scores`; a file is then read as that problem.
    fit : int or str, optional
        The bits that the sum of each block may have, or a solver such as "cp-sat". Long rows are split.
        For "highs", "scip", "cbc" and "gurobi", a linear model gets narrower ranges instead.
    max_weight : int, optional
        The most that any one absolute weight may be. Right-hand sides of integer rows are free.
    approximate : bool
        Lossy: round an objective that exact shrinking cannot bring within `fit` or `max_weight`.
    epsilon : number, optional
        Lossy: round the objective, losing at most this share of its largest weight.
    objective_only : bool
        Leave the rows as they are, unless `fit` needs them changed.
    min_bits : int
        Likewise for the rows whose numbers have fewer bits than this.
    under, over, share : number, optional
        For a list of weights, two of them: keep only that quorum, as `shrink_quorum` does.
    effort : float
        A multiple of the usual counted work. At 0 only the near-linear methods run.
    time_limit : float, optional
        Seconds after which searching stops, and the best result so far is kept.
    jobs : int
        Processes to use. The result does not depend on it.
    progress : callable, optional
        Called with a few words on each activity.

    Returns
    -------
    ShrunkInstance
        The new `instance`, its `certificate`, a report on its `blocks`, and `lift` for solutions.

    Raises
    ------
    InputError
        If `instance` is something else, or an option is bad or does not apply to it.
    FitError
        If `fit` or `max_weight` cannot be met.

    Examples
    --------
    >>> from featherweight.models import ClauseSet
    >>> clauses = ClauseSet.of(hard=[[1, 2]], soft=[[-1], [-2], [1]], weights=[10**40, 10**20, 1])
    >>> shrunk = shrink_instance(clauses)
    >>> shrunk.instance.weights, shrunk.bits_before, shrunk.bits_after
    ([4, 2, 1], 133, 3)
    """
    options = ShrinkOptions.among(locals())
    return shrink_with(instance_of(instance), options, ReadOptions(), Clock(time_limit, progress))


@paused_collection()
def shrink_file(
    file: PathLike,
    output: PathLike | None = None,
    certificate: PathLike | None = None,
    *,
    overwrite: bool = False,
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
) -> ShrunkFile:
    """`shrink_instance` on the instance in a file. Either both results are written whole, or neither.

    Parameters
    ----------
    file : path
        The input; "-" is standard input.
    output, certificate : path, optional
        Where to write them. The result has the format that its name promises, if that can hold it; else that
        of `file`; else it is JSON. `notes` say so.
    overwrite : bool
        Allow `output` to be `file`, or to replace a model of another kind.
    threshold, norm, method, minimal, kernel, keep, fit, max_weight, approximate, epsilon : optional
        As for `shrink_instance`.
    objective_only, min_bits, under, over, share, effort, time_limit, jobs, progress : optional
        Likewise.
    **read : ReadKeywords
        How to read a file, as for `read`.

    Returns
    -------
    ShrunkFile
        A `ShrunkInstance` with the paths that were written, and `notes` on what was assumed.

    Raises
    ------
    InputError
        If a file cannot be read or written, or an option is bad.
    FitError
        If `fit` or `max_weight` cannot be met.

    Examples
    --------
    >>> import featherweight as fw, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file, out, cert = (pathlib.Path(folder, name) for name in ("a.wcnf", "b.wcnf", "cert"))
    ...     _ = file.write_text("h 1 2 0\\n1000000 -1 0\\n1000 -2 0\\n")
    ...     fw.shrink_file(file, out, cert).instance.weights
    [2, 1]
    """
    options = ShrinkOptions.among(locals())
    reading = ReadOptions.of({**read, "problem": read.get("problem") or options.problem})
    name, out, cert = os.fspath(file), _name(output), _name(certificate)
    check_destinations(name, out, cert, overwrite)
    clock = Clock(options.time_limit, progress)
    clock.report(f"reading {name}")
    document = load(name, reading)
    if out and not overwrite:
        require_replaceable(out, "a solver's model" if _is_model(document.instance) else "an instance")
    shrunk = shrink_with(document.instance, options, reading, clock)
    notes, files = list(document.notes), []
    if out:
        clock.report("reading the result back")
        written = checked_output(document, shrunk, out)
        files.append((out, written.rendered.data))
        notes += _notes_on_output(out, written, shrunk)
    if cert:
        files.append((cert, certificate_bytes(shrunk)))
    clock.report("")
    parts = {each.name: getattr(shrunk, each.name) for each in fields(shrunk)}
    parts["notes"] = notes
    report = partial(ShrunkFile, **parts, file=document.source.name)
    try:
        with threads.raising():
            write_files(files)
    except WriteError as error:
        error.result = report(output=None, certificate_path=None)
        raise
    return report(output=out, certificate_path=cert)


@paused_collection()
def shrink_with(
    instance: Instance, options: ShrinkOptions, read: ReadOptions, clock: Clock
) -> ShrunkInstance:
    """`shrink_instance`, for an instance that came from a file under the options `read`."""
    clock.report("preparing")
    chain = run_chain(instance, searches(), options, clock)
    certificate, hazards = write_certificate(chain, read.given()), hazards_left(chain, options, clock)
    table, notes = block_table(chain), notes_of(instance)
    return ShrunkInstance(chain, table, certificate, hazards=hazards, keep=options.keep, notes=notes)


def checked_output(document: Document, shrunk: ShrunkInstance, path: str | None = None) -> Output:
    """The result for a file at `path`, once it is known to read back as the result."""
    output = output_for(document, shrunk.instance, path, _preset(shrunk))
    try:
        found = read_result(output.document, Source("the result", output.rendered.text))
        require_reads_as(found, output.instance)
    except FeatherweightError as error:
        raise CheckError(f"nothing was written, as it would not read back. This is a bug: {error}") from None
    return output


def certificate_bytes(shrunk: ShrunkInstance) -> bytes:
    """The certificate as a file."""
    return (exact_json.dumps(shrunk.certificate, indent=1) + "\n").encode()


def _notes_on_output(path: str, output: Output, shrunk: ShrunkInstance) -> list[str]:
    notes, written = list(output.notes), output.rendered.format
    if output.rendered.workbook:
        notes.append("in the result, the formulas of the sheet that was read are replaced by their values")
    if shrunk.threshold is not None and written != "json":
        notes.append(f"{written} files have no place for the new threshold, so take it from this report")
    if isinstance(shrunk.instance, LinearModel):
        notes += reading_traps(shrunk.instance, written, _preset(shrunk), path)
    return notes


def _preset(shrunk: ShrunkInstance) -> str:
    return fit.name if isinstance(fit := shrunk.reduction.fit, FloatFit) else ""


def _is_model(instance: Instance) -> bool:
    return isinstance(instance, LinearModel | ClauseSet)


def _name(path: PathLike | None) -> str | None:
    if path == "":
        raise InputError("the name of a file to write is empty")
    return None if path is None else os.fspath(path)
