"""Scheduling files of bare numbers.

OR-Library's wt files: for each instance, all processing times, then all weights, then all due dates.
Tardiness files: `n`, then `processing due` for each job.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import PurePath
from typing import Any

from featherweight.core.wording import option
from featherweight.formats.format import Format, Parsed
from featherweight.formats.options import ReadOptions
from featherweight.formats.text.number_stream import Stream, opening_rows, pick, small_counts
from featherweight.formats.text.replacing import Spot, rewriter
from featherweight.formats.text.source import Source
from featherweight.problems import PROBLEMS

JOB_FIELDS = {
    "tardy-jobs": ("processing", "due", "weights"),
    "total-tardiness": ("processing", "due"),
    "max-tardiness": ("processing", "due"),
    "total-completion-time": ("processing",),
    "makespan": ("processing",),
    "weighted-tardiness": ("processing", "due", "weights"),
    "weighted-completion-time": ("processing", "weights"),
}
"""The lists that each scheduling problem takes, in the order of its constructor."""

# A wt file does not state its number of jobs. The three in the OR-Library hold 125 instances each.
_JOBS_BY_LENGTH = {3 * 125 * jobs: jobs for jobs in (40, 50, 100)}


def _schedule(source: Source, stream: Stream, problem: str, at: Mapping[str, range], *notes: str) -> Parsed:
    """`problem`, with each list read from the words `at` its name. Jobs without weights weigh 1."""
    names, jobs = JOB_FIELDS[problem], len(at["processing"])
    lists = {name: stream.numbers(indices, signed=name == "due") for name, indices in at.items()}
    kind: Any = PROBLEMS[problem]
    instance = kind(*(lists.get(name, [1] * jobs) for name in names))
    if any(name not in at for name in names):
        notes += ("the jobs have no weights, so each weighs 1",)

    def spots() -> Iterator[Spot | None]:
        everywhere = list(stream.spots())
        return (everywhere[at[name][job]] if name in at else None for name in names for job in range(jobs))

    write = rewriter(source, instance, spots, lambda new: [x for name in names for x in getattr(new, name)])
    return Parsed(instance, write, notes)


def _wt_jobs(source: Source, length: int) -> int | None:
    named = re.match(r"wt([1-9][0-9]{0,6})(?![0-9])", PurePath(source.name).name.lower())
    return int(named[1]) if named else _JOBS_BY_LENGTH.get(length)


def _sniff_wt(source: Source) -> bool:
    first, second = opening_rows(source, 2)
    if len(small_counts(first)) < 10 or not small_counts(second):
        return False
    return _wt_jobs(source, sum(len(chunk.split()) for chunk in source.chunks())) is not None


def _parse_wt(source: Source, options: ReadOptions) -> Parsed:
    stream = Stream(source)
    length = len(stream.words)
    jobs = options.jobs_per_instance or _wt_jobs(source, length)
    if jobs is None:
        raise source.error(f"the file does not state its number of jobs; give {option('jobs_per_instance')}")
    if length % (3 * jobs):
        cause = (
            f"{length:,} numbers do not make whole instances of this size; "
            f"check {option('jobs_per_instance')}"
        )
        raise source.error(cause, stream.line(length))
    index, notes = pick(source, options.instance, length // (3 * jobs))
    if options.problem is None:
        other = option("problem", "weighted-tardiness")
        notes += (f"read as tardy-jobs, the weighted number of late jobs; weighted tardiness needs {other}",)
    starts = zip(("processing", "weights", "due"), range(3 * jobs * index, length, jobs))
    at = {name: range(start, start + jobs) for name, start in starts}
    return _schedule(source, stream, options.problem or "tardy-jobs", at, *notes)


def _declared_jobs(source: Source) -> list[int]:
    head, job = opening_rows(source, 2)
    return small_counts(head) if (len(head), len(job)) == (1, 2) else []


def _sniff_pairs(source: Source) -> bool:
    declared = _declared_jobs(source)
    return bool(declared) and sum(1 for _ in source.rows()) == declared[0] + 1


def _parse_pairs(source: Source, options: ReadOptions) -> Parsed:
    rows = list(source.rows())
    first, head = rows[0]
    jobs = source.count(" ".join(head), first, "jobs")
    for line, words in rows[1:]:
        if len(words) != 2:
            raise source.error("expected a job, as `processing due`", line)
    if len(rows) - 1 != jobs:
        raise source.error(f"{jobs:,} jobs are declared, but {len(rows) - 1:,} follow", first)
    at = {"processing": range(0, 2 * jobs, 2), "due": range(1, 2 * jobs, 2)}
    return _schedule(source, Stream(source, rows[1:]), options.problem or "total-tardiness", at)


WT_FORMAT = Format(
    "orlib-wt",
    (),
    _sniff_wt,
    _parse_wt,
    tuple(JOB_FIELDS),
    ("instance", "jobs_per_instance"),
    meant=lambda source, options: options.jobs_per_instance is not None,
)
TARDINESS_FORMAT = Format(
    "tardiness",
    (),
    _sniff_pairs,
    _parse_pairs,
    tuple(JOB_FIELDS),
    meant=lambda source, options: options.problem is not None and bool(_declared_jobs(source)),
)
