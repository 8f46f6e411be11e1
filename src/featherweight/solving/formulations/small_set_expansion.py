"""Small Set Expansion."""

from collections.abc import Sequence

from featherweight.core.numbers import Number
from featherweight.problems import SmallSetExpansion
from featherweight.problems.fields import Vertex
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import dot, total
from featherweight.solving.program import Program


def formulate(graph: SmallSetExpansion, program: Program, every: bool) -> Formulation:
    """The weight of the cut edges, divided by the number of vertices inside."""
    inside = dict(zip(graph.vertices, program.flags(len(graph.vertices))))
    size = total(inside.values())
    program.add(size, ">=", 1)
    program.add(size, "<=", len(inside) // 2)
    edges = [(u, v, weight) for u, v, weight in graph.edges if u != v]
    cut = program.flags(len(edges))
    degree: dict[Vertex, Number] = dict.fromkeys(inside, 0)
    for (u, v, weight), flag in zip(edges, cut):
        for here, there in ((u, v), (v, u)):
            program.require_any(~inside[here], inside[there], flag)
            degree[here] += weight

    def decode(values: Sequence[int]) -> list[Vertex]:
        return [vertex for vertex, flag in inside.items() if flag.at(values)]

    start = [min(degree, key=degree.__getitem__)] if len(inside) > 1 else None
    objective = dot([weight for _, _, weight in edges], cut)
    return Formulation(program, objective, decode, list(inside.values()), size, start)
