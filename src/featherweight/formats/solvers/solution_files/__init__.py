"""The files in which solvers write a solution of a linear model. Each solver has one module here."""

from featherweight.formats.solvers.solution_files import cbc, competition, cplex, glpk, gurobi, highs, pairs
from featherweight.formats.solvers.solution_files.form import Form

FORMS: tuple[Form, ...] = (
    *highs.FORMS,
    *glpk.FORMS,
    *cbc.FORMS,
    *cplex.FORMS,
    *gurobi.FORMS,
    *competition.FORMS,
    *pairs.FORMS,
)
"""The first that recognises a file reads it."""
