"""The ways of solving, in the order in which they are tried."""

from featherweight.solving.strategies import (
    branch_and_cut,
    facility_tree,
    kernel,
    linearised,
    open_ranges,
    shrunk_twin,
    stages,
)

STRATEGIES = (
    shrunk_twin.STRATEGY,
    kernel.STRATEGY,
    facility_tree.STRATEGY,
    linearised.STRATEGY,
    branch_and_cut.STRATEGY,
    open_ranges.STRATEGY,
    stages.STRATEGY,
)
