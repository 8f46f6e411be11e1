"""The model that the records of an MPS file mean."""

from featherweight.core.digits import excerpt
from featherweight.core.plain_decimals import is_plain
from featherweight.formats.solvers.mps_comments import Sense
from featherweight.formats.solvers.mps_lp_columns import bound_notes, full_objective, side_notes, variables_of
from featherweight.formats.solvers.mps_records import Records
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, Term, magnitude


def model_of(records: Records, named_goal: str, sense: Sense) -> tuple[LinearModel, list[str]]:
    """The model, and notes on what was assumed. `named_goal` is the row that OBJNAME gives, if any."""
    notes, kinds = _complete_bounds(records), records.kinds
    free = [name for name, kind in kinds.items() if kind == "N"]
    if named_goal and named_goal not in free:
        raise records.source.error(f"OBJNAME {excerpt(named_goal)} is not a row of type N")
    unused = (name for n in range(len(kinds) + 1) if (name := f"obj{n}") not in kinds)
    goal = named_goal or (free[0] if free else next(unused))
    if len(free) > 1 and not named_goal:
        notes.append(f"the first N row, {excerpt(goal)}, is the objective; the others limit nothing")
    # The right-hand side of the objective row is minus its constant.
    constant = -records.sides["RHS"].get(goal, 0)
    rows = dict(zip(kinds, _by_row(records)))
    costs = {term: records.source.numbers[word] for term, word in rows.pop(goal, {}).items()}
    objective = full_objective(records.columns, costs, constant, goal)
    constraints = tuple([_constraint(records, name, entries) for name, entries in rows.items()])
    model = LinearModel.of_valid_parts(
        variables_of(records.columns), constraints, objective, sense, None, "mps"
    )
    return model, [*notes, *side_notes(constraints), *bound_notes(model.variables)]


def _complete_bounds(records: Records) -> list[str]:
    notes = []
    for name, column in records.columns.items():
        if column.integer and name not in records.bounded:
            column.upper = 1
            notes.append("integer columns without any bound are taken to be 0 or 1")
        if column.upper is not None and column.upper < 0 and name not in records.floored:
            column.lower = None
            notes.append("a column with only a negative upper bound is taken to have no lower bound")
    return list(dict.fromkeys(notes))


def _by_row(records: Records) -> list[dict[Term, str]]:
    rows: list[dict[Term, str]] = [{} for _ in records.kinds]
    for column, entries in zip(records.columns.values(), records.entries.values()):
        term = column.term
        for position, word in entries.items():
            rows[position][term] = word
    return rows


def _constraint(records: Records, name: str, entries: dict[Term, str]) -> Constraint:
    kind = records.kinds[name]
    side, width = records.sides["RHS"].get(name, 0), records.sides["RANGES"].get(name)
    lower, upper = side if kind in "GE" else None, side if kind in "LE" else None
    if width is not None and (kind == "G" or (kind == "E" and width > 0)):
        upper = side + magnitude(width)
    elif width is not None and kind != "N":
        lower = side - magnitude(width)
    terms, words = tuple(entries), entries.values()
    if is_plain(text := " ".join(words)):
        return Constraint.from_plain(terms, text, lower, upper, name)
    return Constraint(terms, records.source.numbers.each(words), lower, upper, name)
