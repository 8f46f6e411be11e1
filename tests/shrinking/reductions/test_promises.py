"""Each promise of the whole chain, on seeded models, against enumeration with exact linear programs."""

import json
import os

import pytest

import featherweight as fw
from featherweight.models.diagnostics import Ranges
from tests.shrinking.reductions.random_models import by_enumeration, defined, troubled

SEEDS = int(os.environ.get("FEATHERWEIGHT_SEEDS", "6"))
OPTIONS = {
    "plain": {},
    "highs": {"fit": "highs"},
    "optima": {"keep": "optima"},
    "optima-gurobi": {"keep": "optima", "fit": "gurobi"},
}


def best_choices(model, found):
    turn = 1 if model.sense == "min" else -1
    least = min(turn * each.value for each in found.values())
    return {choice for choice, each in found.items() if turn * each.value == least}


@pytest.mark.parametrize("make", [troubled, defined])
@pytest.mark.parametrize("seed", range(SEEDS))
def test_solutions_order_optima_and_thresholds_are_kept(make, seed):
    model = make(seed)
    old = by_enumeration(model)
    bounded = old and all(each.status == "optimal" for each in old.values())
    threshold = sorted(each.value for each in old.values())[len(old) // 2] if bounded and seed % 2 else None
    for options in OPTIONS.values():
        shrunk = fw.shrink_instance(model, threshold=threshold, **options)
        fw.verify_instance(model, shrunk.instance, json.loads(json.dumps(shrunk.certificate)))
        new = by_enumeration(shrunk.instance)
        assert new.keys() <= old.keys() if "keep" in options else new.keys() == old.keys()
        lifted = {choice: shrunk.lift(each.solution) for choice, each in new.items()}
        assert all(map(model.feasible, lifted.values()))
        if not bounded:
            assert {each.status for each in new.values()} >= {each.status for each in old.values()} - {
                "optimal"
            }
            continue
        assert best_choices(shrunk.instance, new) == best_choices(model, old)
        values = {choice: model.value(solution) for choice, solution in lifted.items()}
        for choice in best_choices(model, old) if "keep" in options else old:
            assert values[choice] == old[choice].value
        for first in new:
            assert all((values[first] < values[k]) == (new[first].value < new[k].value) for k in new)
        if threshold is not None:
            turn = 1 if model.sense == "min" else -1
            reaching = {choice for choice in old if turn * old[choice].value <= turn * threshold}
            assert reaching == {
                choice for choice in new if turn * new[choice].value <= turn * shrunk.threshold
            }


@pytest.mark.parametrize("seed", range(4 * SEEDS))
def test_scaling_widens_no_range(seed):
    chain = fw.shrink_instance(troubled(seed), fit="highs", effort=0).reduction
    models = [chain.original.instance, *(step.result.instance for step in chain.steps)]
    for link, before, after in zip(chain.links, models, models[1:]):
        if link.name == "scaling":
            assert all(new.width <= old.width + 1e-9 for old, new in zip(Ranges.of(before), Ranges.of(after)))
    assert Ranges.of(models[-1]).matrix.width <= Ranges.of(models[0]).matrix.width + 1e-9


@pytest.mark.parametrize("options", [{"fit": "highs"}, {"keep": "optima"}], ids=["highs", "optima"])
@pytest.mark.parametrize("seed", range(4))
def test_the_loss_of_rounding_is_in_the_original_units(seed, options):
    builder = fw.ModelBuilder()
    for name in "abc":
        builder.add_variable(name, 0, 2, integer=True)
    builder.add_variable("x", 0, 3 * 10**8 + seed)
    builder.add_row({"x": 1, "a": -(10**12), "b": 10**7}, "<=", 0)
    builder.add_row({"x": "1e-8", "b": 1, "c": 1}, ">=", 3 + seed)
    builder.minimise({"a": 1234567, "b": 7654321 + seed, "c": 7654399, "x": "0.0765"})
    model = builder.build()
    shrunk = fw.shrink_instance(model, epsilon="0.5", **options)
    new, optimum = by_enumeration(shrunk.instance), min(x.value for x in by_enumeration(model).values())
    for choice in best_choices(shrunk.instance, new):
        assert 0 <= model.value(shrunk.lift(new[choice].solution)) - optimum <= (shrunk.max_loss or 0)
