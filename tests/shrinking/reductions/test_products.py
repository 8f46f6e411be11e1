"""The two problems with products, against all their schedules."""

import json
import random
from dataclasses import replace
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.core.errors import CheckError, FitError
from featherweight.core.fitting import parse_fit
from featherweight.core.numbers import bits
from featherweight.problems import Knapsack, WeightedCompletionTime, WeightedTardiness
from tests.goals.orders import ranks
from tests.problems.families import outcomes

KINDS = [WeightedTardiness, WeightedCompletionTime]


def jobs(kind, count, seed, time_bits, weight_bits):
    """With 0 bits, times go up to 100; with a negative number, they are near ties of that length."""
    rng = random.Random(f"{count} {seed}")
    big = rng.getrandbits(max(abs(time_bits), abs(weight_bits)))

    def draw(length):
        if length < 0:
            return rng.randint(1, 3) * big + rng.randint(0, 1)
        return rng.getrandbits(length) if length else rng.randint(1, 100)

    times, weights = ([draw(length) for _ in range(count)] for length in (time_bits, weight_bits))
    due = [sum(rng.sample(times, rng.randint(0, count - 1))) for _ in times]
    return kind(times, due, weights) if kind is WeightedTardiness else kind(times, weights)


def values(instance):
    return [value for _, value in outcomes(instance)]


def verified(instance, **options):
    shrunk = fw.shrink_instance(instance, **options)
    verdict = fw.verify_instance(instance, shrunk.instance, json.loads(json.dumps(shrunk.certificate)))
    assert verdict.max_loss == shrunk.max_loss
    return shrunk


@pytest.mark.parametrize("lengths", [(0, 300), (300, 2), (3, -200), (-200, 2), (-90, -90)], ids=str)
@pytest.mark.parametrize("count", [1, 3, 6])
@pytest.mark.parametrize("kind", KINDS)
def test_all_schedules_keep_order_ties_and_threshold(kind, count, lengths):
    instance = jobs(kind, count, 0, *lengths)
    before = values(instance)
    threshold = before[-1] if count == 3 else None
    shrunk = verified(instance, threshold=threshold, effort=0.1)
    assert ranks([*values(shrunk.instance), shrunk.threshold]) == ranks([*before, threshold])
    assert shrunk.exact
    assert shrunk.bits_after < shrunk.bits_before or lengths == (-90, -90)


@pytest.mark.parametrize("kind", KINDS)
def test_eight_jobs_with_weights_of_300_bits_end_below_100(kind):
    shrunk = verified(jobs(kind, 8, 0, 0, 300))
    assert shrunk.bits_after == bits(shrunk.instance.weights) < 100
    assert "minimal" not in [block.status for block in shrunk.blocks]


def test_two_long_sides_are_reported_as_such():
    shrunk = fw.shrink_instance(jobs(WeightedCompletionTime, 5, 0, 200, 200))
    assert "only where it is far longer than the other" in str(shrunk)


def far_due_date():
    instance = jobs(WeightedTardiness, 4, 0, 0, 300)
    return replace(instance, due=[10**200, *instance.due[1:]])


def test_the_second_side_shrinks_against_the_new_first():
    """Against the old weights, no due date could end below 300 bits."""
    instance = far_due_date()
    shrunk = verified(instance)
    assert shrunk.bits_after < 60
    assert ranks(values(shrunk.instance)) == ranks(values(instance))


@pytest.mark.parametrize(
    "tamper",
    [
        lambda turns: turns.reverse(),
        lambda turns: turns.pop(0),
        lambda turns: turns.pop(),
        lambda turns: turns.clear(),
        lambda turns: turns[0].update(held=1),
        lambda turns: turns[0].update(held=-1),
        lambda turns: turns[1].update(blocks=[None]),
        lambda turns: turns[1].update(blocks=[]),
        lambda turns: turns[1].update(
            blocks=[{"rounding": {"scale": "1", "rule": "nearest", "max_loss": "0"}}]
        ),
    ],
)
def test_turns_that_were_changed_fail(tamper):
    instance = far_due_date()
    shrunk = fw.shrink_instance(instance, effort=0.1)
    tamper(shrunk.certificate["steps"][0]["witness"]["turns"])
    with pytest.raises(CheckError):
        fw.verify_instance(instance, shrunk.instance, shrunk.certificate)


def test_the_step_is_refused_for_a_goal_without_products():
    knapsack = Knapsack([1], [1], 1)
    shrunk = fw.shrink_instance(knapsack)
    shrunk.certificate["steps"][0]["reduction"] = "products"
    with pytest.raises(CheckError, match="only to a goal with products"):
        fw.verify_instance(knapsack, shrunk.instance, shrunk.certificate)


@pytest.mark.parametrize("option", [{"fit": 8}, {"fit": "cp-sat"}, {"epsilon": "1/20"}], ids=str)
@pytest.mark.parametrize("lengths", [(0, 300), (80, 90), (90, 80)], ids=str)
@pytest.mark.parametrize("kind", KINDS)
def test_rounding_moves_no_difference_further_than_the_stated_loss(kind, lengths, option):
    instance = jobs(kind, 5, 1, *lengths)
    times, weights = [Fraction(time, 7) for time in instance.processing], [1000 * w for w in instance.weights]
    instance = replace(instance, processing=times, weights=weights)
    shrunk = verified(instance, approximate=True, effort=0, **option)
    pairs = sorted(zip(values(shrunk.instance), (-value for value in values(instance))))
    worst = [-old for _, old in pairs]
    assert max(max(worst[: i + 1]) - old for i, old in enumerate(worst)) <= shrunk.max_loss
    if "fit" in option:
        assert all(map(parse_fit(option["fit"]).holds, shrunk.instance.blocks()))
        assert pairs[-1][0] < 2**62
    else:
        longest = max(*instance.processing, *getattr(instance, "due", ()))
        assert shrunk.max_loss <= longest * max(instance.weights) / 20


def test_a_limit_that_is_missed_names_the_way_out():
    instance = jobs(WeightedTardiness, 4, 0, 80, 90)
    with pytest.raises(FitError, match="Add approximate=True"):
        fw.shrink_instance(instance, fit=31, effort=0)
    with pytest.raises(FitError, match="may not be rounded"):
        fw.shrink_instance(instance, fit=31, effort=0, threshold=5, approximate=True)


@pytest.mark.parametrize(
    ("name", "text", "read"),
    [
        ("jobs.csv", f"job,processing,due,weight\na,3,4,{10**30}\nb,2,1,{3**70}\nc,4,5,{7**40}\n", {}),
        ("wt3.txt", f"3 2 4\n{10**30} {3**70} {7**40}\n4 1 5\n", {"jobs_per_instance": 3}),
    ],
    ids=["table", "orlib"],
)
@pytest.mark.parametrize("kind", KINDS)
def test_files(kind, name, text, read, tmp_path):
    source, result, proof = tmp_path / name, tmp_path / f"{name[:3]}_out{name[-4:]}", tmp_path / "proof.json"
    source.write_text(text)
    read = {"problem": kind.problem, **read}
    fw.shrink_file(source, result, proof, **read)
    assert fw.verify_file(source, result, proof).exact
    old, new = fw.read(source, **read), fw.read(result, **read)
    assert (old.processing, old.weights) == ((3, 2, 4), (10**30, 3**70, 7**40))
    assert (ranks(values(new)), bits(new.weights) < 16) == (ranks(values(old)), True)
