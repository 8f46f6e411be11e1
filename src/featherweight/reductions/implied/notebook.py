"""A deduction in the making: it notes each fact, and in the end lists those that matter."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.models import LinearModel
from featherweight.models.variables_and_rows import linear_terms
from featherweight.proof.case_bounds import Split
from featherweight.proof.dual_bounds import Bound, Inequality, difference
from featherweight.reductions.implied.deduction import Deduction, Multipliers
from featherweight.reductions.witnesses import SIDES

End = tuple[int, bool]
"""A variable, and whether its upper bound is meant."""


class _Bounds(NamedTuple):
    multipliers: Multipliers
    total: Inequality
    bounds: Sequence[Bound]


class _Fact(NamedTuple):
    uses: Collection[End]
    fields: dict[str, Any]


class Notebook(Deduction):
    """`crossed` says that two bounds contradict each other, so that there is no solution to keep.

    `gain` is the objective, turned so that more is better.
    """

    def __init__(self, model: LinearModel, cutoff: Number | None = None) -> None:
        super().__init__(model, cutoff)
        self._notes: list[_Bounds | _Fact] = []
        self.crossed = False
        costs = linear_terms(model.objective)[0]
        self.gain = costs if model.sense == "max" else {j: -cost for j, cost in costs.items()}

    def note_bounds(self, bounds: Sequence[Bound], multipliers: Multipliers, total: Inequality) -> None:
        """Take `bounds`, which follow from `total`, the sum of rows times `multipliers`."""
        for bound in bounds:
            self.crossed |= self.box.excludes(bound)
            self.box.narrow(bound)
        self._notes.append(_Bounds(multipliers, total, bounds))

    def note_lowering(self, index: int, j: int, big_m: Number, multipliers: Multipliers) -> None:
        """As `lower`."""
        closed, opened = self.gate(index, j)
        uses = [(j, not opened.upper)]
        if self.box.excludes(opened):
            multipliers = {}
        else:
            uses += [(k, a > 0) for k, a in difference(closed.terms, self.total(multipliers).terms).items()]
        self.lower(index, j, big_m, multipliers)
        fields = {"sum": _listed(multipliers), "row": index, "variable": j, "to": format_number(big_m)}
        self._notes.append(_Fact(uses, fields))

    def note_cases(self, claim: Inequality, tree: Sequence[Split | Multipliers]) -> None:
        """Take `claim`, which holds in each case of `tree`. Any bound so far may have had a part in that."""
        self.add_row(claim)
        cases = [
            {"split": node.variable, "at": node.at} if isinstance(node, Split) else {"sum": _listed(node)}
            for node in tree
        ]
        uses = [(j, upper) for j in range(len(self.model.variables)) for upper in (False, True)]
        fields = {"terms": _listed(claim.terms), "side": format_number(claim.side), "cases": cases}
        self._notes.append(_Fact(uses, fields))

    def witness(self, written: Collection[End]) -> dict[str, Any] | None:
        """The facts that the new rows and the `written` bounds rest on; None if nothing changes."""
        needed, facts = set(written), []
        for note in reversed(self._notes):
            if isinstance(note, _Fact):
                facts.append(note.fields)
                needed.update(note.uses)
            elif kept := [bound for bound in note.bounds if bound[:2] in needed]:
                bounds = [[j, SIDES[upper], format_number(value)] for j, upper, value in kept]
                facts.append({"sum": _listed(note.multipliers), "bounds": bounds})
                needed.difference_update(bound[:2] for bound in kept)
                alone = kept[0].variable if len(kept) == 1 else None
                needed.update((j, a < 0) for j, a in note.total.terms.items() if j != alone)
        if self.crossed or not facts:
            return None
        return {"facts": facts[::-1], "write": [[j, SIDES[upper]] for j, upper in sorted(written)]}


def _listed(numbers: Multipliers) -> list[list[object]]:
    return [[index, format_number(value)] for index, value in numbers.items()]
