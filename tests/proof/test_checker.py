"""Whatever a tampered proof says, the checker may accept it only if its result is exact."""

import copy
import random
import tracemalloc

import pytest

from featherweight import CheckError, LimitError
from featherweight.core.blocks import Block, Row
from featherweight.core.comparisons import Comparisons
from featherweight.proof.blocks import replay
from featherweight.shrinking.blocks import shrink_block
from featherweight.shrinking.engine.effort import Search
from tests.oracles import awkward, comparisons, dot, signs, solutions

JUNK = [None, True, 0, -1, 1, 2**70, "x", "1/2", "1e99999999", 0.5, [], {}, [[]], [{"step": "ranks"}]]


def places(node):
    for key in range(len(node)) if isinstance(node, list) else list(node):
        yield node, key
        if isinstance(node[key], list | dict):
            yield from places(node[key])


def tampered(rng, proof):
    proof = copy.deepcopy(proof)
    node, key = rng.choice(list(places(proof)))
    if rng.random() < 0.8 and str(node[key]).lstrip("-").isdigit():
        value = int(node[key])
        node[key] = rng.choice([value + 1, value - 1, 2 * value, value // 2, -value, value * 9 // 10])
    elif rng.random() < 0.3:
        del node[key]
    else:
        node[key] = rng.choice(JUNK)
    return proof


def accepted(block, proof):
    try:
        return replay(block, proof)
    except (CheckError, LimitError):
        return None


@pytest.mark.parametrize("method", ["auto", "levels", "frank-tardos", "lattice-gap", "near-minimal"])
def test_tampered_block_proofs(method):
    refused = 0
    for seed in range(30):
        rng = random.Random(seed)
        w, norm = awkward(rng, 4), rng.choice([None, 2, 3, 4])
        box = [rng.randint(1, 2) for _ in w]
        block, vectors = Block("w", w, Comparisons(box, norm), ""), comparisons(4, norm, box)
        proof, expected = shrink_block(block, Search(method)).proof, signs(w, vectors)
        for _ in range(30 if proof else 0):
            v = accepted(block, tampered(rng, proof))
            refused += v is None
            assert v is None or signs(v, vectors) == expected, seed
        wider = accepted(Block("w", w, Comparisons([3] * 4), ""), proof)
        assert wider is None or signs(wider, comparisons(4, box=3)) == signs(w, comparisons(4, box=3))
    assert refused > 100


@pytest.mark.parametrize("sense", ["<=", "=="])
def test_tampered_row_proofs(sense):
    refused = 0
    for seed in range(40):
        rng = random.Random(seed)
        w, lower, upper = awkward(rng, 4), [0, -1, 0, 2], [1, 1, 5, 3]
        rhs = dot([rng.randint(*ends) for ends in zip(lower, upper)], w)
        row, expected = Row("r", w, sense, rhs, lower, upper), solutions(w, sense, rhs, lower, upper)
        proof = shrink_block(row, Search(effort=seed % 2)).proof
        for _ in range(30 if proof else 0):
            v = accepted(row, tampered(rng, proof))
            refused += v is None
            assert v is None or solutions(v[:-1], sense, v[-1], lower, upper) == expected, seed
    assert refused > 100


@pytest.mark.parametrize("step", ["walls", "order"])
def test_listing_steps_accept_exactly_the_equivalent_weights(step):
    verdicts = set()
    for seed in range(200):
        rng = random.Random(seed)
        w = [*rng.sample(range(10**6, 10**7), 4), 1 + 10**7]
        v = [x // rng.choice([3000, 30_000, 100_000]) for x in w[:1]]
        v += [x * v[0] // w[0] for x in w[1:]]
        norm, box = (4, [2] * 4) if step == "order" else (rng.choice([None, 3, 5]), [1, 2, 1, 3])
        block = Block("w", w, Comparisons(box, norm).with_threshold(), "")
        vectors = comparisons(4, norm, box)
        same = signs(w[:4], vectors, w[4]) == signs(v[:4], vectors, v[4])
        verdict = accepted(block, [{"step": step, "weights": v}]) is not None
        verdicts.add(verdict)
        assert verdict == same if step == "walls" else same or not verdict
    assert verdicts == {True, False}


def test_a_rounding_that_is_too_coarse_has_no_gap():
    """The basis and the scales are honest, and only the rounded weights are wrong."""
    refused = 0
    for seed in range(40):
        rng = random.Random(seed)
        w = [rng.getrandbits(100) | 1 for _ in range(6)]
        block = Block("w", w, Comparisons([1] * 6), "")
        (step,) = shrink_block(block, Search("lattice-gap")).proof
        step["weights"] = [x // 8 + 1 for x in step["weights"]]
        v = accepted(block, [step])
        refused += v is None
        assert v is None or signs(v, comparisons(6)) == signs(w, comparisons(6))
    assert refused > 10


@pytest.mark.parametrize("step", ["walls", "order"])
def test_absurd_work_is_refused(step):
    w = [3**i + 7 for i in range(1, 37)] + list(range(100, 130))
    with pytest.raises(LimitError):
        replay(Block("w", w, Comparisons([1] * len(w)), ""), [{"step": step, "weights": w}])


def test_absurd_nesting_is_refused():
    proof = []
    for _ in range(100):
        proof = [{"step": "levels", "levels": [], "rest": proof}]
    with pytest.raises(LimitError):
        replay(Block("w", [2, 3], Comparisons([1, 1]), ""), proof)


def test_an_unreduced_basis_is_refused_in_little_memory():
    d = 40
    basis = [[int(i == j) for j in range(d)] for i in range(d)]
    step = {
        "step": "gap",
        "weights": basis[0],
        "scales": [1] * (d + 1),
        "ties": 0,
        "basis": basis,
        "rest": [],
    }
    tracemalloc.start()
    result = accepted(Block("w", list(range(1000, 1000 + d)), Comparisons([200] * d), ""), [step])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result is None
    assert peak < 500 * 2**20


def test_numbers_in_a_proof_are_plain_digits_of_any_length():
    block = Block("w", [2**3_400_000, 3, 1], Comparisons([1] * 3), "")
    assert shrink_block(block, Search()).numbers == [4, 2, 1]
    level = {"multiplier": 1, "unit": "1e100000", "offset": 0, "proof": []}
    with pytest.raises(CheckError, match="expected an integer"):
        replay(block, [{"step": "levels", "levels": [level], "rest": []}])
