"""The text of `--help`: flags under headings, wrapped between words.

It is plain text, as Rich's would take several times as long to appear. Contexts and parameters are typed
`Any` because Typer takes them from Click in some releases and from its own copy of Click in others.
"""

import inspect
import shutil
import textwrap
from collections.abc import Sequence
from typing import Any

from typer.core import TyperCommand, TyperGroup

GROUPS = {
    "Output": "--output --certificate --overwrite --plot --all --limit --duals --competition --json",
    "Fitting a solver": "--fit --max-weight --keep --objective-only --min-bits",
    "What must hold": "--tolerance --exact --threshold --norm",
    "Rounding": "--approximate --epsilon",
    "Quorums": "--under --over --share",
    "Search": "--time-limit --effort --minimal --method --kernel --jobs --scheduler",
    "Reading a file": "--problem --format --encoding --floats --instance --jobs-per-instance",
    "Reading a table": "--budget --capacity --sheet --column --header --summaries --decimal --delimiter",
    "Elections, graphs and points": "--size --scoring --exponent --places --opening --vehicles --support "
    "--directed --sources",
    "Options": "--version --help",
}
"""Each heading with its flags, in the order shown. A flag that is in none goes under the last."""

WIDEST = 110
"""Longer lines are hard to read, however wide the terminal."""
TERM_WIDTH = 22
"""Explanations start after this many columns of flag; a longer flag gets a line of its own."""
NARROWEST_EXPLANATION = 30
"""With less room beside the flags, each explanation goes below its flag."""

_Rows = Sequence[tuple[str, str]]


class Command(TyperCommand):
    """A command with our help."""

    def get_usage(self, ctx: Any) -> str:
        return _usage(ctx, [_term(each) for each in _arguments(ctx)] + ["[OPTIONS]"])

    def get_help(self, ctx: Any) -> str:
        return _page(ctx, {"Arguments": [(_term(each), each.help) for each in _arguments(ctx)]})


class Program(TyperGroup):
    """The list of commands, with our help."""

    def get_usage(self, ctx: Any) -> str:
        return _usage(ctx, ["COMMAND", "FILE...", "[OPTIONS]"])

    def get_help(self, ctx: Any) -> str:
        summaries = [(name, _paragraphs(command.help)[0]) for name, command in self.commands.items()]
        return _page(ctx, {"Commands": summaries})


def _page(ctx: Any, leading: dict[str, _Rows]) -> str:
    sections = {heading: rows for heading, rows in (leading | _grouped_flags(ctx)).items() if rows}
    terms = [len(term) for rows in sections.values() for term, _ in rows]
    column = 2 + max(length for length in terms if length <= TERM_WIDTH) + 2
    parts = [ctx.get_usage(), *(_wrap(each, "  ") for each in _paragraphs(ctx.command.help))]
    for heading, rows in sections.items():
        parts.append("\n".join([f"{heading}:", *(_row(term, text, column) for term, text in rows)]))
    return "\n\n".join(parts + [_wrap(each, "") for each in _paragraphs(ctx.command.epilog)])


def _arguments(ctx: Any) -> list[Any]:
    return [each for each in ctx.command.params if each.param_type_name == "argument"]


def _grouped_flags(ctx: Any) -> dict[str, _Rows]:
    options = [each for each in ctx.command.get_params(ctx) if each.param_type_name == "option"]
    rows = {max(each.opts, key=len): (_term(each), each.help) for each in options}
    groups: dict[str, _Rows] = {
        heading: [rows.pop(flag) for flag in flags.split() if flag in rows]
        for heading, flags in GROUPS.items()
    }
    return groups | {"Options": [*rows.values(), *groups["Options"]]}


def _term(parameter: Any) -> str:
    """An argument or a flag as the user types it."""
    if parameter.param_type_name == "argument":
        return f"{parameter.metavar}{'...' if parameter.nargs < 0 else ''}"
    names = ", ".join([*sorted(parameter.opts, key=len), *parameter.secondary_opts])
    return names if parameter.is_flag else f"{names} {parameter.metavar}"


def _usage(ctx: Any, pieces: list[str]) -> str:
    return _wrap(" ".join([ctx.command_path, *pieces]), "Usage: ")


def _row(term: str, explanation: str, column: int) -> str:
    if _width() - column < NARROWEST_EXPLANATION:
        column = 6
    elif len(lead := f"  {term}  ") <= column:
        return _wrap(explanation, lead.ljust(column))
    return f"  {term}\n{_wrap(explanation, ' ' * column)}"


def _paragraphs(text: str | None) -> list[str]:
    return inspect.cleandoc(text).split("\n\n") if text else []


def _wrap(text: str, lead: str) -> str:
    return textwrap.fill(
        " ".join(text.split()),
        _width(),
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _width() -> int:
    """One column is left free: some terminals break a line that fills the last."""
    return max(min(shutil.get_terminal_size().columns - 1, WIDEST), 1)
