"""Run one function on many items: here, in other processes, or on a Dask cluster."""

import multiprocessing
import multiprocessing.connection
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TypeVar

from featherweight.core import threads as interrupts
from featherweight.core.errors import FeatherweightError, InputError
from featherweight.core.wording import for_command_line, on_command_line, option_place

Item = TypeVar("Item")
Done = TypeVar("Done")

CONNECT_SECONDS = 10
"""How long to wait for a Dask scheduler, and then for its first worker."""


@dataclass(frozen=True)
class Workers:
    """Somewhere to run `count` calls at a time. Without an executor, that is this process."""

    executor: Executor | None = None
    count: int = 1

    def run(self, function: Callable[[Item], Done], items: Iterable[Item]) -> Iterator[Done]:
        """`function` of each item, in the order of finishing. Items are drawn only as they are needed."""
        if self.executor is None:
            yield from map(function, items)
            return
        call, waiting = partial(_spelling_as_parent, on_command_line(), function), iter(items)
        running: set[Future[Done]] = set()
        try:
            while True:
                room = 2 * self.count - len(running)
                fresh = list(islice(waiting, room))
                with interrupts.deferred():
                    running |= {self.executor.submit(call, item) for item in fresh}
                if not running:
                    return
                running -= (finished := interrupts.wait_for_any(running))
                yield from (future.result() for future in finished)
        except BrokenExecutor:
            raise FeatherweightError(
                "a worker process died, perhaps short of memory; try fewer jobs"
            ) from None


@contextmanager
def processes(jobs: int) -> Iterator[Workers]:
    """`jobs` processes, which end with the block whatever they are doing."""
    if jobs <= 1:
        yield Workers()
        return
    others = set(multiprocessing.active_children())
    # Forking would copy the locks of the caller's threads.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _serve_parent)
    with interrupts.raising():
        try:
            yield Workers(pool, jobs)
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            pool.shutdown(cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """The workers of the Dask scheduler at `address`. They need featherweight, but no shared disk."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "needs the extra [dask]: pip install 'dask[distributed]'", option_place("scheduler")
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address}: {error}", option_place("scheduler")
        ) from None
    with client, interrupts.raising():
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(
                f"the Dask scheduler at {address} has no workers", option_place("scheduler")
            ) from None
        threads = sum(client.nthreads().values())  # type: ignore[no-untyped-call]
        yield Workers(client.get_executor(pure=False), threads)  # type: ignore[no-untyped-call]


def _spelling_as_parent(as_flags: bool, function: Callable[[Item], Done], item: Item) -> Done:
    with for_command_line(as_flags):
        return function(item)


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        multiprocessing.connection.wait([parent.sentinel])
        os._exit(1)
