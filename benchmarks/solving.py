"""Exact solving: wrong answers and time beside the usual ways, and how far the large files get."""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from benchmarks.harness import DATA, have_data, table, timed
from benchmarks.solving_rivals import Answer, cp_sat, highs, plain, rc2
from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.formats import read
from featherweight.models import ClauseSet
from featherweight.problems import Knapsack
from featherweight.solving import solve

SECONDS = 60
"""For us and for CP-SAT on exact integers, whose times are compared."""

RIVAL_SECONDS = 4
LARGE_SECONDS = 30
METHODS = ["featherweight", "CP-SAT, floats", "HiGHS, floats", "multiply and round", "RC2"]
PROBLEM = {
    "knapsack": "knapsack",
    "ufl": "facility-location",
    "scheduling": "total-tardiness",
    "arc_routing": "rural-postman",
}

PUBLISHED = {
    "wcnf/4a69*": "186592",
    "wcnf/archlinux*": "11744",
    "wcnf/f49*": "85435860665",
    "wcnf/fta*": "12423488",
    "wcnf/mancoosi*": "152228825",
    "wcnf/t3g3*": "1100610",
    "opb/p0291.opb": "7609041",
    "opb/*13queen*": "4",
    "opb/stein27_bignum.opb": "18e24",
    "mps/p0033.mps": "3089",
    "mps/p0201.mps": "7615",
    "mps/p0282.mps": "258411",
    "mps/mod008.mps": "307",
    "mps/gt2.mps": "21166",
    "mps/l152lav.mps": "4722",
    "mps/hole.lp": "1458.5",
    "knapsack/f1_*": "295",
    "knapsack/f5_*": "481.069368",
    "knapsack/f8_*": "9767",
    "knapsack/knapPI_1_*": "9147",
    "knapsack/knapPI_2_*": "9052",
    "knapsack/knapPI_3_*": "146919",
    "knapsack/*_g_2_*": "5001001990",
    "ufl/cap71.txt": "932615.75",
    "ufl/cap74.txt": "1034976.975",
    "ufl/cap101.txt": "796648.4375",
    "ufl/cap131.txt": "793439.5625",
    "scheduling/*_n10.dat": "74",
}
LARGE = {
    "wcnf/random-net-50*": "43675",
    "ufl/Kcapmo1.txt": "1156.909",
    "ufl/capa.txt": "17156454.4783",
    "arc_routing/UR532.rpp": "17277",
    "scheduling/*_n30.dat": "5043",
    "scheduling/*_n50.dat": "6866",
    "scheduling/*_n100.dat": "36728",
}

WEIGHTS: dict[str, Callable[[random.Random], Number]] = {
    "a*10^30 + b*10^15 + c": lambda rng: sum(rng.randint(1, 3) * 10**k for k in (30, 15, 0)),
    "a + b*10^-12": lambda rng: rng.randint(1, 3) + Fraction(rng.randint(0, 999), 10**12),
    "a*(7^350) + 64 random bits": lambda rng: rng.randint(1, 3) * 7**350 + rng.getrandbits(64),
}


def run() -> None:
    """Print the tables."""
    table("Near ties: wrong answers of 50, and seconds for all", ["family", *METHODS], _families())
    if not have_data():
        return
    times: list[tuple[float, float]] = []
    header = ["file", "optimum", METHODS[0], "CP-SAT, integers", *METHODS[1:]]
    table("Published optima: seconds to a proof", header, _published(times))
    ours, direct = map(sum, zip(*times))
    summary = [[len(times), ours, direct, ours / direct]]
    table("Where the weights already fit", ["files", "featherweight, s", "CP-SAT, s", "ratio"], summary)
    table(
        f"Larger files after {LARGE_SECONDS} s",
        ["file", "optimum", "status", "value", "bound", "s"],
        _large(),
    )


def _ours(instance: Any, seconds: float) -> Answer:
    result = solve(instance, time_limit=seconds)
    return result.status == "optimal", result.value


def _methods(instance: Any) -> list[Callable[[], Answer] | None]:
    model = plain(instance)
    if model is None:
        return [partial(_ours, instance, SECONDS), None, None, None, None]
    return [
        partial(_ours, instance, SECONDS),
        partial(cp_sat, model, RIVAL_SECONDS, "floats"),
        partial(highs, model, RIVAL_SECONDS),
        partial(cp_sat, model, RIVAL_SECONDS, "rounded"),
        partial(rc2, instance, RIVAL_SECONDS) if isinstance(instance, ClauseSet) else None,
    ]


def _knapsack(rng: random.Random, draw: Callable[[random.Random], Number]) -> tuple[Any, Number]:
    sizes = [rng.randint(1, 9) for _ in range(14)]
    problem = Knapsack([draw(rng) for _ in sizes], sizes, sum(sizes) // 2)
    best: list[Number] = [0] * (sum(sizes) // 2 + 1)
    for value, size in zip(problem.values, sizes):
        best[size:] = [max(kept, smaller + value) for kept, smaller in zip(best[size:], best)]
    return problem, best[-1]


def _maxsat(rng: random.Random, draw: Callable[[random.Random], Number]) -> tuple[Any, Number]:
    soft = [[rng.choice([-1, 1]) * i for i in rng.sample(range(1, 9), 2)] for _ in range(30)]
    weights = [draw(rng) for _ in soft]
    assignments = map(set, product(*((i, -i) for i in range(1, 9))))
    best = min(sum(w for clause, w in zip(soft, weights) if true.isdisjoint(clause)) for true in assignments)
    return ClauseSet.of([], soft, weights), best


def _families() -> Iterator[list[object]]:
    for (kind, make), (name, draw) in product(
        (("knapsack", _knapsack), ("MaxSAT", _maxsat)), WEIGHTS.items()
    ):
        cases = [make(random.Random(seed), draw) for seed in range(50)]
        cells: list[object] = [f"{kind}, {name}"]
        for calls in zip(*(_methods(instance) for instance, _ in cases)):
            runs = [timed(call) for call in calls if call]
            wrong = sum(answer != (True, best) for (answer, _), (_, best) in zip(runs, cases))
            cells.append(f"{wrong} ({sum(seconds for _, seconds in runs):.2f})" if runs else None)
        yield cells


def _read(pattern: str) -> tuple[str, Any]:
    (path,) = DATA.glob(pattern)
    return path.name[:28], read(path, problem=PROBLEM.get(path.parent.name))


def _published(times: list[tuple[float, float]]) -> Iterator[list[object]]:
    for pattern, optimum in PUBLISHED.items():
        name, instance = _read(pattern)
        model, calls = plain(instance), _methods(instance)
        calls.insert(1, partial(cp_sat, model, SECONDS, "exact") if model and model.fits() else None)
        runs = [timed(call) if call else None for call in calls]
        if runs[0] and runs[1]:
            times.append((runs[0][1], runs[1][1]))
        yield [name, optimum, *(run and _verdict(*run, Fraction(optimum)) for run in runs)]


def _verdict(answer: Answer, seconds: float, optimum: Fraction) -> str:
    if not answer[0]:
        return f"no proof in {seconds:.0f}"
    return f"{seconds:.2f}" if answer[1] == optimum else f"WRONG ({seconds:.2f})"


def _large() -> Iterator[list[object]]:
    for pattern, optimum in LARGE.items():
        name, instance = _read(pattern)
        result, seconds = timed(partial(solve, instance, time_limit=LARGE_SECONDS))
        figures = (
            None if figure is None else format_number(figure) for figure in (result.value, result.bound)
        )
        yield [name, optimum, result.status, *figures, seconds]
