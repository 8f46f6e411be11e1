"""Solutions as solvers print them."""

import re
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from featherweight.core import exact_json
from featherweight.core.digits import excerpt, format_decimal, format_number, rounded_decimal
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, magnitude
from featherweight.core.wording import command
from featherweight.formats.solutions import commercial_solvers
from featherweight.formats.solutions.commercial_solvers import CPLEX_FORMS, GUROBI_FORMS
from featherweight.formats.solutions.competition import COMPETITION_FORMS, literals_of
from featherweight.formats.solutions.form import Form
from featherweight.formats.solutions.open_solvers import CBC_FORMS, GLPK_FORMS, HIGHS_FORMS, PAIRS_FORMS
from featherweight.formats.text.source import Source
from featherweight.models import ClauseSet, LinearModel
from featherweight.models.solutions import Printed, with_fixed
from featherweight.models.variables_and_rows import NUMBERED, activity

_STATUS = {"optimal": "OPTIMUM FOUND", "feasible": "SATISFIABLE", "infeasible": "UNSATISFIABLE"}
_SCIP_HELPER = re.compile(r"andresultant_\d+|indicatorvar\d+|indslack_.*")
"""SCIP's variables for the products and the soft constraints of a pseudo-Boolean model."""
_MADE_UP = re.compile(r"[BCI]\d+\(\d+\)")
_RANGE_HELPER = re.compile(r"(?:MPS_)?Rg(.+)")
"""The slack that Gurobi and CPLEX give to a ranged row, named after the row."""
FORMS: tuple[Form, ...] = (
    *HIGHS_FORMS,
    *GLPK_FORMS,
    *CBC_FORMS,
    *CPLEX_FORMS,
    *GUROBI_FORMS,
    *COMPETITION_FORMS,
    *PAIRS_FORMS,
)
"""The first that recognises a file reads it."""
_STATUSES = {"optimal": "Optimal", "infeasible": "Infeasible", "unbounded": "Unbounded"}
_DIGITS = 30
"""Significant digits of a value that has no finite decimal: enough for `audit` to find the fraction again."""


def read_solution(source: Source, instance: Instance) -> Any:
    """The solution in a file, JSON or a solver's output, with its values as they are printed."""
    if not source.text.lstrip().startswith(("{", "[")) or commercial_solvers.is_json(source):
        if isinstance(instance, LinearModel | ClauseSet):
            return parse_solution(source, instance)
        raise source.error(
            f"a solution of {instance.problem} is JSON, in the form that {command('solve')} gives"
        )
    found = exact_json.loads(source.text, source.name)
    # A model may have a variable named "solution", but its value is a number.
    if isinstance(found, dict) and isinstance(found.get("solution", 0), list | dict | None):
        found = found["solution"]
    if found is None:
        raise source.error("it holds no solution")
    if not (isinstance(instance, LinearModel) and isinstance(found, dict)):
        return found
    # JSON's decimals are fractions by now, and may have been floats.
    printed = Printed.like(found, found)
    decimals = {name for name, value in found.items() if isinstance(value, Fraction)}
    printed.rounded = frozenset(decimals.union(printed.rounded or ()))
    return with_fixed(instance, printed)


def parse_solution(source: Source, instance: object) -> Any:
    """The solution of `instance` in a solver's output, in any of the `FORMS`.

    The values are as printed, and feasibility is for the caller to check.
    """
    if isinstance(instance, ClauseSet):
        return literals_of(source, instance)
    if not isinstance(instance, LinearModel):
        raise source.error("solvers' output is read only for WCNF, OPB, WBO, MPS and LP; give JSON")
    if (form := next((form for form in FORMS if form.recognises(source, instance)), None)) is None:
        known = ", ".join(dict.fromkeys(["JSON", *(form.name for form in FORMS)]))
        raise source.error(f"this is no known form of solution; those are: {known}")
    # HiGHS writes the spaces that fixed MPS allows in a name as underscores; GLPK and CBC drop them.
    names = {x.name.replace(" ", gap): x.name for gap in ("", "_", " ") for x in instance.variables}
    rows = {row.name for row in instance.constraints if len(row.sides) == 2}
    values = Printed()
    values.digits = form.digits
    for line, name, word in form.entries(source, instance):
        value = source.number(word, line)
        # Gurobi writes the spaces of a name as underscores in the model, but not in its JSON.
        if ours := names.get(name) or names.get(name.replace(" ", "_")):
            if values.setdefault(ours, value) != value:
                raise source.error(f"{excerpt(name)} has two values", line)
        elif not _is_helper(name, instance, rows) and (
            value or instance.problem != "lp" or form.name != "HiGHS"
        ):
            # HiGHS leaves a variable out of an LP file if it stands nowhere and has the usual bounds.
            raise source.error(f"the model has no variable {excerpt(name)}{_renaming(name, names)}", line)
    values = _with_range_columns(instance, with_fixed(instance, values), form.name == "CPLEX")
    if form.digits and (name := _cut_integer(instance, values, form.digits)):
        cause = f"this form keeps {form.digits} digits, too few for the integer {excerpt(name)}"
        raise source.error(f"{cause}; have the solver write a form with all digits")
    return values


