"""Share a counted amount of work between the blocks of an instance, and run the engine on each."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.numbers import bits
from featherweight.engine.search import Outcome, Search
from featherweight.fitting import is_row
from featherweight.shrinking import shrink_block
from featherweight.workflow.options import ShrinkOptions
from featherweight.workflow.parallel import processes

FULL_SHARES = 2
"""So many blocks get the full effort. After them, the one of rank r gets `FULL_SHARES / r` of it."""

SEARCHED_BLOCKS = 200
"""Blocks past this rank get only the near-linear methods, so all shares together stay below 11."""


@dataclass(frozen=True)
class _Task:
    """`portion` is the part of the time left at its start that the task may use."""

    position: int
    block: Block | Row
    search: Search
    portion: float = 1.0


def shrink_blocks(blocks: Sequence[Block | Row], options: ShrinkOptions, clock: Clock) -> list[Outcome]:
    """An exact outcome for each block. Without a time limit, the same for any number of jobs.

    Rows get the near-linear methods first, which settle most. The search goes to the goal, and then to the
    rows that are still longest. With `minimal` or a named method, every block gets all of it.
    """
    outcomes: dict[int, Outcome] = {}
    thorough = options.minimal or options.method != "auto"
    if options.method == "auto" and len(blocks) > FULL_SHARES:
        began = time.monotonic()
        for position, block in enumerate(blocks):
            if is_row(block):
                outcomes[position] = shrink_block(block, Search(effort=0))
            if time.monotonic() - began > 0.1:
                clock.report(f"first pass, block {position + 1:,} of {len(blocks):,}")
                began = time.monotonic()
    ranked = _ranked(blocks, outcomes)
    if not thorough:
        ranked = ranked[: max(SEARCHED_BLOCKS if options.effort else 0, len(blocks) - len(outcomes))]
    shares = [min(1, FULL_SHARES / rank) for rank in range(1, len(ranked) + 1)]
    tasks, ahead = [], sum(shares)
    for position, share in zip(ranked, shares):
        search = Search(options.method, options.minimal, options.effort * (1 if thorough else share), clock)
        tasks.append(_Task(position, blocks[position], search, min(1, options.jobs * share / ahead)))
        ahead -= share
    for position, outcome in _run_all(tasks, options.jobs, clock).items():
        first = outcomes.get(position)
        if first is None or _largest(outcome) <= _largest(first):
            outcomes[position] = outcome
    return [outcomes[position] for position in range(len(blocks))]


def _ranked(blocks: Sequence[Block | Row], first: dict[int, Outcome]) -> list[int]:
    """The blocks that a search may still improve: those not yet tried, then the longest."""
    untried = [position for position in range(len(blocks)) if position not in first]
    hopeful = [position for position, outcome in first.items() if not outcome.minimal]
    return untried + sorted(hopeful, key=lambda position: -bits(first[position].numbers))


def _run_all(tasks: Sequence[_Task], jobs: int, clock: Clock) -> dict[int, Outcome]:
    outcomes: dict[int, Outcome] = {}
    with processes(min(jobs, len(tasks))) as workers:
        if workers.executor:
            # A worker has the same deadline, but no way to report.
            quiet = Clock(clock.remaining() if clock.limited else None)
            tasks = [replace(task, search=replace(task.search, clock=quiet)) for task in tasks]
        for position, outcome in workers.run(_run, tasks):
            outcomes[position] = outcome
            clock.report(f"searched {len(outcomes):,} of {len(tasks):,} blocks")
    return outcomes


def _run(task: _Task) -> tuple[int, Outcome]:
    whole = task.search.clock
    seconds = whole.remaining() * task.portion if whole.limited else None
    clock = Clock(seconds, lambda activity: whole.report(f"{task.block.name}: {activity}"))
    clock.report("shrinking")
    return task.position, shrink_block(task.block, replace(task.search, clock=clock))


def _largest(outcome: Outcome) -> int:
    return max(map(abs, outcome.numbers), default=0)
