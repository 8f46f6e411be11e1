"""Run a search in a second thread, while this one reports progress or runs a rival."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from featherweight.core.interrupts import deferred, wait_for_any
from featherweight.core.threads import then_clean_up
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session, Stopped

Work = Callable[[Session], None]


def watch(work: Work, session: Session, known: BestKnown, activity: str) -> None:
    """Do `work` in another thread, as HiGHS needs (see `lp.apart`). After Ctrl-C it may finish its report."""
    side = session.fork(session.workers)
    with ThreadPoolExecutor(1) as pool:
        try:
            with deferred():
                future = pool.submit(then_clean_up, work, side)
            while True:
                try:
                    if wait_for_any([future]):
                        break
                    if not session.interrupted:
                        known.announce(activity)
                except KeyboardInterrupt:
                    session.interrupt()
        finally:
            side.cancel()
    future.result()


def race(main: Work, second: Work, session: Session, known: BestKnown) -> None:
    """Run `main` here and `second` on one worker beside it, until `main` ends or `second` has a proof."""
    ours, theirs = session.fork(session.workers), session.fork(1)
    with ThreadPoolExecutor(1) as pool:
        try:
            with deferred():
                future = pool.submit(then_clean_up, second, theirs)
                future.add_done_callback(lambda _: ours.cancel() if known.settled else None)
            with suppress(Stopped):
                main(ours)
        finally:
            theirs.cancel()
    with suppress(Stopped):
        future.result()
    if not known.settled:
        session.check()
