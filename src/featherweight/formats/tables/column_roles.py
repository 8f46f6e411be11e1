"""Which column of a table plays which role, and which problem those roles make."""

import re

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.formats.graphs.instances import EDGE_PROBLEMS
from featherweight.formats.options import ReadOptions
from featherweight.formats.orlib.jobs import JOB_FIELDS
from featherweight.formats.tables.header_and_rows import Sheet, plain_name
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
    """The role, if one is named, and the column that each `--column` asks for."""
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


def find_column(sheet: Sheet, role: str, options: ReadOptions) -> int | None:
    """The column that `--column ROLE=NAME` gives for `role`, or else the one whose name stands for it."""
    asked = {named: _locate(sheet, name) for named, name in requests(options) if named}
    if role in asked:
        return asked[role]
    free = {i: plain_name(name) for i, name in enumerate(sheet.names) if i not in asked.values()}
    for known in _NAMES[role]:
        same = [i for i, name in free.items() if name == known]
        if found := same or [i for i, name in free.items() if name.startswith(known + " ")]:
            if len(found) > 1:
                raise InputError(f"{titles(sheet, found)} could be {role}; choose with --column {role}=NAME")
            return found[0]
    return None


def infer_problem(sheet: Sheet, options: ReadOptions) -> tuple[str | None, tuple[str, ...]]:
    """The problem that the options or the names of the columns show, and the roles that it needs."""
    problem = options.problem
    if problem in (None, "min-power") and options.format in ("coordinates", "edge-list"):
        return problem, POINTS if options.format == "coordinates" else EDGES
    if problem == "min-power":
        return problem, POINTS if _has_points(sheet, options) else EDGES
    if problem is not None:
        return problem, ROLES[problem]
    if options.capacity is not None:
        return "knapsack", ROLES["knapsack"]
    if len(options.column) != 1 or requests(options)[0][0] not in (None, "weights"):
        for problem in ("knapsack", "tardy-jobs", "total-tardiness"):
            if _has(sheet, ROLES[problem], options):
                return problem, ROLES[problem]
        for roles in (EDGES, POINTS):
            if _has(sheet, roles, options):
                return None, roles
    return "weights", ROLES["weights"]


def assign(sheet: Sheet, roles: tuple[str, ...], options: ReadOptions) -> tuple[list[int], tuple[str, ...]]:
    """The column for each of `roles`, and a note on those that the user did not choose."""
    named = [role for role, _ in requests(options) if role]
    unnamed = [_locate(sheet, name) for role, name in requests(options) if role is None]
    open_roles = [role for role in roles if role not in named]
    if len(unnamed) > len(open_roles) or len(set(named)) < len(named):
        raise InputError(f"--column is given too often: this problem takes {', '.join(roles)}")
    asked = dict(zip(open_roles, unnamed))
    found = [asked[role] if role in asked else find_column(sheet, role, options) for role in roles]
    if roles == ROLES["weights"] and not options.column and found[0] is not None:
        # A size or a cost may be what a problem means by weight, but a bare list has to say so.
        found = found if plain_name(sheet.names[found[0]]).startswith("weight") else [None]
    columns = [column for column in found if column is not None]
    if len(columns) < len(roles):
        columns = _by_position(sheet, roles, found, options)
    if len(set(columns)) < len(columns):
        raise InputError(f"one column cannot serve twice among {', '.join(roles)}; see --column")
    if len(options.column) >= len(roles) or sheet.width == 1:
        return columns, ()
    chosen = ", ".join(f"{sheet.title(i)} as {role}" for role, i in zip(roles, columns))
    return columns, (f"took column{'s' * (len(roles) > 1)} {chosen}; --column chooses otherwise",)


def row_labels(sheet: Sheet) -> tuple[str, ...]:
    """What the rows are called: the first full column of text or of ids, if there is one."""
    naming = (i for i in range(sheet.width) if i not in sheet.numeric or holds_ids(sheet, i))
    columns = (sheet.grid.column(sheet.rows, position) for position in naming)
    return tuple(next(filter(all, columns), ()))


