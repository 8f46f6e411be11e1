"""The structural kernels, the analysis of goals at real sizes, and the weights that small instances get."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from benchmarks.harness import table, timed
from featherweight import problems
from featherweight.core.blocks import Block, Row
from featherweight.core.numbers import bits
from featherweight.problems import Problem
from featherweight.problems.fields import Edge
from featherweight.problems.kernels import kernelize
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search

Cells = Sequence[object]
RNG = random.Random(0)


def _numbers(count: int, size: int = 60) -> list[int]:
    return [RNG.getrandbits(size) for _ in range(count)]


def _weighted(pairs: Sequence[tuple[int, int]], size: int = 60) -> list[Edge]:
    return [(u, v, RNG.getrandbits(size)) for u, v in pairs]


def _near_tree(vertices: int, cycles: int) -> list[Edge]:
    """A deep random tree and `cycles` more edges."""
    tree = [(RNG.randrange(max(0, v - 5), v), v) for v in range(1, vertices)]
    return _weighted(tree + [(RNG.randrange(vertices), RNG.randrange(vertices)) for _ in range(cycles)])


def _streets(vertices: int) -> problems.RuralPostman:
    """A square grid with ten required edges."""
    side = round(vertices**0.5)
    across = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    edges = _weighted(across + [(v, v + side) for v in range(side * (side - 1))])
    return problems.RuralPostman(edges, RNG.sample(range(len(edges)), 10), 3)


def _hubs(vertices: int) -> problems.PowerVertexCover:
    return problems.PowerVertexCover(_weighted([(RNG.randrange(10), v) for v in range(10, vertices)]), 10)


def _kernel_rows() -> Iterator[Cells]:
    families: list[tuple[str, str, Callable[[int], problems.EdgeProblem]]] = [
        ("min-power, g = 10", "252 vertices", lambda n: problems.MinPower(_near_tree(n, 10))),
        ("rural postman, 10 required edges", "30 vertices", _streets),
        ("power vertex cover, k = 10", "110 edges", _hubs),
    ]
    for name, bound, make in families:
        earlier = None
        for vertices in (10_000, 100_000):
            instance = make(vertices)
            kernel, seconds = timed(partial(kernelize, instance))
            sizes = ["{:,} to {:,}".format(*kernel.record[key]) for key in ("vertices", "edges")]
            yield name, *sizes, bound, seconds, earlier and seconds / earlier
            earlier = seconds


def _fresh_blocks(instance: Problem) -> Sequence[Block | Row]:
    """An instance keeps its analysis, so each run needs a copy."""
    return replace(instance).blocks()


def _analysis_rows() -> Iterator[Cells]:
    complete = _weighted(list(combinations(range(500), 2)))
    ballots = [RNG.sample(range(10), 10) for _ in range(10_000)]
    instances = {
        "100 facilities, 1,000 clients": problems.FacilityLocation(
            _numbers(100), [_numbers(1000) for _ in range(100)]
        ),
        "10,000 distinct ballots": problems.Committee(ballots, 3, [RNG.randint(1, 999) for _ in ballots]),
        "min-power, complete on 500 vertices": problems.MinPower(complete),
        "small set expansion, the same graph": problems.SmallSetExpansion(complete),
        "total tardiness, 50,000 jobs": problems.TotalTardiness(_numbers(50_000), _numbers(50_000)),
    }
    for name, instance in instances.items():
        blocks, seconds = timed(partial(_fresh_blocks, instance), repeat=3)
        count = sum(len(block.numbers) for block in blocks)
        yield name, f"{count:,}", seconds, seconds / timed(partial(sorted, _numbers(count)), repeat=3)[1]


def _small_rows() -> Iterator[Cells]:
    def long(count: int, factor: int = 1) -> list[int]:
        return [factor * number for number in _numbers(count, 300)]

    graph = _weighted(RNG.sample(list(combinations(range(7), 2)), 12), 300)
    instances: list[Problem] = [
        problems.IndependentSet(dict(enumerate(long(12))), []),
        problems.Knapsack(long(5), long(5), sum(long(2))),
        problems.SmallSetExpansion(graph),
        problems.MinPower(graph),
        problems.FacilityLocation(long(3), [long(3) for _ in range(3)]),
        problems.TardyJobs(long(4), long(4, 2), long(4)),
        problems.TotalTardiness(long(6), long(6, 3)),
        problems.MaxTardiness(long(6), long(6, 3)),
        problems.TotalCompletionTime(long(12)),
        problems.Makespan(long(12), machines=3),
        problems.RuralPostman(graph, [0, 1, 2], 2),
        problems.PowerVertexCover(graph),
        problems.Committee([long(3) for _ in range(4)], 2),
    ]
    for instance in instances:
        results = [timed(partial(shrink_block, block, Search())) for block in instance.blocks()]
        after = max(bits(outcome.numbers) for outcome, _ in results)
        yield instance.problem, instance.goal.alpha, after, sum(seconds for _, seconds in results)


def run() -> None:
    """Print the three tables."""
    RNG.seed(0)
    header = ["family", "vertices", "edges", "bound", "seconds", "time against a tenth of the size"]
    table("Structural kernels", header, _kernel_rows())
    header = ["instance", "numbers", "seconds", "against sorting as many numbers"]
    table("Checking an instance and deriving its comparisons", header, _analysis_rows())
    table("At most 12 numbers of 300 bits", ["problem", "alpha", "bits after", "seconds"], _small_rows())
