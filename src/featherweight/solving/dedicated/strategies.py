"""The strategies that hand an instance to a dedicated algorithm."""

from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import filterfalse

from featherweight.core.numbers import Number, bits, clear_denominators, common_step, dot, gcd, primitive
from featherweight.core.session import Session
from featherweight.mip.state import SearchState
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.problems import Knapsack, RuralPostman, Scheduling, TotalTardiness, WeightedTardiness
from featherweight.problems.scheduling import DueDates
from featherweight.solving.cpsat.program import QUICK_TO_SHRINK
from featherweight.solving.dedicated.few_rows import FewRows, Range, few_rows, has_few_rows
from featherweight.solving.dedicated.running import (
    MACHINE_LIMIT,
    Reading,
    Run,
    follow,
    follow_shrunk,
    with_rivals,
)
from featherweight.solving.dedicated.system import System, assembled, pieces
from featherweight.solving.dedicated.total_tardiness import least_tardiness
from featherweight.solving.strategy import Strategy, Task, attempt_instead, watch

_WIDE = 2**20
"""A variable with a wider range is left to the tree, which branches on thin directions."""
_JOBS = 2000
"""The tables of jobs against jobs and against times stay within the memory up to this."""
_LONG = 16
"""The bits that the largest coefficients of the equations must have together."""


def _accepts_knapsack(task: Task) -> bool:
    """Sorting by efficiency divides by each weight, which takes quadratic time and cannot be stopped."""
    return isinstance(task.instance, Knapsack) and bits(task.instance.weights) < QUICK_TO_SHRINK.bit_length()


def _solve_knapsack(task: Task, session: Session, known: SearchState) -> None:
    work = partial(follow_shrunk, start, fits, task.instance, Reading(), known)
    with_rivals(work, len(task.instance.values), task, session, known)


def start(problem: Knapsack) -> Run:
    """The algorithm, on whole numbers."""
    from featherweight.solving.dedicated.knapsack import pack

    *weights, capacity = clear_denominators([*problem.weights, problem.capacity])[0]
    return Run(
        "packing", pack(primitive(problem.values), weights, capacity), Reading(common_step(problem.values))
    )


def fits(problem: Knapsack) -> bool:
    """Whether the algorithm can keep its sums in machine integers."""
    sums = (sum(map(abs, primitive(numbers))) for numbers in (problem.values, problem.weights))
    return 2 * max(sums) < MACHINE_LIMIT


KNAPSACK = Strategy(_accepts_knapsack, _solve_knapsack)


def _solve_one_row(task: Task, session: Session, known: SearchState) -> None:
    model = few_rows(task.instance)
    if model is None or len(model.rows) != 1 or max(model.ranges) > _WIDE:
        return
    row, lower, upper = model.rows[0]
    sign, parts = -1 if upper is None else 1, pieces(model.ranges)
    items = Knapsack(
        [-model.cost[variable] * amount for variable, amount in parts],
        [sign * row[variable] * amount for variable, amount in parts],
        sign * (lower or upper or 0),
    )
    if None in (lower, upper) and KNAPSACK.accepts(replace(task, instance=items)):
        reading = Reading(
            -model.unit, model.offset, lambda chosen: model.solution(assembled(chosen, parts, len(row)))
        )
        work = partial(follow_shrunk, start, fits, items, reading, known)
        with_rivals(work, len(row), task, session, known)


ONE_ROW = Strategy(lambda task: has_few_rows(task.instance), _solve_one_row)


def on_one_machine(problem: Scheduling) -> bool:
    """Whether any order of the jobs is a schedule."""
    return problem.machine_count == 1 and not problem.precedence


def whole_times(problem: DueDates) -> tuple[list[int], list[int], Number]:
    """The processing times and the due dates as multiples of one unit, and that unit."""
    numbers = [*(problem.duration(0, job) for job in range(problem.jobs)), *problem.due]
    whole = primitive(numbers)
    return whole[: problem.jobs], whole[problem.jobs :], common_step(numbers)


def _accepts_total_tardiness(task: Task) -> bool:
    return isinstance(task.instance, TotalTardiness) and on_one_machine(task.instance)


