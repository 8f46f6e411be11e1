"""`featherweight verify`."""

from typing import Annotated, Any

from typer import Argument, Option

from featherweight.cli.display import Shown, progress_line, show
from featherweight.cli.flags import File, Json, Tolerance
from featherweight.cli.frame import in_order, one_standard_input
from featherweight.core.errors import InputError


def verify(
    file: File,
    output: Annotated[
        str | None,
        Argument(metavar="[PROOF|OUT]", help="The VIPR proof from solve, or the result of shrink."),
    ] = None,
    certificate: Annotated[
        str | None, Argument(metavar="[CERT]", help="The certificate that shrink wrote.")
    ] = None,
    tolerance: Tolerance = None,
    threshold: Annotated[str | None, Option(metavar="K", help="Fail unless this threshold is kept.")] = None,
    norm: Annotated[str | None, Option(metavar="N", help="Fail unless it was shrunk for this norm.")] = None,
    under: Annotated[str | None, Option(metavar="A", help="Fail unless the quorum has this --under.")] = None,
    over: Annotated[str | None, Option(metavar="B", help="Fail unless the quorum has this --over.")] = None,
    share: Annotated[str | None, Option(metavar="S", help="Fail unless the quorum has this --share.")] = None,
    exact: Annotated[bool, Option("--exact", help="Fail if anything was rounded.")] = False,
    as_json: Json = False,
    **read: Any,
) -> None:
    """Check the proof of a solve, or the result of shrink.

    With two files, check a VIPR proof and confirm that it is about FILE; a proof alone is checked against the
    model that it states. With three, check OUT against FILE and CERT. Any option that is taken from CERT is
    printed; give it here to insist on it.
    """
    from featherweight.workflow.verify import verify_file
    from featherweight.workflow.verify_proof import verify_proof

    one_standard_input(*filter(None, (file, output, certificate)))
    if certificate and tolerance is not None:
        raise InputError("applies to the proof of a solve, not to a shrunk file", "--tolerance")
    demands: dict[str, Any] = {
        "threshold": threshold,
        "norm": norm,
        "under": under,
        "over": over,
        "share": share,
    }
    if not certificate and (given := [name for name, value in demands.items() if value is not None]):
        raise InputError("applies to a shrunk file: give FILE OUT CERT", f"--{given[0]}")
    with progress_line() as progress:
        if progress:
            progress("checking")
        if output and certificate:
            with in_order("verify FILE OUT CERT", file, output, certificate):
                verdict: Shown = verify_file(file, output, certificate, exact=exact, **demands, **read)
        elif output:
            with in_order("verify FILE PROOF", file, output):
                verdict = verify_proof(file, output, tolerance=tolerance, **read)
        else:
            verdict = verify_proof(None, file, tolerance=tolerance, **read)
    show(verdict, as_json)
