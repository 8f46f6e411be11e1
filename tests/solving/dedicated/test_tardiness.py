"""Dominance rules go wrong on ties and zeros, and rounded bounds on long numbers. The oracle has neither."""

import random
from functools import partial
from itertools import accumulate

import pytest

from featherweight.solving.dedicated import total_tardiness, weighted_tardiness
from featherweight.solving.dedicated.total_tardiness import least_tardiness
from featherweight.solving.dedicated.weighted_tardiness import least_weighted_tardiness
from tests.solving.dedicated.findings import SEEDS, settle


def over_all_sets(times, due, weights):
    best = [0] * (1 << len(times))
    for done in range(1, len(best)):
        jobs = [job for job in range(len(times)) if done >> job & 1]
        end = sum(times[job] for job in jobs)
        best[done] = min(best[done ^ 1 << job] + weights[job] * max(0, end - due[job]) for job in jobs)
    return best[-1]


def cost(times, due, weights, order):
    assert sorted(order) == list(range(len(times)))
    ends = accumulate(times[job] for job in order)
    return sum(weights[job] * max(0, end - due[job]) for job, end in zip(order, ends))


def draw(rng):
    def numbers(most, count, scale):
        return [rng.randint(0, most) * scale + rng.randint(0, scale > 1) for _ in range(count)]

    count, most, scale = rng.randint(0, 9), rng.choice([2, 4, 9, 100]), rng.choice([1, 1, 1, 10**7, 7**80])
    due = [date - scale for date in numbers(most * count // rng.randint(2, 4), count, scale)]
    return (
        numbers(most, count, scale),
        due,
        numbers(rng.choice([2, 10]), count, rng.choice([1, 10**7, 3**90])),
    )


@pytest.mark.parametrize("memory", [2000, 10**8])
def test_total_tardiness(memory, monkeypatch):
    monkeypatch.setattr(total_tardiness, "MEMORY", memory)
    for seed in range(200 * SEEDS):
        times, due, _ = draw(random.Random(f"{seed} {memory}"))
        given = times, due, [1] * len(times)
        assert settle(least_tardiness(times, due), partial(cost, *given), over_all_sets(*given)), seed


@pytest.mark.parametrize(("width", "steps"), [(1, 3), (250, 0)])
def test_weighted_tardiness(width, steps, monkeypatch):
    monkeypatch.setattr(weighted_tardiness, "FIRST_WIDTH", width)
    monkeypatch.setattr(weighted_tardiness, "FIRST_STEPS", steps)
    monkeypatch.setattr(weighted_tardiness, "BATCH_BYTES", 200)
    monkeypatch.setattr(weighted_tardiness, "TICKS_A_JOB", 8)
    for seed in range(120 * SEEDS):
        given = draw(random.Random(f"{seed} {width}"))
        assert settle(least_weighted_tardiness(*given), partial(cost, *given), over_all_sets(*given)), seed


def test_the_two_agree_on_more_jobs_than_a_machine_word_has_bits():
    rng = random.Random(0)
    times = [rng.randint(1, 9) for _ in range(70)]
    given = times, [rng.randint(0, 250) for _ in times], [1] * 70
    best = list(least_tardiness(*given[:2]))[-1].bound
    assert settle(least_weighted_tardiness(*given), partial(cost, *given), best)


def test_the_sets_give_up_when_the_memory_is_full(monkeypatch):
    monkeypatch.setattr(weighted_tardiness, "MEMORY", 1)
    monkeypatch.setattr(weighted_tardiness, "FIRST_STEPS", 0)
    rng = random.Random(0)
    times = [rng.randint(10, 30) for _ in range(11)]
    given = times, [rng.randint(40, 120) for _ in times], times
    assert not settle(least_weighted_tardiness(*given), partial(cost, *given), over_all_sets(*given))
