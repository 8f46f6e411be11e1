"""Stand-ins for HiGHS that fail or lie."""

import random

import numpy as np

from featherweight.lp.highs import Highs
from featherweight.lp.simplex import Basis


def break_highs(monkeypatch):
    monkeypatch.setattr(Highs, "solve", lambda self: "failed")
    monkeypatch.setattr(Highs, "iterate", lambda self, limit: "failed")
    monkeypatch.setattr(Highs, "basis", lambda self: Basis())
    monkeypatch.setattr(Highs, "search_integers", lambda *_: None)


def make_highs_lie(monkeypatch, seed):
    """A third of its verdicts, values, vectors and bases are made up."""
    rng = random.Random(seed)

    def sometimes(name, lie):
        honest = getattr(Highs, name)

        def answer(self):
            truth = honest(self)
            return lie(self, truth) if rng.random() < 1 / 3 else truth

        monkeypatch.setattr(Highs, name, answer)

    def noisy(_, vector):
        return np.array([x * rng.choice([1, -1, 2]) + rng.choice([0, 0.5, -1e-7]) for x in vector])

    def any_basis(highs, _):
        everything = range(len(highs.point()) + len(highs.rows))
        basic = rng.choices(everything, k=len(highs.rows))
        return Basis(basic, set(rng.choices(everything, k=2)), rng.choice(everything))

    sometimes("solve", lambda *_: rng.choice(["optimal", "infeasible", "unbounded"]))
    sometimes("value", lambda _, value: value + rng.choice([-1e6, 1e6]))
    sometimes("basis", any_basis)
    for name in ("point", "multipliers", "farkas"):
        sometimes(name, noisy)
