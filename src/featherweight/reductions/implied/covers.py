"""Find sets of gates of which at least one must be open.

A relaxation opens a gate by a hair, and so pays none of its fixed cost. It then takes all of the cutoff to be
free for spending on flows. Each cover makes it pay for one gate more.
"""

from collections.abc import Callable, Sequence

from featherweight.core.numbers import Number
from featherweight.models.variables_and_rows import magnitude
from featherweight.proof.case_bounds import Split
from featherweight.proof.dual_bounds import Bound, Inequality
from featherweight.reductions.implied.deduction import Multipliers
from featherweight.reductions.implied.gates import Gate
from featherweight.reductions.implied.multipliers import Relaxation
from featherweight.reductions.implied.notebook import Notebook

COVER_ENTRIES = 400_000
"""The matrix entries of all linear programs together, times the effort."""

_LEAST_ENTRIES = 1000


def add_covers(notebook: Notebook, gates: Sequence[Gate], effort: float, check: Callable[[], None]) -> bool:
    """Close the gates that the best point of the relaxation all but closes, until that leaves a solution."""
    closures = dict.fromkeys(_closed(notebook.gate(gate.row, gate.variable)[1]) for gate in gates)
    left, rows = COVER_ENTRIES * effort, len(notebook.rows)
    while left > 0:
        check()
        relaxation = Relaxation(notebook, check)
        left -= 2 * max(_LEAST_ENTRIES, relaxation.entries)
        if not (best := relaxation.maximise(notebook.gain)) or not best.point:
            break
        shut = [bound for bound in closures if 2 * magnitude(best.point[bound.variable] - bound.value) < 1]
        if not (proof := relaxation.maximise({}, shut)) or proof.point:
            break
        blamed = notebook.total(proof.multipliers).terms
        if not (cover := [b for b in shut if (a := blamed.get(b.variable)) and (a < 0) == b.upper]):
            break
        # Each term counts the steps from its gate's closed end, and these add up to at least 1.
        terms = {bound.variable: -1 if bound.upper else 1 for bound in cover}
        side: Number = sum(terms[bound.variable] * bound.value for bound in cover) - 1
        notebook.note_cases(Inequality(terms, side), _tree(cover, proof.multipliers))
    return len(notebook.rows) > rows


def _closed(opened: Bound) -> Bound:
    return Bound(opened.variable, not opened.upper, opened.value + (1 if opened.upper else -1))


def _tree(cover: Sequence[Bound], contradiction: Multipliers) -> list[Split | Multipliers]:
    """One split for each gate. An open gate needs no rows, and all closed is the contradiction."""
    before: list[Split | Multipliers] = []
    for j, upper, value in cover:
        before += [Split(j, int(value))] if upper else [Split(j, int(value) - 1), {}]
    return [*before, contradiction, *({} for bound in cover if bound.upper)]
