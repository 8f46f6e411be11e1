"""Share a counted amount of work between the blocks of an instance, and run the engine on each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.collector import paused_collection
from featherweight.core.fitting import Fit
from featherweight.core.numbers import bits
from featherweight.core.processes import Workers, processes
from featherweight.core.wording import option
from featherweight.proof.certificate import ShrunkBlock
from featherweight.shrinking.blocks import search_block
from featherweight.shrinking.engine.effort import Search
from featherweight.shrinking.reductions.options import ShrinkOptions

SAFE_BITS = 31
"""A row with longer numbers troubles some solver, and always gets the near-linear methods."""
QUICK_ROWS = 1500
"""So many of the longest rows get the near-linear methods too, times the effort if that is above 1."""
SEARCH_SECONDS = 6
"""Counted work that the searches of all rows share, times the effort."""
WAVE = 8
"""Rows that are searched before the work spent is counted again. It must not depend on the jobs."""
_LEAST_SECONDS = 0.02
_MOST_BLOCKS_A_TASK = 100
BULK = "bulk"
"""The method of an outcome that has no proof, as the checker tries every point of its row."""
FEWEST_ROWS = 40
"""Fewer rows can each be searched, which ends a bit or two shorter, unless that search is slow."""
MOST_SEARCHED = 300
"""The shared work cannot save that bit or two in more rows than these."""
_SLOW_SEARCH_DIGITS = 27
_USUAL_BITS = 16
_SPARE_BITS = 6


def shrink_blocks(blocks: Sequence[Block | Row], options: ShrinkOptions, clock: Clock) -> list[ShrunkBlock]:
    """An outcome for each block, not yet checked. Without a time limit, the same for any number of jobs.

    The goal gets the full search, and so does a lone row, or every block with `minimal` or a named method.
    Other rows get four rounds, each of which goes to the rows that are still longest.
    """
    rows = [position for position, block in enumerate(blocks) if block.is_row]
    full = Search(options.method, options.minimal, options.effort)
    with processes(min(options.jobs, len(blocks))) as workers:
        rounds = _Rounds(blocks, workers, clock)
        if len(rows) < 2 or options.minimal or options.method != "auto":
            rounds.run(range(len(blocks)), full, "searching")
        else:
            rounds.run(sorted(set(range(len(blocks))) - set(rows)), full, "searching", time_share=1 / 2)
            rounds.best.update(shrink_in_bulk({row: blocks[row] for row in rows}, clock))
            rounds.run(
                [row for row in rows if row not in rounds.best], Search("gcd"), "dividing rows by their gcd"
            )
            _shrink_rows(rounds, rows, options)
    return [rounds.best[position] for position in range(len(blocks))]


def _shrink_rows(rounds: "_Rounds", rows: Sequence[int], options: ShrinkOptions) -> None:
    fit = options.limit
    if options.effort <= 1:
        rows = sorted(set(rows) - settled(rounds.blocks, rounds.best, fit))
    hopeful = rounds.longest_first(rows)
    quick = [
        row
        for rank, row in enumerate(hopeful)
        if rank < QUICK_ROWS * max(1, options.effort)
        or bits(rounds.best[row].numbers) > SAFE_BITS
        or (fit and not fit.holds(rounds.blocks[row]))
    ]
    rounds.run(quick, Search(effort=0), "looking for levels in rows")
    hopeful, left = rounds.longest_first(rows), SEARCH_SECONDS * options.effort
    searched = 0
    while searched < len(hopeful) and left > 0 and not rounds.clock.expired():
        wave = hopeful[searched : searched + WAVE]
        # Most rows need far less than they are allowed, so a wave is allowed twice what is left.
        search = Search(effort=options.effort, budget=2 * left / len(wave))
        spent = rounds.run(wave, search, f"searching the longest rows, {searched:,} done")
        left -= max(spent, _LEAST_SECONDS * len(wave))
        searched += len(wave)
    why = "the time limit came first" if left > 0 else f"the counted work ran out; raise {option('effort')}"
    for row in hopeful[searched:]:
        rounds.best[row] = replace(rounds.best[row], note=f"not searched, as {why}")


@dataclass(frozen=True)
class _Task:
    """Some blocks by position. `portion` is the part of the time left at its start that each may use."""

    blocks: dict[int, Block | Row]
    search: Search
    portion: float


@dataclass(frozen=True)
class _Rounds:
    """The `best` outcome so far for each position."""

    blocks: Sequence[Block | Row]
    workers: Workers
    clock: Clock
    best: dict[int, ShrunkBlock] = field(default_factory=dict)

    def longest_first(self, positions: Sequence[int]) -> list[int]:
        """Those of `positions` that a search might still improve. At equal length, few terms come first."""
        hopeful = (p for p in positions if _hopeful(self.blocks[p], self.best[p]))
        return sorted(hopeful, key=lambda position: _rank(self.best[position].numbers))

    def run(self, positions: Sequence[int], search: Search, activity: str, time_share: float = 1) -> float:
        """Try `search` on the blocks at `positions`, and return the counted seconds that it took."""
        clock, count = self.clock, len(positions)
        # A worker in another process has the same deadline, but no way to report.
        quiet = Clock(clock.remaining() if clock.limited else None)
        search = replace(search, clock=quiet if self.workers.executor or count > WAVE else clock)
        size = min(_MOST_BLOCKS_A_TASK, 1 + count // (WAVE * self.workers.count)) if not search.minimal else 1
        tasks = (
            _Task(
                {position: self.blocks[position] for position in positions[start : start + size]},
                search,
                time_share * min(1, self.workers.count / (count - start)) if search.effort else 1,
            )
            for start in range(0, count, size)
        )
        found: dict[int, ShrunkBlock] = {}
        clock.report(activity)
        for outcomes in self.workers.run(_run, tasks):
            found |= outcomes
            clock.report(f"{activity}: {len(found):,} of {count:,}")
        for position, outcome in found.items():
            if position not in self.best or _largest(outcome) <= _largest(self.best[position]):
                self.best[position] = outcome
            elif search.effort:
                self.best[position] = replace(self.best[position], note="")
        # Summed in a fixed order, since the sum of floats depends on it.
        return sum(found[position].spent for position in positions)


def _run(task: _Task) -> dict[int, ShrunkBlock]:
    return {position: _shrink(block, task) for position, block in task.blocks.items()}


def _shrink(block: Block | Row, task: _Task) -> ShrunkBlock:
    whole = task.search.clock
    seconds = whole.remaining() * task.portion if whole.limited else None
    clock = Clock(seconds, lambda activity: whole.report(f"{block.name}: {activity}"))
    return search_block(block, replace(task.search, clock=clock))


def _hopeful(block: Block | Row, outcome: ShrunkBlock) -> bool:
    searchable = isinstance(block, Row) or block.comparisons is not None
    return searchable and not (outcome.minimal or outcome.exhausted)


def _rank(row: Sequence[int]) -> tuple[int, int]:
    return -bits(row[:-1]), len(row)


def _largest(outcome: ShrunkBlock) -> int:
    return max(map(abs, outcome.numbers), default=0)


@paused_collection()
def shrink_in_bulk(blocks: Mapping[int, Block | Row], clock: Clock) -> dict[int, ShrunkBlock]:
    """An outcome for each of `blocks` that is a short row and gets shorter."""
    rows = {position: row for position, row in blocks.items() if isinstance(row, Row) and row.bits > 1}
    if len(rows) < FEWEST_ROWS:
        rows = {position: row for position, row in rows.items() if _slow_to_search(row)}
    if not rows:
        return {}
    from featherweight.shrinking.engine.bulk import shrink_short_rows

    note = f"shrunk in bulk; {option('effort', 2)} also searches the longest, to save a bit or two"
    # The bounds do not decide such a row, so it needs some coefficient.
    return {
        position: ShrunkBlock(numbers, [], BULK, minimal, "" if minimal else note)
        for position, numbers in shrink_short_rows(rows, clock).items()
        for minimal in [max(map(abs, numbers[:-1])) == 1]
    }


def settled(blocks: Sequence[Block | Row], outcomes: Mapping[int, ShrunkBlock], fit: Fit | None) -> set[int]:
    """The positions of the rows that were shrunk in bulk, and of which a search would save too little."""
    rows = {
        position: cast(Row, blocks[position]) for position in outcomes if outcomes[position].method == BULK
    }
    return {
        position
        for position, row in rows.items()
        if (len(rows) > MOST_SEARCHED or _slow_to_search(row))
        and _as_short_as_expected(row, new := outcomes[position].numbers)
        and (fit is None or fit.holds(row.holding(new)))
    }


def _slow_to_search(row: Row) -> bool:
    """Whether a search takes seconds: the row has many points, and few of them share a sum."""
    return _SLOW_SEARCH_DIGITS <= _digits(row) <= row.bits


def _as_short_as_expected(row: Row, numbers: list[int]) -> bool:
    length = max(map(int.bit_length, numbers))
    return length <= _USUAL_BITS or length <= _digits(row) + _SPARE_BITS


def _digits(row: Row) -> int:
    """About the binary logarithm of the number of its points."""
    return sum((high - low).bit_length() for low, high in zip(row.lower, row.upper))
