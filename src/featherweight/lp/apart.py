"""Run work that uses HiGHS in a thread of its own.

HiGHS fixes its number of threads for each calling thread at the first run, so a run of ours in the user's
thread would break their later ones. And only a main thread that runs Python code receives Ctrl-C.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import TypeVar

from featherweight.core.interrupts import deferred, wait_for_any
from featherweight.core.threads import then_clean_up

T = TypeVar("T")


class _Abandoned(Exception):
    """Nobody waits for the result any more."""


def apart(work: Callable[[Callable[[], None]], T], waiting: Callable[[], None] = lambda: None) -> T:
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
