"""networkx graphs: small integers in place of an attribute, and our graph problems."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import MISSING, dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, TypedDict, Unpack, overload

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact
from featherweight.core.numbers import Number, bits, clear_denominators
from featherweight.core.wording import brief
from featherweight.problems import PROBLEMS, Clique, EdgeProblem, IndependentSet, Problem, Routes
from featherweight.problems.fields import listed
from featherweight.proof.reductions.certificate import write_certificate
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.shrinking.reductions.searches import SEARCHES, run_chain
from featherweight.shrinking.vectors import shrink, shrink_within

Use = Literal["routes", "paths", "matchings", "trees", "spanning-trees", "cuts", "flows"]

_GRAPH_PROBLEMS = (EdgeProblem, IndependentSet, Clique)


class GraphKeywords(TypedDict, total=False):
    """The fields of the graph problems that a graph does not hold."""

    threshold: object
    required: Iterable[Any]
    vehicles: int
    support: int | None
    sources: Iterable[Any] | None


@dataclass(frozen=True, repr=False)
class ShrunkGraph:
    """A copy of a graph with integers in one attribute. `original` has its exact old values.

    For flows, capacities and demands have been multiplied by `flow_scale` to make them integral.
    For routes, no exact weights have a `largest` below `lower_bound`, and `verify_instance` takes the
    `certificate`. After rounding, no route is longer than a truly shortest path by more than `max_loss`.
    """

    graph: Any
    original: Mapping[Hashable, Number]
    bits_before: int
    bits_after: int
    flow_scale: int = 1
    largest: int = 0
    lower_bound: int | None = None
    max_loss: Number | None = None
    certificate: dict[str, Any] | None = field(default=None, compare=False)
    use: str = ""

    @property
    def minimal(self) -> bool:
        """Whether it is proven that no weights with a smaller `largest` keep the routes."""
        return self.largest == self.lower_bound and self.max_loss is None

    def value(self, chosen: Iterable[Any] | Mapping[Any, Any]) -> Fraction:
        """The value, in the original units, of some edges or nodes, or of a flow that networkx found."""
        amounts = self._flow(chosen) if isinstance(chosen, Mapping) else [(item, 1) for item in chosen]
        try:
            return Fraction(sum(self.original[item] * amount for item, amount in amounts), self.flow_scale)
        except (KeyError, TypeError):
            raise InputError(
                "expected nodes, edges (u, v), or in a multigraph (u, v, key)", "chosen"
            ) from None

    def _flow(self, flow: Mapping[Any, Any]) -> list[tuple[Hashable, Number]]:
        pairs = [((u, v), amount) for u, targets in flow.items() for v, amount in targets.items()]
        if self.graph.is_multigraph():
            return [((*pair, key), exact(amount)) for pair, keyed in pairs for key, amount in keyed.items()]
        return [(pair, exact(amount)) for pair, amount in pairs]

    def __repr__(self) -> str:
        text = f"{self.graph}: {self.bits_before:,} bits to {self.bits_after:,}"
        if self.max_loss is not None:
            return f"<{text}, ROUNDED: a route may be too long by {brief(self.max_loss)}>"
        if self.lower_bound is not None:
            verdict = "minimal" if self.minimal else f"lower bound {brief(self.lower_bound)}"
            return f"<{text}, largest weight {brief(self.largest)}, {verdict}>"
        stuck = self.bits_after >= self.bits_before and self.use == "paths"
        return f"<{text}{'; if only shortest paths matter, use routes' * stuck}>"


def shrink_edges(
    graph: Any,
    use: Use,
    weight: str = "weight",
    *,
    capacity: str = "capacity",
    demand: str = "demand",
    floats: Floats = "decimal",
    time_limit: float | None = None,
    max_weight: int | None = None,
    sources: Iterable[Any] | None = None,
    approximate: bool = False,
    minimal: bool = False,
) -> ShrunkGraph:
    """Integer edge weights under which all paths, matchings, trees, cuts or flows keep their order and ties.

    "routes" keeps only which paths are shortest, with their ties, and so gives far smaller weights.
    "paths" covers cycles and tours too. "spanning-trees" keeps only which spanning trees are lightest and
    heaviest, for which ranks suffice. "flows" covers whole flows, and so keeps the set of optimal flows.

    Parameters
    ----------
    graph : networkx graph
        It is not changed.
    use : {"routes", "paths", "matchings", "trees", "spanning-trees", "cuts", "flows"}
        What will be compared.
    weight : str
        The attribute that holds the weights.
    capacity : str
        For flows, the attribute that holds the capacity of an edge.
    demand : str
        For flows, the attribute that holds the demand of a node.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    time_limit : float, optional
        Seconds after which the search stops. The result is exact all the same.
    max_weight : int, optional
        The most that any one weight may be.
    sources : iterable of nodes, optional
        For routes: keep only the paths that start at these.
    approximate : bool
        For routes, lossy: round if exact weights within `max_weight` are not found.
    minimal : bool
        For routes: search longer for the least largest weight, and with `time_limit` until then.

    Returns
    -------
    ShrunkGraph
        The copy as `graph`, and `value` for results in the original units.

    Raises
    ------
    InputError
        If `graph` is no networkx graph, or an attribute is missing or no number, or for routes not above 0.
    FitError
        If `max_weight` cannot be met.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.Graph([("a", "b", {"weight": 0.1}), ("b", "c", {"weight": 0.2})])
    >>> list(shrink_edges(graph, "paths").graph.edges(data="weight"))
    [('a', 'b', 1), ('b', 'c', 2)]
    """
    copy, nodes = _checked(graph).copy(), len(graph)
    norms = {"paths": 2 * nodes, "matchings": nodes, "trees": 2 * nodes, "spanning-trees": 2, "cuts": None}
    if use not in ("routes", *norms, "flows"):
        raise InputError(f"expected one of routes, {', '.join(norms)} or flows", "use")
    edges = _edges(copy)
    scale, box = _whole_flows(copy, capacity, demand, floats) if use == "flows" else (1, [1] * len(edges))
    # In a flow network, networkx takes an edge without a cost to be free.
    old = _attribute(edges, weight, floats, "edge", default=0 if use == "flows" else None)
    if use == "routes":
        options = ShrinkOptions(keep=use, minimal=minimal, max_weight=max_weight, approximate=approximate)
        chain = run_chain(_routes(copy, old, sources), SEARCHES, options, Clock(time_limit))
        new, bound = chain.links[0].witness["weights"], chain.steps[0].summary["routes"]["lower_bound"]
        proof: tuple[Any, Any, Any] = bound, chain.max_loss, write_certificate(chain, {})
    elif sources is not None or approximate or minimal:
        raise InputError("sources, approximate and minimal apply only to routes", "use")
    else:
        new = shrink_within(list(old.values()), norms.get(use) or None, box, max_weight, time_limit)
        proof = None, None, None
    original = dict(old)
    for (edge, data), number in zip(edges.items(), new):
        data[weight] = number
        if not copy.is_directed():
            original[edge[1], edge[0], *edge[2:]] = old[edge]
    return ShrunkGraph(copy, original, bits(list(old.values())), bits(new), scale, _largest(new), *proof, use)


def shrink_nodes(
    graph: Any, weight: str = "weight", *, floats: Floats = "decimal", time_limit: float | None = None
) -> ShrunkGraph:
    """Integer node weights under which all sets of nodes keep their order and ties.

    Parameters
    ----------
    graph : networkx graph
        It is not changed.
    weight : str
        The attribute that holds the weights.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    time_limit : float, optional
        Seconds after which the search stops. The result is exact all the same.

    Returns
    -------
    ShrunkGraph
        The copy as `graph`, and `value` for results in the original units.

    Raises
    ------
    InputError
        If `graph` is no networkx graph, or an attribute is missing or no number.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.Graph()
    >>> graph.add_nodes_from([("a", {"weight": 0.5}), ("b", {"weight": 1e30})])
    >>> dict(shrink_nodes(graph).graph.nodes(data="weight"))
    {'a': 1, 'b': 2}
    """
    copy = _checked(graph).copy()
    old = _attribute(copy.nodes, weight, floats, "node")
    new = shrink(list(old.values()), time_limit=time_limit).weights
    for node, number in zip(old, new):
        copy.nodes[node][weight] = number
    return ShrunkGraph(copy, old, bits(list(old.values())), bits(new), largest=_largest(new))


@overload
def from_graph(
    graph: Any,
    problem: Literal["routes"],
    weight: str = ...,
    *,
    floats: Floats = ...,
    **others: Unpack[GraphKeywords],
) -> Routes: ...
@overload
def from_graph(
    graph: Any, problem: str, weight: str = ..., *, floats: Floats = ..., **others: Unpack[GraphKeywords]
) -> Problem: ...
def from_graph(
    graph: Any,
    problem: str,
    weight: str = "weight",
    *,
    floats: Floats = "decimal",
    **others: Unpack[GraphKeywords],
) -> Problem | Routes:
    """One of our graph problems on an undirected graph, or "routes" on any.

    Edge i of a solution is `list(graph.edges)[i]`.

    Parameters
    ----------
    graph : networkx graph
        It is not changed.
    problem : str
        The name of a graph problem, such as "min-power" or "independent-set".
    weight : str
        The attribute that holds the weights.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    **others : GraphKeywords
        The problem's further fields: `threshold`, `support`, `vehicles`, `sources`, and `required`, which
        lists the edges of the graph that a postman must serve.

    Returns
    -------
    Problem
        An instance for `solve` or `shrink_instance`.

    Raises
    ------
    InputError
        If the graph is directed, a weight is missing, or the problem needs or does not take a field.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.Graph([("a", "b", {"weight": 0.1}), ("b", "c", {"weight": 0.2})])
    >>> from_graph(graph, "min-power").value([0, 1])
    Fraction(1, 2)
    """
    kinds = {name: kind for name, kind in PROBLEMS.items() if issubclass(kind, _GRAPH_PROBLEMS)}
    if problem == "routes":
        for name in others.keys() - {"sources"}:
            raise InputError("routes does not take this", name)
        return _routes(
            graph, _attribute(_edges(_checked(graph)), weight, floats, "edge"), others.get("sources")
        )
    if problem not in kinds:
        raise InputError(f"expected one of {', '.join(kinds)}, routes", "problem")
    if _checked(graph).is_directed():
        raise InputError(f"{problem} needs an undirected graph", "graph")
    kind, edges = kinds[problem], _edges(graph)
    given: dict[str, Any]
    if issubclass(kind, EdgeProblem):
        weighted = [(*edge[:2], w) for edge, w in _attribute(edges, weight, floats, "edge").items()]
        given = {"edges": weighted + [(node, node, 0) for node in graph if not graph[node]]}
    else:
        given = {"vertices": _attribute(graph.nodes, weight, floats, "node"), "edges": [e[:2] for e in edges]}
    further = {key.name: key.default is MISSING for key in fields(kind) if key.name not in given}
    for name in (*others, *further):
        if name not in further or (further[name] and name not in others):
            raise InputError(f"{problem} {'needs' if name in further else 'does not take'} this", name)
    given |= others
    if "required" in others:
        given["required"] = _positions(edges, others["required"])
    return kind(**given)


def _routes(graph: Any, lengths: Mapping[Any, Number], sources: Iterable[Any] | None) -> Routes:
    """A source without an edge starts no path, and is left out."""
    for edge, length in lengths.items():
        if length < 0 or (length == 0 and edge[0] != edge[1]):
            raise InputError(f"routes need lengths above 0, found {brief(length)}", f"edge {edge!r}")
    if sources is not None:
        chosen = listed(sources, "sources", "a list of nodes", ordered=False)
        sources = [node for node in chosen if node not in graph or graph.degree(node)]
        if chosen and not sources:
            raise InputError("no edge meets any of them", "sources")
    return Routes([(u, v, length) for (u, v, *_), length in lengths.items()], graph.is_directed(), sources)


def _largest(weights: Iterable[int]) -> int:
    return max(map(abs, weights), default=0)


def _checked(graph: Any) -> Any:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a networkx graph, found {type(graph).__name__}", "graph")
    return graph


def _edges(graph: Any) -> dict[Any, dict[str, Any]]:
    """The attributes of each edge, under (u, v) or, in a multigraph, (u, v, key)."""
    return dict(graph.edges.items())


def _positions(edges: Iterable[Any], wanted: Iterable[Any]) -> list[int]:
    position = {name: i for i, (u, v, *key) in enumerate(edges) for name in ((u, v, *key), (v, u, *key))}
    try:
        return [position[tuple(edge)] for edge in wanted]
    except (KeyError, TypeError):
        raise InputError(
            "expected edges of the graph: (u, v), or in a multigraph (u, v, key)", "required"
        ) from None


def _attribute(
    items: Mapping[Any, Mapping[str, Any]], name: str, floats: Floats, kind: str, default: int | None = None
) -> dict[Any, Number]:
    numbers = {}
    for item, data in items.items():
        try:
            if name not in data and default is None:
                raise InputError(f"has no attribute {name!r}")
            numbers[item] = exact(data.get(name, default), floats)
        except InputError as error:
            raise error.at(f"{kind} {item!r}") from None
    return numbers


def _whole_flows(graph: Any, capacity: str, demand: str, floats: Floats) -> tuple[int, list[int]]:
    """Scale capacities and demands to integers in place. Return the factor and each edge's largest flow."""
    edges = _edges(graph)
    limited = {edge: data for edge, data in edges.items() if data.get(capacity, math.inf) != math.inf}
    demanding = {node: data for node, data in graph.nodes.items() if demand in data}
    numbers = [*_attribute(limited, capacity, floats, "edge").values()]
    numbers += _attribute(demanding, demand, floats, "node").values()
    integers, scale = clear_denominators(numbers)
    demands = integers[len(limited) :]
    if 0 < abs(sum(demands)) * 10**12 < sum(map(abs, demands)):
        advice = 'pass floats="simplest" for fractions such as 1/3, or give exact numbers'
        raise InputError(f"the demands miss a sum of 0 by round-off, so no flow meets them; {advice}", demand)
    slots = [(data, capacity) for data in limited.values()] + [(data, demand) for data in demanding.values()]
    for (data, name), number in zip(slots, integers):
        data[name] = number
    # No vertex of the polyhedron of flows sends more over one edge than all demands and capacities together.
    most = sum(map(abs, integers))
    return scale, [max(1, data[capacity] if edge in limited else most) for edge, data in edges.items()]
