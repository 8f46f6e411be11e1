"""Quorums as users meet them: from Python, in files, and with certificates that lie."""

import json
import random
import subprocess
import sys
from copy import deepcopy
from fractions import Fraction

import numpy as np
import pytest

import featherweight as fw
from featherweight.problems import Knapsack
from featherweight.problems.weights import Weights
from tests.quorum_oracle import keeps, random_terms

STAKES = [2710, 1930, 1570, 1210, 990, 730, 520, 340]
TERMS = {"under": "1/3", "over": "1/2"}


@pytest.mark.parametrize("seed", range(60))
def test_tickets_keep_the_quorum_for_all_groups(seed):
    rng = random.Random(seed)
    top, terms = rng.choice([3, 20, 10**6, 10**40, 10**400]), random_terms(rng)
    weights = [
        Fraction(top, 7),
        *(rng.randint(0, rng.choice([3, top, top])) for _ in range(rng.randint(0, 9))),
    ]
    found = fw.shrink_quorum(weights, **terms, effort=seed % 3 / 10)
    assert keeps(weights, found.weights, **terms, threshold=found.threshold)
    assert (found.threshold is None) == ("share" in terms)
    pairs = list(zip(weights, found.weights))
    assert all(t >= u for w, t in pairs for v, u in pairs if w > v)
    assert all(w or not t for w, t in pairs)
    fw.check_quorum(weights, found.weights, **terms, threshold=found.threshold)
    assert fw.check_quorum(weights, json.loads(json.dumps(found.certificate)), **terms) == found.weights


def test_minimal_is_said_only_when_proven():
    proven, plain = (fw.shrink_quorum(STAKES, **TERMS, minimal=minimal) for minimal in (True, False))
    assert (proven.total, proven.minimal, plain.total, plain.minimal) == (9, True, 9, False)
    assert "minimal" in repr(proven)
    late = fw.shrink_quorum(STAKES, **TERMS, minimal=True, time_limit=0)
    assert not late.minimal
    assert "time_limit=" in late.note
    assert keeps(STAKES, late.weights, Fraction(1, 3), Fraction(1, 2), threshold=late.threshold)


def test_aptos_needs_55_tickets_where_swiper_takes_58(data):
    stakes = (data / "stake" / "aptos.dat").read_text().split()
    assert fw.shrink_quorum(stakes, under="1/4", share="1/3").total == 55


@pytest.mark.parametrize("weights", [[1, 1, 1], [10**18, 10**18 + 1, 10**18 + 2]], ids=["equal", "near"])
def test_a_narrow_gap_that_no_power_of_two_meets(weights):
    third, hair = Fraction(1, 3), Fraction(1, 10**12)
    assert fw.shrink_quorum(weights, under=third + hair, share=third + 2 * hair).weights == [1, 1, 1]


def test_a_float_bound_means_what_was_typed():
    terms = fw.shrink_quorum(np.array(STAKES), under=1 / 3, over=0.999999999).quorum
    assert (terms.under, terms.over) == (Fraction(1, 3), Fraction(999999999, 10**9))


@pytest.mark.parametrize(
    ("weights", "terms", "message"),
    [
        (STAKES, {}, "two of under, over and share, found 0"),
        (STAKES, {**TERMS, "share": 0.4}, "found 3"),
        (STAKES, {"under": 0.5, "over": 0.5}, "under: must be below over.*threshold="),
        (STAKES, {"under": 0.5, "share": 0.4}, "under: must be below share"),
        (STAKES, {"over": 0.5, "share": 0.6}, "share: must be below over"),
        (STAKES, {"under": 33, "over": 50}, "under: expected a fraction between 0 and 1"),
        (STAKES, {"under": 0, "over": 0.5}, "under: expected a fraction"),
        ([3, -1], TERMS, r"weights\[1\]: .*negative"),
        ([0, 0], TERMS, "a weight above 0"),
        ([], TERMS, "a weight above 0"),
    ],
)
def test_bad_input_is_named(weights, terms, message):
    with pytest.raises(fw.InputError, match=message):
        fw.shrink_quorum(weights, **terms)


def test_what_a_quorum_cannot_honour_is_refused():
    for instance, options, message in [
        (Weights(STAKES), {"fit": 8}, "fit: does not apply"),
        (Weights(STAKES), {"threshold": 0}, "threshold: does not apply"),
        (Weights(STAKES, threshold=5), {}, "cannot keep the threshold"),
        (Knapsack([1], [1], 1), {}, "read as knapsack"),
    ]:
        with pytest.raises(fw.InputError, match=message):
            fw.shrink_instance(instance, **TERMS, **options)
    with pytest.raises(fw.InputError, match="threshold"):
        fw.check_quorum([1], [1], **TERMS)
    with pytest.raises(fw.InputError, match="1 entries for 2"):
        fw.check_quorum([1, 2], [1], **TERMS, threshold=1)


def test_a_certificate_that_lies_fails():
    shrunk = fw.shrink_instance(Weights(STAKES), **TERMS)
    (step,) = shrunk.certificate["steps"]
    assert shrunk.threshold == step["witness"]["threshold"]
    for change in [
        {"threshold": shrunk.threshold - 1},
        {"threshold": shrunk.threshold + 1},
        {"threshold": None},
        {"under": "0.49"},
        {"over": "0.34"},
        {"share": "0.4"},
        {"tickets": [1] * 8},
        {"tickets": [1]},
    ]:
        forged = deepcopy(shrunk.certificate)
        forged["steps"][0]["witness"] |= change
        forged["claims"]["threshold"] = str(change.get("threshold", shrunk.threshold))
        with pytest.raises(fw.CheckError):
            fw.verify_instance(
                Weights(STAKES), Weights(change.get("tickets", shrunk.instance.weights)), forged
            )


def test_no_other_step_goes_with_a_quorum():
    shrunk = fw.shrink_instance(Weights(STAKES), **TERMS)
    (quorum,), (other,) = (
        shrunk.certificate["steps"],
        fw.shrink_instance(Weights(STAKES)).certificate["steps"],
    )
    for steps, message in [([quorum, other], "no step may follow"), ([other, quorum], "out of order")]:
        with pytest.raises(fw.CheckError, match=message):
            fw.verify_instance(Weights(STAKES), shrunk.instance, {**shrunk.certificate, "steps": steps})


def test_a_table_keeps_its_names_and_verifies_without_a_search(tmp_path):
    file, out, cert = paths = [tmp_path / name for name in ("stakes.csv", "tickets.csv", "cert")]
    file.write_text("name,weight\n" + "".join(f"v{i},{stake}.25\n" for i, stake in enumerate(STAKES)))
    tickets = fw.shrink_file(file, out, cert, **TERMS).instance.weights
    assert out.read_text() == "name,weight\n" + "".join(f"v{i},{t}\n" for i, t in enumerate(tickets))
    assert fw.verify_file(*paths).assumed == ["--under 1/3", "--over 1/2"]
    assert fw.verify_file(*paths, under=1 / 3, over=0.5, exact=True).assumed == []
    for demand in [{"under": 0.3}, {"share": "1/2"}, {"exact": True}]:
        with pytest.raises(fw.CheckError):
            fw.verify_file(*paths, **demand)
    program = "import sys, featherweight as fw; fw.verify_file(*sys.argv[1:]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program, *paths], capture_output=True, text=True, check=True
    )
    searching = (
        "featherweight.shrinking",
        "featherweight.mip",
        "featherweight.solving",
        "ortools",
        "highspy",
    )
    assert [name for name in loaded.stdout.split() if name.startswith(searching)] == []
