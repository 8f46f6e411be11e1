"""The results of solving and of auditing, as the commands show them."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from featherweight.core.digits import readable, rounded_decimal
from featherweight.core.instance import Instance
from featherweight.core.notes import note_lines
from featherweight.core.numbers import Number, rounded_up
from featherweight.core.wording import brief, counted, exact_text
from featherweight.formats import Document
from featherweight.mip.state import Conflict
from featherweight.models.solutions import Violation
from featherweight.problems import Knapsack
from featherweight.reports.layout import Displayed, Page
from featherweight.reports.sentences import bound_sentence, describe_solution, headline, tolerance_sentences
from featherweight.solving import Result
from featherweight.solving.result import relative_gap

_SHOWN = 5
_UNREAD = "stopped at the time limit, while reading the file"


@dataclass(frozen=True, repr=False)
class Solved(Displayed):
    """The `result` for a `document`, and the files that were written."""

    document: Document
    result: Result
    output: str | None = None
    certificate: str | None = None
    show_duals: bool = False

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
            "gap": exact_text(result.gap),
            "proven_by": result.proven_by,
            "nodes": result.nodes,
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
        if result.stored_solution is not None and not result.optima:
            notes += describe_solution(self.document.instance, result.stored_solution, self.document.labels)
        if self.show_duals:
            notes += _dual_lines(result)
        notes += tolerance_sentences(result.tolerance, bool(result.rounded_model))
        if written := [path for path in (self.output, self.certificate) if path and path != "-"]:
            notes.append(f"Wrote {' and '.join(written)}.")
        return Page(headline(result.status, result.value), notes=notes)


class Unread(Displayed):
    """The time limit came while the file was read."""

    def json(self) -> dict[str, Any]:
        """The keys of `Solved`, with nothing known."""
        unknown = "problem sense value bound gap proven_by solution duals reduced_costs conflict tolerance"
        known = {"status": "unknown", "nodes": 0, "interrupted": False, "note": _UNREAD, "notes": []}
        return dict.fromkeys(unknown.split()) | known

    def page(self) -> Page:
        return Page("unknown", notes=[f"Note: {_UNREAD}."])


def _dual_lines(result: Result) -> list[str]:
    if result.duals is None:
        return ["There are no duals: only an LP has them, once it is optimal or infeasible."]
    groups = {
        "duals" if result.status == "optimal" else "Farkas multipliers": result.duals,
        "reduced costs": result.reduced_costs,
    }
    listed = {
        label: [f"{name} = {readable(x)}" for name, x in group.items() if x]
        for label, group in groups.items()
        if group is not None
    }
    return [f"nonzero {label} ({len(each):,}): {', '.join(each) or 'none'}" for label, each in listed.items()]


def _conflict(conflict: Conflict) -> dict[str, Any]:
    bounds = [{**bound._asdict(), "value": exact_text(bound.value)} for bound in conflict.bounds]
    return {
        **vars(conflict),
        "bounds": bounds,
        "miss": exact_text(conflict.miss),
        "tolerance": exact_text(conflict.tolerance),
    }


@dataclass(frozen=True, repr=False)
class Audit(Displayed):
    """`solution` is the answer with its round-off repaired, which moved no value by more than `moved`.

    `value` is its exact value, or None if it is not feasible; then `broken` says why, and `violations` has
    the figures for a linear model. `result` is what our own search found, starting from it.
    """

    instance: Instance
    solution: Any
    value: Fraction | None
    result: Result
    moved: Number = 0
    broken: str = ""
    violations: Sequence[Violation] = ()
    labels: tuple[str, ...] = ()
    notes: Sequence[str] = ()

    @property
    def feasible(self) -> bool:
        """Whether the repaired answer meets every constraint exactly."""
        return self.value is not None

    @property
    def better(self) -> Any:
        """A solution that beats the answer, or any if the answer is infeasible; None if none was found."""
        return self.result.solution if self.result.value != self.value else None

    @property
    def optimal(self) -> bool | None:
        """True and False are proven. None says that the search stopped before it could tell."""
        if not self.feasible or self.better is not None or self.result.status == "unbounded":
            return False
        return True if self.result.status == "optimal" else None

    @property
    def gap(self) -> Fraction | None:
        """The proven limit on the answer's distance from the optimum, as a share of its value."""
        return relative_gap(self.value, self.result.bound)

    def json(self) -> dict[str, Any]:
        """What `audit --json` prints."""
        result = self.result
        return {
            "feasible": self.feasible,
            "value": exact_text(self.value),
            "optimal": self.optimal,
            "better": self.better,
            "better_value": None if self.better is None else exact_text(result.value),
            "bound": exact_text(result.bound),
            "gap": exact_text(self.gap),
            "model_status": result.status,
            "proven_by": result.proven_by,
            "violations": [
                {"kind": v.kind, "name": v.name, "amount": exact_text(v.amount)} for v in self.violations
            ],
            "moved": exact_text(self.moved),
            "solution": self.solution,
            "tolerance": exact_text(result.tolerance),
            "notes": self.notes,
        }

    def page(self) -> Page:
        verdicts = {True: "optimal", False: "NOT optimal", None: "feasible"}
        title = headline(verdicts[self.optimal], self.value) if self.feasible else "NOT feasible"
        notes = [
            *tolerance_sentences(self.result.tolerance, bool(self.result.rounded_model)),
            *note_lines(self.notes),
        ]
        return Page(title, notes=[*self._on_the_answer(), *self._on_the_model(), *notes])

    def _on_the_answer(self) -> list[str]:
        moved = rounded_decimal(self.moved, 2)
        if self.feasible:
            return (
                [f"Round-off was repaired first; the largest change is about {moved}."] if self.moved else []
            )
        lines = [f"With the integers rounded, by up to about {moved}:"] if self.moved else []
        lines += [f"  {each}" for each in self.violations[:_SHOWN] or filter(None, [self.broken])]
        if isinstance(self.instance, Knapsack):
            lines += [f"  {line}" for line in describe_solution(self.instance, self.solution, self.labels)]
        if len(self.violations) > _SHOWN:
            lines.append(f"  and {counted(len(self.violations) - _SHOWN, 'smaller violation')}")
        return lines

    def _on_the_model(self) -> list[str]:
        result = self.result
        if self.optimal:
            return ["No solution is better; that is proven."]
        if result.status == "infeasible":
            return [f"The model has no solution at all{f': {result.conflict}' if result.conflict else ''}."]
        if result.status == "unbounded":
            return ["The model is unbounded: its solutions improve without end."]
        lines = []
        if self.better is not None and result.value is not None:
            found = "The optimum" if result.status == "optimal" else "The best solution found"
            lines.append(f"{found} has value {readable(result.value)}:")
            lines += [f"  {line}" for line in describe_solution(self.instance, self.better, self.labels)]
        elif self.feasible:
            lines.append(f"Nothing better was found, but there is no proof: {result.note}.")
        if result.status != "optimal" and result.bound is not None:
            lines.append(bound_sentence(self.instance.sense, result.bound))
            if self.gap is not None:
                lines.append(
                    f"So the answer is within {readable(rounded_up(100 * self.gap, 3))}% of the optimum."
                )
        return lines
