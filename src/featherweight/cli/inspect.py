"""`featherweight inspect`."""

from typing import Annotated, Any

from typer import Option

from featherweight.cli.display import show
from featherweight.cli.flags import File, Json
from featherweight.cli.progress import progress_line


def inspect(
    file: File,
    plot: Annotated[
        str | None,
        Option(metavar="PICTURE", help="Draw the numbers before and after shrinking, as .png, .svg or .pdf."),
    ] = None,
    as_json: Json = False,
    **read: Any,
) -> None:
    """Show sizes, priority levels and the limits passed.

    The limits are those of CP-SAT, HiGHS, doubles, 32-bit codes and MaxSAT solvers. For a linear model it
    also shows the ranges, and each number that misleads HiGHS, SCIP, CBC or Gurobi, with its cure.
    """
    from featherweight.formats import ReadOptions, load
    from featherweight.formats.text.destinations import check_destinations
    from featherweight.reports.plot import picture_kind, save_plot
    from featherweight.workflow.inspect import inspect_instance
    from featherweight.workflow.shrink import shrink_instance

    if plot is not None:
        picture_kind(plot)
        check_destinations(file, plot, None, overwrite=False)
    document = load(file, ReadOptions.of(read))
    inspection = inspect_instance(document.instance)
    if plot is not None:
        with progress_line() as progress:
            # The picture shows what the advice leads to.
            cures = [hazard.cure for hazard in inspection.hazards if inspection.mixed and hazard.tried]
            advised: dict[str, Any] = dict(pair for cure in reversed(cures) for pair in cure)
            save_plot(shrink_instance(document.instance, progress=progress, **advised), plot)
    show(inspection, as_json)
