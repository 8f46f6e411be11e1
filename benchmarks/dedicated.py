"""The dedicated algorithms, beside the formulations for CP-SAT that they spare."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks.harness import DATA, have_data, table, timed
from featherweight.formats import read
from featherweight.mip.state import SearchState
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.problems import Knapsack, TotalTardiness, WeightedTardiness
from featherweight.solving import Result, solve
from featherweight.solving.cpsat.strategy import STAGES
from featherweight.solving.driver import supervise
from featherweight.solving.strategy import Task, attempt

SECONDS = 30
CP_SAT_SECONDS = 5

FILES = {
    "scheduling/*_n50.dat": ("total-tardiness", 6866),
    "scheduling/*_n100.dat": ("total-tardiness", 36728),
    "knapsack/*_g_6_*": ("knapsack", 9718504455),
    "knapsack/*_g_10_*": ("knapsack", 9999942809),
    "knapsack/knapPI_2_*": ("knapsack", 9052),
    "knapsack/knapPI_3_*": ("knapsack", 146919),
    "arc_routing/UR532.rpp": ("rural-postman", 17277),
    "arc_routing/UR132.rpp": ("rural-postman", 23913),
}

Item = Callable[[random.Random, int, int], tuple[int, int]]
"""A value and a weight, from a uniform draw and the range of such draws."""

PISINGER: dict[str, Item] = {
    "uncorrelated": lambda rng, x, top: (rng.randint(1, top), x),
    "weakly correlated": lambda rng, x, top: (max(1, x + rng.randint(-top // 10, top // 10)), x),
    "strongly correlated": lambda rng, x, top: (x + top // 10, x),
    "inversely correlated": lambda rng, x, top: (x, x + top // 10),
    "almost strongly": lambda rng, x, top: (x + top // 10 + rng.randint(-top // 500, top // 500), x),
    "subset sum": lambda rng, x, top: (x, x),
    "two slopes": lambda rng, x, top: (x + (2 if x % 6 else 3) * top // 10, x),
    "profit ceiling": lambda rng, x, top: (x + -x % 3, x),
    "circle": lambda rng, x, top: (int(2 / 3 * (4 * top**2 - (x - 2 * top) ** 2) ** 0.5), x),
}


def run() -> None:
    """Print the tables."""
    header = ["instance", "optimum", "featherweight, s", "CP-SAT, s", "ratio"]
    table("Generated instances: seconds to a proof", header, (_row(*case) for case in _generated()))
    table("Pisinger's families, 2,000 items up to 100,000", header, (_row(*case) for case in _families()))
    if not have_data():
        return
    table("Published instances", header, (_row(*case) for case in _published()))
    header = ["set", "instances", "proven", "median, s", "longest, s", "CP-SAT proves, of every 25th"]
    table("Weighted tardiness", header, _weighted())


def on_cp_sat(instance: Any) -> Result:
    """`solve` with the formulation for CP-SAT as its only strategy."""
    search = partial(attempt, Task(instance, (STAGES,)))
    return supervise(search, SearchState(instance), CP_SAT_SECONDS, None)


def _row(name: str, instance: Any, optimum: int | None = None) -> list[object]:
    runs = timed(partial(solve, instance, time_limit=SECONDS)), timed(partial(on_cp_sat, instance))
    proven = {result.value for result, _ in runs if result.status == "optimal"}
    if len(proven | {optimum} - {None}) > 1:
        return [name, optimum, "WRONG", None, None]
    optimum = next(map(int, proven), optimum)
    if optimum is not None and optimum.bit_length() > 64:
        optimum = None
    cells = [
        seconds if result.status == "optimal" else f"no proof in {seconds:.0f}" for result, seconds in runs
    ]
    if runs[0][0].status != "optimal":
        return [name, optimum, *cells, None]
    ratio = runs[0][1] / runs[1][1]
    return [name, optimum, *cells, ratio if runs[1][0].status == "optimal" else f"< {ratio:.2g}"]


def _published() -> Iterator[tuple[Any, ...]]:
    rng = random.Random(0)
    for pattern, (problem, optimum) in FILES.items():
        (path,) = DATA.glob(pattern)
        instance = read(path, problem=problem)
        yield path.name[:28], instance, optimum
        if isinstance(instance, TotalTardiness):
            sides = instance.processing, instance.due
            long = ([(x << 193) + rng.getrandbits(193) for x in side] for side in sides)
            yield "the same, with 200 bits", TotalTardiness(*long)


def _families() -> Iterator[tuple[Any, ...]]:
    for name, item in PISINGER.items():
        yield name, pisinger(item, 2000, 100_000)


def pisinger(item: Item, count: int, top: int) -> Knapsack:
    """A knapsack that holds about half of the weight."""
    rng = random.Random(0)
    values, weights = zip(*(item(rng, rng.randint(1, top), top) for _ in range(count)))
    return Knapsack(values, weights, sum(weights) // 2)


def _generated() -> Iterator[tuple[Any, ...]]:
    for count, rows, bits, most in (
        (2, 1, 57, 10**6),
        (8, 2, 50, 10**6),
        (24, 1, 100, 1),
        (40, 1, 40, 1),
        (60, 1, 200, 1),
        (40, 5, 7, 1),
    ):
        name = f"{count} integers to {most:,} in {rows} equation{'s' * (rows > 1)} of {bits} bits"
        yield name, _equations(count, rows, bits, most)


def _equations(count: int, rows: int, bits: int, most: int) -> LinearModel:
    rng, terms = random.Random(0), tuple((j,) for j in range(count))
    planted, equations = [rng.randint(0, most) for _ in terms], []
    for _ in range(rows):
        row = tuple(rng.getrandbits(bits) for _ in terms)
        side = sum(a * x for a, x in zip(row, planted))
        equations.append(Constraint(terms, row, side, side))
    variables = tuple(Variable(f"x{j}", 0, most) for j in range(count))
    return LinearModel(variables, tuple(equations), Objective(terms, (1,) * count), "max")


def potts_and_van_wassenhove(count: int, copies: int) -> Iterator[WeightedTardiness]:
    """Instances by the recipe of the OR-Library's: five ranges of due dates, and five degrees of lateness."""
    rng = random.Random(count)
    for spread, lateness in ((a / 5, b / 5) for a in range(1, 6) for b in range(1, 6) for _ in range(copies)):
        times = [rng.randint(1, 100) for _ in range(count)]
        due = [max(0, round(sum(times) * (1 - lateness + spread * (rng.random() - 0.5)))) for _ in times]
        yield WeightedTardiness(times, due, [rng.randint(1, 10) for _ in times])


def _weighted() -> Iterator[list[object]]:
    folder = DATA / "weighted_tardiness"
    listed = list(map(int, (folder / "wtopt40.txt").read_text().split()))
    wt40 = [
        read(folder / "wt40.txt", problem="weighted-tardiness", instance=k + 1) for k in range(len(listed))
    ]
    wt50 = list(potts_and_van_wassenhove(50, 2))
    for name, instances, optima in (("wt40", wt40, listed), ("50 jobs, generated", wt50, [None] * len(wt50))):
        runs = [timed(partial(solve, instance, time_limit=SECONDS)) for instance in instances]
        proven = sum(r.status == "optimal" and best in (r.value, None) for (r, _), best in zip(runs, optima))
        times = sorted(seconds for _, seconds in runs)
        rival = [on_cp_sat(instance).status == "optimal" for instance in instances[12::25]]
        yield [name, len(runs), proven, times[len(times) // 2], times[-1], f"{sum(rival)} of {len(rival)}"]
