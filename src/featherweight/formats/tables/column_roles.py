"""Which column of a table plays which role, and which problem those roles make."""

import re

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.spelling import on_command_line, option
from featherweight.formats.graphs.instances import EDGE_PROBLEMS
from featherweight.formats.options import ReadOptions
from featherweight.formats.orlib.jobs import JOB_FIELDS
from featherweight.formats.tables.header_and_rows import Table, plain_name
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

# For each role, the names that stand for it, the surest first.
_NAMES = {
    "weights": ("weight", "weights", "w", "size", "length", "distance", "cost", "penalty"),
    "values": ("value", "values", "profit", "profits", "benefit", "utility"),
    "capacity": ("capacity", "budget"),
    "processing": ("processing", "duration", "p", "time"),
    "due": ("due", "deadline", "d"),
    "from": ("from", "source", "u", "tail", "origin", "node1", "node 1"),
    "to": ("to", "target", "v", "head", "destination", "node2", "node 2"),
    "required": ("required",),
    "x": ("x",),
    "y": ("y",),
    "z": ("z",),
    "opening": ("opening",),
}
_LABEL = re.compile(r"(?:.* )?(?:id|index|no|nr|code|name)|item|job|node|point|")


def requests(options: ReadOptions) -> list[tuple[str | None, str]]:
    """The role, if one is named, and the column that each `column` asks for."""
    found: list[tuple[str | None, str]] = []
    for text in options.column:
        before, equals, name = text.partition("=")
        role = next((role for role, names in _NAMES.items() if plain_name(before) in (role, names[0])), None)
        found.append((role, name) if equals and role else (None, text))
    return found


def is_known(name: str, options: ReadOptions) -> bool:
    """Whether a column of this name is asked for or stands for a role."""
    asked = (plain_name(wanted) for _, wanted in requests(options) if len(wanted) > 3 or not wanted.isdigit())
    plain = plain_name(name)
    return bool(plain) and (plain in asked or any(plain in names for names in _NAMES.values()))


def find_column(table: Table, role: str, options: ReadOptions) -> int | None:
    """The column that `column ROLE=NAME` gives for `role`, or else the one whose name stands for it."""
    asked = {named: _locate(table, name) for named, name in requests(options) if named}
    if role in asked:
        return asked[role]
    free = {i: plain_name(name) for i, name in enumerate(table.names) if i not in asked.values()}
    for known in _NAMES[role]:
        same = [i for i, name in free.items() if name == known]
        if found := same or [i for i, name in free.items() if name.startswith(known + " ")]:
            if len(found) > 1:
                raise InputError(f"{titles(table, found)} could be {role}; choose with {_choice([role])}")
            return found[0]
    return None


def infer_problem(table: Table, options: ReadOptions) -> tuple[str | None, tuple[str, ...]]:
    """The problem that the options or the names of the columns show, and the roles that it needs."""
    problem = options.problem
    if problem in (None, "min-power") and options.format in ("coordinates", "edge-list"):
        return problem, POINTS if options.format == "coordinates" else EDGES
    if problem == "min-power":
        return problem, POINTS if _has_points(table, options) else EDGES
    if problem is not None:
        return problem, ROLES[problem]
    if options.capacity is not None:
        return "knapsack", ROLES["knapsack"]
    if len(options.column) != 1 or requests(options)[0][0] not in (None, "weights"):
        for problem in ("knapsack", "tardy-jobs", "total-tardiness"):
            if _has(table, ROLES[problem], options):
                return problem, ROLES[problem]
        for roles in (EDGES, POINTS):
            if _has(table, roles, options):
                return None, roles
    return "weights", ROLES["weights"]


def assign(table: Table, roles: tuple[str, ...], options: ReadOptions) -> tuple[list[int], tuple[str, ...]]:
    """The column for each of `roles`, and a note on those that the user did not choose."""
    named = [role for role, _ in requests(options) if role]
    unnamed = [_locate(table, name) for role, name in requests(options) if role is None]
    open_roles = [role for role in roles if role not in named]
    if len(unnamed) > len(open_roles) or len(set(named)) < len(named):
        raise InputError(f"{option('column')} is given too often: this problem takes {', '.join(roles)}")
    asked = dict(zip(open_roles, unnamed))
    found = [asked[role] if role in asked else find_column(table, role, options) for role in roles]
    if roles == ROLES["weights"] and not options.column and found[0] is not None:
        # A size or a cost may be what a problem means by weight, but a bare list has to say so.
        found = found if plain_name(table.names[found[0]]).startswith("weight") else [None]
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
    """What the rows are called: the first full column of text or of ids, if there is one."""
    naming = (i for i in range(table.width) if i not in table.numeric or holds_ids(table, i))
    columns = (table.delimited.column(table.rows, position) for position in naming)
    return tuple(next(filter(all, columns), ()))


def _has(table: Table, roles: tuple[str, ...], options: ReadOptions) -> bool:
    return all(find_column(table, role, options) is not None for role in roles)


def _has_points(table: Table, options: ReadOptions) -> bool:
    """Whether the rows are points, not edges. Without a header, `1 2 3` could be either."""
    if table.names or options.column or table.width != 3:
        return _has(table, POINTS, options) or (table.width == 2 and not table.names)
    first, second = (table.delimited.column(table.rows, position) for position in (0, 1))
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


def _locate(table: Table, wanted: str) -> int:
    same = [i for i, name in enumerate(table.names) if name == wanted.strip()]
    same = same or [i for i, name in enumerate(table.names) if plain_name(name) == plain_name(wanted) != ""]
    if len(same) > 1:
        raise InputError(f"several columns are named {excerpt(wanted)}; give {option('column')} its position")
    same = same or [position - 1 for position in small_counts([wanted]) if 1 <= position <= table.width]
    if not same:
        raise InputError(f"there is no column {excerpt(wanted)}, only {titles(table, [*range(table.width)])}")
    return same[0]


def _by_position(
    table: Table, roles: tuple[str, ...], found: list[int | None], options: ReadOptions
) -> list[int]:
    """The columns in the order of `roles`, where there are just enough and their order is no guess."""
    if roles == EDGES:
        usable = [i for i in range(table.width) if any(table.delimited.column(table.rows, i))]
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
            f"columns {titles(table, usable)} hold numbers; choose the weights with {option('column')}, "
            f"or say what the file is with {option('problem')} or {option('format')}"
        )
    missing = _choice([role for role, column in zip(roles, found) if column is None])
    raise InputError(
        f"cannot tell the columns apart; give {missing}, from {titles(table, [*range(table.width)])}"
    )


def holds_ids(table: Table, column: int) -> bool:
    """Whether a column of numbers names the rows, by its own name or by zeros in front."""
    if column < len(table.names) and _LABEL.fullmatch(plain_name(table.names[column])):
        return True
    cells = table.delimited.column(table.rows, column)
    return any(len(text) > 1 and text[0] == "0" and text.isdigit() for text in cells)


def _counts_rows(table: Table) -> bool:
    counts = small_counts(table.delimited.column(table.rows, 0))
    return len(counts) > 1 and counts[0] <= 1 and counts == list(range(counts[0], counts[0] + len(counts)))


def titles(table: Table, columns: list[int]) -> str:
    """How a message names some columns."""
    return ", ".join(map(table.title, columns[:20])) + (", ..." if len(columns) > 20 else "")


def _choice(roles: list[str]) -> str:
    """How the caller would name a column for each of `roles`."""
    wanted = [f"{role}=NAME" for role in roles]
    return (
        " ".join(option("column", one) for one in wanted) if on_command_line() else option("column", wanted)
    )
