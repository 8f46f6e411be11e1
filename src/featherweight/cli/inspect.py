"""`featherweight inspect`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from featherweight.cli.display import progress_line, show
from featherweight.cli.flags import File, Json
from featherweight.core.collector import paused_collection

if TYPE_CHECKING:
    from featherweight.reports.inspection import Inspection


@paused_collection()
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
    also shows the ranges, and each number that misleads HiGHS, SCIP, CBC or Gurobi, with its fix.
    """
    from featherweight.formats import ReadOptions, load
    from featherweight.workflow.inspect import inspect_instance

    if plot is not None:
        from featherweight.formats.destinations import check_destinations
        from featherweight.reports.plot import picture_kind

        picture_kind(plot)
        check_destinations(file, plot, None, overwrite=False)
    instance = load(file, ReadOptions.of(read)).instance
    inspection = inspect_instance(instance)
    if plot is not None:
        _draw(instance, inspection, plot)
    show(inspection, as_json)


def _draw(instance: Any, inspection: "Inspection", plot: str) -> None:
    """The picture shows what the advice leads to."""
    from featherweight.reports.plot import save_plot
    from featherweight.workflow.shrink import shrink_instance

    fixes = [hazard.cure for hazard in inspection.hazards if inspection.mixed and hazard.tried]
    advised: dict[str, Any] = dict(pair for fix in reversed(fixes) for pair in fix)
    with progress_line() as progress:
        save_plot(shrink_instance(instance, progress=progress, **advised), plot)
