"""`featherweight audit`."""

from typing import Annotated, Any

from typer import Argument, Exit

from featherweight.cli.display import progress_line, show
from featherweight.cli.flags import File, Jobs, Json, TimeLimit, Tolerance
from featherweight.cli.frame import ANSWER_IS_NO, in_order, one_standard_input
from featherweight.core import threads


def audit(
    file: File,
    solution: Annotated[
        str, Argument(metavar="SOLUTION", help="A solver's solution file, a marked table, or JSON.")
    ],
    time_limit: TimeLimit = None,
    tolerance: Tolerance = None,
    jobs: Jobs = None,
    as_json: Json = False,
    **read: Any,
) -> None:
    """Give a second opinion on another solver's answer.

    It names the broken rows, or gives the exact value after repairing round-off. Then it proves the answer
    optimal or shows a better one. The exit status is 1 if the answer is infeasible or beaten.
    """
    from featherweight.workflow.audit import audit_file

    one_standard_input(file, solution)
    order = in_order("audit FILE SOLUTION", file, solution)
    with order, progress_line() as progress, threads.raising():
        opinion = audit_file(
            file,
            solution,
            time_limit=time_limit,
            tolerance=tolerance,
            workers=jobs,
            progress=progress,
            **read,
        )
    show(opinion, as_json)
    if opinion.optimal is False:
        raise Exit(ANSWER_IS_NO)
