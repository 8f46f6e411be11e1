"""The libraries whose models stand in for ours. Each has one file here, with a function `walk`."""

import time
from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from featherweight.adapters.versions import require_version
from featherweight.core.collector import paused_collection
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.core.instance import Instance, require_instance

if TYPE_CHECKING:
    from featherweight.adapters.libraries.converted import Converted

LIBRARIES = {
    ("pulp", "LpProblem"): "pulp",
    ("pyomo", "BlockData"): "pyomo",
    ("cvxpy", "Problem"): "cvxpy",
    ("highspy", "_Highs"): "highs",
    ("ortools", "CpModel"): "cp_sat",
    ("featherweight", "LinearModel"): "own",
}
"""The package and name of a model's class, and the file that reads it. Names need no library to be loaded."""


def library_of(model: object) -> str | None:
    """The file that reads `model`, if there is one."""
    classes = ((kind.__module__.partition(".")[0], kind.__name__) for kind in type(model).__mro__)
    return next(filter(None, map(LIBRARIES.get, classes)), None)


def convert(model: Any, floats: Floats = "decimal", priorities: Iterable[Any] | None = None) -> "Converted":
    """A library's model as a `LinearModel`, and its expressions `priorities` as goals. It is not changed."""
    if (library := library_of(model)) is None:
        wanted = "a LinearModel, or a model of PuLP, Pyomo, CVXPY, highspy or CP-SAT"
        raise InputError(f"expected {wanted}, found {type(model).__name__}", "instance")
    if priorities is not None and not (isinstance(priorities, list | tuple) and priorities):
        raise InputError("expected a list of objectives, the most important first", "priorities")
    require_version(library)
    walk = import_module(f"{__name__}.{library}").walk
    started = time.monotonic()
    with paused_collection():
        converted: Converted = walk(model, floats, priorities or ())
    return replace(converted, started=started)


def instance_of(given: Any, floats: Floats = "decimal", place: str = "instance") -> Instance:
    """An instance of ours as it is, or a library's model as a `LinearModel`."""
    if library_of(given) in (None, "own"):
        return require_instance(given, place)
    return convert(given, floats).model