def _renaming(name: str, names: Iterable[str]) -> str:
    """Once any name holds a space, Gurobi makes up names for MPS and SOL files, but not for LP and JSON."""
    if _MADE_UP.fullmatch(name) or all(map(_MADE_UP.fullmatch, set(names) - {"Constant"})):
        return "; if a name holds a space, Gurobi's LP goes only with its JSON, and its MPS with its SOL"
    return ""


def _with_range_columns(model: LinearModel, values: Printed, left_out: bool) -> Printed:
    """CPLEX writes a ranged row as an equation with one more column, which its solutions leave out."""
    missing = {
        j: name[2:] for j, name in enumerate(model.columns.names) if name[:2] == "Rg" and name not in values
    }
    if not (left_out and missing):
        return values
    point, uses = model.values(values), Counter(model.matrix.columns)
    for row in model.constraints:
        for (j, *_), a in zip(row.terms, row.coefficients):
            if j in missing and uses[j] == 1 and a and row.lower is not None and row.lower == row.upper:
                values[name := model.columns.names[j]] = point[j] + Fraction(
                    row.lower - activity(row, point), a
                )
                values.derived |= {name}
    return values


def _is_helper(name: str, model: LinearModel, ranged_rows: set[str]) -> bool:
    if model.pseudo_boolean:  # A numbered variable may be announced, but stand in no term.
        return bool(NUMBERED.fullmatch(name) or _SCIP_HELPER.fullmatch(name))
    slack = _RANGE_HELPER.fullmatch(name)
    return bool(slack and slack[1] in ranged_rows) or (
        name.rstrip("_") == "Constant" and bool(model.objective.constant)
    )


def _cut_integer(model: LinearModel, solution: dict[str, Number], digits: int) -> str:
    """An integer that may have lost digits: it is too long, and meets neither a bound nor a row's side."""
    values = model.values(solution)
    long = {
        (j,)
        for j, (x, value) in enumerate(zip(model.variables, values))
        if x.integer and magnitude(value) >= 10**digits and value not in (x.lower, x.upper)
    }
    for row in model.constraints if long else ():
        if not long.isdisjoint(row.terms) and activity(row, values) in row.sides:
            long.difference_update(row.terms)
    return model.variables[min(long)[0]].name if long else ""


def competition_lines(instance: object, status: str, value: Number | None, solution: object) -> str:
    """The `o`, `s` and `v` lines of the MaxSAT and pseudo-Boolean competitions.

    A variable that need not be 0 or 1 is written as `name=value`.
    """
    if not isinstance(instance, ClauseSet | LinearModel):
        raise InputError("competition lines exist only for WCNF, OPB, WBO, MPS and LP files")
    decision = (
        isinstance(instance, LinearModel) and instance.problem == "opb" and not instance.objective.terms
    )
    lines = [] if value is None or decision else [f"o {format_number(value)}"]
    lines.append(f"s {_STATUS.get('feasible' if decision and status == 'optimal' else status, 'UNKNOWN')}")
    if solution is not None and isinstance(instance, ClauseSet):
        digits = bytearray(b"0") * instance.variables
        for variable in instance.true_variables(solution):
            digits[variable - 1] = ord("1")
        lines.append(f"v {digits.decode()}")
    elif solution is not None and isinstance(instance, LinearModel):
        words = (
            f"{'' if number else '-'}{x.name}" if x.span == (0, 1) else f"{x.name}={format_number(number)}"
            for x, number in zip(instance.variables, instance.values(solution))
        )
        lines.append(" ".join(["v", *words]))
    return "\n".join([*lines, ""])


def highs_solution(model: LinearModel, status: str, solution: object) -> str:
    """The text. A space in a name becomes an underscore, as it does when HiGHS reads the model."""
    lines = ["Model status", _STATUSES.get(status, "Unknown"), "", "# Primal solution values"]
    if solution is None:
        return "\n".join([*lines, "None", ""])
    values = model.values(solution)
    lines += ["Feasible", f"Objective {_decimal(model.value(solution))}", f"# Columns {len(values)}"]
    lines += [f"{x.name.replace(' ', '_')} {_decimal(value)}" for x, value in zip(model.variables, values)]
    return "\n".join([*lines, ""])


def _decimal(value: Number) -> str:
    return format_decimal(value) or rounded_decimal(value, _DIGITS)
