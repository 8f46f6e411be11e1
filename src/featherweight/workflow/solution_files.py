"""What `solve -o` writes and `audit` reads. The suffix of the file decides, and else the kind of instance."""

import os
from typing import Any

from featherweight.core import exact_json
from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.formats import Document
from featherweight.formats.document import read_source
from featherweight.formats.marked_tables import MARKED_SUFFIXES, can_mark, marked_table, read_marked
from featherweight.formats.outputs import PROMISING, suffix_of
from featherweight.formats.solutions.reader import competition_lines, highs_solution, read_solution
from featherweight.formats.text.files import PathLike
from featherweight.formats.text.source import Source, read_text
from featherweight.models import ClauseSet, LinearModel
from featherweight.reports.solved import Solved


def usual_suffix(instance: Instance) -> str:
    """The suffix of the form that solvers of such an instance use."""
    return ".sol" if isinstance(instance, LinearModel | ClauseSet) else ".sol.json"


def check_suffix(document: Document, path: PathLike) -> None:
    """Refuse a name that promises another format than would be written."""
    instance, suffix = document.instance, suffix_of(path)
    forms = [".sol"] if isinstance(instance, LinearModel | ClauseSet) else []
    forms += [*(MARKED_SUFFIXES if can_mark(document) else ()), ".json"]
    if suffix in PROMISING and suffix not in forms:
        cause = f"a solution of {instance.problem} is written as {' or '.join(forms)}, not {suffix}"
        raise InputError(cause, os.fspath(path))


def solution_bytes(solved: Solved, path: PathLike) -> bytes:
    """The user's table with the solution marked, JSON, HiGHS's form for a linear model, or `v` lines."""
    instance, result, suffix = solved.document.instance, solved.result, suffix_of(path)
    if suffix in MARKED_SUFFIXES:
        return marked_table(solved.document, result.solution, suffix)
    if suffix == ".json" or not isinstance(instance, LinearModel | ClauseSet):
        text = exact_json.dumps(solved.json()) + "\n"
    elif isinstance(instance, LinearModel):
        text = highs_solution(instance, result.status, result.solution)
    else:
        text = competition_lines(instance, result.status, result.value, result.solution)
    return text.encode(errors="backslashreplace")


def read_answer(document: Document, path: PathLike) -> tuple[Source, Any]:
    """The file at `path`, and the solution of `document` that it holds, in any form that is written here."""
    if not can_mark(document):
        source = read_text(path)
    elif (
        not (source := read_source(path, document.options, document.source))
        .text.lstrip()
        .startswith(("{", "["))
    ):
        return source, read_marked(document, source)
    return source, read_solution(source, document.instance)