def _solve_total_tardiness(task: Task, session: Session, known: SearchState) -> None:
    times, due, unit = whole_times(task.instance)
    follow(Run("splitting the schedule", least_tardiness(times, due), Reading(unit)), known, session)


TOTAL_TARDINESS = Strategy(_accepts_total_tardiness, _solve_total_tardiness)


def _accepts_weighted_tardiness(task: Task) -> bool:
    problem = task.instance
    return isinstance(problem, WeightedTardiness) and on_one_machine(problem) and problem.jobs <= _JOBS


def _solve_weighted_tardiness(task: Task, session: Session, known: SearchState) -> None:
    follow_shrunk(_start, _fits, task.instance, Reading(), known, session)


def _start(problem: WeightedTardiness) -> Run:
    from featherweight.solving.dedicated.weighted_tardiness import least_weighted_tardiness

    times, due, unit = whole_times(problem)
    findings = least_weighted_tardiness(times, due, primitive(problem.weights))
    return Run("building schedules from the end", findings, Reading(unit * common_step(problem.weights)))


def _fits(problem: WeightedTardiness) -> bool:
    return 4 * sum(whole_times(problem)[0]) * sum(primitive(problem.weights)) < MACHINE_LIMIT


WEIGHTED_TARDINESS = Strategy(_accepts_weighted_tardiness, _solve_weighted_tardiness)


def _solve_equations(task: Task, session: Session, known: SearchState) -> None:
    model = few_rows(task.instance)
    if model and (system := _system(model)):
        work = partial(_work, model, system, task, known)
        with_rivals(work, len(model.ranges), task, session, known)


def _work(model: FewRows, system: System, task: Task, known: SearchState, session: Session) -> None:
    from featherweight.solving.dedicated.equations import solve_equations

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


EQUATIONS = Strategy(lambda task: has_few_rows(task.instance), _solve_equations)


def _accepts_one_postman(task: Task) -> bool:
    graph = task.instance
    return isinstance(graph, RuralPostman) and min(graph.vehicles, len(graph.required)) == 1


def _solve_one_postman(task: Task, session: Session, known: SearchState) -> None:
    from featherweight.lp.program import translate
    from featherweight.mip.solver import BranchAndCut
    from featherweight.solving.dedicated.postman import Postman, Walks

    graph = task.instance
    part = graph.components(range(len(graph.edges)))
    home, *elsewhere = {part[graph.edges[edge][0]] for edge in graph.required}
    if elsewhere:
        known.conclude("infeasible")
        return
    number = {vertex: i for i, vertex in enumerate(v for v in graph.vertices if part[v] == home)}
    near = [edge for edge, (u, _, _) in enumerate(graph.edges) if u in number]
    lengths, required = [graph.edges[edge][2] for edge in near], set(graph.required)
    edges = [
        (number[graph.edges[e][0]], number[graph.edges[e][1]], w) for e, w in zip(near, primitive(lengths))
    ]
    postman = Postman(edges, [k for k, edge in enumerate(near) if edge in required])

    def walk(extra: list[int]) -> list[list[int]]:
        return [graph.closed_walk(Counter(sorted([*required, *(near[k] for k in extra)])))]

    unit, served = common_step(lengths), sum(graph.edges[edge][2] for edge in required)
    cost, extra = postman.passes_near([0.0] * len(postman.costs))
    known.offer(walk(extra))
    known.limit(served)
    if not cost:
        return
    terms = tuple(zip(range(len(postman.costs))))
    model = LinearModel(
        tuple(Variable(f"x{j}") for (j,) in terms),
        tuple(Constraint(tuple(zip(row[0])), tuple(row[1]), row.lower) for row in postman.first_rows()),
        Objective(terms, tuple(unit * each for each in postman.costs), served),
    )
    lazy = Walks(postman, walk, gcd(postman.costs))

    def search(side: Session) -> None:
        BranchAndCut(translate(model), side, known, lambda nodes: True, None, lazy).run()

    watch(search, session, known, "branching and cutting")


ONE_POSTMAN = Strategy(_accepts_one_postman, _solve_one_postman)
