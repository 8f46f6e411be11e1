"""The usual ways to solve a model, on its textbook formulation: what `solve` is compared with."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import highspy
from ortools.sat.python import cp_model
from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from featherweight.core.numbers import Number, clear_denominators
from featherweight.models import ClauseSet, LinearModel
from featherweight.problems import FacilityLocation, Knapsack
from featherweight.solving.cpsat.expressions import Linear, dot, total
from featherweight.solving.cpsat.program import flag_of
from featherweight.solving.cpsat.unbounded import implied

Answer = tuple[bool, Fraction | None]
"""Whether the solver claims an optimum, and the exact value of its solution; None if that is infeasible."""


@dataclass
class Plain:
    """Minimise sign * objective. A row (lower, expression, upper, excuse) may break if `excuse` is 1."""

    spans: list[tuple[int, int]]
    objective: Linear
    sign: int = 1
    rows: list[tuple[Number | None, Linear, Number | None, int | None]] = field(default_factory=list)
    clauses: list[list[int]] = field(default_factory=list)

    def value(self, values: Sequence[int]) -> Fraction | None:
        """The exact objective, or None if a row is broken."""
        for lower, row, upper, excuse in self.rows:
            at = row.at(values)
            broken = (lower is not None and at < lower) or (upper is not None and at > upper)
            if broken and (excuse is None or not values[excuse]):
                return None
        return Fraction(self.objective.at(values))

    def flag(self) -> int:
        """A new 0/1 variable."""
        self.spans.append((0, 1))
        return len(self.spans) - 1

    def fits(self) -> bool:
        """Whether CP-SAT can take the objective as it is, with no rounding even in its doubles."""
        weights = clear_denominators(list(self.objective.terms.values()))[0]
        return sum(abs(a) * self.spans[i][1] for i, a in zip(self.objective.terms, weights)) < 2**53


def plain(instance: object) -> Plain | None:
    """The textbook model, for the problems that have an obvious one."""
    if isinstance(instance, Knapsack):
        items = [flag_of(i) for i in range(len(instance.values))]
        room = (None, dot(instance.weights, items), instance.capacity, None)
        return Plain([(0, 1)] * len(items), dot(instance.values, items), -1, [room])
    if isinstance(instance, FacilityLocation):
        model = Plain([], Linear({}))
        opened = [model.flag() for _ in instance.opening]
        costs = dict(zip(opened, instance.opening))
        for client in zip(*instance.service):
            served = [model.flag() for _ in client]
            costs.update(zip(served, client))
            model.rows.append((1, total(map(flag_of, served)), 1, None))
            model.clauses += [[~x, y] for x, y in zip(served, opened)]
        model.objective = Linear(costs)
        return model
    if isinstance(instance, ClauseSet):
        model = Plain([(0, 1)] * instance.variables, Linear({}))
        model.clauses = [[i - 1 if i > 0 else i for i in clause] for clause in instance.hard]
        false = []
        for clause in ([i - 1 if i > 0 else i for i in clause] for clause in instance.soft):
            false.append(~clause[0] if len(clause) == 1 else model.flag())
            model.clauses += [] if len(clause) == 1 else [[*clause, false[-1]]]
        model.objective = dot(instance.weights, map(flag_of, false))
        return model
    if isinstance(instance, LinearModel):
        goal = instance.objective
        objective = dot(goal.coefficients, [flag_of(j) for (j,) in goal.terms]) + goal.constant
        spans = [span or (0, 0) for span in implied(instance).spans]
        model = Plain(spans, objective, 1 if instance.sense == "min" else -1)
        for row in instance.constraints:
            excuse = None if row.cost is None else model.flag()
            left = dot(row.coefficients, [flag_of(j) for (j,) in row.terms])
            model.rows.append((row.lower, left, row.upper, excuse))
            if excuse is not None:
                model.objective += flag_of(excuse) * (row.cost or 0)
        return model
    return None


def cp_sat(model: Plain, seconds: float, weights: str) -> Answer:
    """CP-SAT with both gaps at zero, on "exact" integer weights, on "floats", or "rounded" to nine digits."""
    built = cp_model.CpModel()
    x = [built.new_int_var(low, high, "") for low, high in model.spans]
    for clause in model.clauses:
        built.add_bool_or([x[i] if i >= 0 else ~x[~i] for i in clause])
    for lower, row, upper, excuse in model.rows:
        sides = [(side or 0) - row.constant for side in (lower, upper)]
        *integers, low, high = clear_denominators([*row.terms.values(), *sides])[0]
        if max(map(abs, integers), default=0) >= 2**53:
            *integers, low, high = _rounded([*integers, low, high])
        constraint = built.add_linear_constraint(
            cp_model.LinearExpr.weighted_sum([x[i] for i in row.terms], integers),
            cp_model.INT_MIN if lower is None else low,
            cp_model.INT_MAX if upper is None else high,
        )
        if excuse is not None:
            constraint.only_enforce_if(~x[excuse])
    costs = [model.sign * a for a in model.objective.terms.values()]
    convert: Any = {"exact": lambda c: clear_denominators(c)[0], "floats": _floats, "rounded": _rounded}
    variables = [x[i] for i in model.objective.terms]
    built.minimize(cp_model.LinearExpr.weighted_sum(variables, convert[weights](costs)))
    solver = cp_model.CpSolver()
    solver.parameters.absolute_gap_limit = solver.parameters.relative_gap_limit = 0
    solver.parameters.num_workers = 8  # Its full portfolio, without which it stalls on several of the files.
    solver.parameters.max_time_in_seconds = seconds
    optimal = solver.solve(built) == cp_model.OPTIMAL
    return optimal, model.value(list(solver.response_proto.solution)) if optimal else None


def highs(model: Plain, seconds: float) -> Answer:
    """HiGHS on floats, with both gaps at zero."""
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "time_limit": float(seconds)}
    for option in options.items():
        solver.setOptionValue(*option)
    costs = _floats([model.sign * model.objective.terms.get(i, 0) for i in range(len(model.spans))])
    for i, (span, cost) in enumerate(zip(model.spans, costs)):
        solver.addCol(cost, *span, 0, [], [])
        solver.changeColIntegrality(i, highspy.HighsVarType.kInteger)
    halves = [total(map(flag_of, clause)) - 1 for clause in model.clauses]
    for lower, row, upper, excuse in model.rows:
        for half in ((row - side) * turn for turn, side in ((1, lower), (-1, upper)) if side is not None):
            big = sum(max(a, -a) for a in (half.constant, *half.terms.values()))
            halves.append(half if excuse is None else half + flag_of(excuse) * big)
    for half in halves:
        constant, *entries = _floats([half.constant, *half.terms.values()])
        solver.addRow(-constant, highspy.kHighsInf, len(entries), list(half.terms), entries)
    solver.run()
    optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return optimal, model.value(list(map(round, solver.getSolution().col_value))) if optimal else None


def rc2(clauses: ClauseSet, seconds: float) -> Answer:
    """PySAT's stratified RC2, which computes with Python's integers."""
    formula = WCNF()
    formula.extend(map(list, clauses.hard))
    for clause, weight in zip(clauses.soft, clear_denominators(clauses.weights)[0]):
        formula.append(list(clause), weight=weight)
    with RC2Stratified(formula, adapt=True, exhaust=True, minz=True) as solver:
        timer = threading.Timer(seconds, solver.interrupt)
        timer.start()
        found = solver.compute(expect_interrupt=True)
        timer.cancel()
    return (True, clauses.value(found)) if found else (False, None)


def _floats(numbers: Sequence[Number]) -> list[float]:
    """As doubles, scaled down where a solver would take them for infinite."""
    scale = max(1, max((max(a, -a) for a in numbers), default=0) // 10**12)
    return [float(Fraction(a, scale)) for a in numbers]


def _rounded(numbers: Sequence[Number]) -> list[int]:
    top = max((max(a, -a) for a in numbers), default=1)
    return [round(Fraction(a * 10**9, top)) for a in numbers]
