"""Every problem against its definition and brute force: shrinking may change no comparison of solutions."""

import pickle
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from featherweight.core.blocks import Row
from featherweight.core.errors import InputError
from featherweight.core.numbers import bits
from featherweight.problems import PROBLEMS, Knapsack
from tests.goals.orders import ranks
from tests.problems.families import (
    LINEARIZABLE,
    VARIANTS,
    drawer,
    optimum,
    outcomes,
    random_edges,
    random_instance,
    shrunk,
)


@pytest.mark.parametrize("variant", VARIANTS)
def test_value_and_feasibility_follow_the_definition(variant):
    """Evaluation checks each declared limit, so this also shows that no feasible solution exceeds one."""
    rng = random.Random(variant)
    for style in ("small", "fractions"):
        instance = random_instance(variant, rng, drawer(rng, style))
        for solution, value in outcomes(instance):
            assert instance.feasible(solution) == (value is not None)
            assert value is None or instance.value(solution) == instance.goal.value(solution) == value


@pytest.mark.parametrize("style", ["long", "near ties", "fractions", "small"])
@pytest.mark.parametrize("variant", VARIANTS)
def test_shrinking_keeps_order_ties_feasibility_and_threshold(variant, style):
    rng = random.Random(variant + style)
    instance = random_instance(variant, rng, drawer(rng, style))
    before = [value for _, value in outcomes(instance)]
    if rng.random() < 0.7:
        attained = rng.choice([value for value in before if value is not None] or [0])
        instance = replace(instance, threshold=attained + rng.choice([0, 0, Fraction(1, 2), -1]))
    result = shrunk(instance)
    after = [value for _, value in outcomes(result)]
    assert ranks([*after, result.threshold]) == ranks([*before, instance.threshold])


@pytest.mark.parametrize("name", LINEARIZABLE)
def test_the_papers_size_bound_holds_for_input_far_above_it(name):
    """The bound of Theorem 4.5, from which those of the lemmas come. Over Q the paper's is larger still."""
    rng = random.Random(name)
    instance = random_instance(name, rng, lambda: rng.getrandbits(10_000))
    d = sum(len(block.numbers) for block in instance.blocks())
    bound = 2 ** (4 * d**3) * (2 * instance.goal.alpha + 1) ** (d * (d + 2))
    assert bound.bit_length() < 9000
    assert all(
        type(n) is int and abs(n) <= bound
        for block in shrunk(instance, effort=0).blocks()
        for n in block.numbers
    )


def twelve_numbers(name, rng):
    draw = drawer(rng, "long")

    def some(count, factor=1):
        return [factor * draw() for _ in range(count)]

    ring = [(i, (i + 1) % 12, draw()) for i in range(12)]
    fields = {
        "independent-set": [dict(enumerate(some(12))), [(0, 1)]],
        "clique": [dict(enumerate(some(12))), [(0, 1)]],
        "knapsack": [some(5), some(5), sum(some(2))],
        "small-set-expansion": [ring],
        "min-power": [ring],
        "power-vertex-cover": [ring],
        "rural-postman": [random_edges(rng, draw, 6, 12), [0, 1], 2],
        "facility-location": [some(3), [some(3), some(3), some(3)]],
        "committee": [[some(3) for _ in range(4)], 2],
        "tardy-jobs": [some(4), some(4, 2), some(4)],
        "total-tardiness": [some(6), some(6, 3)],
        "max-tardiness": [some(6), some(6, 3)],
        "total-completion-time": [some(12)],
        "makespan": [some(12)],
    }
    return PROBLEMS[name](*fields[name])


@pytest.mark.parametrize("name", LINEARIZABLE)
def test_twelve_numbers_of_300_bits_fit_a_machine_word(name):
    """Loose boxes would still be exact; only the length of the result shows them."""
    result = shrunk(twelve_numbers(name, random.Random(name)), effort=1)
    assert max(bits(block.numbers) for block in result.blocks()) <= 64


@pytest.mark.parametrize("variant", VARIANTS)
def test_rounding_moves_no_value_further_than_the_sensitivity_says(variant):
    rng = random.Random(variant)
    instance = random_instance(variant, rng, lambda: rng.randint(10, 20))
    blocks = instance.blocks()
    limits = [getattr(block, "sensitivity", None) for block in blocks]
    assert sum(limit is not None for limit in limits) == (instance.problem != "power-vertex-cover")
    for step in (lambda: 3, lambda: rng.choice([-3, 3])):
        moved = [[n + step() * bool(limit) for n in block.numbers] for block, limit in zip(blocks, limits)]
        for (_, old), (_, new) in zip(outcomes(instance), outcomes(instance.with_numbers(moved))):
            assert (old is None) == (new is None)
            assert old is None or abs(new - old) <= sum(3 * limit.norm for limit in limits if limit)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_threshold_forbids_rounding(name):
    rng = random.Random(name)
    instance = replace(random_instance(name, rng, drawer(rng, "small")), threshold=3)
    assert all(isinstance(block, Row) or block.sensitivity is None for block in instance.blocks())


@pytest.mark.parametrize("variant", VARIANTS)
def test_instances_survive_their_own_numbers_and_another_process(variant):
    rng = random.Random(variant)
    instance = replace(random_instance(variant, rng, drawer(rng, "fractions")), threshold="1/3")
    assert instance.with_numbers([block.numbers for block in instance.blocks()]) == instance
    assert pickle.loads(pickle.dumps(instance)) == instance


EMPTY = {
    "independent-set": [{}, []],
    "clique": [{}, []],
    "knapsack": [[], [], 0],
    "rural-postman": [[], [], 1],
    "facility-location": [[], []],
    "committee": [[], 1],
    "tardy-jobs": [[], [], []],
    "total-tardiness": [[], []],
    "weighted-tardiness": [[], [], []],
    "weighted-completion-time": [[], []],
    "max-tardiness": [[], []],
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_an_empty_instance_shrinks_and_its_empty_solution_costs_nothing(name):
    instance = shrunk(PROBLEMS[name](*EMPTY.get(name, [[]]), threshold=-7))
    assert instance.threshold < 0
    assert instance.feasible([]) == (name != "small-set-expansion")
    assert not instance.feasible([]) or instance.value([]) == 0


def test_rounding_would_change_this_knapsack_and_shrinking_does_not():
    result = shrunk(Knapsack([30.55, 30.45, 61.01], [1, 1, 2], 2))
    assert [items for items, value in outcomes(result) if value == optimum(result)] == [[2]]


def test_numbers_of_any_length_can_be_shown_and_a_wrong_count_is_refused():
    instance = Knapsack([10**100_000], [1], 10**100_000, threshold=10**100_000)
    assert repr(instance) == "<knapsack (values: 1, weights: 1)>"
    with pytest.raises(InputError, match="one list for each block"):
        instance.with_numbers([[1], [1, 1]])
