"""Ctrl-C, and threads of our own that it cannot leave hanging.

Python handles a signal only between bytecodes, and a lattice reduction in FLINT can run for minutes without
one. So while computing, the command line leaves the signal to the operating system, which ends the process
at once. Code that has something to clean up takes the signal back for as long as that is so.

Work that uses HiGHS runs in a thread of its own. HiGHS fixes its number of threads for each calling thread at
the first run, so a run of ours in the user's thread would break their later ones. And only a main thread that
runs Python code receives Ctrl-C.
"""

import contextvars
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from threading import Event
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Future


_T = TypeVar("_T")
_Item = TypeVar("_Item")
_POLL_SECONDS = 0.2
_PATIENCE = 0.4
"""Seconds past a time limit after which work is given up."""
_left_running: set["Future[Any]"] = set()
T = TypeVar("T")


def ending_at_once() -> AbstractContextManager[None]:
    """Within it, Ctrl-C ends the process, even inside a call that never returns to Python."""
    return _swapped(signal.default_int_handler, signal.SIG_DFL)


def raising() -> AbstractContextManager[None]:
    """Undo `ending_at_once` for a while: Ctrl-C raises `KeyboardInterrupt`."""
    return _swapped(signal.SIG_DFL, signal.default_int_handler)


@contextmanager
def deferred() -> Iterator[None]:
    """Ctrl-C within it is raised at its end. Raised within a future's methods, it can leave that locked."""
    pressed = []
    with _swapped(signal.default_int_handler, lambda *_: pressed.append(True)):
        yield
    if pressed:
        raise KeyboardInterrupt


def wait_for_any(futures: Iterable["Future[_T]"], seconds: float = _POLL_SECONDS) -> set["Future[_T]"]:
    """The `futures` that are done, as soon as there is one or the time is up. Ctrl-C is raised only then."""
    from concurrent.futures import FIRST_COMPLETED, wait

    with deferred():
        return wait(futures, seconds, FIRST_COMPLETED).done


def map_in_threads(function: Callable[[_Item], _T], items: Iterable[_Item], threads: int) -> Iterator[_T]:
    """A thread pool's `map` that is safe from Ctrl-C. After that or an error, no further call begins."""
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    try:
        with deferred():
            futures = [pool.submit(function, item) for item in items]
        for future in futures:
            while not wait_for_any([future]):
                pass
            yield future.result()
    finally:
        with deferred():
            pool.shutdown(wait=False, cancel_futures=True)
        pool.shutdown()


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


def then_clean_up(work: Callable[..., _T], *arguments: object) -> _T:
    """`work(*arguments)`, as all that a thread does. FLINT keeps 240 kB for each thread until it is told."""
    try:
        return work(*arguments)
    finally:
        if flint := sys.modules.get("flint"):
            flint.ctx.cleanup()


class _Abandoned(Exception):
    """Nobody waits for the result any more."""


def in_own_thread(work: Callable[[Callable[[], None]], T], waiting: Callable[[], None] = lambda: None) -> T:
    """The result of `work(check)`, which must call `check` often. `waiting` is called a few times a second.

    If `waiting` raises, or Ctrl-C is pressed, `check` raises too, and the work ends before this call does.
    """
    abandoned = Event()

    def check() -> None:
        if abandoned.is_set():
            raise _Abandoned

    with ThreadPoolExecutor(1) as pool:
        try:
            with deferred():
                future = pool.submit(then_clean_up, work, check)
            while not wait_for_any([future]):
                waiting()
        finally:
            abandoned.set()
    return future.result()


def in_time(
    work: Callable[[], T],
    overdue: Callable[[], float],
    waiting: Callable[[], None] = lambda: None,
    interrupt: Callable[[], None] | None = None,
) -> T:
    """The result of `work()` from another thread; or `Overdue`, soon after `overdue` turns positive.

    One long call, in HiGHS or a reader, cannot be stopped. The thread is then left to end by itself.
    With `interrupt`, Ctrl-C calls that, and the wait goes on.
    """
    pool = ThreadPoolExecutor(1)
    with deferred():
        future = pool.submit(contextvars.copy_context().run, then_clean_up, work)
        pool.shutdown(wait=False)
        _left_running.add(future)
        future.add_done_callback(_left_running.discard)
    while True:
        try:
            if wait_for_any([future], min(_POLL_SECONDS, max(0.0, _PATIENCE - overdue()))):
                break
            if overdue() >= _PATIENCE:
                raise Overdue
            waiting()
        except KeyboardInterrupt:
            if interrupt is None:
                raise
            interrupt()
    pool.shutdown()
    return future.result()


class Overdue(Exception):
    """Work was given up at the time limit. It never leaves this package."""


def left_running() -> bool:
    """Whether a thread that `in_time` gave up on is still at work. Python waits for it before it exits."""
    return bool(_left_running)
