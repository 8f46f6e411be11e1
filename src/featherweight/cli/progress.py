"""A line on the terminal that says what is being done, and for how long."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from featherweight.core.terminal import printable

_REDRAW_SECONDS = 0.1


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
