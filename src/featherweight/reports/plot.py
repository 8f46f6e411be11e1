"""Draw the numbers of an instance, before and after shrinking, against the limits of solvers.

The axis holds log2 of each number, taken exactly from the integer, so numbers past the range of floats are
drawn like any others.
"""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import TYPE_CHECKING

from featherweight.core import threads
from featherweight.core.blocks import Block, Row
from featherweight.core.errors import InputError
from featherweight.core.fitting import FLOAT_SOLVERS, HIGHS
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, clear_denominators
from featherweight.core.wording import counted
from featherweight.formats import write_files
from featherweight.models import LinearModel
from featherweight.models.diagnostics import Range
from featherweight.models.solver_limits import LIMITS, ROW_LIMITS
from featherweight.proof.reductions.chain import Chain
from featherweight.proof.reductions.limits import FloatFit
from featherweight.reports.inspection import meaningful_levels
from featherweight.reports.promises import TITLES
from featherweight.reports.shrunk import ShrunkInstance

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


KINDS = ("png", "svg", "pdf")
"""The suffixes that a picture can have."""
_MOST_POINTS = 1500
_MOST_PANELS = 3
_LINEAR_BITS = 64
# The first is wide, so that it still shows where another limit lies on it.
_LIMIT_STYLES = [
    ("#009e73", ":", 3),
    ("#cc79a7", "-.", 1),
    ("#56b4e9", "--", 1),
    ("#333333", "-", 1),
    ("#999999", "--", 1),
]
BEFORE, AFTER = "#d55e00", "#0072b2"
"""The colours of all pictures."""
_MOST_ROWS = 24
_LONGEST_NAME = 30


@dataclass(frozen=True)
class _Panel:
    """Heights in bits. `levels` are bands, each from a level's unit to its largest multiple.

    If `paired`, the heights are in order already, and belong together place by place.
    """

    title: str
    across: str
    before: Sequence[float]
    after: Sequence[float]
    of_rows: bool
    levels: Sequence[tuple[float, float]] = ()
    paired: bool = False


def plot_weights(shrunk: ShrunkInstance) -> "Figure":
    """Draw the numbers before and after shrinking, against the limits of solvers.

    Parameters
    ----------
    shrunk : ShrunkInstance
        What `shrink_instance` or `shrink_file` returned.

    Returns
    -------
    matplotlib.figure.Figure
        A panel for each block of the goal, and one for the rows. For a model with continuous variables, or
        one fitted to a floating-point solver: the range of each row, with the worst rows named.

    Raises
    ------
    InputError
        If `shrunk` is something else, or Matplotlib is not installed.

    Examples
    --------
    >>> import featherweight as fw
    >>> knapsack = fw.problems.Knapsack([10**30, 10**15, 1], [2, 3, 4], capacity=5)
    >>> len(plot_weights(fw.shrink_instance(knapsack)).axes)
    2
    """
    if not isinstance(shrunk, ShrunkInstance):
        raise InputError(f"expected what `shrink_instance` returns, found {type(shrunk).__name__}", "shrunk")
    figure = _new_figure()
    original = shrunk.reduction.original.instance
    if isinstance(original, LinearModel) and (
        original.continuous or isinstance(shrunk.reduction.fit, FloatFit)
    ):
        draw_ranges(figure, shrunk.reduction)
        return figure
    before, after = shrunk.reduction.original.blocks(), shrunk.reduction.result.blocks()
    old_rows, new_rows = ([block for block in blocks if block.is_row] for blocks in (before, after))
    goals = zip(*([block for block in blocks if not block.is_row] for blocks in (before, after)))
    panels = [_block_panel(old, new, original) for old, new in goals][:_MOST_PANELS]
    if len(old_rows) == len(new_rows) == 1:
        panels.append(_block_panel(old_rows[0], new_rows[0], original))
    elif old_rows:
        panels.append(_rows_panel(old_rows, new_rows))
    panels = panels or [_Panel("no numbers", "numbers", [], [], False)]
    figure.set_size_inches(2.2 + 4.6 * len(panels), 4.6)
    grid = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, panel in zip(grid, panels):
        _draw(axes, panel)
    _scale(grid[0], max((height for panel in panels for height in panel.before), default=0))
    labelled = {label: mark for axes in grid for mark, label in zip(*axes.get_legend_handles_labels())}
    figure.legend(labelled.values(), labelled.keys(), loc="outside right center", frameon=False)
    figure.suptitle(f"{shrunk.instance.problem}: {shrunk.bits_before:,} to {shrunk.bits_after:,} bits")
    return figure


