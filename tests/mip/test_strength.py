"""Cuts, presolve and branching change no answer, so only bounds and node counts show that they work."""

import random
from statistics import geometric_mean

import pytest

import featherweight as fw
from featherweight.core.clock import Clock
from featherweight.core.session import Session
from featherweight.core.threads import in_own_thread
from featherweight.lp.program import translate
from featherweight.lp.relaxation import relax
from featherweight.mip import solver
from featherweight.mip.heuristics import HighsHeuristic
from featherweight.mip.state import SearchState


@pytest.fixture(autouse=True)
def without_heuristic(monkeypatch):
    monkeypatch.setattr(HighsHeuristic, "look", lambda *_: None)


def search(model, most_nodes=10**6):
    known, session = SearchState(model), Session(Clock(), workers=1)
    in_own_thread(lambda _: solver.prove(translate(model), session, known, lambda nodes: nodes < most_nodes))
    return known


def lot_sizing(seed, periods=14):
    """The model, and its optimum by the dynamic program of Wagner and Whitin."""
    rng, builder, costs = random.Random(seed), fw.ModelBuilder(), {}
    demands, setups = ([rng.randint(*span) for _ in range(periods)] for span in [(10, 60), (80, 200)])
    for t in range(periods):
        builder.add_binary(f"y{t}")
        builder.add_variable(f"x{t}")
        builder.add_variable(f"s{t}")
        builder.add_row({f"x{t}": 1, f"s{t}": -1} | ({f"s{t - 1}": 1} if t else {}), "==", demands[t])
        builder.add_row({f"x{t}": 1, f"y{t}": -sum(demands[t:])}, "<=", 0)
        costs |= {f"y{t}": setups[t], f"s{t}": 1}
    builder.minimise(costs)
    best = [0]
    for end in range(1, periods + 1):
        held = [sum((u - t) * demands[u] for u in range(t, end)) for t in range(end)]
        best.append(min(best[t] + setups[t] + held[t] for t in range(end)))
    return builder.build(), best[-1]


def knapsacks(seed):
    rng, builder, names = random.Random(seed), fw.ModelBuilder(), [f"x{j}" for j in range(30)]
    for name in names:
        builder.add_binary(name)
    for _ in range(3):
        builder.add_row({name: rng.randint(1, 99) for name in names}, "<=", 700)
    builder.maximise({name: rng.randint(1, 99) for name in names})
    return builder.build()


@pytest.mark.parametrize("seed", range(5))
def test_cuts_close_most_of_the_root_gap(seed):
    model, optimum = lot_sizing(seed)
    relaxed = relax(model, lambda: None).value
    assert relaxed + (optimum - relaxed) * 0.9 <= search(model, most_nodes=1).bound <= optimum


@pytest.mark.parametrize("seed", range(5))
def test_lot_sizing_takes_few_nodes(seed):
    model, optimum = lot_sizing(seed)
    known = search(model)
    assert known.value == known.bound == optimum
    assert known.nodes <= 60


def test_knapsacks_take_a_small_tree():
    searches = [search(knapsacks(seed)) for seed in range(8)]
    assert all(known.optimal for known in searches)
    assert geometric_mean(1 + known.nodes for known in searches) <= 45


def test_a_result_counts_the_nodes(tmp_path):
    model = knapsacks(0)
    assert fw.solve(model, certificate=tmp_path / "proof.vipr", workers=1).nodes == search(model).nodes > 1
