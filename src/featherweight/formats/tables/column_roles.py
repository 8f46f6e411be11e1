"""Which column of a table plays which role, and which problem those roles make."""

import re

from featherweight.core.errors import InputError
from featherweight.core.spelling import option
from featherweight.formats.graphs.instances import EDGE_PROBLEMS
from featherweight.formats.options import ReadOptions
from featherweight.formats.orlib.jobs import JOB_FIELDS
from featherweight.formats.tables.column_names import candidates, choice, find_column, locate, requests
from featherweight.formats.tables.inert import unguarded
from featherweight.formats.tables.numerals import looks_numeric
from featherweight.formats.tables.role_names import Fit, plain_name
from featherweight.formats.tables.table import Table
from featherweight.formats.text.number_stream import small_counts

EDGES = ("from", "to", "weights")
POINTS = ("x", "y")
ROLES = {
    "weights": ("weights",),
    "knapsack": ("values", "weights"),
    **JOB_FIELDS,
    **dict.fromkeys(EDGE_PROBLEMS, EDGES),
    "facility-location": POINTS,
}
"""The columns that each problem needs, in the order in which a table without a header has them."""

_LABEL = re.compile(r"(?:.* )?(?:id|index|no|nr|code|name)|item|job|node|point|unnamed \d+|")
_INDEX = re.compile(r"index|unnamed \d+|")


def infer_problem(table: Table, options: ReadOptions) -> tuple[str | None, tuple[str, ...]]:
    """The problem that the options or the names of the columns show, and the roles that it needs."""
    problem = options.problem
    if problem in (None, "min-power") and options.format in ("coordinates", "edge-list"):
        return problem, POINTS if options.format == "coordinates" else EDGES
    if problem == "min-power":
        return problem, POINTS if _has_points(table, options) else EDGES
    if problem is not None:
        return problem, ROLES[problem]
    if options.limit:
        return "knapsack", ROLES["knapsack"]
    if len(options.column) != 1 or requests(options)[0][0] not in (None, "weights"):
        if _has_items(table, options):
            return "knapsack", ROLES["knapsack"]
        for problem in ("tardy-jobs", "total-tardiness"):
            if _has(table, ROLES[problem], options):
                return problem, ROLES[problem]
        for roles in (EDGES, POINTS):
            if _has(table, roles, options):
                return None, roles
    return "weights", ROLES["weights"]


def assign(table: Table, roles: tuple[str, ...], options: ReadOptions) -> tuple[list[int], tuple[str, ...]]:
    """The column for each of `roles`, and a note on those that the user did not choose."""
    named = [role for role, _ in requests(options) if role]
    unnamed = [locate(table, name) for role, name in requests(options) if role is None]
    open_roles = [role for role in roles if role not in named]
    if len(unnamed) > len(open_roles) or len(set(named)) < len(named):
        raise InputError(f"{option('column')} is given too often: this problem takes {', '.join(roles)}")
    asked = dict(zip(open_roles, unnamed))
    if roles == ROLES["weights"] and not options.column:
        found = [_named_weight(table, options)]
    else:
        items = roles == ROLES["knapsack"]
        found = [asked[role] if role in asked else find_column(table, role, options, items) for role in roles]
    columns = [column for column in found if column is not None]
    if len(columns) < len(roles):
        columns = _by_position(table, roles, found, options)
    if len(set(columns)) < len(columns):
        raise InputError(f"one column cannot serve twice among {', '.join(roles)}; see {option('column')}")
    if len(options.column) >= len(roles) or table.width == 1:
        return columns, ()
    chosen = ", ".join(f"{table.title(i)} as {role}" for role, i in zip(roles, columns))
    noun = "columns" if len(roles) > 1 else "column"
    return columns, (f"took {noun} {chosen}; {option('column')} chooses otherwise",)


