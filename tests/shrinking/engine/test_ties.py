"""The quick proofs of minimality must never hold for weights that can be shrunk."""

import itertools
import random

import featherweight as fw
from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import normalise
from featherweight.shrinking.engine.effort import Search, Work
from featherweight.shrinking.engine.ties import forced_from_below, pinned_by_ties
from tests.oracles import comparisons, signs


def pinned(w, norm=None):
    return pinned_by_ties(normalise(w, Comparisons([1] * len(w), norm)), Work.allowed(Search()))


def test_forced_weights_are_the_least_of_their_class():
    for norm, box in [(None, [1, 1, 1]), (None, [3, 2, 1]), (2, [2, 2, 2]), (3, [3, 3, 3]), (1, [1, 1, 1])]:
        vectors, least, proven = comparisons(3, norm, box), {}, 0
        for w in sorted(itertools.combinations(range(1, 14), 3), key=max):
            smallest = least.setdefault(tuple(signs(w, vectors)), max(w))
            normal = normalise(list(w), Comparisons(box, norm))
            if normal.divisor == 1 and forced_from_below(normal):
                proven += 1
                assert max(w) == smallest
        assert (proven > 0) == (norm != 1)


def test_powers_of_two_are_minimal():
    result = fw.shrink([2**i for i in range(38)])
    assert (result.bits_after, result.minimal) == (38, True)


def test_dense_weights_are_pinned():
    rng = random.Random(1)
    assert pinned([rng.getrandbits(18) for _ in range(300)])
    assert pinned([rng.getrandbits(8) for _ in range(300)], norm=30)


def test_dense_weights_with_a_hidden_freedom_are_not():
    rng = random.Random(2)
    assert not pinned([rng.randrange(50) * 10**5 + rng.randrange(50) for _ in range(200)])
    assert not pinned([rng.getrandbits(10) for _ in range(200)] + [2**22])
    assert not pinned([2 * rng.getrandbits(10) for _ in range(200)] + [1001])
