"""networkx graphs: small integers in place of an attribute, and our graph problems."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import MISSING, dataclass, fields
from fractions import Fraction
from typing import Any, Literal, TypedDict, Unpack

from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact
from featherweight.core.numbers import Number, bits, clear_denominators
from featherweight.problems import PROBLEMS, Clique, EdgeProblem, IndependentSet, Problem
from featherweight.shrinking.vectors import shrink

Use = Literal["paths", "matchings", "trees", "spanning-trees", "cuts", "flows"]

_GRAPH_PROBLEMS = (EdgeProblem, IndependentSet, Clique)


class GraphKeywords(TypedDict, total=False):
    """The fields of the graph problems that a graph does not hold."""

    threshold: object
    required: Iterable[Any]
    vehicles: int
    support: int | None


@dataclass(frozen=True, repr=False)
class ShrunkGraph:
    """A copy of a graph with integers in one attribute. `original` has its exact old values.

    For flows, capacities and demands have been multiplied by `flow_scale` to make them integral.
    """

    graph: Any
    original: Mapping[Hashable, Number]
    bits_before: int
    bits_after: int
    flow_scale: int = 1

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
        return f"<{self.graph}: {self.bits_before:,} bits to {self.bits_after:,}>"


def shrink_edges(
    graph: Any,
    use: Use,
    weight: str = "weight",
    *,
    capacity: str = "capacity",
    demand: str = "demand",
    floats: Floats = "decimal",
    time_limit: float | None = None,
) -> ShrunkGraph:
    """Integer edge weights under which all paths, matchings, trees, cuts or flows keep their order and ties.

    "paths" covers cycles and tours too. "spanning-trees" keeps only which spanning trees are lightest and
    heaviest, for which ranks suffice. "flows" covers whole flows, and so keeps the set of optimal flows.

    Parameters
    ----------
    graph : networkx graph
        It is not changed.
    use : {"paths", "matchings", "trees", "spanning-trees", "cuts", "flows"}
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
    >>> graph = nx.Graph([("a", "b", {"weight": 0.1}), ("b", "c", {"weight": 0.2})])
    >>> list(shrink_edges(graph, "paths").graph.edges(data="weight"))
    [('a', 'b', 1), ('b', 'c', 2)]
    """
    copy, nodes = _checked(graph).copy(), len(graph)
    norms = {"paths": 2 * nodes, "matchings": nodes, "trees": 2 * nodes, "spanning-trees": 2, "cuts": None}
    if use not in (*norms, "flows"):
        raise InputError(f"expected one of {', '.join(norms)} or flows", "use")
    edges = _edges(copy)
    scale, box = _whole_flows(copy, capacity, demand, floats) if use == "flows" else (1, [1] * len(edges))
    # In a flow network, networkx takes an edge without a cost to be free.
    old = _attribute(edges, weight, floats, "edge", default=0 if use == "flows" else None)
    new = shrink(list(old.values()), norm=norms.get(use) or None, box=box, time_limit=time_limit).weights
    original = dict(old)
    for (edge, data), number in zip(edges.items(), new):
        data[weight] = number
        if not copy.is_directed():
            original[edge[1], edge[0], *edge[2:]] = old[edge]
    return ShrunkGraph(copy, original, bits(list(old.values())), bits(new), scale)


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
    return ShrunkGraph(copy, old, bits(list(old.values())), bits(new))


def from_graph(
    graph: Any,
    problem: str,
    weight: str = "weight",
    *,
    floats: Floats = "decimal",
    **others: Unpack[GraphKeywords],
) -> Problem:
    """One of our graph problems on an undirected graph. Edge i of a solution is `list(graph.edges)[i]`.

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
        The problem's further fields: `threshold`, `support`, `vehicles`, and `required`, which lists the
        edges of the graph that a postman must serve.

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
    if problem not in kinds:
        raise InputError(f"expected one of {', '.join(kinds)}", "problem")
    if _checked(graph).is_directed():
        raise InputError(f"{problem} needs an undirected graph", "graph")
    kind, edges = kinds[problem], _edges(graph)
    given: dict[str, Any]
    if issubclass(kind, EdgeProblem):
        weighted = [(*edge[:2], w) for edge, w in _attribute(edges, weight, floats, "edge").items()]
        given = {"edges": weighted + [(node, node, 0) for node in graph if not graph[node]]}
    else:
        given = {"vertices": _attribute(graph.nodes, weight, floats, "node"), "edges": [e[:2] for e in edges]}
    further = {field.name: field.default is MISSING for field in fields(kind) if field.name not in given}
    for name in (*others, *further):
        if name not in further or (further[name] and name not in others):
            raise InputError(f"{problem} {'needs' if name in further else 'does not take'} this", name)
    given |= others
    if "required" in others:
        given["required"] = _positions(edges, others["required"])
    return kind(**given)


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
