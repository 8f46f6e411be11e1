"""Draw the range of each row of a linear model, before and after shrinking."""

from typing import TYPE_CHECKING

from featherweight.known_solvers import FLOAT_SOLVERS, HIGHS
from featherweight.models import LinearModel
from featherweight.models.ranges import Range
from featherweight.reductions.chain import Chain
from featherweight.reductions.float_fit import FloatFit
from featherweight.reports.promises import TITLES

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BEFORE, AFTER = "#d55e00", "#0072b2"
"""The colours of all pictures."""

_MOST_ROWS = 24
_LONGEST_NAME = 30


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
