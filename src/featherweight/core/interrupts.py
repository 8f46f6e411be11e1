"""Ctrl-C.

Python handles a signal only between bytecodes, and a lattice reduction in FLINT can run for minutes without
one. So while computing, the command line leaves the signal to the operating system, which ends the process
at once. Code that has something to clean up takes the signal back for as long as that is so.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any


def ending_at_once() -> AbstractContextManager[None]:
    """Within it, Ctrl-C ends the process, even inside a call that never returns to Python."""
    return _swapped(signal.default_int_handler, signal.SIG_DFL)


def raising() -> AbstractContextManager[None]:
    """Undo `ending_at_once` for a while: Ctrl-C raises `KeyboardInterrupt`."""
    return _swapped(signal.SIG_DFL, signal.default_int_handler)


@contextmanager
def _swapped(expected: Any, handler: Any) -> Iterator[None]:
    # Any other handler is the host program's, or says that a background job must ignore the signal.
    ours = (
        threading.current_thread() is threading.main_thread() and signal.getsignal(signal.SIGINT) is expected
    )
    if ours:
        signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, expected)
