"""Solve a linear program exactly. HiGHS finds a basis, and exact pivots confirm or correct it."""

import math
from collections.abc import Callable
from itertools import chain

from featherweight.lp.image import Image
from featherweight.lp.program import ZERO, LinearProgram
from featherweight.lp.refinement import refine
from featherweight.lp.simplex import Outcome, Simplex

_REFINEMENTS = 12
_CHEAP_ENTRIES = 10_000
"""Before each refinement, as many exact pivots are tried as read about this many entries."""


def solve_program(program: LinearProgram, check: Callable[[], None], image: Image | None = None) -> Outcome:
    """The proven verdict on `program`, with integrality ignored.

    `check` is called often, and may raise to stop the work. `image` is the program's, if already solved.
    Bounds or sides that cross give "infeasible" with all multipliers 0.
    """
    limits = chain(zip(program.lower, program.upper), ((row.lower, row.upper) for row in program.rows))
    if any(lower is not None and upper is not None and lower > upper for lower, upper in limits):
        return Outcome("infeasible", multipliers=[ZERO] * len(program.rows))
    if image is None:
        image = Image(program, check)
        image.highs.solve()
    simplex = Simplex(program, image.highs.basis(), image.sizes, check)
    steps = 1 + _CHEAP_ENTRIES // (1 + program.matrix.nonzeros)
    for _ in range(_REFINEMENTS):
        if outcome := simplex.run(steps):
            return outcome
        guess = refine(simplex, image, check)
        if not guess.basic:
            break
        simplex = Simplex(program, guess, image.sizes, check)
    outcome = simplex.run(math.inf)
    assert outcome is not None
    return outcome
