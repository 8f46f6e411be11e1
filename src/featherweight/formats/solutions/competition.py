"""The `v` lines of MaxSAT and pseudo-Boolean solvers."""

import re
from collections.abc import Iterator

from featherweight.core.digits import excerpt
from featherweight.formats.solutions.form import Entry, Form, no_solution
from featherweight.formats.text.source import Source
from featherweight.models import ClauseSet, LinearModel

_WITHOUT_SOLUTION = re.compile(r"^s +(UNSATISFIABLE|UNKNOWN) *$", re.MULTILINE)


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


def literals_of(source: Source, instance: ClauseSet) -> list[int]:
    """The assignment that a MaxSAT solver printed, as bits or as literals."""
    if not (run := _v_lines(source)):
        raise no_solution(source, "it has no line that starts with 'v'")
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


def _recognises(source: Source, model: LinearModel) -> bool:
    """A single line `v 3` may give the value of a variable named v."""
    run = _v_lines(source)
    if len(run) == 1 and re.match(r"[+-]?[\d.]", "".join(run[0][1])):
        return all(x.name not in ("v", "V") for x in model.variables)
    return bool(run or _WITHOUT_SOLUTION.search(source.text))


def _entries(source: Source, model: LinearModel) -> Iterator[Entry]:
    if not (run := _v_lines(source)):
        raise no_solution(source, f"the solver says {_WITHOUT_SOLUTION.findall(source.text)[-1]}")
    for line, words in run:
        for word in words:
            name, equals, value = word.rpartition("=")
            truth = "0" if word[0] in "-~" else "1"
            yield (line, name, value) if equals else (line, word.lstrip("-~"), truth)


COMPETITION_FORMS = (Form("the v lines of the competitions", _recognises, _entries),)
