"""From a floating-point solution of a mixed-integer program to an exact one."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flint import fmpq

from featherweight.lp.program import LinearProgram
from featherweight.lp.solver import solve_program


def complete(
    program: LinearProgram, guess: Sequence[float], check: Callable[[], None]
) -> Sequence[fmpq] | None:
    """The best exact point whose integers are those of `guess`, rounded; None if there is none.

    If the cost has no lower bound there, it is any such point.
    """
    lower, upper = list(program.lower), list(program.upper)
    for j, (x, integer, least, most) in enumerate(zip(guess, program.integer, lower, upper)):
        if integer:
            value = lower[j] = upper[j] = fmpq(round(x))
            if (least is not None and value < least) or (most is not None and value > most):
                return None
    if all(program.integer):
        point = [x for x in lower if x is not None]
        return point if all(row.holds(point) for row in program.rows) else None
    outcome = solve_program(replace(program, lower=lower, upper=upper), check)
    return None if outcome.status == "infeasible" else outcome.point
