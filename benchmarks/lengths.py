"""How short unrelated weights get, by method. Redraws docs/lengths.png."""

import csv
import math
import random
import statistics
from collections.abc import Iterator
from functools import partial

import featherweight as fw
from benchmarks.harness import DATA, ROOT, have_data, table, timed
from featherweight.core.blocks import Block
from featherweight.core.comparisons import Comparisons
from featherweight.proof.blocks import replay
from featherweight.shrinking.blocks import find_replacement
from featherweight.shrinking.engine.effort import Search, Work

SIZES = (5, 10, 15, 20, 24, 28, 32, 40, 50, 60, 80, 100, 150)
LENGTH = 32_768
PATIENCE = 100
"""Seconds after which Frank-Tardos is stopped. It is not started again on more weights."""

COUNCIL = {"v10": 45, "v12": 54, "v15": 62, "v25t": 88, "p20045": 2_843_314, "p2006": 2_860_209}
"""Columns of the Council's table, with the quotas that its notes give."""

Curves = dict[str, list[tuple[int, float]]]


def run() -> None:
    curves: Curves = {"gcd scaling": [], "Frank-Tardos": [], "auto": []}
    header = [
        "d",
        "log2(3^d)",
        "auto bits",
        "minimal",
        "make s",
        "check s",
        "FT bits",
        "FT s",
        "gcd bits",
        "gcd s",
    ]
    table(f"d random weights of {LENGTH:,} bits, box 1", header, _by_size(curves))
    _plot(curves)
    header = ["d", "1.585 d + 2", "median bits", "proven minimal", "slowest s"]
    table("Five runs each on 256-bit weights", header, map(_medians, range(8, 29, 4)))
    table("Other inputs", ["input", "bits", "method", "minimal", "s"], _others())
    if have_data():
        header = ["column", "members", "largest", "auto", "minimal", "auto s", "FT bits", "FT s", "gcd"]
        table("Rows of the EU Council", header, _council())


def _random(d: int, length: int, seed: int = 0) -> list[int]:
    rng = random.Random(1000 * d + seed)
    return [rng.getrandbits(length) for _ in range(d)]


def _by_size(curves: Curves) -> Iterator[list[object]]:
    fw.shrink(_random(6, 256))  # Loads NumPy and FLINT.
    patient = True
    for d in SIZES:
        w = _random(d, LENGTH)
        block = Block("weights", w, Comparisons([1] * d), "")
        step, making = timed(partial(find_replacement, block, Search(), Work.allowed(Search())))
        numbers, checking = timed(partial(replay, block, step.proof))
        scaled, scaling = timed(partial(fw.shrink, w, method="gcd"))
        curves["auto"].append((d, max(numbers).bit_length()))
        curves["gcd scaling"].append((d, scaled.bits_after))
        classic: list[object] = ["", f"over {PATIENCE}"]
        if patient:
            result, seconds = timed(partial(fw.shrink, w, method="frank-tardos", time_limit=PATIENCE))
            if patient := seconds < PATIENCE:
                classic = [result.bits_after, seconds]
                curves["Frank-Tardos"].append((d, result.bits_after))
        ours = [max(numbers).bit_length(), _yes(step.minimal), making, checking]
        yield [d, round(d * math.log2(3)), *ours, *classic, scaled.bits_after, scaling]


def _medians(d: int) -> list[object]:
    runs = [timed(partial(fw.shrink, _random(d, 256, seed))) for seed in range(5)]
    median = statistics.median(result.bits_after for result, _ in runs)
    return [d, 1.585 * d + 2, median, sum(result.minimal for result, _ in runs), max(s for _, s in runs)]


def _others() -> Iterator[list[object]]:
    rng = random.Random(0)
    base = _random(40, 4096)
    cases = {
        "24 doubles": partial(fw.shrink, [rng.random() for _ in range(24)]),
        "60 of 4,096 bits, 20 of them sums": partial(
            fw.shrink, base + [sum(rng.sample(base, 2)) for _ in range(20)]
        ),
        "4 values of 256 bits, box 1,000": partial(fw.shrink, _random(4, 256), box=1000),
        "200 of 256 bits, norm 4": partial(fw.shrink, _random(200, 256), norm=4),
        "1,000 of 20 bits": partial(fw.shrink, _random(1000, 20)),
        "20 of 4,096 bits, norm 20": partial(fw.shrink, _random(20, 4096), norm=20),
        "the same by Frank-Tardos": partial(fw.shrink, _random(20, 4096), norm=20, method="frank-tardos"),
        "40 of 16,384 bits, norm 40, by Frank-Tardos": partial(
            fw.shrink, _random(40, 16_384), norm=40, method="frank-tardos"
        ),
        **{
            f"{d} of 256 bits, minimal=True": partial(fw.shrink, _random(d, 256), minimal=True)
            for d in (34, 36, 37)
        },
    }
    for name, call in cases.items():
        result, seconds = timed(call)
        yield [
            name,
            f"{result.bits_before} to {result.bits_after}",
            result.method,
            _yes(result.minimal),
            seconds,
        ]


def _council() -> Iterator[list[object]]:
    with open(DATA / "voting" / "eucouncil_weights.csv", newline="") as file:
        members = list(csv.DictReader(file))
    for column, quota in COUNCIL.items():
        w = [int(member[column]) for member in members if member[column]]
        ours, seconds = timed(partial(fw.shrink_row, w, ">=", quota))
        classic, classic_seconds = timed(partial(fw.shrink, w, threshold=quota, method="frank-tardos"))
        scaled = fw.shrink(w, threshold=quota, method="gcd")
        found = [
            max(ours.weights),
            _yes(ours.minimal),
            seconds,
            max(classic.weights).bit_length(),
            classic_seconds,
        ]
        yield [column, len(w), max(w), *found, max(scaled.weights)]


def _yes(proven: bool) -> str:
    return "yes" if proven else ""


def _plot(curves: Curves) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for name, points in curves.items():
        axes.loglog(*zip(*points), marker="o", markersize=4, label=name)
    axes.loglog(SIZES, [d * math.log2(3) for d in SIZES], "k:", label="log2(3^d)")
    axes.set_xticks((5, 10, 20, 32, 60, 100, 150), ["5", "10", "20", "32", "60", "100", "150"])
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.set(xlabel=f"d random weights of {LENGTH:,} bits", ylabel="bits of the largest weight")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(ROOT / "docs" / "lengths.png", dpi=110)
