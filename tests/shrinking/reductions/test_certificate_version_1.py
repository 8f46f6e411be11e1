"""Version 1 records options, so its reader must keep what they meant, and still refuse a false claim."""

import copy
import json
import random
from pathlib import Path

import pytest

import featherweight as fw
from featherweight.core.fitting import PRESETS, Fit
from featherweight.proof.reductions.certificate import follow_certificate
from featherweight.reports.promises import summary
from featherweight.shrinking.reductions import searches
from tests.workflow.samples import mutate

STORED = Path(__file__).parents[2] / "stored" / "1"


def stored(name):
    return fw.read(STORED / name), json.loads((STORED / f"{name}.cert").read_text())


def test_it_depends_on_no_search_and_no_preset_of_today(monkeypatch):
    original, certificate = stored("plant.lp")
    certificate["request"]["fit"] = "HiGHS"
    monkeypatch.setattr(searches, "tighten", None)
    monkeypatch.setitem(PRESETS, "highs", Fit(2, name="highs"))
    assert follow_certificate(original, certificate).result.instance == fw.read(STORED / "plant.out.lp")


@pytest.mark.parametrize(
    ("name", "claim", "false"),
    [("plant.lp", "tightening", []), ("budget.opb", "carries", []), ("sensors.json", "kernel", None)],
)
def test_a_false_claim_is_refused(name, claim, false):
    original, certificate = stored(name)
    certificate["claims"][claim] = false
    with pytest.raises(fw.CheckError, match=claim):
        follow_certificate(original, certificate)


@pytest.mark.parametrize("name", ["plant.lp", "budget.opb", "sensors.json"])
def test_a_mutant_gives_our_own_error_or_the_same_verdict(name):
    (original, certificate), rng, refused = stored(name), random.Random(name), 0
    verdict = summary(follow_certificate(original, certificate))
    for _ in range(60):
        mutant = copy.deepcopy(certificate)
        mutate(mutant, rng)
        try:
            assert summary(follow_certificate(original, mutant)) == verdict
        except fw.FeatherweightError:
            refused += 1
    assert refused > 35
