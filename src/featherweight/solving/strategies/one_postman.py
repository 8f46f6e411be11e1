"""The rural postman with one vehicle, by branch and cut with the rows of connectivity and parity."""

from collections import Counter

from featherweight.core.numbers import common_step, gcd, primitive
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.problems import RuralPostman
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategy import Strategy, Task
from featherweight.solving.threads import watch


def _accepts(task: Task) -> bool:
    graph = task.instance
    return isinstance(graph, RuralPostman) and min(graph.vehicles, len(graph.required)) == 1


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    from featherweight.lp.program import translate
    from featherweight.solving.algorithms.postman import Postman, Walks
    from featherweight.solving.tree.search import Search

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
        Search(translate(model), side, known, lambda nodes: True, None, lazy).run()

    watch(search, session, known, "branching and cutting")


STRATEGY = Strategy(_accepts, _solve)