def row_labels(table: Table) -> tuple[str, ...]:
    """What the rows are called: the first full column of text or ids, at best one that tells them apart."""
    naming = {i: table.column(i) for i in range(table.width) if i not in table.numeric or holds_ids(table, i)}
    places = list(map(str, range(len(table.rows) + 1)))

    def drawbacks(i: int) -> tuple[bool, bool]:
        """pandas writes its index as a first column without a name."""
        index = i in table.numeric and _INDEX.fullmatch(plain_name(" ".join(table.names[i : i + 1])))
        return len(set(naming[i])) < len(naming[i]), bool(index) or naming[i] in (places[1:], places[:-1])

    best = min((i for i in naming if all(naming[i])), key=drawbacks, default=None)
    return () if best is None else tuple(map(unguarded, naming[best]))


def _named_weight(table: Table, options: ReadOptions) -> int | None:
    """A size or a cost may be what a problem means by weight, but a bare list has to say so."""
    fits = candidates(table, "weights", options).items()
    named = [i for i, (fit, word) in fits if word == "weight" and fit >= Fit.QUALIFIED]
    return named[0] if len(named) == 1 else None


def _has(table: Table, roles: tuple[str, ...], options: ReadOptions, items: bool = False) -> bool:
    found = (candidates(table, role, options, items).values() for role in roles)
    return all(any(fit >= Fit.BEGINS for fit, _ in fits) for fits in found)


def _has_items(table: Table, options: ReadOptions) -> bool:
    """Without a capacity, `weight` beside `score` or `market value` is more likely a list of weights."""
    roles, plain = ROLES["knapsack"], {fit for fit, _ in candidates(table, "values", options).values()}
    if table.capacities or candidates(table, "capacity", options):
        return _has(table, roles, options, items=True)
    if _named_weight(table, options) is not None:
        return bool(plain & {Fit.PLAIN, Fit.BEGINS})
    return _has(table, roles, options)


def _has_points(table: Table, options: ReadOptions) -> bool:
    """Whether the rows are points, not edges. Without a header, `1 2 3` could be either."""
    if table.names or options.column or table.width != 3:
        return _has(table, POINTS, options) or (table.width == 2 and not table.names)
    first, second = (table.column(position) for position in (0, 1))
    if len(set(first)) < len(first) or 1 not in table.numeric:
        return False
    if not small_counts(second):
        return True
    # With more ends than a tree has, these edges would not connect their vertices.
    if len({*first, *second}) > len(first) + 1:
        raise InputError(
            f"the rows may be edges or points; "
            f"give {option('format', 'edge-list')} or {option('format', 'coordinates')}"
        )
    return False


def _by_position(
    table: Table, roles: tuple[str, ...], found: list[int | None], options: ReadOptions
) -> list[int]:
    """The columns in the order of `roles`, where there are just enough and their order is no guess."""
    if roles == EDGES:
        usable = [i for i in range(table.width) if any(table.column(i))]
    else:
        usable = [column for column in table.numeric if not holds_ids(table, column)]
        if len(usable) > len(roles) and usable[0] == 0 and _counts_rows(table):
            usable = usable[1:]
    if table.width == 1:
        usable = [0]
    ordered = not table.names or len(roles) == 1 or roles == EDGES
    agrees = all(column in (None, position) for column, position in zip(found, usable))
    if len(usable) == len(roles) and ordered and agrees:
        return usable
    if not usable:
        raise InputError(
            f"no column holds numbers other than ids; see {option('column')} and {option('format')}"
        )
    if roles == ROLES["weights"]:
        raise InputError(
            f"columns {table.titles(usable)} hold numbers; choose the weights with {option('column')}, "
            f"or say what the file is with {option('problem')} or {option('format')}"
        )
    missing = choice([role for role, column in zip(roles, found) if column is None])
    raise InputError(
        f"cannot tell the columns apart; give {missing}, from {table.titles([*range(table.width)])}"
    )


def holds_ids(table: Table, column: int) -> bool:
    """Whether a column of numbers names the rows, by its own name or by zeros in front."""
    if column < len(table.names) and _LABEL.fullmatch(plain_name(table.names[column])):
        return True
    cells = table.column(column)
    return any(len(text) > 1 and text[0] == "0" and text.isdigit() for text in cells)


def _counts_rows(table: Table) -> bool:
    counts = small_counts([text for text in table.column(0) if looks_numeric(text)])
    return len(counts) > 1 and counts[0] <= 1 and counts == list(range(counts[0], counts[0] + len(counts)))
