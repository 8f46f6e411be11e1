"""From a graph as files give it to the problem that the user asks for."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.core.wording import option
from featherweight.formats.format import Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.replacing import Spot, rewriter, same_structure
from featherweight.formats.text.source import Source
from featherweight.problems import (
    Clique,
    EdgeProblem,
    IndependentSet,
    MinPower,
    PowerVertexCover,
    Routes,
    RuralPostman,
    SmallSetExpansion,
)
from featherweight.problems.fields import Edge, Vertex

VERTEX_PROBLEMS = ("independent-set", "clique")
EDGE_PROBLEMS = ("min-power", "small-set-expansion", "power-vertex-cover", "rural-postman", "routes")
EDGE_OPTIONS = ("support", "vehicles", "directed", "sources")


@dataclass(frozen=True)
class Graph:
    """A graph on the vertices 1 to `order`, as a reader fills it in. A weight that is not given is 1.

    `edge_spots` lists, for each edge whose weight is given, its index and each spot where that stands.
    """

    order: int
    weights: dict[int, tuple[Number, Spot]] = field(default_factory=dict)
    edges: list[tuple[int, int, Number]] = field(default_factory=list)
    edge_spots: list[tuple[int, Spot]] = field(default_factory=list)


def vertex_name(text: str) -> Vertex:
    """An integer where it is written as one, and text otherwise."""
    whole = text.isascii() and text.isdigit() and len(text) < 19 and (text[0] != "0" or text == "0")
    return int(text) if whole else unicodedata.normalize("NFC", text)


def edge_problem(
    problem: str | None, edges: Sequence[Edge], options: ReadOptions, required: Sequence[int] | None = None
) -> tuple[EdgeProblem | Routes, tuple[str, ...]]:
    """`problem` on these weighted edges, and notes on what was assumed."""
    if problem == "routes":
        return _routes(edges, options)
    if options.directed or options.sources:
        name = "directed" if options.directed else "sources"
        raise InputError(
            f"{option(name, options.directed or None)} applies only with {option('keep', 'routes')}"
        )
    if problem == "min-power":
        return MinPower(edges), ()
    if problem == "small-set-expansion":
        return SmallSetExpansion(edges), ()
    if problem == "power-vertex-cover":
        return PowerVertexCover(edges, options.support), ()
    if problem != "rural-postman":
        raise InputError(
            f"say with {option('problem')} what the edge weights are for: {', '.join(EDGE_PROBLEMS)}"
        )
    notes = ["no edge is marked as required, so all are"] if required is None else []
    if options.vehicles is None:
        notes.append(f"assumed one vehicle; {option('vehicles')} sets the number")
    marked = range(len(edges)) if required is None else required
    return RuralPostman(edges, marked, options.vehicles or 1), tuple(notes)


def _routes(edges: Sequence[Edge], options: ReadOptions) -> tuple[Routes, tuple[str, ...]]:
    """A list that has a pair of vertices both ways round may hold arcs or parallel edges, so we ask."""
    sources = list(map(vertex_name, options.sources)) or None
    network = Routes(edges, bool(options.directed), sources)
    if options.directed is not None:
        return network, ()
    pairs = {(u, v) for u, v, _ in edges if u != v}
    for u, v, _ in edges:
        if (v, u) in pairs:
            choice = f"{option('directed', True)} or {option('directed', False)}"
            raise InputError(
                f"there are edges from {u!r} to {v!r} and back, so they may lead one way; say {choice}"
            )
    return network, (f"each edge leads both ways; {option('directed', True)} says otherwise",)


def graph_problem(
    source: Source,
    graph: Graph,
    options: ReadOptions,
    weighed: Callable[[], Parsed],
    implied: str | None = None,
) -> Parsed:
    """The problem that `options` name, else the `implied` one, else an independent set.

    `weighed` reads the file again with every vertex weight spelled out, for when an implied one changes.
    """
    problem = options.problem or implied
    if problem in EDGE_PROBLEMS or (problem is None and graph.edge_spots and not graph.weights):
        return _on_edges(source, graph, options)
    notes = [] if problem else [f"read as independent-set; {option('problem')} names another"]
    if graph.edge_spots:
        notes.append("the edge weights play no part and stay as they are")
    if len(graph.weights) < graph.order:
        notes.append(f"{graph.order - len(graph.weights):,} vertices have no weight, so each weighs 1")
    vertices = range(1, graph.order + 1)
    weights: dict[Vertex, Number] = dict.fromkeys(vertices, 1)
    weights.update((v, weight) for v, (weight, _) in graph.weights.items())
    kind = Clique if problem == "clique" else IndependentSet
    instance = kind(weights, [edge[:2] for edge in graph.edges])
    in_place = rewriter(
        source,
        instance,
        lambda: (graph.weights[v][1] if v in graph.weights else None for v in vertices),
        lambda changed: [*changed.vertices.values()],
    )

    def write(changed: Any) -> str | None:
        return in_place(changed) or (weighed().write(changed) if same_structure(instance, changed) else None)

    return Parsed(instance, write, tuple(notes))


def _on_edges(source: Source, graph: Graph, options: ReadOptions) -> Parsed:
    touched = {end for edge in graph.edges for end in edge[:2]}
    # An edge problem knows a vertex only by its edges. A postman has nothing to do at an isolated one.
    lonely = (
        []
        if options.problem in ("rural-postman", "routes")
        else sorted(set(range(1, graph.order + 1)) - touched)
    )
    edges: list[Edge] = [*graph.edges, *((vertex, vertex, 0) for vertex in lonely)]
    instance, notes = edge_problem(options.problem, edges, options)
    unstated = set(range(len(edges))) - {index for index, _ in graph.edge_spots}
    if unweighted := len(unstated) - len(lonely):
        notes += (f"{unweighted:,} edges have no weight, so each weighs 1",)
    if graph.weights:
        notes += ("the vertex weights play no part and stay as they are",)
    slots = [*graph.edge_spots, *((index, None) for index in unstated)]
    write = rewriter(
        source,
        instance,
        lambda: (spot for _, spot in slots),
        lambda changed: [changed.edges[index][2] for index, _ in slots],
    )
    return Parsed(instance, write, notes)
