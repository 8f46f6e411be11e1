"""DIMACS graphs: `p edge n m`, then `n vertex weight` and `e u v [weight]` lines in any order."""

from dataclasses import replace

from featherweight.core.digits import excerpt
from featherweight.formats.format import Format, Parsed
from featherweight.formats.graphs.instances import (
    EDGE_OPTIONS,
    EDGE_PROBLEMS,
    VERTEX_PROBLEMS,
    Graph,
    graph_problem,
)
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.source import Source

_COMMENTS = ("c", "C", "%", "#")
_KINDS = ("edge", "edges", "col", "clq", "graph")
_IMPLIED = {
    ".clq": "clique",
    ".wclq": "clique",
    ".mis": "independent-set",
    ".mwis": "independent-set",
    ".mwvc": "independent-set",
}
# A set is a vertex cover exactly when the other vertices are independent, so one order serves both.
_COVER = "read as independent-set: a lightest vertex cover is what a heaviest independent set leaves out"


def _is_header(words: list[str]) -> bool:
    return len(words) == 4 and words[0].lower() == "p" and words[1].lower() in _KINDS


def _sniff(source: Source) -> bool:
    return _is_header(next(source.rows(_COMMENTS), (0, []))[1])


def _parse(source: Source, options: ReadOptions) -> Parsed:
    rows = source.rows(_COMMENTS)
    first, head = next(rows, (1, []))
    if not _is_header(head):
        raise source.error("expected the line `p edge VERTICES EDGES`", first)
    graph = Graph(source.count(head[2], first, "vertices"))
    declared = source.count(head[3], first, "edges")
    source.afford(graph.order, "vertices", first)
    for line, words in rows:
        kind = words[0].lower()
        if kind == "e" and len(words) in (3, 4):
            u, v = source.vertex(words[1], line, graph.order), source.vertex(words[2], line, graph.order)
            if len(words) == 4:
                graph.edge_spots.append((len(graph.edges), (line, 3)))
            read = source.amount if options.problem in EDGE_PROBLEMS else source.number
            graph.edges.append((u, v, read(words[3], line) if len(words) == 4 else 1))
        elif kind in ("n", "v") and len(words) == 3:
            vertex = source.vertex(words[1], line, graph.order)
            if vertex in graph.weights:
                raise source.error(f"vertex {vertex} is given a weight twice", line)
            graph.weights[vertex] = source.number(words[2], line), (line, 2)
        elif " ".join(words).upper() != "EOF":
            raise source.error(
                f"expected `e U V` or `n VERTEX WEIGHT`, found {excerpt(' '.join(words))}", line
            )
    # Some headers count each edge from both ends, and some files list it from both.
    if len(graph.edges) < declared != 2 * len(graph.edges):
        raise source.error(f"{declared:,} edges are declared, but only {len(graph.edges):,} follow", first)

    def weighed() -> Parsed:
        lines = source.text.split("\n")
        lines[first:first] = [f"n {v} 1" for v in range(1, graph.order + 1) if v not in graph.weights]
        return _parse(replace(source, text="\n".join(lines)), options)

    parsed = graph_problem(source, graph, options, weighed, _IMPLIED.get(source.suffix))
    notes = [_COVER] if source.suffix == ".mwvc" and options.problem is None else []
    counts, cut_off = f"{declared:,} edges are declared, and {len(graph.edges):,} follow", ""
    if declared > len(graph.edges) and _lists_both_ways(graph):
        cut_off = f"{counts}: the file seems cut off"
    elif declared > len(graph.edges):
        notes.append(f"{counts}: the header counts each from both ends, unless the file was cut off")
    elif declared != len(graph.edges):
        notes.append(counts)
    return replace(parsed, notes=(*notes, *parsed.notes), cut_off=cut_off)


def _lists_both_ways(graph: Graph) -> bool:
    pairs = {edge[:2] for edge in graph.edges}
    return any(u != v and (v, u) in pairs for u, v in pairs)


FORMAT = Format("dimacs", (*_IMPLIED, ".col"), _sniff, _parse, VERTEX_PROBLEMS + EDGE_PROBLEMS, EDGE_OPTIONS)
