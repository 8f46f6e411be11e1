"""Minimise an objective of any length as a sequence of short ones.

Write the objective as s*u + r with u short, and minimise u.x, giving z. A solution that beats the best one so
far has z <= u.x <= (best - min r.x) / s. So the small integer t = u.x - z replaces u.x, and s*t + r.x is
the next objective, some 20 bits shorter.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from featherweight.core.blocks import Block
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number
from featherweight.engine.search import Search
from featherweight.shrinking import shrink_block
from featherweight.solving.linear import Linear, primitive, total
from featherweight.solving.program import SHORT, Program
from featherweight.solving.session import Run, Stopped

Report = Callable[[Sequence[int] | None, Number | None], None]
"""Receives a better assignment, a lower bound on the objective, or both."""

_STAGE = SHORT // 4
_MANY_STAGES_BITS = 80
_WORTH_A_SEARCH_BITS = 4096


def minimise(program: Program, objective: Linear, report: Report) -> list[int] | None:
    """An optimal assignment, or None if there is none. This adds rows that only optima need to meet.

    When time runs out it raises `Stopped`, having reported all that it knows.
    """
    short = _shortened(program, objective)
    # objective = ratio * short + rest, which turns a bound on `short` into one on `objective`.
    lead = max(short.terms, key=lambda i: abs(int(short.terms[i])), default=None)
    ratio = 0 if lead is None else Fraction(objective.terms[lead], short.terms[lead])
    rest = program.span(objective - short * (ratio.numerator if ratio.denominator == 1 else ratio))[0]
    report(None, program.span(objective)[0])
    stages = _Stages(
        program,
        short if program.is_short(short) else program.narrow(short),
        lambda values, bound: report(values, None if bound is None else ratio * bound + rest),
    )
    stages.run()
    if stages.best is not None:
        report(None, objective.at(stages.best))
    return stages.best


@dataclass
class _Stages:
    program: Program
    goal: Linear
    report: Report
    best: list[int] | None = None
    value: Number = 0

    def run(self) -> None:
        """Invariant: on each solution better than `best`, `current` is `goal` once every t is least."""
        program, current, must_be_feasible = self.program, self.goal, False
        while True:
            scale, lead = _split(program, current)
            rest = current - lead * scale
            least = program.span(rest)[0]
            run = self._solve(lead, scale, least)
            if run.values is None:
                if must_be_feasible:
                    raise CheckError("CP-SAT called a stage infeasible that its last solution satisfies")
                return
            reached = lead.at(run.values)
            # The goal is an integer, so a better solution is at most value - 1.
            window = (self.value - 1 - least) // scale - int(reached)
            if window < 0:
                return
            step = program.integer(0, window) if window else Linear({})
            program.chained = True
            program.add(lead, "<=", step + reached)
            program.hint(dict(enumerate(run.values)) | dict.fromkeys(step.terms, 0))
            current = (step + reached) * scale + rest
            must_be_feasible = not window or scale.bit_length() < _MANY_STAGES_BITS
            if not must_be_feasible:
                # Unrelated long weights leave few rivals in the window: they run out long before the bits do.
                program.exclude(_equal_weights(self.goal), run.values)

    def _solve(self, lead: Linear, scale: int, least: Number) -> Run:
        def absorb(run: Run) -> None:
            better = None
            if run.values is not None and (self.best is None or self.goal.at(run.values) < self.value):
                better = self.best = run.values
                self.value = self.goal.at(better)
            bound = None if run.bound is None else scale * run.bound + least
            self.report(better, bound if bound is None or self.best is None else min(bound, self.value))

        run = self.program.session.run(self.program, lead, absorb)
        absorb(run)
        if not run.complete:
            raise Stopped
        return run


def _shortened(program: Program, objective: Linear) -> Linear:
    """Integer weights that rank all assignments as `objective` does, shrunk if they are long."""
    free = {i: a for i, a in objective.terms.items() if program.lower[i] < program.upper[i]}
    scaled = primitive(Linear(free))
    if program.is_short(scaled):
        return scaled
    size = program.size(scaled)
    box = Comparisons([program.upper[i] - program.lower[i] for i in free])
    search = Search(effort=float(size.bit_length() > _WORTH_A_SEARCH_BITS), clock=program.session.clock)
    weights = shrink_block(Block("objective", list(scaled.terms.values()), box, "order"), search).numbers
    return Linear(dict(zip(free, weights)))


def _split(program: Program, objective: Linear) -> tuple[int, Linear]:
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


def _equal_weights(objective: Linear) -> list[Linear]:
    """For each weight, the sum of its variables. Together they determine the objective."""
    groups: dict[Number, list[Linear]] = defaultdict(list)
    for i, a in objective.terms.items():
        groups[abs(int(a))].append(Linear({i: 1 if a > 0 else -1}))
    return list(map(total, groups.values()))