def picture_kind(path: str) -> str:
    """The kind of picture that `path` asks for, once it is known that we can draw it."""
    kind = PurePath(path).suffix.lower()[1:]
    if kind not in KINDS:
        raise InputError(f"the name of a picture must end in .{', .'.join(KINDS)}", path)
    _new_figure()
    return kind


def save_plot(shrunk: ShrunkInstance, path: str) -> None:
    """Write `plot_weights` to `path`, whole or not at all."""
    picture = io.BytesIO()
    plot_weights(shrunk).savefig(picture, format=picture_kind(path), dpi=130)
    with threads.raising():
        write_files([(path, picture.getvalue())])


def _new_figure() -> "Figure":
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("plotting needs the extra [plot]: pip install matplotlib") from None
    return Figure(layout="constrained")


def _rows_panel(old_rows: Sequence[Block | Row], new_rows: Sequence[Block | Row]) -> _Panel:
    """Each row's largest number before and after, at one place. A row that is gone is at 0."""
    old, new = (
        {row.name: max(_heights(row.numbers), default=0) for row in rows} for rows in (old_rows, new_rows)
    )
    names = sorted(old, key=lambda name: -old[name])
    title = f"largest number of each of {len(names):,} rows\nlongest: {names[0]}"
    return _Panel(title, "rows", [old[n] for n in names], [new.get(n, 0) for n in names], True, paired=True)


def _block_panel(old: Block | Row, new: Block | Row, instance: Instance) -> _Panel:
    levels, shift = meaningful_levels(old, instance), math.log2(clear_denominators(old.numbers)[1])
    bands = [(shift + _log2(level.unit), shift + _log2(level.unit * level.largest)) for level in levels]
    title = old.name + (f", {counted(len(levels), 'level')}" if len(levels) > 1 else "")
    return _Panel(
        title,
        "non-zero numbers",
        _heights(old.numbers),
        _heights(new.numbers),
        old.is_row,
        bands[1:] and bands,
    )


def _heights(numbers: Sequence[Number]) -> list[float]:
    return [math.log2(abs(number)) for number in clear_denominators(numbers)[0] if number]


def _log2(number: Number) -> float:
    return math.log2(number.numerator) - math.log2(number.denominator)


def _draw(axes: "Axes", panel: _Panel) -> None:
    for heights, label, colour in ((panel.before, "before", BEFORE), (panel.after, "after", AFTER)):
        ordered = heights if panel.paired else sorted(heights, reverse=True)
        ranks = _sample(len(ordered))
        # Where nothing changed, the larger marks of "before" still show behind those of "after".
        size = (9 if label == "before" else 5) / (1 if len(ordered) < 100 else 2)
        points = [rank + 1 for rank in ranks], [ordered[rank] for rank in ranks]
        axes.plot(*points, "o", markersize=size, markeredgewidth=0, color=colour, label=label, zorder=3)
    for low, high in panel.levels:
        axes.axhspan(low, high, color="#f3dfa6", linewidth=3, label="priority level", zorder=1)
    for (solver, limit), (colour, style, width) in zip(
        (ROW_LIMITS if panel.of_rows else LIMITS).items(), _LIMIT_STYLES
    ):
        axes.axhline(
            math.log2(limit), color=colour, linestyle=style, linewidth=width, label=f"limit of {solver}"
        )
    if len(panel.before) > _MOST_POINTS:
        axes.set_xscale("log")
    else:
        axes.locator_params(axis="x", integer=True)
    axes.set_title(panel.title, parse_math=False)
    axes.set_xlabel(f"{panel.across}, largest first")
    axes.spines[["top", "right"]].set_visible(False)


