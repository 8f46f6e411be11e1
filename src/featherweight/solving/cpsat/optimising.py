"""Take a formulation to its optimum, and list the solutions that tie with it."""

from collections.abc import Sequence
from fractions import Fraction

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number
from featherweight.mip.state import SearchState
from featherweight.solving.cpsat.expressions import Linear
from featherweight.solving.cpsat.formulations.parts import Formulation
from featherweight.solving.cpsat.stages import minimise


def optimise(formulation: Formulation, known: SearchState, *, restricted: bool = False) -> None:
    """Bring `known` to a proven end. A `restricted` formulation only contributes solutions."""
    if formulation.start is not None:
        known.offer(formulation.start)
    if formulation.divisor is not None:
        return _optimise_ratio(formulation, formulation.divisor, known)

    def report(values: Sequence[int] | None, bound: Number | None) -> None:
        if values is not None:
            known.offer(formulation.decode(values))
        if bound is not None and not restricted:
            known.limit(known.sign * bound, "CP-SAT")
        known.announce("searching")

    cost = formulation.objective if known.sign > 0 else -formulation.objective
    values = minimise(formulation.program, cost, report)
    if restricted:
        return None
    if values is None:
        known.conclude("infeasible", "CP-SAT")
    elif not known.optimal:
        raise CheckError("the solver's optimum fails the exact check of its value")
    return None


def list_optima(formulation: Formulation, known: SearchState, limit: int) -> bool:
    """Fill `known.optima` up to `limit`. True if the formulation has no further optimum."""
    program = formulation.program
    program.add(_excess(formulation, known.value or 0) * known.sign, "<=", 0)
    while True:
        known.announce(f"listing optima, {len(known.optima):,} so far")
        values = minimise(program, Linear({}), lambda *_: None)
        if values is None:
            return True
        solution = formulation.decode(values)
        if known.checked_value(solution) != known.value:
            raise CheckError("a solution that the solver lists as optimal fails the exact check of its value")
        if solution not in known.optima:
            if len(known.optima) >= limit:
                return False
            known.optima.append(solution)
        program.exclude(formulation.choices, values)


def _excess(formulation: Formulation, value: Number) -> Linear:
    """An expression with the sign of a solution's value minus `value`."""
    return formulation.objective - (formulation.divisor or Linear({}, 1)) * value


def _optimise_ratio(formulation: Formulation, divisor: Linear, known: SearchState) -> None:
    """Dinkelbach's method: each round finds a better ratio or proves that there is none."""
    least = max(1, formulation.program.span(divisor)[0])
    while not known.optimal:
        first, ratio = known.best is None, known.value or 0

        def report(values: Sequence[int] | None, bound: Number | None, ratio: Number = ratio) -> None:
            if values is not None:
                known.offer(formulation.decode(values))
            if bound is not None:
                known.limit(ratio + known.sign * Fraction(min(bound, 0), least), "CP-SAT")
            known.announce("searching")

        if minimise(formulation.program.copy(), _excess(formulation, ratio) * known.sign, report) is None:
            known.conclude("infeasible", "CP-SAT")
            return
        if not first and known.value == ratio and not known.optimal:
            raise CheckError("the solver's optimum fails the exact check of its value")
