"""Any weights, any solver, the exact optimum."""

from importlib import import_module
from typing import TYPE_CHECKING

from featherweight.compat import paths as _paths
from featherweight.core.errors import (
    CheckError,
    FeatherweightError,
    FitError,
    InputError,
    LimitError,
    UndecidedError,
    WriteError,
)

__version__ = "0.1.0"

_paths.install()

__all__ = [
    "Approximation",
    "Audit",
    "CheckError",
    "ClauseSet",
    "Conflict",
    "FeatherweightError",
    "FitError",
    "InputError",
    "Inspection",
    "Instance",
    "Lifted",
    "LimitError",
    "LinearModel",
    "ModelBuilder",
    "Proven",
    "Result",
    "Shrunk",
    "ShrunkFile",
    "ShrunkInstance",
    "ShrunkQuorum",
    "ShrunkScores",
    "Solver",
    "Summary",
    "UndecidedError",
    "Verdicts",
    "Verified",
    "WriteError",
    "adapters",
    "approximate",
    "audit",
    "audit_file",
    "check",
    "check_quorum",
    "check_row",
    "check_scores",
    "exact",
    "find_disagreement",
    "goals",
    "inspect_instance",
    "lift_file",
    "lift_solution",
    "plot_weights",
    "problems",
    "read",
    "shrink",
    "shrink_file",
    "shrink_files",
    "shrink_instance",
    "shrink_quorum",
    "shrink_row",
    "shrink_scores",
    "solve",
    "solve_files",
    "verify_file",
    "verify_instance",
    "verify_proof",
]

# Public names load on first use, so that importing the package loads neither NumPy nor a solver.
_PACKAGES = ("adapters", "goals", "problems")
_HOMES = {
    "Approximation": "proof.rounding",
    "Audit": "reports.solved",
    "ClauseSet": "models",
    "Conflict": "solving",
    "Inspection": "reports.inspection",
    "Instance": "core.instance",
    "Lifted": "reports.verified",
    "LinearModel": "models",
    "ModelBuilder": "models",
    "Proven": "reports.verified",
    "Result": "solving",
    "Shrunk": "shrinking.vectors",
    "ShrunkFile": "reports.shrunk",
    "ShrunkInstance": "reports.shrunk",
    "ShrunkQuorum": "reports.shrunk",
    "ShrunkScores": "reports.scores",
    "Solver": "workflow.solver",
    "Summary": "reports.batch",
    "Verdicts": "reports.batch",
    "Verified": "reports.verified",
    "approximate": "shrinking.rounding",
    "audit": "workflow.audit",
    "audit_file": "workflow.audit",
    "check": "shrinking.vectors",
    "check_quorum": "workflow.quorum",
    "check_row": "shrinking.vectors",
    "check_scores": "workflow.scores",
    "exact": "core.inputs",
    "find_disagreement": "shrinking.vectors",
    "inspect_instance": "workflow.inspect",
    "lift_file": "workflow.lift",
    "lift_solution": "workflow.lift",
    "plot_weights": "reports.plot",
    "read": "formats",
    "shrink": "shrinking.vectors",
    "shrink_file": "workflow.shrink",
    "shrink_files": "workflow.batch.commands",
    "shrink_instance": "workflow.shrink",
    "shrink_quorum": "workflow.quorum",
    "shrink_row": "shrinking.vectors",
    "shrink_scores": "workflow.scores",
    "solve": "workflow.solve",
    "solve_files": "workflow.batch.commands",
    "verify_file": "workflow.verify",
    "verify_instance": "workflow.verify",
    "verify_proof": "workflow.verify_proof",
}

if TYPE_CHECKING:
    from featherweight.core.inputs import exact
    from featherweight.core.instance import Instance
    from featherweight.formats import read
    from featherweight.mip.state import Conflict
    from featherweight.models import ClauseSet, LinearModel, ModelBuilder
    from featherweight.proof.rounding import Approximation
    from featherweight.reports.batch import Summary, Verdicts
    from featherweight.reports.inspection import Inspection
    from featherweight.reports.plot import plot_weights
    from featherweight.reports.scores import ShrunkScores
    from featherweight.reports.shrunk import ShrunkFile, ShrunkInstance, ShrunkQuorum
    from featherweight.reports.solved import Audit
    from featherweight.reports.verified import Lifted, Proven, Verified
    from featherweight.shrinking.rounding import approximate
    from featherweight.shrinking.vectors import (
        Shrunk,
        check,
        check_row,
        find_disagreement,
        shrink,
        shrink_row,
    )
    from featherweight.solving import Result
    from featherweight.workflow.audit import audit, audit_file
    from featherweight.workflow.batch.commands import shrink_files, solve_files
    from featherweight.workflow.inspect import inspect_instance
    from featherweight.workflow.lift import lift_file, lift_solution
    from featherweight.workflow.quorum import check_quorum, shrink_quorum
    from featherweight.workflow.scores import check_scores, shrink_scores
    from featherweight.workflow.shrink import shrink_file, shrink_instance
    from featherweight.workflow.solve import solve
    from featherweight.workflow.solver import Solver
    from featherweight.workflow.verify import verify_file, verify_instance
    from featherweight.workflow.verify_proof import verify_proof
else:

    def __getattr__(name: str) -> object:
        if name in _PACKAGES:
            return import_module(f"featherweight.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'featherweight' has no attribute {name!r}")
        return getattr(import_module(f"featherweight.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted(__all__)
