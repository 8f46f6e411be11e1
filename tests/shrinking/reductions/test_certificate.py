"""A list of steps must pass only as it was proven, whatever a later release searches or presets."""

import pytest

import featherweight as fw
from featherweight.core.fitting import PRESETS, Fit
from featherweight.problems.weights import Weights
from featherweight.proof.reductions.certificate import follow_certificate
from featherweight.shrinking.reductions import searches
from tests.workflow.samples import EXAMPLES

PLANT = fw.read(EXAMPLES / "plant.lp")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda steps: steps.reverse(), "out of order|needs one entry|other numbers"),
        (lambda steps: steps.append(steps[-1]), "out of order"),
        (lambda steps: steps[0].update(reduction="magic"), "later release"),
        (lambda steps: steps[1]["witness"].update(remarks=[1]), "malformed"),
        (lambda steps: steps.insert(0, {"reduction": "kernel", "witness": {}}), "does not apply"),
    ],
    ids=["reversed", "repeated", "unknown", "remarks", "inapplicable"],
)
def test_steps_cannot_be_rearranged_or_invented(change, cause):
    certificate = fw.shrink_instance(PLANT).certificate
    change(certificate["steps"])
    with pytest.raises(fw.CheckError, match=cause):
        follow_certificate(PLANT, certificate)


def test_a_certificate_outlives_its_search_and_its_preset(monkeypatch):
    shrunk = fw.shrink_instance(PLANT, fit="double")
    monkeypatch.setattr(searches, "tighten", None)
    monkeypatch.setitem(PRESETS, "double", Fit(2, name="double"))
    assert "within fit=53" in repr(fw.verify_instance(PLANT, shrunk.instance, shrunk.certificate))


def test_a_loose_limit_cannot_borrow_the_name_of_a_preset():
    shrunk = fw.shrink_instance(PLANT, fit=80)
    shrunk.certificate["fit"]["name"] = "int32"
    assert "within fit=80" in repr(fw.verify_instance(PLANT, shrunk.instance, shrunk.certificate))


def test_the_certificate_of_a_list_of_weights_also_serves_check():
    weights = [10**20, 10**10, 1]
    shrunk = fw.shrink_instance(Weights(weights))
    assert fw.check(shrunk.certificate, weights) == list(shrunk.instance.weights)
