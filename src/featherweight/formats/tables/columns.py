"""Which column of a table plays which role, and which problem those roles make."""

import re

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.wording import on_command_line, option
from featherweight.formats.graphs.instances import EDGE_PROBLEMS
from featherweight.formats.options import ReadOptions
from featherweight.formats.orlib.jobs import JOB_FIELDS
from featherweight.formats.tables.numerals import looks_numeric, unguarded
from featherweight.formats.tables.role_names import NAMES, Fit, best_fit, plain_name
from featherweight.formats.tables.table import Table
from featherweight.formats.text.number_stream import small_counts

_OPTIONAL = ("capacity", "z", "opening")
_TEXTUAL = ("from", "to", "required")
EDGES = ("from", "to", "weights")
POINTS = ("x", "y")
ROLES = {
    "weights": ("weights",),
    "knapsack": ("values", "weights"),
    **JOB_FIELDS,
    **dict.fromkeys(EDGE_PROBLEMS, EDGES),
    "facility-location": POINTS,
    "scores": (),
}
"""The columns that each problem needs, in the order in which a table without a header has them."""
_LABEL = re.compile(r"(?:.* )?(?:id|index|no|nr|code|name)|item|job|node|point|unnamed \d+|")
_INDEX = re.compile(r"index|unnamed \d+|")


def requests(options: ReadOptions) -> list[tuple[str | None, str]]:
    """The role, if one is named, and the column that each `column` asks for."""
    found: list[tuple[str | None, str]] = []
    for text in options.column:
        before, equals, name = text.partition("=")
        role = next((role for role, names in NAMES.items() if plain_name(before) in (role, *names)), None)
        found.append((role, name) if equals and role else (None, text))
    return found


def is_known(name: str, options: ReadOptions) -> bool:
    """Whether a column of this name is asked for or stands for a role."""
    asked = (plain_name(wanted) for _, wanted in requests(options) if len(wanted) > 3 or not wanted.isdigit())
    plain = plain_name(name)
    return bool(plain) and (plain in asked or any(best_fit(name, role)[0] == Fit.PLAIN for role in NAMES))


def candidates(
    table: Table, role: str, options: ReadOptions, items: bool = False
) -> dict[int, tuple[Fit, str]]:
    """The columns that may play `role`, each with how well its name fits, and by which word."""
    asked = {named: locate(table, name) for named, name in requests(options) if named}
    if role in asked:
        return {asked[role]: (Fit.PLAIN, role)}
    fits = {
        i: best_fit(name, role, items)
        for i, name in enumerate(table.names)
        if name and i not in asked.values()
    }
    if items and role == "weights":
        # A budget that differs from row to row is what each row costs.
        budgets = (i for i in candidates(table, "capacity", options) if len({*table.column(i)} - {""}) > 1)
        fits |= {i: (Fit.QUALIFIED, "budget") for i in budgets if i in fits}
    found = {i: fit for i, fit in fits.items() if fit[0] > (Fit.BEGINS if role in _OPTIONAL else Fit.NONE)}
    if len(found) > 1 and role not in _TEXTUAL:
        return {i: fit for i, fit in found.items() if any(map(looks_numeric, table.column(i)))} or found
    return found


def find_column(table: Table, role: str, options: ReadOptions, items: bool = False) -> int | None:
    """The column for `role`, if there is one. Where two could be, or a name only resembles one, we ask."""
    found = candidates(table, role, options, items)
    firm = {word for fit, word in found.values() if fit >= Fit.QUALIFIED}
    # Beside `Cost`, a `Cost centre` is something else.
    found = {i: (fit, word) for i, (fit, word) in found.items() if fit >= Fit.QUALIFIED or word not in firm}
    own = [i for i, fit in found.items() if fit == (Fit.PLAIN, NAMES[role][0])]
    # A graph's `weight` is its weight. An item's may be in kilograms, beside a cost and a budget.
    if len(own) == 1 and not items and sum(word == NAMES[role][0] for _, word in found.values()) == 1:
        return own[0]
    if len(found) > 1:
        raise InputError(f"{table.titles([*found])} could be {role}; choose with {choice([role])}")
    if found and not firm:
        raise InputError(
            f"{table.titles([*found])} may or may not be {role}; choose with {choice([role])}, "
            f"from {table.titles(table.numeric)}"
        )
    return next(iter(found), None)


def locate(table: Table, wanted: str) -> int:
    """The column with this name, with or without its unit, or at this position from 1."""
    names, plain = list(enumerate(table.names)), plain_name(wanted)
    same = [i for i, name in names if name == wanted.strip()]
    same = same or [i for i, name in names if plain_name(name) == plain != ""]
    same = same or [i for i, name in names if plain_name(re.sub(r"\(.*\)", "", name)) == plain != ""]
    if len(same) > 1:
        raise InputError(f"several columns are named {excerpt(wanted)}; give {option('column')} its position")
    same = same or [position - 1 for position in small_counts([wanted]) if 1 <= position <= table.width]
    if not same:
        raise InputError(f"there is no column {excerpt(wanted)}, only {table.titles([*range(table.width)])}")
    return same[0]


def choice(roles: list[str]) -> str:
    """How the caller would name a column for each of `roles`."""
    wanted = [f"{role}=NAME" for role in roles]
    return (
        " ".join(option("column", one) for one in wanted) if on_command_line() else option("column", wanted)
    )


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
        found = [named_weight(table, options)]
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


def named_weight(table: Table, options: ReadOptions) -> int | None:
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
    if named_weight(table, options) is not None:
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
