"""How short the long side of a product gets."""

import random
import time

import featherweight as fw
from benchmarks.harness import table
from featherweight.problems import WeightedCompletionTime, WeightedTardiness

RUNS = 10
SHAPES = [(8, 100, 2**300), (8, 2**300, 10), (8, 2**300, 2**300), (20, 100, 2**1000), (40, 100, 2**1000)]
"""Jobs, the longest processing time, and the largest weight."""


def run() -> None:
    header = ["problem", "jobs", "bits of times", "bits of weights", "most bits after", "most CPU s"]
    rows = (_row(kind, *shape) for kind in (WeightedTardiness, WeightedCompletionTime) for shape in SHAPES)
    table(f"Random jobs, {RUNS} runs each", header, rows)


def _row(kind: type, jobs: int, longest: int, heaviest: int) -> list[object]:
    lengths, seconds = [], []
    for seed in range(RUNS):
        rng = random.Random(seed)
        times, weights = ([rng.randrange(1, most) for _ in range(jobs)] for most in (longest, heaviest))
        due = [[rng.randrange(sum(times)) for _ in times]] if kind is WeightedTardiness else []
        start = time.process_time()
        lengths.append(fw.shrink_instance(kind(times, *due, weights)).bits_after)
        seconds.append(time.process_time() - start)
    sizes = ((most - 1).bit_length() for most in (longest, heaviest))
    return [kind.problem, jobs, *sizes, max(lengths), f"{max(seconds):.2f}"]
