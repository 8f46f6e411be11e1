"""The pipeline joins steps that are each tested alone. Here brute force checks what they keep together."""

import random
import re

import pytest

from featherweight.core.errors import FitError, InputError
from featherweight.core.numbers import sign
from featherweight.formats import read
from featherweight.models import ClauseSet, Constraint, LinearModel, Objective, Variable
from featherweight.problems import Knapsack, MinPower
from featherweight.problems.weights import Weights
from featherweight.reports.plot import plot_weights
from featherweight.workflow.inspect import inspect_instance
from featherweight.workflow.lift import lift_solution
from featherweight.workflow.shrink import shrink_file, shrink_instance
from featherweight.workflow.verify import verify_instance
from tests.workflow.samples import EXAMPLES, points, random_clauses, random_model, ranks


@pytest.mark.parametrize("make", [random_model, random_clauses])
def test_feasibility_order_ties_and_threshold_survive(make):
    for seed in range(25):
        rng = random.Random(seed)
        original = make(rng)
        everything = points(original)
        threshold = original.value(rng.choice(everything)) + rng.choice([-1, 0, 1])
        shrunk = shrink_instance(original, threshold=threshold, effort=0.05)
        result = shrunk.instance
        assert list(map(result.feasible, everything)) == list(map(original.feasible, everything))
        old, new = ([instance.value(x) for x in everything] for instance in (original, result))
        assert ranks(new) == ranks(old)
        assert [sign(v - shrunk.threshold) for v in new] == [sign(v - threshold) for v in old]
        assert verify_instance(original, result, shrunk.certificate, threshold=threshold).exact


def test_a_threshold_is_kept_beside_the_top_cost_of_soft_constraints():
    costs = [10**20, 10**20 + 3, 10**9, 5]
    soft = tuple(Constraint(((i,),), (1,), lower=1, cost=cost) for i, cost in enumerate(costs))
    model = LinearModel(tuple(Variable(f"x{i}") for i in range(4)), soft, top=2 * 10**20 + 4, problem="wbo")
    shrunk = shrink_instance(model, threshold=10**20 + 5)
    assert shrunk.bits_after < 8
    for x in points(model):
        assert shrunk.instance.feasible(x) == model.feasible(x)
        assert sign(shrunk.instance.value(x) - shrunk.threshold) == sign(model.value(x) - 10**20 - 5)


def test_rounding_never_loses_more_than_it_states():
    rounded = 0
    for seed in range(30):
        original = random_clauses(random.Random(seed))
        shrunk = shrink_instance(original, fit=4, approximate=True, effort=0)
        feasible = list(filter(original.feasible, points(original)))
        best = min(map(shrunk.instance.value, feasible))
        worst_tie = max(original.value(x) for x in feasible if shrunk.instance.value(x) == best)
        assert worst_tie - min(map(original.value, feasible)) <= (shrunk.max_loss or 0)
        assert sum(shrunk.instance.weights) < 16
        rounded += not shrunk.exact
    assert rounded > 10


def test_nothing_is_rounded_when_exact_shrinking_is_enough():
    clauses = read(EXAMPLES / "upgrade.wcnf")
    assert shrink_instance(clauses, fit=8, approximate=True).exact
    assert shrink_instance(clauses, epsilon="1e-9").exact
    assert not shrink_instance(clauses, fit=5, approximate=True).exact


