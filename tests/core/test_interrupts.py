import signal
import threading
import time
from concurrent.futures import Future

import pytest

from featherweight.core.threads import map_in_threads, wait_for_any


@pytest.fixture
def default_handler():
    """A test run in the background inherits an ignored SIGINT."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_at_the_worst_moment_leaves_no_future_locked(default_handler):
    future = Future()
    acquire = future._condition.acquire
    future._condition.acquire = lambda: (acquire(), signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        wait_for_any([future], 0)
    worker = threading.Thread(target=future.set_result, args=[7], daemon=True)
    worker.start()
    worker.join(20)
    assert future.result(0) == 7
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_only_finished_futures_are_returned():
    early, late = Future(), Future()
    assert wait_for_any([early, late], 0) == set()
    early.set_result(None)
    assert wait_for_any([early, late], 600) == {early}


def test_a_map_in_threads_keeps_the_order():
    assert list(map_in_threads(abs, range(0, -50, -1), 2)) == list(range(50))


def test_ctrl_c_ends_a_map_in_threads_before_its_other_calls(default_handler):
    begun, threads = [], threading.active_count()

    def press(item):
        begun.append(item)
        if item == 0:
            signal.raise_signal(signal.SIGINT)
        time.sleep(0.05)

    with pytest.raises(KeyboardInterrupt):
        list(map_in_threads(press, range(1000), 2))
    assert len(begun) < 1000 and threading.active_count() <= threads
