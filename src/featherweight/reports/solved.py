"""The result of solving, as the command shows it."""

from dataclasses import dataclass
from typing import Any

from featherweight.core.digits import format_number
from featherweight.core.instance import Instance
from featherweight.reports.layout import Displayed, Page
from featherweight.reports.solutions import describe_solution
from featherweight.solving import Result
from featherweight.wording import brief, exact_text


@dataclass(frozen=True, repr=False)
class Solved(Displayed):
    """A `result`, with the `instance` in whose terms its solutions are told."""

    instance: Instance
    result: Result
    labels: tuple[str, ...] = ()

    def json(self) -> dict[str, Any]:
        """What `solve --json` prints."""
        result = self.result
        tied = {"optima": result.optima, "all_optima": result.all_optima} if result.optima else {}
        return {
            "problem": self.instance.problem,
            "sense": self.instance.sense,
            "status": result.status,
            "value": exact_text(result.value),
            "bound": exact_text(result.bound),
            "solution": result.solution,
            **tied,
            **({"labels": self.labels} if self.labels else {}),
            "interrupted": result.interrupted,
            "note": result.note,
        }

    def page(self) -> Page:
        result, notes = self.result, []
        title = result.status + ("" if result.value is None else f", value {format_number(result.value)}")
        if result.status != "optimal" and result.bound is not None:
            side = "below" if self.instance.sense == "min" else "above"
            notes.append(f"No solution is {side} {format_number(result.bound)}.")
        if result.note:
            notes.append(f"Note: {result.note}.")
        threshold = getattr(self.instance, "threshold", None)
        if threshold is not None and result.value is not None:
            side = (
                "below" if result.value < threshold else "above" if result.value > threshold else "equal to"
            )
            notes.append(f"The value is {side} the threshold {brief(threshold)}.")
        for number, solution in enumerate(result.optima, 1):
            notes.append(
                f"optimum {number} of {'' if result.all_optima else 'at least '}{len(result.optima)}"
            )
            notes += [f"  {line}" for line in describe_solution(self.instance, solution, self.labels)]
        if result.solution is not None and not result.optima:
            notes += describe_solution(self.instance, result.solution, self.labels)
        return Page(title, notes=notes)
