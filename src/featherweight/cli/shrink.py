"""`featherweight shrink`."""

import sys
from typing import Annotated, Any, cast

from typer import Exit, Option

from featherweight.cli.display import Shown, progress_line, show
from featherweight.cli.flags import Files, Jobs, Json, Scheduler, TimeLimit, names_many
from featherweight.cli.frame import ANSWER_IS_NO, BAD_INPUT
from featherweight.core.collector import paused_collection
from featherweight.core.errors import WriteError


def shrink(
    files: Files,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="OUT", help="Where to write the result; a folder for many files."),
    ] = None,
    certificate: Annotated[str | None, Option(metavar="CERT", help="Where to write the certificate.")] = None,
    threshold: Annotated[
        str | None, Option(metavar="K", help="Also keep which side of K each solution's value is on.")
    ] = None,
    norm: Annotated[
        str | None, Option(metavar="N", help="For a list of weights: keep every combination of norm up to N.")
    ] = None,
    method: Annotated[
        str,
        Option(metavar="M", help="One method alone: gcd, levels, frank-tardos, lattice-gap or near-minimal."),
    ] = "auto",
    minimal: Annotated[
        bool, Option("--minimal", help="Seek and prove the least largest weight, or a quorum's least total.")
    ] = False,
    kernel: Annotated[bool, Option("--kernel", help="First make the graph itself smaller.")] = False,
    keep: Annotated[
        str,
        Option(
            metavar="WHAT",
            help="order: every solution and its rank. optima: only the best, which lowers more big-Ms. "
            "routes: the shortest paths of an edge list. For a table with a row of weights, order is the "
            "ranking, sign each row's side of --threshold, and best the winners.",
        ),
    ] = "order",
    fit: Annotated[
        str | None,
        Option(
            metavar="BITS",
            help="Make the absolute numbers of each block sum below 2^BITS, splitting long rows. "
            "Or a solver: cp-sat, maxsat, double, int32. For highs, scip, cbc and gurobi, "
            "narrow the ranges of a linear model.",
        ),
    ] = None,
    max_weight: Annotated[
        str | None, Option(metavar="N", help="Make no weight larger than N, such as 65535 or 127.")
    ] = None,
    approximate: Annotated[
        bool, Option("--approximate", help="Lossy: round what is too long for --fit or --max-weight.")
    ] = False,
    epsilon: Annotated[
        str | None, Option(metavar="E", help="Lossy: round, losing at most E times the largest weight.")
    ] = None,
    objective_only: Annotated[
        bool, Option("--objective-only", help="Leave the rows as they are, unless --fit needs them changed.")
    ] = False,
    min_bits: Annotated[int, Option(metavar="B", help="Leave rows with numbers of fewer than B bits.")] = 0,
    under: Annotated[
        str | None,
        Option(metavar="A", help="Quorum for a list of weights: a group under A of the weight must fail."),
    ] = None,
    over: Annotated[
        str | None, Option(metavar="B", help="Quorum: a group over B of the weight must pass.")
    ] = None,
    share: Annotated[
        str | None,
        Option(
            metavar="S",
            help="Quorum, with --under or --over: such a group has under, or over, S of the tickets.",
        ),
    ] = None,
    effort: Annotated[float, Option(metavar="X", help="Search X times as hard; 0 is quickest.")] = 1,
    time_limit: TimeLimit = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    overwrite: Annotated[bool, Option("--overwrite", help="Allow OUT to replace FILE.")] = False,
    as_json: Json = False,
    **read: Any,
) -> None:
    """Shorten the numbers and lower big-Ms, exactly.

    Every solution keeps its rank and its ties, and the certificate proves it. Only --keep, --kernel, a
    quorum or rounding keeps less, and the report says what. Without -o, only the report is printed.

    For a big-M model, add --fit highs --keep optima, give OUT to your solver, and lift its solution.
    """
    options: dict[str, Any] = {
        "threshold": threshold,
        "norm": norm,
        "method": method,
        "minimal": minimal,
        "kernel": kernel,
        "keep": keep,
        "fit": fit,
        "max_weight": max_weight,
        "approximate": approximate,
        "epsilon": epsilon,
        "objective_only": objective_only,
        "min_bits": min_bits,
        "under": under,
        "over": over,
        "share": share,
        "effort": effort,
        "time_limit": time_limit,
        "jobs": jobs,
        "overwrite": overwrite,
        **read,
    }
    if names_many(files, output, scheduler):
        _shrink_many(files, output, certificate, as_json, {**options, "scheduler": scheduler})
    else:
        _shrink_one(files[0], output, certificate, as_json, options)


@paused_collection()
def _shrink_one(
    path: str, output: str | None, certificate: str | None, as_json: bool, options: dict[str, Any]
) -> None:
    from featherweight.workflow.shrink import shrink_file

    stream = sys.stderr if {"-", "/dev/stdout"} & {output, certificate} else sys.stdout
    try:
        with progress_line() as progress:
            shrunk = shrink_file(path, output, certificate, progress=progress, **options)
    except WriteError as error:
        show(cast(Shown, error.result), as_json, stream)
        raise
    show(shrunk, as_json, stream)


def _shrink_many(
    paths: list[str], output: str | None, certificates: str | None, as_json: bool, options: dict[str, Any]
) -> None:
    from featherweight.workflow.batch.commands import shrink_files

    with progress_line() as progress:
        summary = shrink_files(paths, output, certificates, progress=progress, **options)
    show(summary, as_json)
    if failures := {file.status for file in summary.files if file.failed}:
        raise Exit(BAD_INPUT if "error" in failures else ANSWER_IS_NO)
