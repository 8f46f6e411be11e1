"""Weighted Independent Set and Clique."""

from collections.abc import Sequence
from itertools import combinations

from featherweight.problems import Clique, IndependentSet
from featherweight.problems.fields import Vertex
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import dot, total
from featherweight.solving.program import Program

_MAX_PAIRS = 500_000


def formulate(graph: IndependentSet | Clique, program: Program, every: bool) -> Formulation:
    """A clause for each pair that conflicts. CP-SAT merges those into clique rows by itself."""
    program.logical = True
    taken = dict(zip(graph.vertices, program.flags(len(graph.vertices))))
    if isinstance(graph, Clique):
        around = {vertex: {vertex: flag} for vertex, flag in taken.items()}
        for u, v in graph.edges:
            around[u][v], around[v][u] = taken[v], taken[u]
        if len(taken) * (len(taken) - 1) // 2 - len(graph.edges) <= _MAX_PAIRS:
            for u, v in combinations(taken, 2):
                if v not in around[u]:
                    program.require_any(~taken[u], ~taken[v])
        else:
            # A large sparse graph has too many non-edges to list: each member must see the whole clique.
            size = program.integer(0, max(map(len, around.values())))
            program.add(size, "==", total(taken.values()))
            for vertex, flag in taken.items():
                program.add(total(around[vertex].values()), ">=", size, when=[flag])
    else:
        for u, v in graph.edges:
            program.require_any(~taken[u], ~taken[v])

    def decode(values: Sequence[int]) -> list[Vertex]:
        return [vertex for vertex, flag in taken.items() if flag.at(values)]

    flags = list(taken.values())
    return Formulation(program, dot(graph.vertices.values(), flags), decode, flags, start=[])
