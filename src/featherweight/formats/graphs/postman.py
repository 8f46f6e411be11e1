"""Arc routing files, read as rural postman instances.

CARPLIB and Corberán's files list `(u, v) coste c` under LISTA_ARISTAS_REQ and LISTA_ARISTAS_NOREQ. The
English dialect has one table, `u v cost demand`, in which an edge is required if it has a demand.
"""

import re
from dataclasses import dataclass
from itertools import islice

from featherweight.core.digits import excerpt, format_number
from featherweight.core.numbers import Number
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.replacing import Spot, rewriter
from featherweight.formats.text.source import Source
from featherweight.problems import RuralPostman

_WORD = re.compile(r"([^\s(),:]+)")
_ENGLISH = {
    "ARISTAS_REQ": "REQUIRED_EDGES",
    "ARISTAS_NOREQ": "NON_REQUIRED_EDGES",
    "VEHICULOS": "VEHICLES",
    "CAPACIDAD": "CAPACITY",
    "COSTE_TOTAL_REQ": "TOTAL_COST_OF_REQUIRED_EDGES",
    "LISTA_ARISTAS_REQ": "LIST_REQUIRED_EDGES",
    "LISTA_ARISTAS_NOREQ": "LIST_NON_REQUIRED_EDGES",
    "COORDENADAS": "COORDINATES",
}
_SECTIONS = ("LIST_REQUIRED_EDGES", "LIST_NON_REQUIRED_EDGES", "NODES_COST_DEMAND", "COORDINATES")


@dataclass(frozen=True)
class _Street:
    edge: tuple[int, int, Number]
    required: bool
    spots: list[Spot]


def _key(text: str) -> str:
    key = "_".join(text.partition(":")[0].upper().replace("-", " ").split())
    return _ENGLISH.get(key, key)


def _sniff(source: Source) -> bool:
    keys = {_key(" ".join(words)) for _, words in islice(source.rows(), 20) if len(words) < 10}
    return {"VERTICES", "REQUIRED_EDGES"} <= keys


def _parse(source: Source, options: ReadOptions) -> Parsed:
    header, rows = _sections(source)

    def stated(key: str, what: str) -> int:
        if key not in header:
            raise source.error(f"the header does not state the number of {what}")
        return source.count(header[key][0], header[key][1][0], what)

    order = stated("VERTICES", "vertices")
    streets = [_street(source, order, *row) for row in rows]
    required = [index for index, street in enumerate(streets) if street.required]
    for key, what, found in (
        ("REQUIRED_EDGES", "required edges", len(required)),
        ("NON_REQUIRED_EDGES", "other edges", len(streets) - len(required)),
    ):
        if (declared := stated(key, what)) != found:
            raise source.error(f"{declared:,} {what} are declared, but {found:,} follow", header[key][1][0])
    vehicles = options.vehicles or (stated("VEHICLES", "vehicles") if "VEHICLES" in header else 1)
    instance = RuralPostman([street.edge for street in streets], required, vehicles)
    notes = []
    if "CAPACITY" in header:
        notes.append("read as rural-postman: demands, capacity and depot play no part and stay as they are")
    spots = [spot for street in streets for spot in street.spots]
    total = header.get("TOTAL_COST_OF_REQUIRED_EDGES")

    def numbers(postman: RuralPostman) -> list[Number]:
        costs = [cost for (_, _, cost), street in zip(postman.edges, streets) for _ in street.spots]
        return [*costs, sum(postman.edges[index][2] for index in required)] if total else costs

    if total:
        word, spot = total
        spots.append(spot)
        if source.number(word, spot[0]) != (actual := numbers(instance)[-1]):
            notes.append(
                f"the required edges cost {format_number(actual)}, not {word} as line {spot[0]} states"
            )
    return Parsed(instance, rewriter(source, instance, lambda: spots, numbers, _WORD), tuple(notes))


def _sections(source: Source) -> tuple[dict[str, tuple[str, Spot]], list[tuple[str, int, list[str]]]]:
    """The last word of each header line with its spot, and the section, line and words of each edge."""
    header: dict[str, tuple[str, Spot]] = {}
    rows = []
    section = ""
    for line, text in source.lines():
        if not (words := _WORD.findall(text)):
            continue
        if words[0][0].isdigit() and section:
            if section != "COORDINATES":
                rows.append((section, line, words))
        elif (key := _key(text)) in _SECTIONS:
            section = key
        elif ":" in text:
            header[key] = words[-1], (line, len(words) - 1)
        elif key not in ("END", "EOF"):
            raise source.error(f"expected `KEYWORD : value` or an edge, found {excerpt(text.strip())}", line)
    return header, rows


def _street(source: Source, order: int, section: str, line: int, words: list[str]) -> _Street:
    labels = [word.lower() for word in words[2::2]]
    required = section == "LIST_REQUIRED_EDGES"
    if section == "NODES_COST_DEMAND":
        if len(words) != 4:
            raise source.error("expected an edge, as `u v cost demand`", line)
        positions, required = [2], source.amount(words[3], line) > 0
    elif len(words) in (4, 5) and labels[0] in ("coste", "cost"):
        positions = list(range(3, len(words)))
    elif len(words) == 6 and labels in (["coste", "demanda"], ["cost", "demand"]):
        positions = [3]
    else:
        raise source.error("expected an edge, as `(u, v) coste c`", line)
    cost, *back = (source.amount(words[position], line) for position in positions)
    if back not in ([], [cost]):
        raise source.error("the two directions differ in cost; a windy graph is not supported", line)
    edge = source.vertex(words[0], line, order), source.vertex(words[1], line, order), cost
    return _Street(edge, required, [(line, position) for position in positions])


FORMAT = Format("postman", (".rpp",), _sniff, _parse, ("rural-postman",), ("vehicles",))
