"""The ways of solving, in the order in which they are tried."""

from featherweight.solving.strategies import (
    branch_and_cut,
    equations,
    facility_tree,
    kernel,
    knapsack,
    linear_program,
    linearised,
    one_postman,
    one_row,
    open_ranges,
    shrunk_twin,
    stages,
    total_tardiness,
    weighted_tardiness,
)

STRATEGIES = (
    shrunk_twin.STRATEGY,
    kernel.STRATEGY,
    one_postman.STRATEGY,
    knapsack.STRATEGY,
    total_tardiness.STRATEGY,
    weighted_tardiness.STRATEGY,
    linear_program.STRATEGY,
    one_row.STRATEGY,
    equations.STRATEGY,
    facility_tree.STRATEGY,
    linearised.STRATEGY,
    branch_and_cut.STRATEGY,
    open_ranges.STRATEGY,
    stages.STRATEGY,
)
