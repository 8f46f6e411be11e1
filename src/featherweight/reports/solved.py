"""The result of solving, as the command shows it."""

from dataclasses import dataclass
from typing import Any

from featherweight.formats import Document
from featherweight.reports.layout import Displayed, Page
from featherweight.reports.solutions import describe_solution
from featherweight.reports.verdicts import bound_sentence, headline, tolerance_sentences
from featherweight.solving import Conflict, Result
from featherweight.wording import brief, exact_text


@dataclass(frozen=True, repr=False)
class Solved(Displayed):
    """The `result` for a `document`, and the files that were written."""

    document: Document
    result: Result
    output: str | None = None
    certificate: str | None = None

    def json(self) -> dict[str, Any]:
        """What `solve --json` prints."""
        result = self.result
        tied = {"optima": result.optima, "all_optima": result.all_optima} if result.optima else {}
        return {
            "problem": self.document.instance.problem,
            "sense": self.document.instance.sense,
            "status": result.status,
            "value": exact_text(result.value),
            "bound": exact_text(result.bound),
            "proven_by": result.proven_by,
            "solution": result.solution,
            **tied,
            "duals": None if result.duals is None else dict(result.duals),
            "reduced_costs": None if result.reduced_costs is None else dict(result.reduced_costs),
            **({"labels": self.document.labels} if self.document.labels else {}),
            "interrupted": result.interrupted,
            "note": result.note,
            "notes": self.document.notes,
            "conflict": result.conflict and _conflict(result.conflict),
            "tolerance": exact_text(result.tolerance),
        }

    def page(self) -> Page:
        result, notes = self.result, []
        if result.status != "optimal" and result.bound is not None:
            notes.append(bound_sentence(self.document.instance.sense, result.bound))
        if result.conflict:
            notes.append(f"Cause: {result.conflict}.")
        if result.status == "unbounded":
            notes.append("Solutions improve without end. This is one of them:")
        if result.note:
            notes.append(f"Note: {result.note}.")
        threshold = getattr(self.document.instance, "threshold", None)
        if threshold is not None and result.value is not None:
            side = (
                "below" if result.value < threshold else "above" if result.value > threshold else "equal to"
            )
            notes.append(f"The value is {side} the threshold {brief(threshold)}.")
        for number, solution in enumerate(result.optima, 1):
            notes.append(
                f"optimum {number} of {'' if result.all_optima else 'at least '}{len(result.optima)}"
            )
            notes += [
                f"  {line}"
                for line in describe_solution(self.document.instance, solution, self.document.labels)
            ]
        if result.solution is not None and not result.optima:
            notes += describe_solution(self.document.instance, result.solution, self.document.labels)
        notes += tolerance_sentences(result.tolerance)
        if written := [path for path in (self.output, self.certificate) if path and path != "-"]:
            notes.append(f"Wrote {' and '.join(written)}.")
        return Page(headline(result.status, result.value), notes=notes)


def _conflict(conflict: Conflict) -> dict[str, Any]:
    return {**vars(conflict), "miss": exact_text(conflict.miss), "tolerance": exact_text(conflict.tolerance)}
