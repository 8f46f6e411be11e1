"""Shrink a small scheduling instance as a whole, and solve the twin, which ranks all schedules alike."""

from dataclasses import replace

from featherweight.core.numbers import bits
from featherweight.engine.search import Search
from featherweight.problems import Scheduling
from featherweight.shrinking import shrink_block
from featherweight.solving.best_known import BestKnown
from featherweight.solving.program import QUICK_TO_SHRINK
from featherweight.solving.session import Session
from featherweight.solving.strategy import Strategy, Task, attempt_instead

_FEW = 24
_LONG = range(60, QUICK_TO_SHRINK.bit_length())


def _accepts(task: Task) -> bool:
    """Precedence across machines puts a long row on each pair of jobs, which costs more than a search."""
    instance = task.instance
    if not (isinstance(instance, Scheduling) and instance.precedence and instance.machine_count > 1):
        return False
    return any(len(block.numbers) <= _FEW and bits(block.numbers) in _LONG for block in instance.blocks())


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    instance, search = task.instance, Search(clock=session.clock)
    twin = instance.with_numbers([shrink_block(block, search).numbers for block in instance.blocks()])
    known.limit(0)
    attempt_instead(replace(task, instance=twin), session, known, lambda schedule: schedule, offset=None)


STRATEGY = Strategy(_accepts, _solve)