def _sample(count: int) -> list[int]:
    """All ranks below `count`, or some that are evenly spaced on a logarithmic axis."""
    if count <= _MOST_POINTS:
        return list(range(count))
    return sorted({round(count ** (step / _MOST_POINTS)) - 1 for step in range(_MOST_POINTS + 1)})


def _scale(axes: "Axes", highest: float) -> None:
    axes.set_ylabel("bits: log2 of the number, denominators cleared")
    if highest > 3 * _LINEAR_BITS:
        # The limits would merge into one line, so above them the axis is itself logarithmic.
        axes.set_yscale("symlog", base=2, linthresh=_LINEAR_BITS, linscale=math.log2(highest) / 4)
        doublings = range(6, math.ceil(math.log2(highest)) + 1)
        ticks = [0, 16, 32, 48, *(2**power for power in doublings)]
        axes.set_yticks(ticks, [f"{tick:,}" for tick in ticks])
        highest *= 1.3
    axes.set_ylim(-3, 1.08 * max(highest, math.log2(max(LIMITS.values()))))


def draw_ranges(figure: "Figure", chain: Chain) -> None:
    """The objective and the worst rows, each by name, as a bar from its least coefficient to its greatest."""
    solver = FLOAT_SOLVERS.get(chain.fit.name, HIGHS) if isinstance(chain.fit, FloatFit) else HIGHS
    before, after = _ranges(chain.original.instance), _ranges(chain.result.instance)
    rows = sorted(before.keys() - {"objective"}, key=lambda name: (-before[name].including(0).width, name))
    names = ["objective"] * ("objective" in before) + rows[:_MOST_ROWS]
    figure.set_size_inches(9.5, 2.2 + 0.32 * len(names))
    axes = figure.subplots()
    axes.axvspan(solver.small, solver.large, color="#e4f1e4", label=f"harmless for {solver.name}")
    for ranges, label, colour, shift in ((before, "before", BEFORE, -0.17), (after, "after", AFTER, 0.17)):
        for line, name in enumerate(names):
            if name in ranges:
                axes.plot(
                    ranges[name],
                    [line + shift] * 2,
                    "o-",
                    color=colour,
                    markersize=4,
                    linewidth=2.5,
                    label=label,
                )
    least, greatest = axes.get_xlim()
    for limit, label, style in ((solver.dropped, "taken for 0", "--"), (solver.refused, "refused", "-")):
        if least - 3 < limit < greatest + 3:
            axes.axvline(limit, color="#333333", linestyle=style, linewidth=1, label=f"entries {label}")
    axes.set_yticks(range(len(names)), [name[:_LONGEST_NAME] for name in names], parse_math=False)
    axes.set_ylim(max(1, len(names)) - 0.4, -0.6)
    axes.locator_params(axis="x", integer=True)
    axes.xaxis.set_major_formatter(lambda exponent, _: f"1e{exponent:.0f}")
    axes.set_xlabel("least to greatest coefficient")
    axes.spines[["top", "right"]].set_visible(False)
    shown = f"the worst {_MOST_ROWS} of {len(rows):,} rows" if len(rows) > _MOST_ROWS else "worst row first"
    fitted = f" for {solver.name}" if isinstance(chain.fit, FloatFit) else ""
    axes.set_title(f"Shrunk{fitted}, {TITLES[chain.promise]}; {shown}")
    labelled = {label: mark for mark, label in zip(*axes.get_legend_handles_labels())}
    figure.legend(labelled.values(), labelled.keys(), loc="outside right center", frameon=False)


def _ranges(model: object) -> dict[str, Range]:
    assert isinstance(model, LinearModel)
    found = {
        model.row_name(i): Range.of(row.coefficients) for i, row in enumerate(model.constraints) if row.sides
    }
    found["objective"] = Range.of(model.objective.coefficients)
    return {name: each for name, each in found.items() if not each.empty}
