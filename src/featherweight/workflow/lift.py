"""From a solution of a shrunk instance to a solution of the original, with its exact value."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from featherweight.core import exact_json
from featherweight.core.digits import format_number
from featherweight.core.errors import CheckError, InputError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number
from featherweight.formats import ReadOptions, Source, read_text
from featherweight.formats.solvers.solutions import parse_solution
from featherweight.formats.text.source import PathLike
from featherweight.models import ClauseSet, LinearModel
from featherweight.reports.layout import Displayed, Page, brief, exact_text
from featherweight.reports.solutions import describe_solution
from featherweight.workflow.reduction import Reduction
from featherweight.workflow.replay import load_with_certificate, replay


@dataclass(frozen=True, repr=False)
class Lifted(Displayed):
    """A feasible `solution` of `instance` and its `value`. Nothing is claimed about its being optimal."""

    instance: Instance
    solution: Any
    value: Fraction
    max_loss: Number | None
    labels: tuple[str, ...] = ()

    def json(self) -> dict[str, Any]:
        """What `lift --json` prints."""
        return {
            "status": "feasible",
            "value": format_number(self.value),
            "max_loss": exact_text(self.max_loss),
            "solution": self.solution,
        }

    def page(self) -> Page:
        notes = describe_solution(self.instance, self.solution, self.labels)
        if self.max_loss is not None:
            notes.append(f"If it was optimal after rounding, it is within {brief(self.max_loss)} of optimal.")
        return Page(f"feasible, value {format_number(self.value)}", notes=notes)


def lift_solution(original: Instance, certificate: object, solution: Any) -> Lifted:
    """A `solution` of the instance that `certificate` leads to, as a solution of `original`.

    The certificate is checked first. Raises `CheckError` if it fails, or if the solution is not feasible.
    """
    return _lift(original, replay(original, certificate), solution)


def lift_file(file: PathLike, certificate: PathLike, solution: PathLike, **read: Any) -> Lifted:
    """`lift_solution` for files. The solution is JSON, or for a solver model what its solver printed."""
    original, content = load_with_certificate(file, certificate, ReadOptions.of(read))
    source = read_text(solution)
    reduction = replay(original.instance, content)
    found = _parse(source, reduction.result.instance)
    try:
        return replace(_lift(original.instance, reduction, found), labels=original.labels)
    except InputError as error:
        raise source.error(str(error).removeprefix("solution: ")) from None


def _parse(source: Source, shrunk: Instance) -> Any:
    if not source.text.lstrip().startswith(("{", "[")):
        if isinstance(shrunk, LinearModel | ClauseSet):
            return parse_solution(source, shrunk)
        raise source.error(
            f"a solution of {shrunk.problem} is JSON, as `featherweight solve --json` prints it"
        )
    found = exact_json.loads(source.text, source.name)
    # A model may have a variable named "solution", but its value is a number.
    if isinstance(found, dict) and isinstance(found.get("solution", 0), list | dict | None):
        found = found["solution"]
    if found is None:
        raise source.error("it holds no solution")
    return found


def _lift(original: Instance, reduction: Reduction, solution: Any) -> Lifted:
    kernel = reduction.prepared.kernel
    if kernel and not kernel.instance.feasible(solution):
        raise CheckError("the solution is not feasible for the kernel")
    solution = reduction.lift(solution)
    if not original.feasible(solution):
        why = f": {original.violation(solution)}" if isinstance(original, LinearModel | ClauseSet) else ""
        raise CheckError(f"the solution is not feasible{why}")
    return Lifted(original, solution, original.value(solution), reduction.max_loss)
