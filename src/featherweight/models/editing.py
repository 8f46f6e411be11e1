"""A linear model with one thing changed. It shares the rest of its storage, and nothing is checked again."""

from dataclasses import replace
from typing import Any

from featherweight.models.linear import LinearModel
from featherweight.models.storage import Rows
from featherweight.models.variables_and_rows import Constraint


def edited(model: LinearModel, **parts: Any) -> LinearModel:
    """With other `columns`, `rows`, `objective` or `sense`."""
    own: dict[str, Any] = {
        "columns": model.columns,
        "rows": model.rows,
        "objective": model.objective,
        "sense": model.sense,
    }
    return LinearModel.from_storage(**(own | parts), top=model.top, problem=model.problem)


def with_row(model: LinearModel, row: Constraint) -> LinearModel:
    """With one more hard row."""
    old, new = model.rows, Rows.of([row])
    if new.products:
        return replace(model, constraints=(*model.constraints, row))
    lists = {name: getattr(old, name) + getattr(new, name) for name in ("lower", "upper", "names", "costs")}
    return edited(model, rows=replace(old, matrix=old.matrix.stacked(new.matrix), **lists))
