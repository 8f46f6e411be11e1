"""Minimise an objective of any length as a sequence of short ones.

Write the objective as s*u + r with u short, and minimise u.x, giving a bound z. A solution that beats the
best so far has z <= u.x <= (best - min r.x) / s. So the small integer t = u.x - z replaces u.x, and
s*t + r.x is the next objective, some 20 bits shorter.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from featherweight.core.blocks import Block
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, simplify
from featherweight.core.session import Stopped
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search
from featherweight.solving.cpsat.backend import Run, run_cp_sat
from featherweight.solving.cpsat.expressions import Linear, primitive, total
from featherweight.solving.cpsat.program import QUICK_TO_SHRINK, SHORT, Program

Report = Callable[[Sequence[int] | None, Number | None], None]
"""Receives a better assignment, a lower bound on the objective, or both."""
_CONTRADICTION = "CP-SAT called a stage infeasible that its last solution satisfies"
_MANY_STAGES_BITS = 80
_STAGE = SHORT // 4
_MAX_MULTIPLE = 120
_GAIN = 2**12


def minimise(program: Program, objective: Linear, report: Report) -> list[int] | None:
    """An optimal assignment, or None if there is none. This adds rows that only optima need to meet.

    When time runs out it raises `Stopped`, having reported all that it knows.
    """
    fixed = {i: a for i, a in objective.terms.items() if program.lower[i] == program.upper[i]}
    free = Linear({i: a for i, a in objective.terms.items() if i not in fixed})
    offset = objective.constant + sum(a * program.lower[i] for i, a in fixed.items())
    whole = primitive(free)
    whole_report = _translated(report, _proportion(free, whole), offset)
    whole_report(None, program.span(whole)[0])
    if split := common_unit(program, whole):
        best = _minimise_by_unit(program, whole, *split, whole_report)
    else:
        short = _shortened(program, whole)
        # Writing `whole` as ratio * short + rest carries the bounds on `short` over.
        ratio = _proportion(whole, short)
        short_report = _translated(whole_report, ratio, program.span(whole - short * ratio)[0])
        stages = _Stages(program, short if program.is_short(short) else program.narrow(short), short_report)
        best = stages.run()
    if best is not None:
        report(None, objective.at(best))
    return best


def _translated(report: Report, factor: Number, offset: Number) -> Report:
    """For a report on an objective of at least factor * y + offset, the report on the integer y."""
    return lambda values, bound: report(values, None if bound is None else factor * math.ceil(bound) + offset)


def _minimise_by_unit(
    program: Program, objective: Linear, scale: int, lead: Linear, report: Report
) -> list[int] | None:
    """One stage whose two parts may both be long, and are minimised in stages of their own."""
    rest = objective - lead * scale
    least = program.span(rest)[0]
    # On a copy: the rows that this adds hold for the optima of `lead`, which ours need not be among.
    values = minimise(program.copy(), lead, _translated(report, scale, least))
    if values is None:
        return None
    reached = lead.at(values)
    step = program.integer(0, (rest.at(values) - least) // scale)
    program.add(lead, "<=", step + reached)
    best = minimise(program, (step + reached) * scale + rest, report)
    if best is None:
        raise CheckError(_CONTRADICTION)
    return best


@dataclass
class _Stages:
    program: Program
    goal: Linear
    report: Report
    best: list[int] | None = None
    value: Number = 0

    def run(self) -> list[int] | None:
        """Invariant: on each solution better than `best`, `current` is `goal` once every t is least."""
        program, current, must_be_feasible = self.program, self.goal, False
        while True:
            scale, lead = short_part(program, current)
            rest = current - lead * scale
            least, most = program.span(rest)
            # Closing the last of the gap would not narrow the window by much, and can be the hardest part.
            run = self._solve(lead, scale, least, slack=(most - least) // scale)
            if run.values is None or run.bound is None:
                if must_be_feasible:
                    raise CheckError(_CONTRADICTION)
                return self.best
            # The goal is an integer, so a better solution is at most value - 1.
            window = (self.value - 1 - least) // scale - run.bound
            if window < 0:
                return self.best
            step = program.integer(0, window) if window else Linear({})
            program.chained = True
            program.add(lead, "<=", step + run.bound)
            above = int(lead.at(run.values)) - run.bound
            program.hint = dict(enumerate(run.values)) | dict.fromkeys(step.terms, min(above, window))
            current = (step + run.bound) * scale + rest
            must_be_feasible = above <= window
            if window and scale.bit_length() >= _MANY_STAGES_BITS:
                # Unrelated long weights leave few rivals in the window: they run out long before the bits do.
                program.exclude(_equal_weights(self.goal), run.values)
                must_be_feasible = False

    def _solve(self, lead: Linear, scale: int, least: Number, slack: int) -> Run:
        def absorb(run: Run) -> None:
            better = None
            if run.values is not None and (self.best is None or self.goal.at(run.values) < self.value):
                better = self.best = run.values
                self.value = self.goal.at(better)
            bound = None if run.bound is None else scale * run.bound + least
            self.report(better, bound if bound is None or self.best is None else min(bound, self.value))

        run = run_cp_sat(self.program, lead, slack, absorb)
        absorb(run)
        if not run.complete:
            raise Stopped
        return run


def _proportion(large: Linear, small: Linear) -> Number:
    """The ratio of the two coefficients on the variable where `small` has its largest."""
    i = max(small.terms, key=lambda i: abs(int(small.terms[i])), default=None)
    return 1 if i is None else simplify(Fraction(large.terms[i], small.terms[i]))


def _shortened(program: Program, objective: Linear) -> Linear:
    """Weights that rank all assignments as the integer `objective` does, shrunk where that is quick."""
    if not SHORT <= program.size(objective) < QUICK_TO_SHRINK:
        return objective
    box = Comparisons([program.upper[i] - program.lower[i] for i in objective.terms])
    block = Block("objective", list(objective.terms.values()), box, "the order of all solutions")
    weights = shrink_block(block, Search(effort=0, clock=program.session.clock)).numbers
    return Linear(dict(zip(objective.terms, weights)))


def _equal_weights(objective: Linear) -> list[Linear]:
    """For each weight, the sum of its variables. Together they determine the objective."""
    groups: dict[Number, list[Linear]] = defaultdict(list)
    for i, a in objective.terms.items():
        groups[abs(int(a))].append(Linear({i: 1 if a > 0 else -1}))
    return list(map(total, groups.values()))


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
