"""Our own `LinearModel`, whose priorities map names of variables to coefficients."""

from collections.abc import Mapping, Sequence
from typing import Any

from featherweight.adapters.libraries.converted import Converted
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact
from featherweight.models import LinearModel, Objective
from featherweight.solving.lexicographic import Goal


def walk(model: LinearModel, floats: Floats, priorities: Sequence[Any]) -> Converted:
    """The model is exact already."""
    positions = {name: j for j, name in enumerate(model.columns.names)} if priorities else {}
    goals = []
    for k, item in enumerate(priorities):
        place = f"priorities[{k}]"
        if not isinstance(item, Mapping):
            raise InputError("expected a dict from names of variables to coefficients", place)
        if unknown := [name for name in item if name not in positions]:
            raise InputError(f"the model has no variable {unknown[0]!r}", place)
        coefficients = tuple(exact(a, floats, f"{place}[{name!r}]") for name, a in item.items())
        goals.append(Goal(Objective(tuple((positions[name],) for name in item), coefficients), model.sense))
    return Converted(model, goals=goals)
