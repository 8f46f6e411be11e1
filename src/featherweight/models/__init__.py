"""Solver models: linear models and clause sets, and exact rewritings that make them fit a solver."""

from featherweight.fitting import PRESETS, Fit, parse_fit
from featherweight.models.builder import ModelBuilder
from featherweight.models.carries import split_rows
from featherweight.models.clauses import Clauses, ClauseSet
from featherweight.models.linear import LinearModel
from featherweight.models.polish import polish
from featherweight.models.rewrite import Rewrite
from featherweight.models.solver_limits import LIMITS, Finding, findings
from featherweight.models.tightening import tighten
from featherweight.models.variables_and_rows import Constraint, Objective, Term, Variable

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
