"""The second opinion on a solver's answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from featherweight.core.digits import readable, rounded_decimal
from featherweight.core.instance import Instance
from featherweight.core.notes import note_lines
from featherweight.core.numbers import Number
from featherweight.models.violations import Violation
from featherweight.problems import Knapsack
from featherweight.reports.layout import Displayed, Page
from featherweight.reports.solutions import describe_solution
from featherweight.reports.verdicts import bound_sentence, headline, tolerance_sentences
from featherweight.solving import Result
from featherweight.wording import counted, exact_text

_SHOWN = 5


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
        notes = [*tolerance_sentences(self.result.tolerance), *note_lines(self.notes)]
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
        return lines
