"""Print a result: as JSON, as plain text for a pipe, or through Rich on a terminal."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, Protocol, TextIO

from featherweight.core.errors import printable, printable_json
from featherweight.core.notes import note_lines

if TYPE_CHECKING:
    from featherweight.reports.layout import Page


_COLOURS = {
    "green": r"^(Verified: exact|optimal|feasible)\b|(?<=bits, )exact.*|(?<!no )\bshorter\b|\bminimal$",
    "yellow": r"\b(ROUNDED|NOT EXACT|NOT)\b|^rounded$|options taken from the certificate.*",
    "red": r"^(error|does not fit)$",
    "dim": r"^Note:.*|^nothing found$",
}
_REDRAW_SECONDS = 0.1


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


@contextmanager
def progress_line() -> Iterator[Callable[[object], None] | None]:
    """A function that takes the current activity, or None if standard error is no terminal.

    An empty activity clears the line. The cursor is never hidden and no mode of the terminal is changed,
    since Ctrl-C may end the process with no chance to put them back.
    """
    if not sys.stderr.isatty():
        yield None
        return
    line, over = _Line(), threading.Event()

    def tick() -> None:
        while not over.wait(_REDRAW_SECONDS):
            line.draw()

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield line.set
    finally:
        over.set()
        ticker.join()
        line.set("")


class _Line:
    def __init__(self) -> None:
        self._start = time.monotonic()
        self._activity = self._shown = ""
        self._lock = threading.Lock()

    def set(self, activity: object) -> None:
        # Drawn at once: the call that follows may keep every other thread from running.
        self._activity = printable(str(activity))
        self.draw()

    def draw(self) -> None:
        with self._lock, suppress(OSError):
            seconds = time.monotonic() - self._start
            text = f"{seconds:4.0f} s  {self._activity}" if self._activity else ""
            text = text[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            if text != self._shown:
                sys.stderr.write(f"\r{text.ljust(len(self._shown))}" + ("" if text else "\r"))
                sys.stderr.flush()
                self._shown = text
