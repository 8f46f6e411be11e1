"""How to write an integer objective as s*u + r for one stage. Any choice is exact; a good one is quick."""

import math
from collections import defaultdict

from featherweight.solving.linear import Linear
from featherweight.solving.program import SHORT, Program

_STAGE = SHORT // 4
_MAX_MULTIPLE = 120
_GAIN = 2**12


def short_part(program: Program, objective: Linear) -> tuple[int, Linear]:
    """The scale s and the short part u of one stage."""
    terms = objective.terms
    size = program.size(Linear(terms))
    if size < SHORT:
        return 1, Linear(terms)
    least = -(-size // _STAGE)
    scale = _level(program, objective, least) or 1 << (least - 1).bit_length()
    # Rounding down keeps r >= 0, so the window grows with the size of a solution, not of the program.
    return scale, Linear({i: a // scale for i, a in terms.items() if abs(int(a)) >= scale})


def _level(program: Program, objective: Linear, least: int) -> int | None:
    """The smallest scale from `least` up that divides the large weights and outweighs all the others."""
    reach: dict[int, int] = defaultdict(int)
    for i, a in objective.terms.items():
        reach[abs(int(a))] += abs(int(a)) * (program.upper[i] - program.lower[i])
    level, divisor, below = None, 0, sum(reach.values())
    for weight in sorted(reach, reverse=True):
        divisor, below = math.gcd(divisor, weight), below - reach[weight]
        if divisor < least:
            break
        if below < divisor:
            level = divisor
    return level


def common_unit(program: Program, objective: Linear) -> tuple[int, Linear] | None:
    """s and u, if the weights of a long objective on wide variables are almost small multiples of one s.

    Another scale would scramble the digits of such variables, and make an easy near tie a lattice problem.
    """
    size = program.size(objective)
    places = {i: program.places.get(i, 1) for i in objective.terms}
    if size < SHORT or not (program.is_heavy(objective) or max(places.values()) > 1):
        return None
    weights = {i: a // places[i] for i, a in objective.terms.items()}
    top = max(map(abs, weights.values()))
    for scale in (top // multiple for multiple in range(1, min(_MAX_MULTIPLE, top // 2) + 1)):
        lead = Linear({i: u * places[i] for i, a in weights.items() if (u := (2 * a + scale) // (2 * scale))})
        rest = program.size(objective - lead * scale)
        if rest * _GAIN * (top // scale) <= size:
            return scale, lead
    return None
