"""Reports name what misleads a solver, and their advice works when it is followed."""

from pathlib import Path

import pytest

import featherweight as fw
from featherweight.models import Constraint, LinearModel, Variable
from featherweight.reports.plot import plot_weights

MODELS = Path(__file__).parents[1] / "cases" / "models"


@pytest.mark.parametrize(
    ("name", "line", "cure"),
    [
        ("bigm_row_bound", "row link: -1e10 y lets f move by 10000 in HiGHS", {"fit": "highs"}),
        ("bigm_unbounded_flow", "row gate_s: -1e9 south lets s1 move", {"keep": "optima", "fit": "highs"}),
        ("tiny_entry", "row seep: -4.1e-10 pressure (HiGHS, SCIP)", {"fit": "highs"}),
        ("tiny_row", "row cap: 4e-10 f (HiGHS, SCIP)", {"fit": "highs"}),
    ],
)
def test_inspect_names_the_number_and_its_cure(name, line, cure):
    model = fw.read(MODELS / f"{name}.lp")
    inspection = fw.inspect_instance(model)
    assert line in repr(inspection)
    assert "CP-SAT" not in repr(inspection)
    assert [hazard for hazard in inspection.json()["hazards"] if hazard["cure"] == cure and hazard["tried"]]
    assert not [h for h in fw.inspect_instance(fw.shrink_instance(model, **cure).instance).hazards if h.grave]


def test_a_mixed_model_has_ranges_and_no_levels():
    found = fw.inspect_instance(fw.read(MODELS / "plant_ranges.lp")).json()
    assert list(map(float, found["ranges"]["matrix"])) == [7.1e-7, 1e10]
    assert not any(block["levels"] for block in found["blocks"])


def test_shrink_says_when_only_keeping_the_optima_helps():
    model = fw.read(MODELS / "bigm_unbounded_flow.lp")
    assert "Add keep='optima' to fix this" in repr(fw.shrink_instance(model, fit="highs"))
    assert not fw.shrink_instance(model, fit="highs", keep="optima").hazards


def test_keeping_the_optima_is_not_advised_for_a_flow_that_costs_nothing():
    builder = fw.ModelBuilder()
    for name in "fg":
        builder.add_variable(name)
        builder.add_binary(f"open_{name}")
        builder.add_row({name: 1, f"open_{name}": -(10**9)}, "<=", 0)
    builder.add_row({"f": 1, "g": 1}, ">=", 2)
    builder.minimise({"open_f": 5, "open_g": 5})
    model = builder.build()
    text = repr(fw.shrink_instance(model, fit="highs"))
    assert "optima" not in text
    assert "Shrinking found no fix" in text


def test_keeping_the_optima_is_advised_for_a_dropped_entry_that_only_it_removes(tmp_path):
    (tmp_path / "a.lp").write_text(
        "Maximize\n p: z - 100 a - 40 b\nSubject To\n one: a + 2 b >= 1\n"
        " t: 0.0000000001 z + a <= 1.0000000005\nBounds\n -5 <= z <= 1000\nBinaries\n a b\nEnd\n"
    )
    model = fw.read(tmp_path / "a.lp")
    (dropped,) = [hazard for hazard in fw.inspect_instance(model).hazards if hazard.kind == "dropped"]
    assert (dict(dropped.cure), dropped.tried) == ({"keep": "optima", "fit": "highs"}, True)
    assert not fw.shrink_instance(model, **dict(dropped.cure)).hazards


def test_rounding_is_not_offered_for_a_row():
    variables = (Variable("f", 0, None, integer=False), Variable("g", 0, None, integer=False))
    row = Constraint(((0,), (1,)), (1234567, 7654321), upper=1111111)
    assert "approximate" not in repr(fw.shrink_instance(LinearModel(variables, (row,))))


def test_the_picture_pairs_each_row_and_names_the_worst_first():
    (axes,) = plot_weights(fw.shrink_instance(fw.read(MODELS / "bigm_row_bound.lp"), fit="highs")).axes
    assert [label.get_text() for label in axes.get_yticklabels()][:2] == ["objective", "row link"]
    bars = [line for line in axes.lines if line.get_label() in ("before", "after")]
    link = {
        bar.get_label(): round(10 ** bar.get_xdata()[1]) for bar in bars if round(bar.get_ydata()[0]) == 1
    }
    assert link == {"before": 10**10, "after": 3000}
