"""An integer model with a few equations whose coefficients are too long for a relaxation to say anything."""

from functools import partial
from itertools import filterfalse

from featherweight.core.numbers import dot
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.solving.algorithms.system import System
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategies.few_rows import FewRows, Range, few_rows, has_few_rows
from featherweight.solving.strategies.following import Reading, Run, follow, with_rivals
from featherweight.solving.strategy import Strategy, Task, attempt_instead

_LONG = 16
"""The bits that the largest coefficients of the equations must have together."""


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    model = few_rows(task.instance)
    if model and (system := _system(model)):
        work = partial(_work, model, system, task, known)
        with_rivals(work, len(model.ranges), task, session, known)


def _work(model: FewRows, system: System, task: Task, known: BestKnown, session: Session) -> None:
    from featherweight.solving.algorithms.equations import solve_equations

    reading = Reading(model.unit, model.offset, model.solution)
    follow(Run("solving the equations", solve_equations(system), reading), known, session)
    if known.settled or system.binary or not (lattice := system.lattice) or lattice.origin is None:
        return

    def lift(solution: dict[str, int]) -> dict[str, int]:
        return model.solution(lattice.point([solution[f"z{k}"] for k in range(len(lattice.basis))]))

    reduced = _in_multiples(model, system, lattice.origin, lattice.basis)
    attempt_instead(Task(reduced, task.strategies), session, known, lift, 0)


def _in_multiples(model: FewRows, system: System, origin: list[int], basis: list[list[int]]) -> LinearModel:
    """The model over the multiples of a reduced basis. No equation is left, and each direction is thin."""
    terms = tuple((k,) for k in range(len(basis)))
    rows = [
        Constraint(terms, tuple(vector[j] for vector in basis), -start, most - start)
        for j, (start, most) in enumerate(zip(origin, system.ranges))
    ]
    for coefficients, *sides in filterfalse(_is_narrow, model.rows):
        lower, upper = (None if side is None else side - dot(coefficients, origin) for side in sides)
        rows.append(Constraint(terms, tuple(dot(coefficients, vector) for vector in basis), lower, upper))
    costs = tuple(model.unit * dot(model.cost, vector) for vector in basis)
    objective = Objective(terms, costs, model.offset + model.unit * dot(model.cost, origin))
    variables = tuple(Variable(f"z{k}", None, None) for k in range(len(basis)))
    return LinearModel(variables, tuple(rows), objective, "min" if model.unit > 0 else "max")


def _is_narrow(row: Range) -> bool:
    """A row whose sides are closer than its coefficients are long is an equation with a slack variable."""
    coefficients, lower, upper = row
    return lower is not None and upper is not None and upper - lower < max(map(abs, coefficients))


def _system(model: FewRows) -> System | None:
    narrow = [
        (row, upper or 0, (upper or 0) - (lower or 0)) for row, lower, upper in filter(_is_narrow, model.rows)
    ]
    others = list(filterfalse(_is_narrow, model.rows))
    if sum(max(map(abs, row)).bit_length() - width.bit_length() for row, _, width in narrow) < _LONG:
        return None
    slacks = [i for i, (_, _, width) in enumerate(narrow) if width]
    return System(
        model.cost + [0] * len(slacks),
        [row + [int(i == k) for k in slacks] for i, (row, _, _) in enumerate(narrow)],
        [side for _, side, _ in narrow],
        model.ranges + [narrow[i][2] for i in slacks],
        lambda point: all(row.holds(point) for row in others),
    )


STRATEGY = Strategy(lambda task: has_few_rows(task.instance), _solve)
