"""The search for a cutoff stops by counted work, however hard the model is."""

import random

import featherweight as fw
from featherweight.core.clock import Clock
from featherweight.workflow import good_solution as module


def test_all_runs_of_highs_share_one_count(monkeypatch):
    rng, builder = random.Random(0), fw.ModelBuilder()
    names = [f"x{j}" for j in range(100)]
    for name in names:
        builder.add_binary(name)
    for _ in range(25):
        builder.add_row({name: rng.randint(1, 999) for name in names}, "<=", 25_000)
    builder.add_row({"x0": 1, "x1": -(10**9)}, "<=", 0)
    builder.maximise({name: rng.randint(500, 999) for name in names})
    model, looks, create = builder.build(), [], module.ScaledLp

    def counted(program, check):
        return create(program, lambda: (looks.append(1), check()))

    monkeypatch.setattr(module, "ScaledLp", counted)
    monkeypatch.setattr(module, "LOOK_NONZEROS", 0)
    monkeypatch.setattr(module, "FEWEST_LOOKS", 10)
    assert model.feasible(module.good_solution(model, 1, Clock()))
    assert 10 < len(looks) < 20
