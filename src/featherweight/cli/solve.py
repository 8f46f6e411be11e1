"""`featherweight solve`."""

import sys
from functools import partial
from typing import Annotated, Any, cast

from typer import Exit, Option

from featherweight.cli.display import progress_line, show, show_notes
from featherweight.cli.flags import Files, Jobs, Json, Scheduler, TimeLimit, Tolerance, names_many
from featherweight.cli.frame import BAD_INPUT
from featherweight.core import threads
from featherweight.core.errors import InputError, WriteError, printable

LISTED_OPTIMA = 100
"""How many tied optima `--all` lists without `--limit`."""


def solve(
    files: Files,
    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="SOLUTION",
            help="Where to write the solution; .csv or .xlsx marks it in your table. For many, a folder.",
        ),
    ] = None,
    certificate: Annotated[
        str | None,
        Option(metavar="PROOF", help="Where to write a VIPR proof of the result, for a linear model."),
    ] = None,
    tolerance: Tolerance = None,
    time_limit: TimeLimit = None,
    tied: Annotated[bool, Option("--all", help=f"List the tied optima, up to {LISTED_OPTIMA}.")] = False,
    limit: Annotated[int | None, Option(metavar="N", min=1, help="List up to N tied optima.")] = None,
    duals: Annotated[
        bool, Option("--duals", help="For an LP, also list the duals and reduced costs.")
    ] = False,
    competition: Annotated[
        bool, Option("--competition", help="Print the o, s and v lines of the MaxSAT and PB competitions.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    **read: Any,
) -> None:
    """Find the true optimum, in exact arithmetic.

    At the time limit or on Ctrl-C, the best solution so far is printed with a valid bound.
    """
    optima = limit or (LISTED_OPTIMA if tied else None)
    if competition and (as_json or optima):
        raise InputError("prints one solution in its own form; leave out --json and --all", "--competition")
    options: dict[str, Any] = {"time_limit": time_limit, "tolerance": tolerance}
    if not names_many(files, output, scheduler):
        options |= {"optima": optima, "workers": jobs, "certificate": certificate}
        _solve_one(files[0], output, options, read, competition, duals, as_json)
    elif competition or optima or duals:
        raise InputError("--competition, --duals, --all and --limit take one file at a time")
    else:
        _solve_many(
            files,
            output,
            certificate,
            as_json,
            {**options, **read, "jobs": jobs or 1, "scheduler": scheduler},
        )


def _solve_one(
    file: str,
    output: str | None,
    options: dict[str, Any],
    read: dict[str, Any],
    competition: bool,
    duals: bool,
    as_json: bool,
) -> None:
    from featherweight import solving
    from featherweight.core.clock import Clock
    from featherweight.core.session import within
    from featherweight.formats import ReadOptions, load, write_files
    from featherweight.formats.destinations import check_destinations, require_replaceable, same_file
    from featherweight.formats.solutions.reader import competition_lines
    from featherweight.reports.solved import Solved, Unread
    from featherweight.workflow.solution_files import check_suffix, solution_bytes

    if output and same_file(output, file):
        raise InputError("the solution would replace the input", output)
    check_destinations(file, output, options["certificate"], overwrite=False)
    clock = Clock(options["time_limit"])
    try:
        document = within(clock, partial(load, file, ReadOptions.of(read)))
    except threads.Overdue:
        return print("s UNKNOWN") if competition else show(Unread(), as_json)
    options["time_limit"] = clock.remaining() if clock.limited else None
    instance = document.instance
    if output:
        check_suffix(document, output)
        require_replaceable(output, "a solution")
    if competition:
        competition_lines(instance, "unknown", None, None)  # refuses other problems before any search
    show_notes(document.notes)
    failure = None
    try:
        with progress_line() as progress, threads.raising():
            result = solving.solve(instance, progress=progress, **options)
    except WriteError as error:
        result, failure = cast(solving.Result, error.result), error
    solved = Solved(document, result, output, result.certificate, duals)
    stream = sys.stderr if {"-", "/dev/stdout"} & {output, options["certificate"]} else sys.stdout
    try:
        if output:
            with threads.raising():
                write_files([(output, solution_bytes(solved, output))])
    except InputError:
        solved = Solved(document, result, None, result.certificate, duals)
        raise
    finally:
        if competition:
            lines = competition_lines(instance, result.status, result.value, result.solution)
            print("\n".join(map(printable, lines.rstrip().split("\n"))), file=stream, flush=True)
        else:
            show(solved, as_json, stream)
    if failure:
        raise failure
    return None


def _solve_many(
    paths: list[str], output: str | None, certificates: str | None, as_json: bool, options: dict[str, Any]
) -> None:
    from featherweight.workflow.batch.commands import solve_files

    with progress_line() as progress:
        verdicts = solve_files(paths, output, certificates, progress=progress, **options)
    show(verdicts, as_json)
    if any(file.failed for file in verdicts.files):
        raise Exit(BAD_INPUT)
