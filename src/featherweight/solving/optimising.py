"""Take a formulation to its optimum, and list the solutions that tie with it."""

from collections.abc import Sequence
from fractions import Fraction

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import Linear
from featherweight.solving.staging import minimise
from featherweight.solving.standing import Standing


def optimise(formulation: Formulation, standing: Standing, *, restricted: bool = False) -> None:
    """Bring `standing` to a proven end. A `restricted` formulation only contributes solutions."""
    if formulation.start is not None:
        standing.offer(formulation.start)
    if formulation.divisor is not None:
        return _optimise_ratio(formulation, formulation.divisor, standing)

    def report(values: Sequence[int] | None, bound: Number | None) -> None:
        if values is not None:
            standing.offer(formulation.decode(values))
        if bound is not None and not restricted:
            standing.limit(standing.sign * bound)
        standing.announce("searching")

    cost = formulation.objective if standing.sign > 0 else -formulation.objective
    values = minimise(formulation.program, cost, report)
    if restricted:
        return None
    if values is None:
        standing.verdict = "infeasible"
    elif not standing.optimal:
        raise CheckError("the solver's optimum fails the exact check of its value")
    return None


def list_optima(formulation: Formulation, standing: Standing, limit: int) -> bool:
    """Fill `standing.optima` up to `limit`. True if the formulation has no further optimum."""
    program = formulation.program
    program.add(_excess(formulation, standing), "<=", 0)
    while True:
        standing.announce(f"listing optima, {len(standing.optima):,} so far")
        values = minimise(program, Linear({}), lambda *_: None)
        if values is None:
            return True
        solution = formulation.decode(values)
        if standing.checked_value(solution) != standing.value:
            raise CheckError("a solution that the solver lists as optimal fails the exact check of its value")
        if solution not in standing.optima:
            if len(standing.optima) >= limit:
                return False
            standing.optima.append(solution)
        program.exclude(formulation.choices, values)


def _excess(formulation: Formulation, standing: Standing) -> Linear:
    """An expression that is negative on solutions better than the best so far, and zero on its ties."""
    divisor = formulation.divisor or Linear({}, 1)
    return (formulation.objective - divisor * (standing.value or 0)) * standing.sign


def _optimise_ratio(formulation: Formulation, divisor: Linear, standing: Standing) -> None:
    """Dinkelbach's method: each round finds a better ratio or proves that there is none."""
    least = max(1, formulation.program.span(divisor)[0])
    while not standing.optimal:
        first, ratio = standing.best is None, standing.value or 0

        def report(values: Sequence[int] | None, bound: Number | None, ratio: Number = ratio) -> None:
            if values is not None:
                standing.offer(formulation.decode(values))
            if bound is not None:
                standing.limit(ratio + standing.sign * Fraction(min(bound, 0), least))
            standing.announce("searching")

        if minimise(formulation.program.copy(), _excess(formulation, standing), report) is None:
            standing.verdict = "infeasible"
            return
        if not first and standing.value == ratio and not standing.optimal:
            raise CheckError("the solver's optimum fails the exact check of its value")
