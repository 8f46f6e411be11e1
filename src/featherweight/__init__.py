"""Any weights, any solver, the exact optimum."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from featherweight.core.errors import (
    CheckError,
    FeatherweightError,
    FitError,
    InputError,
    LimitError,
    UndecidedError,
)

if TYPE_CHECKING:
    pass

__version__ = "0.1.0"

# Public names load on first use, so that importing the package loads neither NumPy nor a solver.
_HOMES = {
    "Shrunk": "api",
    "approximate": "rounding",
    "check": "api",
    "check_row": "api",
    "find_disagreement": "api",
    "read": "formats",
    "shrink": "api",
    "shrink_row": "api",
    "solve": "solving",
}

__all__ = ["CheckError", "FeatherweightError", "FitError", "InputError", "LimitError", "UndecidedError"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'featherweight' has no attribute {name!r}")
    return getattr(import_module(f"featherweight.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
