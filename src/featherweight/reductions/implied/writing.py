"""Which of the deduced bounds are worth a place in the new model."""

from collections.abc import Sequence

from featherweight.core.numbers import Number
from featherweight.models import Variable
from featherweight.models.ranges import Range, harmless
from featherweight.reductions.implied.gates import Gate, is_big
from featherweight.reductions.implied.notebook import End, Notebook
from featherweight.reductions.options import ShrinkOptions

_NARROW = 16


def worth_writing(notebook: Notebook, gates: Sequence[Gate], options: ShrinkOptions) -> list[End]:
    """Bounds that give the engine a smaller box, that replace a harmful one, or that keep only the optima.

    Fixing the variable of an M that is still big disarms it.
    For a floating-point solver, none may widen the range of the bounds, except towards 1 for a cure: if it
    disarms an M, replaces a harmful bound, or narrows a wide integer.
    """
    model, solver = notebook.model, options.float_solver(notebook.model)
    present = Range.of(bound for x in model.variables for bound in (x.lower, x.upper))
    allowed = present.including(0)
    written, switches = [], {gate.variable for gate in gates if solver and is_big(notebook, gate)}
    for j, (x, lower, upper) in enumerate(zip(model.variables, *notebook.box.limits)):
        if options.keep == "optima":
            useful = x.integer or (lower == upper and lower in (x.lower, x.upper))
        else:
            useful = (j in switches and lower == upper) or (not solver and _smaller_box(x, lower, upper))
        for end, old, new in ((False, x.lower, lower), (True, x.upper, upper)):
            if new != old and (solver is None or allowed.covers(Range.of([new]))):
                relief = (
                    solver
                    and Range.of([old]).greatest > solver.large
                    and harmless(solver).covers(Range.of([new]))
                )
                inside = not solver or (allowed if present.empty else present).covers(Range.of([new]))
                if relief or (useful and (inside or j in switches or is_wide(x))):
                    written.append((j, end))
    return written


def is_wide(x: Variable) -> bool:
    """Whether a smaller box for `x` could save the engine bits worth having."""
    return x.integer and (x.span is None or x.span[1] - x.span[0] > _NARROW)


def _smaller_box(x: Variable, lower: Number | None, upper: Number | None) -> bool:
    if not x.integer or lower is None or upper is None:
        return False
    return x.span is None or (is_wide(x) and 2 * (upper - lower) <= x.span[1] - x.span[0])
