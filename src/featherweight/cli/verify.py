"""`featherweight verify`."""

from typing import Annotated, Any

from typer import Argument, Option

from featherweight.cli.display import show
from featherweight.cli.flags import Certificate, File, Json
from featherweight.cli.frame import one_standard_input
from featherweight.cli.progress import progress_line


def verify(
    file: File,
    output: Annotated[str, Argument(metavar="OUT", help="The result that shrink wrote.")],
    certificate: Certificate,
    threshold: Annotated[str | None, Option(metavar="K", help="Fail unless this threshold is kept.")] = None,
    norm: Annotated[str | None, Option(metavar="N", help="Fail unless it was shrunk for this norm.")] = None,
    exact: Annotated[bool, Option("--exact", help="Fail if anything was rounded.")] = False,
    as_json: Json = False,
    **read: Any,
) -> None:
    """Check a result against its input and certificate.

    What must be kept is derived from FILE. Any option that is taken from the certificate is printed; give
    it here to insist on it.
    """
    from featherweight.workflow.verify import verify_file

    one_standard_input(file, output, certificate)
    demands: dict[str, Any] = {"threshold": threshold, "norm": norm, "exact": exact}
    with progress_line() as progress:
        if progress:
            progress("checking")
        verified = verify_file(file, output, certificate, **demands, **read)
    show(verified, as_json)
