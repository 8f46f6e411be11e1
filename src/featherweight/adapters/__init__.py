"""One call from the objects of other libraries to exact small weights or an exact optimum."""

from featherweight.adapters.arrays import shrink_array
from featherweight.adapters.cpsat import ExactObjective, add_row, set_objective, solve_model
from featherweight.adapters.graphs import ShrunkGraph, from_graph, shrink_edges, shrink_nodes
from featherweight.adapters.priorities import combine_priorities
from featherweight.adapters.wcnf import from_wcnf, shrink_wcnf

__all__ = [
    "ExactObjective",
    "ShrunkGraph",
    "add_row",
    "combine_priorities",
    "from_graph",
    "from_wcnf",
    "set_objective",
    "shrink_array",
    "shrink_edges",
    "shrink_nodes",
    "shrink_wcnf",
    "solve_model",
]
