"""Any weights, any solver, the exact optimum."""

from importlib import import_module
from typing import TYPE_CHECKING

from featherweight.core.errors import (
    CheckError,
    FeatherweightError,
    FitError,
    InputError,
    LimitError,
    UndecidedError,
)

__version__ = "0.1.0"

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
    "Summary",
    "UndecidedError",
    "Verdicts",
    "Verified",
    "adapters",
    "approximate",
    "audit",
    "audit_file",
    "check",
    "check_quorum",
    "check_row",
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
    "solve",
    "solve_files",
    "verify_file",
    "verify_instance",
    "verify_proof",
]

# Public names load on first use, so that importing the package loads neither NumPy nor a solver.
_PACKAGES = ("adapters", "goals", "problems")
_HOMES = {
    "Approximation": "rounding",
    "Audit": "reports.audited",
    "ClauseSet": "models",
    "Conflict": "solving",
    "Inspection": "reports.inspection",
    "Instance": "core.instance",
    "Lifted": "reports.lifted",
    "LinearModel": "models",
    "ModelBuilder": "models",
    "Proven": "reports.proven",
    "Result": "solving",
    "Shrunk": "api",
    "ShrunkFile": "reports.shrunk",
    "ShrunkInstance": "reports.shrunk",
    "ShrunkQuorum": "reports.quorum",
    "Summary": "reports.batch",
    "Verdicts": "reports.batch",
    "Verified": "reports.verified",
    "approximate": "rounding",
    "audit": "workflow.audit",
    "audit_file": "workflow.audit",
    "check": "api",
    "check_quorum": "workflow.quorum",
    "check_row": "api",
    "exact": "core.inputs",
    "find_disagreement": "api",
    "inspect_instance": "workflow.inspect",
    "lift_file": "workflow.lift",
    "lift_solution": "workflow.lift",
    "plot_weights": "reports.plot",
    "read": "formats",
    "shrink": "api",
    "shrink_file": "workflow.shrink",
    "shrink_files": "workflow.batch.shrink",
    "shrink_instance": "workflow.shrink",
    "shrink_quorum": "workflow.quorum",
    "shrink_row": "api",
    "solve": "workflow.solve",
    "solve_files": "workflow.batch.solve",
    "verify_file": "workflow.verify",
    "verify_instance": "workflow.verify",
    "verify_proof": "workflow.verify_proof",
}

if TYPE_CHECKING:
    from featherweight import adapters, goals, problems
    from featherweight.api import Shrunk, check, check_row, find_disagreement, shrink, shrink_row
    from featherweight.core.inputs import exact
    from featherweight.core.instance import Instance
    from featherweight.formats import read
    from featherweight.models import ClauseSet, LinearModel, ModelBuilder
    from featherweight.reports.audited import Audit
    from featherweight.reports.batch import Summary, Verdicts
    from featherweight.reports.inspection import Inspection
    from featherweight.reports.lifted import Lifted
    from featherweight.reports.plot import plot_weights
    from featherweight.reports.proven import Proven
    from featherweight.reports.quorum import ShrunkQuorum
    from featherweight.reports.shrunk import ShrunkFile, ShrunkInstance
    from featherweight.reports.verified import Verified
    from featherweight.rounding import Approximation, approximate
    from featherweight.solving import Conflict, Result
    from featherweight.workflow.audit import audit, audit_file
    from featherweight.workflow.batch.shrink import shrink_files
    from featherweight.workflow.batch.solve import solve_files
    from featherweight.workflow.inspect import inspect_instance
    from featherweight.workflow.lift import lift_file, lift_solution
    from featherweight.workflow.quorum import check_quorum, shrink_quorum
    from featherweight.workflow.shrink import shrink_file, shrink_instance
    from featherweight.workflow.solve import solve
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
