"""The module name under which stored pickles of a linear model look for its classes."""

from featherweight.models.variables_and_rows import Constraint, Objective, Variable

__all__ = ["Constraint", "Objective", "Variable"]