def test_numbers_that_decide_feasibility_are_never_rounded():
    rng = random.Random(1)
    sizes = [rng.getrandbits(60) for _ in range(200)]
    with pytest.raises(FitError, match=r"weights and capacity.*may not be rounded"):
        shrink_instance(Knapsack([1] * 200, sizes, sum(sizes) // 2), fit=31, approximate=True)


def test_carries_keep_the_solutions_and_are_dropped_by_lifting():
    variables = tuple(Variable(f"x{i}") for i in range(4))
    terms = tuple((i,) for i in range(4))
    row = Constraint(terms, (1021, 2039, 3067, 4093), upper=5114, name="load")
    model = LinearModel(variables, (row,), Objective(terms, (3, 4, 5, 7)), "max")
    shrunk = shrink_instance(model, fit=9, method="gcd")
    assert (shrunk.blocks[1].status, shrunk.bits_after < 9) == ("split", True)
    lifted = [shrunk.lift(x) for x in points(shrunk.instance) if shrunk.instance.feasible(x)]
    assert {tuple(x.items()) for x in lifted} == {
        tuple(x.items()) for x in points(model) if model.feasible(x)
    }


def test_rows_can_be_left_alone():
    model = read(EXAMPLES / "plant.lp")
    assert shrink_instance(model, objective_only=True).instance.constraints == model.constraints
    rows = shrink_instance(model, min_bits=40).instance.constraints
    assert [new.name for new, old in zip(rows, model.constraints) if new != old] == ["crew"]


def test_a_row_that_must_fit_is_shrunk_even_if_rows_are_to_be_left():
    shrunk = shrink_instance(read(EXAMPLES / "plant.lp"), objective_only=True, fit=31)
    assert [block.status for block in shrunk.blocks[1:]] == ["left", "left", "left", "minimal"]


def test_long_decimals_are_not_blown_up_past_what_a_float_solver_reads():
    rng = random.Random(2)
    terms = tuple((i,) for i in range(300))
    costs = tuple(Weights([rng.random() for _ in terms]).weights)
    model = LinearModel(tuple(Variable(f"x{i}") for i in range(300)), (), Objective(terms, costs))
    assert shrink_instance(model).instance == model
    assert all(type(a) is int for a in shrink_instance(model, fit=80).instance.objective.coefficients)


def test_a_kernel_is_shrunk_and_its_optimum_lifts():
    ring = read(EXAMPLES / "sensors.json")
    shrunk = shrink_instance(ring, kernel=True, effort=0)

    def optimum(instance):
        """The graph has one cycle, so an optimum leaves out one edge."""
        every = range(len(instance.edges))
        trees = ([edge for edge in every if edge != out] for out in every)
        return min(filter(instance.feasible, trees), key=instance.value)

    assert len(shrunk.instance.edges) < len(ring.edges)
    assert lift_solution(ring, shrunk.certificate, optimum(shrunk.instance)).value == ring.value(
        optimum(ring)
    )


def test_an_instance_that_the_rules_decide_is_reported_so():
    shrunk = shrink_instance(MinPower([("a", "b", 3), ("b", "c", 5)]), kernel=True)
    assert shrunk.json()["decided"] == {"status": "optimal", "value": "13", "solution": [0, 1]}
    assert "decided this instance: optimal, with value 13" in repr(shrunk)


@pytest.mark.parametrize(
    ("options", "place"),
    [
        ({"norm": 3}, "norm"),
        ({"approximate": True}, "approximate"),
        ({"epsilon": 0}, "epsilon"),
        ({"effort": -1}, "effort"),
        ({"jobs": 0}, "jobs"),
        ({"threshold": "many"}, "threshold"),
        ({"fit": "abacus"}, "fit"),
        ({"keep": "all"}, "keep"),
        ({"method": "magic"}, "method"),
    ],
)
def test_bad_options_are_named(options, place):
    with pytest.raises(InputError, match=f"^{place}: "):
        shrink_instance(ClauseSet.of([], [[1]], [5]), **options)


def test_a_preset_counts_the_size_of_a_variable_and_not_only_its_range():
    variables = tuple(Variable(name, 10**8, 10**8 + 1000) for name in "xy")
    model = LinearModel(variables, (), Objective(((0,), (1,)), (1001, 2003)), "max")
    with pytest.raises(FitError, match="needs 38 bits"):
        shrink_instance(model, fit="int32")
    rounded = shrink_instance(model, fit="int32", approximate=True).instance
    assert rounded.value({"x": 10**8 + 1000, "y": 10**8 + 1000}) < 2**31


@pytest.mark.parametrize(
    "call",
    [
        shrink_instance,
        inspect_instance,
        plot_weights,
        lambda foreign: verify_instance(foreign, Weights([1]), {}),
        lambda foreign: verify_instance(Weights([1]), foreign, {}),
        lambda foreign: lift_solution(foreign, {}, []),
    ],
    ids=["shrink", "inspect", "plot", "verify-original", "verify-shrunk", "lift"],
)
def test_a_foreign_object_is_bad_input(call):
    with pytest.raises(InputError, match="dict"):
        call({"weights": [1, 2]})


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plant.lp", {"objective_only": True}),
        ("plant.lp", {"min_bits": 40}),
        ("budget.opb", {}),
        ("budget.opb", {"fit": 12, "approximate": True}),
        ("sensors.json", {"kernel": True, "threshold": 500}),
    ],
)
def test_a_python_caller_sees_no_flags(name, options):
    shrunk = shrink_file(EXAMPLES / name, effort=0, **options)
    verified = verify_instance(read(EXAMPLES / name), shrunk.instance, shrunk.certificate)
    assert not re.search(r"--\w| -o ", f"{shrunk} {shrunk.json()} {verified}".replace(str(EXAMPLES), ""))
