"""Edge lists as networkx writes them by default: `u v {'weight': 1.5}`."""

import re

from featherweight.core.digits import excerpt
from featherweight.core.wording import option
from featherweight.formats.format import Format, Parsed
from featherweight.formats.graphs.instances import EDGE_OPTIONS, EDGE_PROBLEMS, edge_problem, vertex_name
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.replacing import rewriter
from featherweight.formats.text.source import Source
from featherweight.problems.fields import Edge

_EDGE = re.compile(r"\s*(\S+)\s+(\S+)\s+\{.*\}\s*")
_WORD = re.compile(r"([^\s:,(){}]+)")


def _sniff(source: Source) -> bool:
    return bool(_EDGE.fullmatch(" ".join(next(source.rows(("#",)), (0, []))[1])))


def _parse(source: Source, options: ReadOptions) -> Parsed:
    attribute = options.column[-1] if options.column else "weight"
    key = re.compile(
        rf"""[{{,]\s*(['"]){re.escape(attribute)}\1\s*:\s*(?:np\.\w+\()?([^\s:,(){{}}]+)\)?\s*[,}}]""",
        re.IGNORECASE,
    )
    edges: list[Edge] = []
    spots = []
    for line, text in source.lines():
        if not text.strip() or text.lstrip().startswith("#"):
            continue
        if not (edge := _EDGE.fullmatch(text)):
            raise source.error("expected two vertices and their attributes, as in a b {'weight': 2}", line)
        found = list(key.finditer(text))
        if len(found) != 1:
            raise source.error(
                f"expected one number named {excerpt(attribute)}; {option('column')} names another", line
            )
        weight = source.amount(found[0][2], line)
        edges.append((vertex_name(edge[1]), vertex_name(edge[2]), weight))
        spots.append((line, len(_WORD.findall(text[: found[0].start(2)]))))
    instance, notes = edge_problem(options.problem, edges, options)
    write = rewriter(source, instance, lambda: spots, lambda graph: [w for _, _, w in graph.edges], _WORD)
    return Parsed(instance, write, notes)


FORMAT = Format("networkx", (), _sniff, _parse, EDGE_PROBLEMS, ("column", *EDGE_OPTIONS))
