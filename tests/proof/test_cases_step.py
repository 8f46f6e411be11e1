"""A proof by cases must fail unless its weights are exact, whatever is changed in it."""

import random
from copy import deepcopy

import pytest

from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import CheckError
from featherweight.core.normal_form import normalise
from featherweight.proof.blocks import check_cases
from featherweight.proof.parsing import Meter
from featherweight.shrinking.engine.effort import Search, Work
from featherweight.shrinking.engine.few_weights import search_few
from tests.oracles import comparisons, signs

W, BOX = [1009, 70001, 71013, 250007], [3, 2, 3, 2]


@pytest.fixture(scope="module")
def step():
    return search_few(normalise(W, Comparisons(BOX)), Work.allowed(Search())).proof[0]


def places(node):
    for key, item in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(item, dict | list):
            yield from places(item)


def test_whatever_passes_is_exact(step):
    rng, vectors, refused = random.Random(0), comparisons(4, box=BOX), 0
    for _ in range(300):
        changed = deepcopy(step)
        changed["weights"][rng.randrange(4)] += rng.choice((-1, 0, 1))
        node, key = rng.choice(list(places(changed["trees"])))
        node[key] = rng.choice((0, -1, 10**6, None, [], {}, node[key]))
        try:
            new = check_cases(changed, W, Comparisons(BOX), Meter())
        except CheckError:
            refused += 1
        else:
            assert signs(new, vectors) == signs(W, vectors)
    assert 200 < refused < 300


def test_no_case_may_be_left_out(step):
    split = next(i for i, tree in enumerate(step["trees"]) if isinstance(tree, dict))
    for position in range(len(step["trees"][split]["cases"])):
        changed = deepcopy(step)
        del changed["trees"][split]["cases"][position]
        with pytest.raises(CheckError):
            check_cases(changed, W, Comparisons(BOX), Meter())


def test_a_negative_multiplier_proves_nothing():
    with pytest.raises(CheckError):
        check_cases({"weights": [1], "trees": [[1, 5], [-5, -1]]}, [5], Comparisons([1]), Meter())
