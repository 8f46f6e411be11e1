"""The strategies that solve another instance in place of the given one."""

from dataclasses import replace
from operator import add

from featherweight.core.numbers import Number, bits
from featherweight.core.session import Session
from featherweight.mip.state import SearchState
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.models.linearisation import linearise
from featherweight.problems import FacilityLocation, Scheduling, kernels
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.shrinking.reductions.searches import SEARCHES, run_chain
from featherweight.solving.cpsat.program import QUICK_TO_SHRINK
from featherweight.solving.strategy import Strategy, Task, attempt_instead

_FEW = 24
"""A scheduling instance is shrunk as a whole if a block has at most so many numbers, of `_LONG` bits."""
_LONG = range(60, QUICK_TO_SHRINK.bit_length())


def _accepts_kernel(task: Task) -> bool:
    """A kernel keeps one optimum only, so it is of no use for ties."""
    return not task.optima and kernels.has_kernel(task.instance)


def _solve_kernel(task: Task, session: Session, known: SearchState) -> None:
    chain = run_chain(
        task.instance, {"kernel": SEARCHES["kernel"]}, ShrinkOptions(kernel=True), session.clock
    )
    smaller, decided = replace(task, instance=chain.result.instance), chain.decided
    if decided and decided.value is None:
        known.conclude("infeasible")
    elif decided and decided.value is not None:
        known.offer(decided.solution)
        known.limit(decided.value)
    # The postman's kernel trades vertices for shortest-path edges, and a solver pays by the edge.
    elif len(smaller.instance.edges) <= len(task.instance.edges):
        attempt_instead(smaller, session, known, chain.lift, chain.offset)


KERNEL_STRATEGY = Strategy(_accepts_kernel, _solve_kernel)


def _accepts_linearised(task: Task) -> bool:
    return isinstance(task.instance, LinearModel) and task.instance.continuous and not task.instance.linear


def _solve_linearised(task: Task, session: Session, known: SearchState) -> None:
    names = [variable.name for variable in task.instance.variables]
    linear = replace(task, instance=linearise(task.instance))
    attempt_instead(linear, session, known, lambda solution: {name: solution[name] for name in names}, 0)


LINEARISED = Strategy(_accepts_linearised, _solve_linearised)


def _accepts_shrunk_twin(task: Task) -> bool:
    """Precedence across machines puts a long row on each pair of jobs, which costs more than a search."""
    instance = task.instance
    if not (isinstance(instance, Scheduling) and instance.precedence and instance.machine_count > 1):
        return False
    return any(len(block.numbers) <= _FEW and bits(block.numbers) in _LONG for block in instance.blocks())


def _solve_shrunk_twin(task: Task, session: Session, known: SearchState) -> None:
    instance, search = task.instance, Search(clock=session.clock)
    twin = instance.with_numbers([shrink_block(block, search).numbers for block in instance.blocks()])
    known.limit(0)
    attempt_instead(replace(task, instance=twin), session, known, lambda schedule: schedule, offset=None)


SHRUNK_TWIN = Strategy(_accepts_shrunk_twin, _solve_shrunk_twin)


def _accepts_facility_tree(task: Task) -> bool:
    problem = task.instance
    return isinstance(problem, FacilityLocation) and not task.optima and any(map(len, problem.service))


def _solve_facility_tree(task: Task, session: Session, known: SearchState) -> None:
    count = len(task.instance.opening)

    def opened(solution: dict[str, Number]) -> list[int]:
        return [i for i in range(count) if solution[f"x{i}"]]

    attempt_instead(replace(task, instance=_model(task.instance)), session, known, opened, 0)


def _model(problem: FacilityLocation) -> LinearModel:
    """A flag for each facility, and each client's share in it. None pays more than for one of its own."""
    costs, rows = list(problem.opening), list[Constraint]()
    for offers in zip(*problem.service):
        first, alone = len(costs), min(map(add, problem.opening, offers))
        for facility, cost in enumerate(offers):
            if cost <= alone:
                rows.append(Constraint(((len(costs),), (facility,)), (1, -1), None, 0))
                costs.append(cost)
        shares = tuple((j,) for j in range(first, len(costs)))
        rows.append(Constraint(shares, (1,) * len(shares), 1, 1))
    variables = tuple(Variable(f"x{j}", 0, 1, integer=j < len(problem.opening)) for j in range(len(costs)))
    return LinearModel(
        variables, tuple(rows), Objective(tuple((j,) for j in range(len(costs))), tuple(costs))
    )


FACILITY_TREE = Strategy(_accepts_facility_tree, _solve_facility_tree)
