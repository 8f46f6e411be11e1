"""The ways of solving, in the order in which they are tried."""

from featherweight.solving.strategies import kernel, open_ranges, shrunk_twin, stages

STRATEGIES = (
    shrunk_twin.STRATEGY,
    kernel.STRATEGY,
    open_ranges.STRATEGY,
    stages.STRATEGY,
)
