"""A new reduction must need nothing but its own file and a line in the registry."""

import ast
from dataclasses import replace
from pathlib import Path

import pytest

import featherweight as fw
from featherweight.core.clock import Clock
from featherweight.models import LinearModel, Objective, Variable
from featherweight.proof import reductions
from featherweight.proof.parsing import integer, require
from featherweight.proof.reductions import certificate
from featherweight.proof.reductions.certificate import REDUCTIONS
from featherweight.proof.reductions.chain import Reduced, Reduction
from featherweight.reports import promises
from featherweight.shrinking.reductions import searches
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.shrinking.reductions.searches import SEARCHES, run_chain
from tests.workflow.samples import EXAMPLES, points

COSTS = (7_000_003_000, 11_000_001_000, 5_000_011_000)
MODEL = LinearModel(
    tuple(Variable(name, 1, 2) for name in "xyz"), (), Objective(((0,), (1,), (2,)), COSTS), "max"
)


def find_divisor(posed, options, clock):
    return {"by": 1000} if posed.instance == MODEL else None


def shift_and_divide(posed, witness):
    """Move each variable from 1..2 to 0..1, and divide the objective."""
    model, by = posed.instance, integer(witness.get("by"))
    costs = model.objective.coefficients
    require(by > 0 and not any(cost % by for cost in costs), "no divisor")
    variables = tuple(Variable(x.name, 0, 1) for x in model.variables)
    objective = replace(model.objective, coefficients=tuple(cost // by for cost in costs))
    return Reduced(
        replace(posed, instance=replace(model, variables=variables, objective=objective)),
        "Shifted.",
        lift=lambda solution: {x.name: solution.get(x.name, 0) + 1 for x in variables},
        unit=by,
        offset=sum(costs),
        summary={"shifted": by},
    )


SHIFT = Reduction("shift", shift_and_divide, idle={"shifted": None})


@pytest.fixture
def registered(monkeypatch):
    monkeypatch.setitem(SEARCHES, "shift", find_divisor)
    for module in (searches, certificate, promises):
        monkeypatch.setattr(module, "REDUCTIONS", (SHIFT, *REDUCTIONS))


def test_a_new_step_is_reported_verified_and_lifted(registered):
    shrunk = fw.shrink_instance(MODEL)
    verified = fw.verify_instance(MODEL, shrunk.instance, shrunk.certificate)
    assert all("Shifted." in repr(each) and each.json()["shifted"] == 1000 for each in (shrunk, verified))
    best = max(points(shrunk.instance), key=shrunk.instance.value)
    assert fw.lift_solution(MODEL, shrunk.certificate, best).value == max(map(MODEL.value, points(MODEL)))
    shrunk.certificate["steps"][0]["witness"]["by"] = 999
    with pytest.raises(fw.CheckError, match="no divisor"):
        fw.verify_instance(MODEL, shrunk.instance, shrunk.certificate)


def test_a_new_step_leaves_older_certificates_valid(request):
    shrunk = fw.shrink_instance(MODEL)
    request.getfixturevalue("registered")
    assert fw.verify_instance(MODEL, shrunk.instance, shrunk.certificate).json()["shifted"] is None


def test_a_loss_is_stated_in_the_original_units(request):
    options = {"fit": 4, "approximate": True, "method": "gcd"}
    divided = shift_and_divide(run_chain(MODEL, [], ShrinkOptions(), Clock()).result, {"by": 1000})
    loss = fw.shrink_instance(divided.result.instance, **options).max_loss
    request.getfixturevalue("registered")
    assert fw.shrink_instance(MODEL, **options).max_loss == 1000 * loss > 0


def test_unit_and_offset_give_the_original_value():
    chain = run_chain(MODEL, [SHIFT], ShrinkOptions(), Clock())
    result = chain.result.instance
    for point in points(result):
        assert MODEL.value(chain.lift(point)) == chain.unit * result.value(point) + chain.offset


def test_the_optimum_of_a_kernel_lifts_with_its_offset():
    ring = fw.read(EXAMPLES / "sensors.json")
    chain = run_chain(ring, {"kernel": SEARCHES["kernel"]}, ShrinkOptions(kernel=True), Clock())
    kernel = chain.result.instance
    trees = ([edge for edge in range(len(kernel.edges)) if edge != out] for out in range(len(kernel.edges)))
    best = min(filter(kernel.feasible, trees), key=kernel.value)
    assert ring.value(chain.lift(best)) == kernel.value(best) + chain.offset


def test_reductions_import_nothing_that_is_built_on_them():
    for path in Path(reductions.__file__).parent.rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text()))
        modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
        above = tuple(f"featherweight.{name}" for name in ("solving", "workflow", "reports", "cli"))
        assert not [module for module in modules if module.startswith(above)], path
