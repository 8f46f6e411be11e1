"""Total tardiness on one machine, by Lawler's decomposition.

With the jobs in order of due date, some optimum runs the longest job after all that stand before it and
after the next few, and before the rest. Each choice leaves two smaller problems, which recur often.
"""

import heapq
from collections.abc import Generator, Sequence
from itertools import accumulate
from typing import Any

from featherweight.solving.dedicated.running import MEMORY, Finding, Findings

Part = tuple[tuple[int, ...], int]
"""Jobs, numbered by due date, and the time at which the first starts."""
Plan = tuple[int, Any]
"""A least tardiness, and its schedule as nested tuples of jobs."""

_PAUSE = 20_000
"""Jobs that are looked at between two findings."""
_PLAN_BYTES = 350


def least_tardiness(times: Sequence[int], due: Sequence[int]) -> Findings:
    """The order of the jobs with the least total tardiness."""
    names = sorted(range(len(times)), key=lambda job: (due[job], times[job]))
    times, due = [times[job] for job in names], [due[job] for job in names]
    first = _by_modified_due_date(times, due)
    value = _tardiness([times[job] for job in first], [due[job] for job in first])
    # No k-th job ends before the k shortest do, and sorted ends meet sorted dates best.
    bound = _tardiness(sorted(times), due)
    yield Finding([names[job] for job in first], bound)
    if bound == value:
        return
    whole: Part = tuple(range(len(times))), 0
    plans: dict[Part, Plan] = {}
    stack, plan = [(whole, _split(whole, times, due))], None
    work = held = 0
    plan_bytes = _PLAN_BYTES + sum(times).bit_length() // 3
    while stack:
        try:
            part = stack[-1][1].send(plan)  # type: ignore[arg-type]
        except StopIteration as finished:
            part = stack.pop()[0]
            if (held := held + plan_bytes + 8 * len(part[0])) > MEMORY:
                plans, held = {}, 0
            plan = plans[part] = finished.value
        else:
            if (plan := plans.get(part)) is None:
                stack.append((part, _split(part, times, due)))
        if (work := work + len(part[0]) + 1) > _PAUSE:
            work = 0
            yield Finding()
    least, nested = plans[whole]
    yield Finding([names[job] for job in _flattened(nested)] if least < value else None, least)


def _split(part: Part, times: Sequence[int], due: Sequence[int]) -> Generator[Part, Plan, Plan]:
    """Yields the smaller parts that it needs, and is sent their plans."""
    jobs, start = part
    lengths, dates = [times[job] for job in jobs], [due[job] for job in jobs]
    ends = list(accumulate(lengths, initial=start))[1:]
    late = [end - date for end, date in zip(ends, dates) if end > date]
    if len(late) <= 1:  # this order has the least maximum tardiness
        return sum(late), jobs
    longest = len(jobs) - 1 - lengths[::-1].index(max(lengths))
    job, others = jobs[longest], jobs[:longest] + jobs[longest + 1 :]
    best: Plan | None = None
    earliest = ends[longest]
    for place in range(longest, len(jobs)):
        end = ends[place]
        if place > longest:
            earliest = max(earliest, dates[place] + lengths[place])
        # The rules of Potts and Van Wassenhove, and of Szwarc: a job that is due when the longest ends
        # belongs before it, and one that would be in time in its place belongs after it.
        if end < earliest or (place + 1 < len(jobs) and end >= dates[place + 1]):
            continue
        before, after = (yield others[:place], start), (yield others[place:], end)
        total = before[0] + max(0, end - dates[longest]) + after[0]
        if best is None or total < best[0]:
            best = total, (before[1], job, after[1])
    assert best is not None
    return best


def _tardiness(times: Sequence[int], due: Sequence[int]) -> int:
    return sum(max(0, end - date) for end, date in zip(accumulate(times), due))


def _by_modified_due_date(times: Sequence[int], due: Sequence[int]) -> list[int]:
    """Prefer the job for which the later of its due date and its end is earliest (Baker and Bertrand)."""
    waiting = [(date, job) for job, date in enumerate(due)]
    pressing: list[tuple[int, int]] = []
    order, now = [], 0
    while waiting or pressing:
        while waiting and waiting[0][0] <= now + times[waiting[0][1]]:
            job = heapq.heappop(waiting)[1]
            heapq.heappush(pressing, (times[job], job))
        urgent = pressing and (not waiting or now + pressing[0][0] <= waiting[0][0])
        order.append(heapq.heappop(pressing if urgent else waiting)[1])
        now += times[order[-1]]
    return order


def _flattened(nested: Any) -> list[int]:
    order, stack = [], [nested]
    while stack:
        if isinstance(top := stack.pop(), tuple):
            stack += reversed(top)
        else:
            order.append(top)
    return order
