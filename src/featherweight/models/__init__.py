"""Solver models: linear models and clause sets, and exact rewritings that make them fit a solver."""

from featherweight.models.clauses import Clauses, ClauseSet
from featherweight.models.linear import LinearModel
from featherweight.models.parts import Constraint, Objective, Term, Variable

__all__ = ["ClauseSet", "Clauses", "Constraint", "LinearModel", "Objective", "Term", "Variable"]
