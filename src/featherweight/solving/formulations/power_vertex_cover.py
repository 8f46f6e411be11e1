"""Power Vertex Cover."""

from collections.abc import Sequence

from featherweight.problems import PowerVertexCover
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.linearisations import ladder
from featherweight.solving.linear import total
from featherweight.solving.program import Program


def formulate(graph: PowerVertexCover, program: Program, every: bool) -> Formulation:
    """Each vertex climbs the ladder of the weights at it, and each edge needs one end on its rung."""
    at = graph.incidence(range(len(graph.edges)))
    edge_of = {vertex: {graph.edges[edge][2]: edge for edge in reversed(at[vertex])} for vertex in at}
    reaches, powers = {}, []
    for vertex, weights in edge_of.items():
        reaches[vertex], power = ladder(program, weights)
        powers.append(power)
    for u, v, weight in graph.edges:
        if weight:
            program.require_any(reaches[u][weight], reaches[v][weight])
    if graph.support is not None:
        program.add(total(rungs[min(rungs)] for rungs in reaches.values() if rungs), "<=", graph.support)

    def decode(values: Sequence[int]) -> list[list[object]]:
        levels = zip(edge_of, (power.at(values) for power in powers))
        return [[vertex, edge_of[vertex][level]] for vertex, level in levels if level]

    choices = [flag for rungs in reaches.values() for flag in rungs.values()]
    return Formulation(program, total(powers), decode, choices)
