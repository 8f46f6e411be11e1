"""Solver models: linear models and clause sets, and exact rewritings that make them fit a solver."""

from typing import TYPE_CHECKING

from featherweight.core.fitting import PRESETS, Fit, parse_fit
from featherweight.core.on_demand import lazy_exports
from featherweight.models.builder import ModelBuilder
from featherweight.models.clauses import Clauses, ClauseSet
from featherweight.models.linear import LinearModel
from featherweight.models.solutions import polish
from featherweight.models.solver_limits import LIMITS, Finding, findings
from featherweight.models.variables_and_rows import Constraint, Objective, Term, Variable

if TYPE_CHECKING:
    from featherweight.proof.reductions.big_m import Rewrite, tighten
    from featherweight.proof.reductions.carries import split_rows
else:
    _HOMES = dict.fromkeys(("Rewrite", "tighten"), "proof.reductions.big_m")
    __getattr__ = lazy_exports(__name__, _HOMES | {"split_rows": "proof.reductions.carries"})

__all__ = [
    "LIMITS",
    "PRESETS",
    "ClauseSet",
    "Clauses",
    "Constraint",
    "Finding",
    "Fit",
    "LinearModel",
    "ModelBuilder",
    "Objective",
    "Rewrite",
    "Term",
    "Variable",
    "findings",
    "parse_fit",
    "polish",
    "split_rows",
    "tighten",
]
