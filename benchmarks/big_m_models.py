"""Seeded models as practitioners write them, with an M from 1e8 to 1e12 and no bound on what it gates."""

import random
from itertools import combinations

import featherweight as fw
from featherweight.models import LinearModel


def depots(rng: random.Random, big_m: int) -> LinearModel:
    """Five depots with fixed costs, and six towns whose demands are lower limits."""
    model, costs = fw.ModelBuilder(), {}
    for d in range(5):
        model.add_binary(f"open{d}")
        costs[f"open{d}"] = rng.randint(200, 3000)
        for t in range(6):
            model.add_variable(f"flow{d}_{t}")
            costs[f"flow{d}_{t}"] = rng.randint(100, 2000) / 100
        model.add_row({**{f"flow{d}_{t}": 1 for t in range(6)}, f"open{d}": -big_m}, "<=", 0, name=f"gate{d}")
    for t in range(6):
        model.add_row({f"flow{d}_{t}": 1 for d in range(5)}, ">=", rng.randint(3, 60), name=f"town{t}")
    model.minimise(costs)
    return model.build()


def lot_sizing(rng: random.Random, big_m: int) -> LinearModel:
    """Ten periods with a set-up cost, a cost for each unit, and one for stock."""
    model, costs = fw.ModelBuilder(), {}
    for t in range(10):
        model.add_binary(f"setup{t}")
        model.add_variable(f"make{t}")
        model.add_variable(f"stock{t}")
        costs |= {f"setup{t}": rng.randint(80, 900), f"make{t}": rng.randint(0, 6)}
        costs[f"stock{t}"] = rng.randint(5, 200) / 100
        balance = {f"make{t}": 1, f"stock{t}": -1} | ({f"stock{t - 1}": 1} if t else {})
        model.add_row(balance, "==", rng.randint(5, 120), name=f"balance{t}")
        model.add_row({f"make{t}": 1, f"setup{t}": -big_m}, "<=", 0, name=f"gate{t}")
    model.minimise(costs)
    return model.build()


def either_or(rng: random.Random, big_m: int) -> LinearModel:
    """Five jobs on one machine, with release dates. Their weighted start times are minimised."""
    model, lengths = fw.ModelBuilder(), [rng.randint(10, 300) / 10 for _ in range(5)]
    for j in range(5):
        model.add_variable(f"start{j}", lower=rng.randint(0, 20))
    for i, j in combinations(range(5), 2):
        model.add_binary(first := f"first{i}_{j}")
        side = big_m - fw.exact(lengths[i])
        model.add_row({f"start{i}": 1, f"start{j}": -1, first: big_m}, "<=", side, name=f"a{i}_{j}")
        model.add_row({f"start{j}": 1, f"start{i}": -1, first: -big_m}, "<=", -lengths[j], name=f"b{i}_{j}")
    model.minimise({f"start{j}": rng.randint(1, 9) for j in range(5)})
    return model.build()


def products(rng: random.Random, big_m: int) -> LinearModel:
    """Most profit from eight products with set-up costs and least batches, under three resources."""
    model, profits = fw.ModelBuilder(), {}
    for p in range(8):
        model.add_binary(f"run{p}")
        model.add_variable(f"units{p}", integer=p % 2 == 0)
        profits |= {f"run{p}": -rng.randint(50, 600), f"units{p}": rng.randint(300, 2500) / 100}
        model.add_row({f"units{p}": 1, f"run{p}": -big_m}, "<=", 0, name=f"gate{p}")
        model.add_row({f"units{p}": 1, f"run{p}": -rng.randint(2, 15)}, ">=", 0, name=f"batch{p}")
    for r in range(3):
        usage = {f"units{p}": rng.randint(1, 9) for p in range(8)}
        model.add_row(usage, "<=", rng.randint(200, 700), name=f"resource{r}")
    model.maximise(profits)
    return model.build()


def routes(rng: random.Random, big_m: int) -> LinearModel:
    """Three sources and four sinks. Opening a route costs up to ten million times a unit of its flow."""
    model, costs = fw.ModelBuilder(), {}
    for t in range(4):
        for s in range(3):
            model.add_binary(opened := f"open{s}_{t}")
            model.add_variable(flow := f"flow{s}_{t}")
            costs |= {opened: rng.randint(5000, 10000), flow: rng.randint(1, 90) / 1000}
            model.add_row({flow: 1, opened: -big_m}, "<=", 0, name=f"gate{s}_{t}")
        model.add_row({f"flow{s}_{t}": 1 for s in range(3)}, ">=", rng.randint(1, 9), name=f"sink{t}")
    model.minimise(costs)
    return model.build()


KINDS = (depots, lot_sizing, either_or, products, routes)


def seeded(kind: int, seed: int) -> LinearModel:
    """A model of `KINDS[kind]`."""
    return KINDS[kind](random.Random(f"{kind} {seed}"), 10 ** (8 + seed % 5))
