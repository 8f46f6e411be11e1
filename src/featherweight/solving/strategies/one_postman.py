"""The rural postman with one vehicle, by branch and cut with the rows of connectivity and parity."""

from collections import Counter

from featherweight.core.numbers import common_step, primitive
from featherweight.problems import RuralPostman
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategies.following import Reading, Run, follow
from featherweight.solving.strategy import Strategy, Task


def _accepts(task: Task) -> bool:
    graph = task.instance
    return isinstance(graph, RuralPostman) and min(graph.vehicles, len(graph.required)) == 1


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    from featherweight.solving.algorithms.lazy_tree import branch_and_cut
    from featherweight.solving.algorithms.postman import Postman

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

    def walks(extra: list[int]) -> list[list[int]]:
        return [graph.closed_walk(Counter(sorted([*required, *(near[k] for k in extra)])))]

    reading = Reading(common_step(lengths), sum(graph.edges[edge][2] for edge in required), walks)
    follow(Run("branching and cutting", branch_and_cut(postman, session.check), reading), known, session)


STRATEGY = Strategy(_accepts, _solve)
