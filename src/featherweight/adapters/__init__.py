"""One call from the objects of other libraries to exact small weights or an exact optimum."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

__all__ = [
    "ExactObjective",
    "ShrunkGraph",
    "add_row",
    "combine_priorities",
    "from_graph",
    "from_wcnf",
    "linprog",
    "milp",
    "set_objective",
    "shrink_array",
    "shrink_edges",
    "shrink_nodes",
    "shrink_wcnf",
    "solve_model",
]

# Each solver derives from a class of its library. It is not in `__all__`, so that `import *` needs neither.
_SOLVERS = {"CvxpySolver": "cvxpy", "PulpSolver": "pulp"}
_HOMES = _SOLVERS | {
    "ExactObjective": "cpsat",
    "ShrunkGraph": "graphs",
    "add_row": "cpsat",
    "combine_priorities": "priorities",
    "from_graph": "graphs",
    "from_wcnf": "wcnf",
    "linprog": "scipy",
    "milp": "scipy",
    "set_objective": "cpsat",
    "shrink_array": "arrays",
    "shrink_edges": "graphs",
    "shrink_nodes": "graphs",
    "shrink_wcnf": "wcnf",
    "solve_model": "cpsat",
}

if TYPE_CHECKING:
    from featherweight.adapters.arrays import shrink_array
    from featherweight.adapters.cpsat import ExactObjective, add_row, set_objective, solve_model
    from featherweight.adapters.cvxpy import CvxpySolver as CvxpySolver
    from featherweight.adapters.graphs import ShrunkGraph, from_graph, shrink_edges, shrink_nodes
    from featherweight.adapters.priorities import combine_priorities
    from featherweight.adapters.pulp import PulpSolver as PulpSolver
    from featherweight.adapters.scipy import linprog, milp
    from featherweight.adapters.wcnf import from_wcnf, shrink_wcnf
else:

    def __getattr__(name: str) -> object:
        if library := _SOLVERS.get(name) or (name in _SOLVERS.values() and name):
            import_module(f"{__name__}.versions").require_version(library)
        if name in _HOMES:
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        if name in _HOMES.values():
            return import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted(__all__ + [name for name, library in _SOLVERS.items() if find_spec(library)])
