"""What LP, MPS and OPB files cannot hold. A writer refuses it, so that no file says less than its model."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from featherweight.core.digits import excerpt, format_decimal, format_number
from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.models.clauses import ClauseSet
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import INFINITE_BOUND, Constraint, Objective, magnitude

Objections = Iterator[tuple[str, str]]
"""Each thing that a format cannot hold, with its place in the model."""

_LP_NAME = re.compile(r"(?!,?\d|\.\d|[\[\]/])[^\s+\-<>=:*^\\\N{MINUS SIGN}]+(?<!;)")
_LP_LABEL = re.compile(rf"|{_LP_NAME.pattern}|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_MPS_NAME = re.compile(r"(?!\$$)\S+|\S.{1,6}\S")  # Spaces fit only the eight columns of a fixed field.
_OPB_NAME = re.compile(r"[^\W\d][\w.,#$@\[\]()]*")


def refuse(format: str, objections: Objections) -> None:
    """Raise an `InputError` for the first of `objections`, if there is one."""
    for what, place in objections:
        raise InputError(f"{format} files cannot hold {what}", place)


def lp_objections(model: LinearModel) -> Objections:
    """What the LP format has no way to say."""
    yield from _beyond_linear(model)
    yield from _odd_names((x.name for x in model.variables), _LP_NAME, "variable")
    yield from _odd_names((one.name for one in _sums(model)), _LP_LABEL, "row")
    yield from _ratios(_numbers(model))


def mps_objections(model: LinearModel) -> Objections:
    """What the MPS format has no way to say, ratios aside."""
    yield from _beyond_linear(model)
    for index, one in enumerate(_sums(model)):
        if not one.name:
            yield "a row without a name", _place(model, index)
        if isinstance(one, Constraint) and len(sides := one.sides) == 2 and sides[0] > sides[1]:
            yield "a range whose lower side is above its upper side", _place(model, index)
    names = Counter(one.name for one in _sums(model))
    yield from (("two rows of one name", f"row {excerpt(name)}") for name in names if names[name] > 1)
    yield from _odd_names(names, _MPS_NAME, "row")
    yield from _odd_names((x.name for x in model.variables), _MPS_NAME, "variable")


def opb_objections(model: LinearModel) -> Objections:
    """What OPB has no way to say, or WBO if the model is of that family; ratios as sides or costs aside."""
    for x in model.variables:
        if x.span != (0, 1):
            yield "a variable that is not 0-1", f"variable {excerpt(x.name)}"
    yield from _odd_names((x.name for x in model.variables), _OPB_NAME, "variable")
    if model.problem != "wbo":
        yield from _softness(model)
    elif any(model.objective.coefficients) or model.objective.constant or model.sense == "max":
        yield "an objective other than the cost of soft constraints", "objective"
    for index, row in enumerate(model.constraints):
        if len(row.sides) != 1:
            yield "a row with two sides or none", model.row_name(index)
    yield from _ratios(chain([model.objective.constant], *(one.coefficients for one in _sums(model))))


def new_ratios(read: LinearModel | ClauseSet, new: LinearModel | ClauseSet) -> Objections:
    """We read `1/3` as a number, but solvers do not: only a file that had such numbers may get them."""
    return (found for found in islice(_ratios(_numbers(new)), 1) if not any(_ratios(_numbers(read))))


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
    plain = {(index,) for index in range(len(model.variables))}
    for index, one in enumerate(_sums(model)):
        if not (terms := set(one.terms)) <= plain:
            yield "a product or a negation of variables", _place(model, index)
        if len(terms) < len(one.terms):
            yield "one variable twice in a sum; add up its coefficients", _place(model, index)
    for x in model.variables:
        if max(magnitude(x.lower or 0), magnitude(x.upper or 0)) >= INFINITE_BOUND:
            yield "a finite bound of 1e30 or more, which reads as infinite", f"variable {excerpt(x.name)}"


def _softness(model: LinearModel) -> Objections:
    for index, row in enumerate(model.constraints):
        if row.cost is not None:
            yield "a soft constraint", model.row_name(index)
    if model.top is not None:
        yield "a top cost", "top"


def _odd_names(names: Iterable[str], form: re.Pattern[str], kind: str) -> Objections:
    return (("this name", f"{kind} {excerpt(name)}") for name in names if not form.fullmatch(name))


def _sums(model: LinearModel) -> list[Constraint | Objective]:
    return [model.objective, *model.constraints]


def _place(model: LinearModel, index: int) -> str:
    return model.row_name(index - 1) if index else "objective"
