"""Finding a column: the one that the user names, or the only one whose name fits a role."""

import re

from featherweight.core.digits import excerpt
from featherweight.core.errors import InputError
from featherweight.core.spelling import on_command_line, option
from featherweight.formats.options import ReadOptions
from featherweight.formats.tables.numerals import looks_numeric
from featherweight.formats.tables.role_names import NAMES, Fit, best_fit, plain_name
from featherweight.formats.tables.table import Table
from featherweight.formats.text.number_stream import small_counts

_OPTIONAL = ("capacity", "z", "opening")
_TEXTUAL = ("from", "to", "required")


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
