"""Every proof rests on h and on the normal form, so both are held against their definitions."""

import itertools
import random

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import normalise
from featherweight.core.points import count
from tests.oracles import comparisons, dot


def random_case(rng):
    box, norm = [rng.randint(0, 2) for _ in range(3)], rng.choice([None, 0, 1, 2, 4])
    if rng.random() < 0.5:
        return Comparisons(box, norm), comparisons(3, norm, box)
    vectors = [(*b, k) for b in comparisons(3, norm, box) for k in (-1, 0, 1)]
    return Comparisons(box, norm).with_threshold(), vectors


def test_reach_membership_and_count():
    rng = random.Random(0)
    for _ in range(100):
        ours, vectors = random_case(rng)
        r = [rng.randint(-9, 9) for _ in ours.box]
        assert ours.reach(r) == max(abs(dot(b, r)) for b in vectors)
        assert {b for b in itertools.product(range(-2, 3), repeat=len(r)) if b in ours} == set(vectors)
        assert count(ours) == len(vectors)


def test_the_normal_form_reaches_the_same_values():
    rng = random.Random(1)
    for _ in range(200):
        ours, vectors = random_case(rng)
        w = [rng.choice([0, 6, -6, 60, -600]) for _ in ours.box]
        normal = normalise(w, ours)
        merged = itertools.product(*(range(-extent, extent + 1) for extent in normal.comparisons.extents()))
        values = {dot(b, normal.weights) * normal.divisor for b in merged if b in normal.comparisons}
        assert values == {dot(b, w) for b in vectors}
