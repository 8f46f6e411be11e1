"""`bounds` and `optima` against z3: what the search finds, and whatever else the check lets pass."""

import copy
import random
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest

import featherweight as fw
from featherweight.core.clock import Clock
from featherweight.proof.reductions.bounds import BOUNDS, OPTIMA
from featherweight.proof.reductions.chain import Posed
from featherweight.shrinking.reductions import probing
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.workflow.steps import searches
from tests.shrinking.reductions.random_models import has_solution_outside, troubled

MODELS = Path(__file__).parents[2] / "cases" / "models"


def found(name, model):
    return searches()[name](Posed(model), ShrinkOptions(keep="optima"), Clock())


def assert_sound(model, reduced):
    record = reduced.summary.get("optima")
    assert not has_solution_outside(model, reduced.result.instance, record and Fraction(record["cutoff"]))
    assert not has_solution_outside(reduced.result.instance, model, whole=False)


def mutated(witness, rng):
    """One number is changed, or one item of a list is left out."""
    witness, places = copy.deepcopy(witness), []

    def walk(node):
        for key in node if isinstance(node, dict) else range(len(node)):
            places.append((node, key))
            if isinstance(node[key], dict | list):
                walk(node[key])

    walk(witness)
    node, key = rng.choice(places)
    if node[key] in ("lower", "upper"):
        node[key] = "upper" if node[key] == "lower" else "lower"
    elif isinstance(node[key], str):
        node[key] = str(Fraction(node[key]) * rng.choice([0, -1, Fraction(1, 2), Fraction(99, 100), 2]))
    elif isinstance(node[key], int):
        node[key] += rng.choice([-1, 1])
    else:
        del node[key]
    return witness


@pytest.mark.parametrize("step", [BOUNDS, OPTIMA], ids=lambda step: step.name)
def test_every_witness_that_passes_keeps_the_promise(step):
    rng, applied, rejected = random.Random(0), 0, 0
    for model in map(troubled, range(14)):
        if witness := found(step.name, model):
            assert_sound(model, step.apply(Posed(model), witness))
            applied += 1
            for _ in range(12):
                try:
                    assert_sound(model, step.apply(Posed(model), mutated(witness, rng)))
                except fw.CheckError:
                    rejected += 1
    assert applied >= 5
    assert rejected >= 5 * applied


@pytest.mark.parametrize("name", ["covers", "cases"])
def test_dear_gates_are_lowered_and_their_cases_are_checked(name, monkeypatch):
    if name == "cases":
        monkeypatch.setattr(probing, "COVER_ENTRIES", 0)
    builder, rng = fw.ModelBuilder(), random.Random(1)
    for arc in "pqrs":
        builder.add_variable(arc)
        builder.add_binary(arc.upper())
        # Half of the big-Ms open at 0.
        builder.add_row({arc: 1, arc.upper(): 10**10 * (arc in "pr" or -1)}, "<=", 10**10 * (arc in "pr"))
    for pair in ("pq", "rs"):
        builder.add_row(dict.fromkeys(pair, 1), ">=", 3)
    builder.minimise({"P": -9000, "Q": 8000, "R": -7000, "S": 7500, **dict.fromkeys("pqrs", "0.001")})
    model = builder.build()
    witness = found("optima", model)
    reduced = OPTIMA.apply(Posed(model), witness)
    assert_sound(model, reduced)
    assert max(abs(a) for row in reduced.result.instance.constraints for a in row.coefficients) < 10**4
    fact = next(fact for fact in witness["facts"] if "cases" in fact)
    for change in ({"side": str(Fraction(fact["side"]) - 10**4)}, {"cases": fact["cases"][:-1]}):
        facts = [{**each, **change} if each is fact else each for each in witness["facts"]]
        with pytest.raises(fw.CheckError, match="case"):
            OPTIMA.apply(Posed(model), {**witness, "facts": facts})
    for _ in range(25):
        with suppress(fw.CheckError):
            assert_sound(model, OPTIMA.apply(Posed(model), mutated(witness, rng)))


def test_a_bound_that_is_a_row_lowers_the_m():
    shrunk = fw.shrink_instance(fw.read(MODELS / "bigm_row_bound.lp"))
    assert shrunk.instance.constraints[1].coefficients == (1, -3000)
    assert shrunk.json()["tightening"] == [{"row": "row link", "coefficients": 1}]


def test_an_m_that_only_a_sum_of_rows_limits_is_lowered():
    builder = fw.ModelBuilder()
    builder.add_variable("x")
    builder.add_variable("y")
    builder.add_binary("on")
    builder.add_row({"x": 1, "on": -(10**9)}, "<=", 0)
    builder.add_row({"x": 2, "y": -1}, "<=", 10)
    builder.add_row({"y": 1, "x": -1}, "<=", 7)
    assert fw.shrink_instance(builder.build()).instance.constraints[0].coefficients == (1, -17)


def test_an_implied_box_lets_the_objective_shrink():
    builder = fw.ModelBuilder()
    for name in "ab":
        builder.add_variable(name, integer=True)
    builder.add_row({"a": 1, "b": 1}, "<=", 3)
    builder.maximise({"a": 10**20, "b": 1})
    assert fw.shrink_instance(builder.build()).instance.objective.coefficients == (4, 1)


def test_an_infeasible_solution_proves_nothing():
    model = fw.read(MODELS / "bigm_unbounded_flow.lp")
    with pytest.raises(fw.CheckError, match="not feasible: row town1"):
        OPTIMA.apply(Posed(model), {**found("optima", model), "solution": []})


def test_verify_names_the_weaker_promise():
    model = fw.read(MODELS / "bigm_unbounded_flow.lp")
    shrunk = fw.shrink_instance(model, keep="optima")
    title = repr(fw.verify_instance(model, shrunk.instance, shrunk.certificate)).splitlines()[0]
    assert title.startswith("Verified: exact for every optimum")
    assert "keep='optima'" in title


def test_a_pseudo_boolean_file_gets_its_fixings_as_a_row(tmp_path):
    file, out, certificate = (tmp_path / name for name in ("a.opb", "b.opb", "cert"))
    file.write_text("min: +9 x1 +1 x2 +1 x3 +8 ~x4 ;\n+1 x1 +1 x2 +1 x3 +1 ~x4 >= 1 ;\n")
    fw.shrink_file(file, out, certificate, keep="optima")
    fw.verify_file(file, out, certificate)
    result = fw.read(out)
    assert not result.feasible({"x1": 1, "x4": 1})
    assert result.feasible({"x2": 1, "x4": 1})
    assert result.feasible({"x3": 1, "x4": 1})


def test_reduced_costs_fix_more_than_half_of_mod008(data):
    shrunk = fw.shrink_instance(fw.read(data / "mps" / "mod008.mps"), keep="optima", objective_only=True)
    assert sum(x.lower != x.upper for x in shrunk.instance.variables) <= 170
