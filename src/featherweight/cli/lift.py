"""`featherweight lift`."""

from typing import Annotated, Any

from typer import Argument

from featherweight.cli.display import show
from featherweight.cli.flags import Certificate, File, Json
from featherweight.cli.frame import in_order, one_standard_input


def lift(
    file: File,
    certificate: Certificate,
    solution: Annotated[
        str, Argument(metavar="SOLUTION", help="JSON, or the solution file that a solver wrote.")
    ],
    as_json: Json = False,
    **read: Any,
) -> None:
    """Turn a solution of a shrunk file into one of the original.

    FILE is the original. The solution is checked against it, and its exact value is given in FILE's units.
    """
    from featherweight.workflow.lift import lift_file

    one_standard_input(file, certificate, solution)
    with in_order("lift FILE CERT SOLUTION", file, certificate, solution):
        lifted = lift_file(file, certificate, solution, **read)
    show(lifted, as_json)
