"""What a reduction guarantees, in words. The reports of shrinking and of verifying both use them."""

from collections.abc import Sequence
from typing import Any

from featherweight.fitting import names_a_row
from featherweight.reports.layout import brief, counted, exact_text
from featherweight.workflow.reduction import Reduction


def kept(reduction: Reduction) -> list[str]:
    """Sentences on which blocks keep what. Rounded blocks keep nothing exactly, and are left out."""
    groups: dict[str, list[str]] = {}
    for block in reduction.prepared.blocks:
        if block.name not in reduction.losses:
            groups.setdefault(block.keeps, []).append(block.name)
    return [f"Kept in {listing(names)}: {keeps}." for keeps, names in groups.items()]


def steps(reduction: Reduction) -> list[str]:
    """A sentence for each step other than exact shrinking, in the order taken."""
    prepared, lines = reduction.prepared, []
    if kernel := prepared.kernel:
        vertices, edges = ("{:,} -> {:,}".format(*kernel.record[key]) for key in ("vertices", "edges"))
        lines.append(
            f"Kernel: {vertices} vertices, {edges} edges. The blocks are the kernel's. An optimum of it "
            "lifts to an optimum of the original, but not every solution survives."
        )
        if decided := kernel.decided:
            value = "" if decided.value is None else f", with value {brief(decided.value)}"
            lines.append(f"The rules alone decided this instance: {decided.status}{value}.")
    if tightening := prepared.tightening:
        lines.append(
            f"Big-M coefficients lowered in {counted(len(tightening.record), 'row')}: same solutions."
        )
    for name, loss in reduction.losses.items():
        lines.append(
            f"NOT EXACT: {name} rounded. An optimum of the result misses the true optimum by at most "
            f"{brief(loss)}, in the original units. Order and ties are not kept."
        )
    if carries := reduction.carries:
        rows, helpers = counted(len(carries.record), "row"), counted(carries.helpers, "helper variable")
        lines.append(f"Carries: {rows} split, with {helpers} that `lift` drops: same solutions.")
    if prepared.request.limit:
        lines.append(f"Every block is within --fit {prepared.request.fit}.")
    before, after = prepared.original.threshold, reduction.result.threshold
    if before is not None and after is not None:
        lines.append(f"The threshold {brief(before)} becomes {brief(after)}.")
    return lines


def decision(reduction: Reduction) -> dict[str, Any] | None:
    """The answer that the kernel's rules gave on their own, if they did, ready for JSON."""
    decided = reduction.prepared.kernel.decided if reduction.prepared.kernel else None
    if decided is None:
        return None
    return {"status": decided.status, "value": exact_text(decided.value), "solution": decided.solution}


def listing(names: Sequence[str]) -> str:
    """A few names, or how many there are."""
    if len(names) <= 3:
        return ", ".join(names)
    others = [name for name in names if not names_a_row(name)]
    rows = len(names) - len(others)
    return ", ".join(others + [counted(rows, "row")] * (rows > 0))
