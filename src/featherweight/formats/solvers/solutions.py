"""Solutions as solvers print them."""

import re
from collections.abc import Container, Iterator
from itertools import islice
from typing import Any

from featherweight.core import exact_json
from featherweight.core.digits import excerpt, format_number
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.formats.text.source import Source
from featherweight.models import ClauseSet, LinearModel
from featherweight.models.variables_and_rows import NUMBERED
from featherweight.wording import command

_STATUS = {"optimal": "OPTIMUM FOUND", "feasible": "SATISFIABLE", "infeasible": "UNSATISFIABLE"}
_REMARK = re.compile(r"#|=obj=|solution status:|objective value:|no solution|=infeas=", re.IGNORECASE)
_NO_SOLUTION = "there is no solution in this file"

Entry = tuple[int, str, str]
"""A line, the name of a variable, and the text of its value."""


def read_solution(source: Source, instance: Instance) -> Any:
    """The solution in a file, JSON or a solver's output, with its values as they are printed."""
    if not source.text.lstrip().startswith(("{", "[")):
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
    return found


def parse_solution(source: Source, instance: object) -> Any:
    """The solution of `instance` in a solver's output; the last one, if it printed several.

    It reads the `v` lines of MaxSAT and pseudo-Boolean solvers, the solution files of HiGHS and SCIP, and
    lines of a name and a value. The values are as printed, and feasibility is for the caller to check.
    """
    if isinstance(instance, ClauseSet):
        return _literals(source, instance)
    if not isinstance(instance, LinearModel):
        raise source.error("solvers' output is read only for WCNF, OPB, WBO, MPS and LP; give JSON")
    # HiGHS writes the spaces that fixed MPS allows in a name as underscores.
    names = {x.name.replace(" ", "_"): x.name for x in instance.variables}
    names |= {x.name: x.name for x in instance.variables}
    values: dict[str, Number] = {}
    entries = list(_entries(source, names))
    for line, name, word in entries:
        value = source.number(word, line)
        if name in names:
            if values.setdefault(names[name], value) != value:
                raise source.error(f"{excerpt(name)} has two values", line)
        elif not (instance.pseudo_boolean and NUMBERED.fullmatch(name)):  # Announced, but in no term.
            raise source.error(f"the model has no variable {excerpt(name)}", line)
    return values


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
        true = instance.true_variables(solution)
        lines.append("v " + "".join("1" if i in true else "0" for i in range(1, instance.variables + 1)))
    elif solution is not None and isinstance(instance, LinearModel):
        words = (
            f"{'' if number else '-'}{x.name}" if x.span == (0, 1) else f"{x.name}={format_number(number)}"
            for x, number in zip(instance.variables, instance.values(solution))
        )
        lines.append(" ".join(["v", *words]))
    return "\n".join([*lines, ""])


def _v_lines(source: Source) -> list[tuple[int, list[str]]]:
    """The last run of `v` lines, without the `v`. An `o` or `s` line ends a run."""
    run: list[tuple[int, list[str]]] = []
    ended = False
    for line, (mark, *words) in source.rows():
        if mark in ("v", "V"):
            run, ended = [] if ended else run, False
            run.append((line, words))
        ended |= mark.lower() in ("o", "s")
    return run


def _literals(source: Source, instance: ClauseSet) -> list[int]:
    if not (run := _v_lines(source)):
        raise source.error(f"{_NO_SOLUTION}: it has no line that starts with 'v'")
    if all(len(words) <= 1 and not "".join(words).strip("01") for _, words in run):
        digits = "".join(word for _, words in run for word in words)
        used = max(instance.hard.largest_variable(), instance.soft.largest_variable())
        if not used <= len(digits) <= instance.variables:
            raise source.error(
                f"{len(digits):,} truth values for {instance.variables:,} variables", run[0][0]
            )
        return [i if digit == "1" else -i for i, digit in enumerate(digits, 1)]
    literals = []
    for line, words in run:
        for word in words:
            literal = source.number(word.replace("x", "", 1), line)
            if not isinstance(literal, int) or abs(literal) > instance.variables:
                raise source.error(
                    f"{excerpt(word)} is not a literal of {instance.variables:,} variables", line
                )
            literals += [literal] if literal else []
    return literals


def _entries(source: Source, names: Container[str]) -> Iterator[Entry]:
    first = next((" ".join(words).lower() for _, words in source.rows()), "")
    run = _v_lines(source)
    if first in ("model status", "columns"):
        yield from _highs(source) if first == "model status" else _highs_table(source)
    elif run and not ("v" in names and len(run) == 1 and re.match(r"[+-]?[\d.]", "".join(run[0][1]))):
        for line, words in run:
            for word in words:
                name, equals, value = word.rpartition("=")
                truth = "0" if word[0] in "-~" else "1"
                yield (line, name, value) if equals else (line, word.lstrip("-~"), truth)
    else:
        yield from _pairs(source, names)


def _pairs(source: Source, names: Container[str]) -> Iterator[Entry]:
    """SCIP's form, which leaves out zeros and may end a line with `(obj:5)`; Gurobi's and MIPLIB's too."""
    found = False
    for line, words in source.rows():
        text = " ".join(words)
        if words[0] == "s" and text[2:] in ("UNSATISFIABLE", "UNKNOWN"):
            raise source.error(f"{_NO_SOLUTION}: the solver says {text[2:]}", line)
        if words[0] not in names and (remark := _REMARK.match(text)):
            found |= "obj" in remark[0].lower()
            continue
        name, _, value = text.partition(" (obj:")[0].rpartition(" ")
        if not name:
            raise source.error(f"expected the name of a variable and its value, found {excerpt(text)}", line)
        found = True
        yield line, name, value
    if not found:
        raise source.error(_NO_SOLUTION)


def _highs(source: Source) -> Iterator[Entry]:
    """The primal values follow the first `# Columns N`. If N is negative, each line ends with an index."""
    rows = source.rows()
    for start, words in rows:
        if words[:2] == ["#", "Dual"]:
            break
        if words[:2] == ["#", "Columns"] and words[2:]:
            count, sparse = source.count(words[2].lstrip("-"), start, "columns"), words[2].startswith("-")
            block = list(islice(rows, count))
            if len(block) < count or any(len(words) < 2 + sparse for _, words in block):
                raise source.error(f"expected {count:,} lines of a name and a value after this one", start)
            yield from ((line, " ".join(words[: -1 - sparse]), words[-1 - sparse]) for line, words in block)
            return
    raise source.error(_NO_SOLUTION)


def _highs_table(source: Source) -> Iterator[Entry]:
    """The "pretty" style: an index, perhaps a status, both bounds, the value, and last the name."""
    for line, words in islice(source.rows(), 2, None):
        if words == ["Rows"]:
            return
        place = 4 if words[1:2] and words[1].isupper() else 3
        if len(words) < place + 2:
            raise source.error(f"{_NO_SOLUTION}: this line has no value", line)
        yield line, words[-1], words[place]
    raise source.error("the table ends before its rows")
