"""The engine's speed: against the textbook algorithm, and on a million weights against `sorted`."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from statistics import fmean as mean

import featherweight as fw
from benchmarks import textbook
from benchmarks.harness import peak_megabytes, table, timed

FAMILIES: dict[str, Callable[[random.Random], int]] = {
    "three levels, each weight in one": lambda rng: rng.randint(1, 1000) * 10 ** rng.choice((0, 20, 40)),
    "three levels, each weight in all": lambda rng: sum(rng.randrange(1000) * 10**k for k in (0, 20, 40)),
    "unrelated, 60 bits": lambda rng: rng.getrandbits(60),
}


def weights(family: str, count: int) -> list[int]:
    """The same weights of `family` each time."""
    rng = random.Random(1)
    return [FAMILIES[family](rng) for _ in range(count)]


def run() -> None:
    header = ["version", "bits", "s", "times ours"]
    table("Frank-Tardos, 8 weights of 256 bits, norm 8, mean of three", header, _against_textbook())
    header = ["family", "bits", "s", "times sorted()", "times 100,000", "peak MB"]
    table("A million weights", header, map(_million, FAMILIES))


def _against_textbook() -> Iterator[list[object]]:
    rng = random.Random(0)
    inputs = [[rng.getrandbits(256) for _ in range(8)] for _ in range(3)]
    ours = [timed(partial(fw.shrink, w, norm=8, method="frank-tardos"), repeat=20) for w in inputs]
    our_seconds = mean(seconds for _, seconds in ours)
    yield ["featherweight, check included", mean(result.bits_after for result, _ in ours), our_seconds, 1]
    for name, plain in (("plain textbook", True), ("textbook with Gram-Schmidt updates", False)):
        runs = [timed(partial(textbook.frank_tardos, w, 8, plain)) for w in inputs]
        assert all(fw.find_disagreement(w, v, norm=8) is None for w, (v, _) in zip(inputs, runs))
        seconds = mean(seconds for _, seconds in runs)
        yield [name, mean(max(v).bit_length() for v, _ in runs), seconds, seconds / our_seconds]


def _million(family: str) -> list[object]:
    w = weights(family, 10**6)
    _, sorting = timed(lambda: sorted(w), repeat=3)
    result, seconds = timed(lambda: fw.shrink(w), repeat=3)
    _, tenth = timed(partial(fw.shrink, weights(family, 10**5)), repeat=3)
    memory = peak_megabytes(
        f"from benchmarks.speed import fw, weights; fw.shrink(weights({family!r}, 10**6))"
    )
    lengths = f"{result.bits_before} to {result.bits_after}"
    return [family, lengths, seconds, seconds / sorting, seconds / tenth, memory]
