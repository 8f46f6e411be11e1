"""Min-Power Symmetric Connectivity."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from featherweight.core.numbers import Number
from featherweight.problems import MinPower
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.connectivity import Link, arborescence, cluster_cuts, merges
from featherweight.solving.formulations.linearisations import ladder
from featherweight.solving.linear import Linear, chosen, total
from featherweight.solving.program import Program


def formulate(graph: MinPower, program: Program, every: bool) -> Formulation:
    """A spanning arborescence, and at each vertex a ladder of powers that reaches its chosen edges."""
    count = len(graph.vertices)
    number = {vertex: i for i, vertex in enumerate(graph.vertices)}
    edges = [(number[u], number[v], weight) for u, v, weight in graph.edges]
    tree = sorted(index for index, _ in merges(count, edges))
    spanning = len(tree) >= count - 1
    useful = _affordable(edges, graph.value(tree)) if spanning else []
    proper = [index for index in useful if edges[index][0] != edges[index][1]]
    links = [edges[index] for index in proper]
    roots = [Linear({}, int(vertex == 0)) for vertex in range(count)]
    arcs = arborescence(program, links, [Linear({}, 1)] * count, roots)
    taken = [Linear({})] * len(edges)
    for index, (forward, backward) in zip(proper, arcs):
        taken[index] = forward + backward
    if every:
        # An optimum may hold more than a tree: any edge that costs nothing extra.
        for index, flag in zip(useful, program.flags(len(useful))):
            program.add(flag, ">=", taken[index])
            taken[index] = flag

    to_parent: list[dict[Number, list[Linear]]] = [defaultdict(list) for _ in range(count)]
    for (u, v, weight), (forward, backward) in zip(links, arcs):
        to_parent[u][weight].append(forward)
        to_parent[v][weight].append(backward)
    powers = []
    for vertex, at in graph.incidence(useful).items():
        reaches, power = ladder(program, [edges[index][2] for index in at])
        powers.append(power)
        for index in at:
            if edges[index][2]:
                program.add(reaches[edges[index][2]], ">=", taken[index])
        # A vertex has one parent, so its arcs of at least a given weight share a single flag.
        heavier = Linear({})
        for weight in reversed(reaches):
            heavier += total(to_parent[number[vertex]][weight])
            program.add(reaches[weight], ">=", heavier)
    for cluster, leaving in cluster_cuts(count, links):
        # Some arc leads from the side without the root, which is vertex 0, to the side with it.
        rootward = []
        for k in leaving:
            forward, backward = arcs[k]
            starts_with_root = (links[k][0] in cluster) == (0 in cluster)
            rootward.append(backward if starts_with_root else forward)
        program.add(total(rootward), ">=", 1)
    return Formulation(
        program, total(powers), partial(chosen, taken), taken, start=tree if spanning else None
    )


def _affordable(edges: Sequence[Link], budget: Number) -> list[int]:
    """The edges that a solution within `budget` can hold, as each vertex pays for its lightest edge."""
    lightest: dict[int, Number] = {}
    for u, v, weight in edges:
        for end in (u, v) if u != v else ():
            lightest[end] = min(weight, lightest.get(end, weight))
    spare = budget - sum(lightest.values())
    extra = (sum(weight - lightest.get(end, 0) for end in {u, v}) for u, v, weight in edges)
    return [index for index, cost in enumerate(extra) if cost <= spare]
