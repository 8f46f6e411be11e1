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
    "CheckError",
    "ClauseSet",
    "FeatherweightError",
    "FitError",
    "InputError",
    "Inspection",
    "Instance",
    "Lifted",
    "LimitError",
    "LinearModel",
    "ModelBuilder",
    "Result",
    "Shrunk",
    "ShrunkFile",
    "ShrunkInstance",
    "Summary",
    "UndecidedError",
    "Verified",
    "adapters",
    "approximate",
    "check",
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
    "shrink_row",
    "solve",
    "verify_file",
    "verify_instance",
]

# Public names load on first use, so that importing the package loads neither NumPy nor a solver.
_PACKAGES = ("adapters", "goals", "problems")
_HOMES = {
    "Approximation": "rounding",
    "ClauseSet": "models",
    "Inspection": "reports.inspection",
    "Instance": "core.instance",
    "Lifted": "reports.lifted",
    "LinearModel": "models",
    "ModelBuilder": "models",
    "Result": "solving",
    "Shrunk": "api",
    "ShrunkFile": "reports.shrunk",
    "ShrunkInstance": "reports.shrunk",
    "Summary": "reports.batch",
    "Verified": "reports.verified",
    "approximate": "rounding",
    "check": "api",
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
    "shrink_files": "workflow.batch.run",
    "shrink_instance": "workflow.shrink",
    "shrink_row": "api",
    "solve": "solving",
    "verify_file": "workflow.verify",
    "verify_instance": "workflow.verify",
}

if TYPE_CHECKING:
    from featherweight import adapters, goals, problems
    from featherweight.api import Shrunk, check, check_row, find_disagreement, shrink, shrink_row
    from featherweight.core.inputs import exact
    from featherweight.core.instance import Instance
    from featherweight.formats import read
    from featherweight.models import ClauseSet, LinearModel, ModelBuilder
    from featherweight.reports.batch import Summary
    from featherweight.reports.inspection import Inspection
    from featherweight.reports.lifted import Lifted
    from featherweight.reports.plot import plot_weights
    from featherweight.reports.shrunk import ShrunkFile, ShrunkInstance
    from featherweight.reports.verified import Verified
    from featherweight.rounding import Approximation, approximate
    from featherweight.solving import Result, solve
    from featherweight.workflow.batch.run import shrink_files
    from featherweight.workflow.inspect import inspect_instance
    from featherweight.workflow.lift import lift_file, lift_solution
    from featherweight.workflow.shrink import shrink_file, shrink_instance
    from featherweight.workflow.verify import verify_file, verify_instance
else:

    def __getattr__(name: str) -> object:
        if name in _PACKAGES:
            return import_module(f"featherweight.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'featherweight' has no attribute {name!r}")
        return getattr(import_module(f"featherweight.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted(__all__)
