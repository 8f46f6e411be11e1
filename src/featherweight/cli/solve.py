"""`featherweight solve`."""

from typing import Annotated, Any

from typer import Option

from featherweight.cli.display import show, show_notes
from featherweight.cli.flags import File, Jobs, Json, TimeLimit
from featherweight.cli.progress import progress_line
from featherweight.core import interrupts
from featherweight.core.errors import InputError

LISTED_OPTIMA = 100
"""How many tied optima `--all` lists without `--limit`."""


def solve(
    file: File,
    time_limit: TimeLimit = None,
    tied: Annotated[bool, Option("--all", help=f"List the tied optima, up to {LISTED_OPTIMA}.")] = False,
    limit: Annotated[int | None, Option(metavar="N", min=1, help="List up to N tied optima.")] = None,
    competition: Annotated[
        bool, Option("--competition", help="Print the o, s and v lines of the MaxSAT and PB competitions.")
    ] = False,
    jobs: Jobs = None,
    as_json: Json = False,
    **read: Any,
) -> None:
    """Find the true optimum, however long the numbers are.

    At the time limit or on Ctrl-C, the best solution so far is printed with a valid bound.
    """
    from featherweight import solving
    from featherweight.formats import ReadOptions, load
    from featherweight.formats.solvers.solutions import competition_lines
    from featherweight.reports.solved import Solved

    optima = limit or (LISTED_OPTIMA if tied else None)
    if competition and (as_json or optima):
        raise InputError("prints one solution in its own form; leave out --json and --all", "--competition")
    document = load(file, ReadOptions.of(read))
    instance = document.instance
    if competition:
        competition_lines(instance, "unknown", None, None)  # refuses other problems before any search
    show_notes(document.notes)
    with progress_line() as progress, interrupts.raising():
        result = solving.solve(
            instance, time_limit=time_limit, optima=optima, workers=jobs, progress=progress
        )
    if competition:
        print(competition_lines(instance, result.status, result.value, result.solution).rstrip(), flush=True)
    else:
        show(Solved(instance, result, document.labels), as_json)
