"""An instance in another format than it came in. Each conversion is read back and compared."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import Any, cast

from featherweight.core.digits import format_number
from featherweight.core.errors import InputError
from featherweight.core.wording import counted
from featherweight.formats.document import Document, parse
from featherweight.formats.graphs.instances import EDGE_OPTIONS
from featherweight.formats.options import ReadOptions
from featherweight.formats.solvers.linear_files import full_objective
from featherweight.formats.tables.columns import EDGES, ROLES
from featherweight.formats.tables.delimited import quoted
from featherweight.formats.text.replacing import JSON_ONLY
from featherweight.formats.text.source import Source
from featherweight.formats.workbooks.reading import read_sheet
from featherweight.formats.workbooks.writing import new_workbook
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.models.variables_and_rows import linear_terms

_BLANKS = {
    ".lp": "Minimize\nEnd\n",
    ".mps": "NAME\nROWS\nENDATA\n",
    ".opb": "* #variable= 0 #constraint= 0\n",
    ".wbo": "* #variable= 0 #constraint= 0\nsoft: ;\n",
}
MODEL_SUFFIXES = tuple(_BLANKS)


def portable(model: LinearModel, constant: bool) -> tuple[LinearModel, list[str]]:
    """`model` without what solvers misread in an LP file, and a note on each change.

    None of them reads a row with two sides. Gurobi takes the objective's `constant` for the name of a
    variable, and itself writes a variable that is fixed at 1.
    """
    notes, stored = [], model.rows
    ranged = {i for i, (a, b) in enumerate(zip(stored.lower, stored.upper)) if a != b and None not in (a, b)}
    if ranged:
        rows, taken = list[Constraint](), {model.objective.name, *stored.names}
        for i, row in enumerate(model.constraints):
            rows.append(replace(row, upper=None) if i in ranged else row)
            if i in ranged:
                rows.append(replace(row, lower=None, name=row.name and _unused(f"{row.name}_upper", taken)))
                taken.add(rows[-1].name)
        model = replace(model, constraints=tuple(rows))
        notes.append(
            f"{counted(len(ranged), 'row')} with two sides, which solvers do not read, became two each"
        )
    if constant and (goal := model.objective).constant:
        one = Variable(_unused("Constant", set(model.columns.names)), 1, 1, integer=False)
        terms, costs = (*goal.terms, (len(model.columns),)), (*goal.coefficients, goal.constant)
        model = replace(
            model, variables=(*model.variables, one), objective=Objective(terms, costs, 0, goal.name)
        )
        notes.append(f"the objective's constant is the cost of a variable {one.name} = 1, as Gurobi needs it")
    return model, notes


def as_model_file(model: LinearModel, suffix: str) -> tuple[Document, list[str]]:
    """A file with one of `MODEL_SUFFIXES` that holds `model`, and notes on its form; or an `InputError`."""
    options, notes = ReadOptions(format=suffix[1:], floats="literal"), list[str]()
    blank = parse(Source(f"the {suffix} file", _BLANKS[suffix]), options)
    if suffix in (".lp", ".mps") and model.linear:
        model = _with_names(model) if suffix == ".mps" else model
        terms, constant = linear_terms(goal := model.objective)
        objective = full_objective(len(model.columns), terms.items(), constant + goal.constant, goal.name)
        rows = model.rows.canonical().view() if model.rows.products else model.constraints
        model = replace(model, constraints=tuple(row for row in rows if row.sides), objective=objective)
        model, notes = portable(model, constant=True) if suffix == ".lp" else (model, notes)
    text = blank.render(replace(model, problem=cast(Any, suffix[1:]))).text
    document = parse(Source(blank.source.name, text), options)
    if _meaning(cast(LinearModel, document.instance)) != _meaning(model):
        raise InputError("it would read back as another model")
    return document, notes


def as_table(document: Document, suffix: str) -> Document:
    """The instance of `document` in a .csv, .tsv or .xlsx file; or an `InputError`."""
    given, instance = document.options, cast(Any, document.instance)
    if table := document.table:
        rows, mark = list(map(table.delimited.cells, range(len(table.delimited.records)))), table.mark
        options = replace(given, delimiter=None, sheet=None, encoding=None, problem=instance.problem)
    else:
        rows, mark = _rows(instance), "."
        extra = {name: getattr(instance, name) for name in EDGE_OPTIONS if hasattr(instance, name)}
        options = ReadOptions(
            problem=instance.problem, format="table", decimal="point", floats="literal", **extra
        )
    if suffix == ".xlsx":
        source: Source = read_sheet(
            "the workbook", new_workbook(rows, mark), options := replace(options, decimal=None), None
        )
    else:
        delimiter = "\t" if suffix == ".tsv" else ","
        source = Source(
            f"table{suffix}", "\n".join(delimiter.join(quoted(c, delimiter) for c in row) for row in rows)
        )
    converted = parse(source, options, certified=True)
    unwritten = {name: getattr(instance, name) for name in JSON_ONLY if hasattr(instance, name)}
    if replace(cast(Any, converted.instance), **unwritten) != instance:
        raise InputError("it would read back as another instance")
    return converted


def _rows(instance: Any) -> list[list[str]]:
    roles: Sequence[str] = ROLES.get(instance.problem, ())
    if roles == EDGES:
        rows = [[str(u), str(v), format_number(weight)] for u, v, weight, *_ in instance.edges]
    elif roles and all(hasattr(instance, role) for role in roles):
        columns = [getattr(instance, role) for role in roles]
        if any(isinstance(number, tuple) for column in columns for number in column):
            raise InputError("a table has one number for each job")
        rows = [list(map(format_number, row)) for row in zip(*columns)]
    else:
        raise InputError("a table has no columns for it")
    if instance.problem == "knapsack":
        rows.append(["Capacity", format_number(instance.capacity)])
    return [list(roles), *rows, []]


def _with_names(model: LinearModel) -> LinearModel:
    """MPS knows a row only by its name."""
    taken = {model.objective.name or "obj"}
    rows, given = [], set(model.rows.names)
    for i, row in enumerate(model.constraints, 1):
        name = row.name if row.name and row.name not in taken else _unused(row.name or f"R{i}", taken, given)
        rows.append(row if name == row.name else replace(row, name=name))
        taken.add(name)
    objective = replace(model.objective, name=model.objective.name or "obj")
    return replace(model, constraints=tuple(rows), objective=objective)


def _unused(name: str, *taken: Container[str]) -> str:
    while any(name in names for names in taken):
        name += "_"
    return name


def _meaning(model: LinearModel) -> object:
    """All that decides solutions and values, whatever the order of variables and the names of rows."""
    names = model.columns.names

    def by_name(one: Constraint | Objective) -> object:
        terms = ([(j < 0, names[max(j, ~j)]) for j in term] for term in one.terms)
        return sorted((term, a) for term, a in zip(terms, one.coefficients) if a)

    rows = [(by_name(row), row.lower, row.upper, row.cost) for row in model.constraints]
    return (
        set(model.variables),
        rows,
        by_name(model.objective),
        model.objective.constant,
        model.sense,
        model.top,
    )
