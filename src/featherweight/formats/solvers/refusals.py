"""What LP, MPS and OPB files cannot hold. A writer refuses it, so that no file says less than its model."""

import re
import shlex
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from featherweight.core.digits import excerpt, format_decimal, format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.solvers import lp_names, opb_names
from featherweight.formats.solvers.linear_files import reaching
from featherweight.models.clauses import ClauseSet
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import INFINITE_BOUND, Constraint, Objective

Objections = Iterator[tuple[str, str]]
"""Each thing that a format cannot hold, with its place in the model."""
_MPS_NAME = re.compile(r"(?!\$$)\S+|\S.{1,6}\S")  # Spaces fit only the eight columns of a fixed field.


def refuse(format: str, objections: Objections) -> None:
    """Raise an `InputError` for the first of `objections`, if there is one."""
    for what, place in objections:
        raise InputError(f"{format} files cannot hold {what}", place)


def lp_objections(model: LinearModel) -> Objections:
    """What the LP format has no way to say, ratios aside."""
    yield from _beyond_linear(model)
    yield from _odd_names(model.columns.names, lp_names.is_name, "variable")
    yield from _odd_names(_row_names(model), lp_names.is_label, "row")


def mps_objections(model: LinearModel) -> Objections:
    """What the MPS format has no way to say, ratios aside."""
    yield from _beyond_linear(model)
    for index, name in enumerate(_row_names(model)):
        if not name:
            yield "a row without a name", _place(model, index)
    for index, (lower, upper) in enumerate(zip(model.rows.lower, model.rows.upper)):
        if lower is not None and upper is not None and lower > upper:
            yield "a range whose lower side is above its upper side", model.row_name(index)
    names = Counter(_row_names(model))
    yield from (("two rows of one name", f"row {excerpt(name)}") for name in names if names[name] > 1)
    yield from _odd_names(names, _MPS_NAME.fullmatch, "row")
    yield from _odd_names(model.columns.names, _MPS_NAME.fullmatch, "variable")


def opb_objections(model: LinearModel) -> Objections:
    """What OPB has no way to say, or WBO if the model is of that family; ratios as sides or costs aside."""
    for x in model.variables:
        if x.span != (0, 1):
            yield "a variable that is not 0-1", f"variable {excerpt(x.name)}"
    yield from _odd_names((x.name for x in model.variables), opb_names.is_name, "variable")
    if model.problem != "wbo":
        yield from _softness(model)
    elif any(model.objective.coefficients) or model.objective.constant or model.sense == "max":
        yield "an objective other than the cost of soft constraints", "objective"
    for index, row in enumerate(model.constraints):
        if len(row.sides) != 1:
            yield "a row with two sides or none", model.row_name(index)
    numbers = list(chain([model.objective.constant], *(one.coefficients for one in _sums(model))))
    yield from _ratios(() if set(map(type, numbers)) == {int} else numbers)


def ratios_in(text: str, model: LinearModel | ClauseSet) -> Objections:
    """The numbers of `model` that have no finite decimal. Its `text` without a slash shows there is none."""
    return _ratios(_numbers(model) if "/" in text else ())


def new_ratios(read: LinearModel | ClauseSet, new: LinearModel | ClauseSet, text: str) -> Objections:
    """We read `1/3` as a number, but solvers do not: only a file that had such numbers may get them."""
    return (found for found in islice(ratios_in(text, new), 1) if not any(_ratios(_numbers(read))))


def _ratios(numbers: Iterable[Number]) -> Objections:
    for number in {number.denominator: number for number in numbers}.values():
        if format_decimal(number) is None:
            yield "a fraction without a finite decimal", f"the number {excerpt(format_number(number))}"


def _numbers(model: LinearModel | ClauseSet) -> Iterable[Number]:
    if isinstance(model, ClauseSet):
        return model.weights
    limits = [model.top, model.objective.constant, *model.costs]
    limits += [bound for x in model.variables for bound in (x.lower, x.upper)]
    limits += [side for row in model.constraints for side in (row.lower, row.upper)]
    return chain(filter(None, limits), *(one.coefficients for one in _sums(model)))


def _beyond_linear(model: LinearModel) -> Objections:
    yield from _softness(model)
    goal = [term[0] if len(term) == 1 else -1 for term in model.objective.terms]
    for index, columns in enumerate(chain([goal], (row[0] for row in model.matrix))):
        if min(columns, default=0) < 0:
            yield "a product or a negation of variables", _place(model, index)
        if len(set(columns)) < len(columns):
            yield "one variable twice in a sum; add up its coefficients", _place(model, index)
    x = model.columns
    for j in reaching(x.lower, x.upper, INFINITE_BOUND):
        yield "a finite bound of 1e30 or more, which reads as infinite", f"variable {excerpt(x.names[j])}"


def _softness(model: LinearModel) -> Objections:
    for index, cost in enumerate(model.rows.costs if model.costs else ()):
        if cost is not None:
            yield "a soft constraint", model.row_name(index)
    if model.top is not None:
        yield "a top cost", "top"


def _odd_names(names: Iterable[str], fits: Callable[[str], object], kind: str) -> Objections:
    return (("this name", f"{kind} {excerpt(name)}") for name in names if not fits(name))


def _row_names(model: LinearModel) -> list[str]:
    return [model.objective.name, *model.rows.names]


def _sums(model: LinearModel) -> list[Constraint | Objective]:
    return [model.objective, *model.constraints]


def _place(model: LinearModel, index: int) -> str:
    return model.row_name(index - 1) if index else "objective"


def reading_traps(model: LinearModel, format: str, preset: str, path: str) -> list[str]:
    """Notes for one who gives `model`, as the file `path`, to the solver of this `preset`."""
    if format == "mps" and preset == "cbc" and model.sense == "max":
        run = f"cbc {'FILE' if path == '-' else shlex.quote(path)} max solve"
        return [f"CBC 2.10 ignores the sense of an MPS file and minimises, so run `{run}`"]
    if format == "lp" and preset in ("highs", "scip"):
        for name in (name for name in model.columns.names if "[" in name):
            return [f"HiGHS and SCIP read no name like {excerpt(name)} in an LP file; name the result .mps"]
    return []