def _has(sheet: Sheet, roles: tuple[str, ...], options: ReadOptions) -> bool:
    return all(find_column(sheet, role, options) is not None for role in roles)


def _has_points(sheet: Sheet, options: ReadOptions) -> bool:
    """Whether the rows are points, not edges. Without a header, `1 2 3` could be either."""
    if sheet.names or options.column or sheet.width != 3:
        return _has(sheet, POINTS, options) or (sheet.width == 2 and not sheet.names)
    first, second = (sheet.grid.column(sheet.rows, position) for position in (0, 1))
    if len(set(first)) < len(first) or 1 not in sheet.numeric:
        return False
    if not small_counts(second):
        return True
    # With more ends than a tree has, these edges would not connect their vertices.
    if len({*first, *second}) > len(first) + 1:
        raise InputError("the rows may be edges or points; give --format edge-list or --format coordinates")
    return False


def _locate(sheet: Sheet, wanted: str) -> int:
    same = [i for i, name in enumerate(sheet.names) if name == wanted.strip()]
    same = same or [i for i, name in enumerate(sheet.names) if plain_name(name) == plain_name(wanted) != ""]
    if len(same) > 1:
        raise InputError(f"several columns are named {excerpt(wanted)}; give --column its position")
    same = same or [position - 1 for position in small_counts([wanted]) if 1 <= position <= sheet.width]
    if not same:
        raise InputError(f"there is no column {excerpt(wanted)}, only {titles(sheet, [*range(sheet.width)])}")
    return same[0]


def _by_position(
    sheet: Sheet, roles: tuple[str, ...], found: list[int | None], options: ReadOptions
) -> list[int]:
    """The columns in the order of `roles`, where there are just enough and their order is no guess."""
    if roles == EDGES:
        usable = [i for i in range(sheet.width) if any(sheet.grid.column(sheet.rows, i))]
    else:
        usable = [column for column in sheet.numeric if not holds_ids(sheet, column)]
        if len(usable) > len(roles) and usable[0] == 0 and _counts_rows(sheet):
            usable = usable[1:]
    if sheet.width == 1:
        usable = [0]
    ordered = not sheet.names or len(roles) == 1 or roles == EDGES
    agrees = all(column in (None, position) for column, position in zip(found, usable))
    if len(usable) == len(roles) and ordered and agrees:
        return usable
    if not usable:
        raise InputError("no column holds numbers other than ids; see --column and --format")
    if roles == ROLES["weights"]:
        raise InputError(
            f"columns {titles(sheet, usable)} hold numbers; choose the weights with --column, "
            "or say what the file is with --problem or --format"
        )
    missing = " ".join(f"--column {role}=NAME" for role, column in zip(roles, found) if column is None)
    raise InputError(
        f"cannot tell the columns apart; give {missing}, from {titles(sheet, [*range(sheet.width)])}"
    )


def holds_ids(sheet: Sheet, column: int) -> bool:
    """Whether a column of numbers names the rows, by its own name or by zeros in front."""
    if column < len(sheet.names) and _LABEL.fullmatch(plain_name(sheet.names[column])):
        return True
    cells = sheet.grid.column(sheet.rows, column)
    return any(len(text) > 1 and text[0] == "0" and text.isdigit() for text in cells)


def _counts_rows(sheet: Sheet) -> bool:
    counts = small_counts(sheet.grid.column(sheet.rows, 0))
    return len(counts) > 1 and counts[0] <= 1 and counts == list(range(counts[0], counts[0] + len(counts)))


def titles(sheet: Sheet, columns: list[int]) -> str:
    """How a message names some columns."""
    return ", ".join(map(sheet.title, columns[:20])) + (", ..." if len(columns) > 20 else "")
