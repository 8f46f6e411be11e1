"""Print a result: as JSON, as plain text for a pipe, or through Rich on a terminal."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Protocol, TextIO

from featherweight.core.notes import note_lines
from featherweight.core.terminal import printable, printable_json

if TYPE_CHECKING:
    from featherweight.reports.layout import Page

_COLOURS = {
    "green": r"^(Verified: exact|optimal|feasible)\b|(?<=bits, )exact.*|(?<!no )\bshorter\b|\bminimal$",
    "yellow": r"\b(ROUNDED|NOT EXACT|NOT)\b|^rounded$|options taken from the certificate.*",
    "red": r"^(error|does not fit)$",
    "dim": r"^Note:.*|^nothing found$",
}


class Shown(Protocol):
    """Any result of `workflow`."""

    def page(self) -> "Page":
        """For a person."""

    def json(self) -> dict[str, Any]:
        """For a program."""


def show(result: Shown, as_json: bool, stream: TextIO | None = None) -> None:
    """Print `result` to `stream`, by default standard output."""
    stream = stream or sys.stdout
    if as_json:
        show_json(result.json(), stream)
    elif stream.isatty():
        _show_styled(result.page(), stream)
    else:
        print(result.page().text(), file=stream, flush=True)


def show_notes(notes: Iterable[str]) -> None:
    """Tell the user what was assumed in reading a file, without disturbing standard output."""
    for line in note_lines(notes):
        print(printable(line), file=sys.stderr)


def show_json(content: dict[str, Any], stream: TextIO) -> None:
    """Print exact JSON. It is UTF-8 whatever the locale, as its standard asks."""
    from featherweight.core import exact_json

    stream.flush()
    stream.buffer.write(printable_json(exact_json.dumps(content)).encode() + b"\n")
    stream.buffer.flush()


def _show_styled(page: "Page", stream: TextIO) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    def styled(line: str, style: str = "") -> Text:
        text = Text(line, style)
        for colour, pattern in _COLOURS.items():
            text.highlight_regex(pattern, colour)
        return text

    console = Console(file=stream)
    console.print(styled(page.title, "bold"), soft_wrap=True)
    if page.rows:
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
        for i, name in enumerate(page.header):
            table.add_column(name, justify="right" if i in page.figures else "left", overflow="fold")
        for row in page.rows:
            table.add_row(*map(styled, row))
        console.print(table)
    for note in page.notes:
        console.print(styled(note), soft_wrap=True)
