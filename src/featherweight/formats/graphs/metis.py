"""METIS graphs: `n m [fmt [ncon]]`, then a line for each vertex with its weight and its neighbours."""

import re
from collections.abc import Iterator
from dataclasses import replace

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.graphs.instances import (
    EDGE_OPTIONS,
    EDGE_PROBLEMS,
    VERTEX_PROBLEMS,
    Graph,
    graph_problem,
)
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.number_stream import small_counts
from featherweight.formats.text.source import Source


def _sniff(source: Source) -> bool:
    try:
        return bool(small_counts(next(source.rows(("%",)), (0, []))[1]) and _read(source).edges)
    except InputError:
        return False


def _read(source: Source) -> Graph:
    first, head = next(source.rows(("%",)), (1, []))
    # The three digits of fmt say whether there are vertex sizes, vertex weights and edge weights.
    code = head[2] if len(head) > 2 else "0"
    if not 2 <= len(head) <= 4 or not re.fullmatch("[01]{1,3}", code):
        raise source.error("expected the line `VERTICES EDGES [FMT [NCON]]`", first)
    sized, weighted, edge_weighted = (digit == "1" for digit in code.zfill(3))
    if len(head) == 4 and source.count(head[3], first, "weights of a vertex") > 1:
        raise source.error("each vertex has several weights, and our problems take one", first)
    graph = Graph(source.count(head[0], first, "vertices"))
    declared = source.count(head[1], first, "edges")
    start, step = sized + weighted, 1 + edge_weighted
    # Each edge is listed at both ends: it waits here from its lower end until its higher one confirms it.
    waiting: dict[tuple[int, int, Number], list[tuple[int, int]]] = {}
    for u, (line, words) in enumerate(_vertex_rows(source, first, graph.order), 1):
        if len(words) < start or (len(words) - start) % step:
            raise source.error(f"a number is missing from the line of vertex {u}", line)
        if weighted:
            graph.weights[u] = source.number(words[start - 1], line), (line, start - 1)
        for position in range(start, len(words), step):
            v = source.vertex(words[position], line, graph.order)
            weight = source.amount(words[position + 1], line) if edge_weighted else 1
            if u < v:
                index = len(graph.edges)
                graph.edges.append((u, v, weight))
                waiting.setdefault((u, v, weight), []).append((index, line))
            elif listed := waiting.get((v, u, weight)):
                index, _ = listed.pop()
            else:
                raise _one_sided(source, u, v, line)
            if edge_weighted:
                graph.edge_spots.append((index, (line, position + 1)))
    for (u, v, _), listed in waiting.items():
        if listed:
            raise _one_sided(source, u, v, listed[0][1])
    if declared != len(graph.edges):
        raise source.error(f"{declared:,} edges are declared, but {len(graph.edges):,} follow", first)
    return graph


def _vertex_rows(source: Source, header: int, order: int) -> Iterator[tuple[int, list[str]]]:
    """A blank line is a vertex without neighbours, unless the other lines are enough."""
    rows = [(n, text) for n, text in source.lines() if n > header and not text.lstrip().startswith("%")]
    filled = [row for row in rows if row[1].strip()]
    if len(filled) == order:
        rows = filled
    elif len(rows) < order:
        raise source.error(f"{order:,} vertices are declared, but only {len(rows):,} lines follow", header)
    elif extra := next((line for line, text in rows[order:] if text.strip()), None):
        raise source.error(f"there are more lines than the {order:,} vertices declared", extra)
    return ((line, text.split()) for line, text in rows[:order])


def _one_sided(source: Source, u: int, v: int, line: int) -> InputError:
    cause = "lists itself" if u == v else f"lists {v}, which does not list it back with the same weight"
    return source.error(f"vertex {u} {cause}", line)


def _with_weights(source: Source) -> Source:
    """A file without vertex weights, with a weight of 1 added to each vertex."""
    first, head = next(source.rows(("%",)))
    sized, _, edge_weighted = list("".join(head[2:3]).zfill(3))
    lines = source.text.split("\n")
    lines[first - 1] = " ".join([*head[:2], f"{sized}1{edge_weighted}".lstrip("0")])
    for line, words in _vertex_rows(source, first, source.count(head[0], first, "vertices")):
        words.insert(int(sized), "1")
        lines[line - 1] = " ".join(words)
    return replace(source, text="\n".join(lines))


def _parse(source: Source, options: ReadOptions) -> Parsed:
    return graph_problem(source, _read(source), options, lambda: _parse(_with_weights(source), options))


FORMAT = Format("metis", (".graph", ".metis"), _sniff, _parse, VERTEX_PROBLEMS + EDGE_PROBLEMS, EDGE_OPTIONS)
