"""A certificate is only worth what the checker refuses."""

import copy
import random
import subprocess
import sys

import pytest

from featherweight.core import exact_json
from featherweight.core.errors import CheckError, FeatherweightError
from featherweight.formats import read
from featherweight.problems.weights import Weights
from featherweight.proof.certificate import block_entry
from featherweight.proof.reductions.certificate import follow_certificate
from featherweight.workflow.shrink import shrink_file, shrink_instance
from featherweight.workflow.verify import verify_file, verify_instance
from tests.workflow.samples import EXAMPLES, mutate, points, random_clauses, random_model, ranks


@pytest.fixture
def shrunk(tmp_path):
    """Shrink a copy of an example, and give the three paths that `verify` takes."""

    def make(name, **options):
        paths = tmp_path / name, tmp_path / f"short-{name}", tmp_path / "certificate.json"
        paths[0].write_bytes((EXAMPLES / name).read_bytes())
        shrink_file(*paths, effort=0, **options)
        verify_file(*paths)
        return paths

    return make


def entries(certificate):
    return certificate["steps"][0]["witness"]["blocks"]


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


@pytest.mark.parametrize(
    ("name", "which", "old", "new", "cause"),
    [
        ("upgrade.wcnf", 1, "\n5 7 0", "\n4 7 0", r"weights\[4\]"),
        ("upgrade.wcnf", 1, "h -3 -4 0", "h -3 4 0", "differs in hard"),
        ("upgrade.wcnf", 1, "1 -8 0", "1 -7 0", "differs in soft"),
        ("upgrade.wcnf", 1, "h -8 -6 0\n", "", "differs in hard"),
        ("upgrade.wcnf", 0, "1 -8 0", "2 -8 0", "other numbers"),
        ("upgrade.wcnf", 0, "1 -8 0", "1 -7 0", "differs in soft"),
        ("upgrade.wcnf", 2, '"100000000000000000000"', '"100000000000000000001"', "objective|not what"),
        ("plant.lp", 1, "80 lit_a", "79 lit_a", r"constraints\[1\].coefficients"),
        ("plant.lp", 1, "melt_a <= 80", "melt_a <= 90", r"variables\[0\].upper"),
        ("plant.lp", 1, "Minimize", "Maximize", "sense"),
        ("plant.lp", 0, "melt_b <= 60", "melt_b <= 65", "row link_b: .* other solutions"),
        ("prices.csv", 1, "motor", "rotor", r"csv:5: more than the numbers changed"),
    ],
)
def test_tampering_with_any_of_the_three_files_is_caught(shrunk, name, which, old, new, cause):
    paths = shrunk(name)
    edit(paths[which], old, new)
    with pytest.raises(CheckError, match=cause):
        verify_file(*paths)


def test_a_proof_for_a_smaller_box_does_not_pass_for_a_larger_one(tmp_path):
    """Even with the digests of the larger model copied in, as anyone can compute them."""
    models = []
    for upper in (1, 2000):
        path = tmp_path / f"{upper}.lp"
        path.write_text(f"min\n 1000 x + y\nst\nbounds\n x <= 1\n y <= {upper}\ngeneral\n x y\nend\n")
        models.append(read(path))
    narrow = shrink_instance(models[0])
    forged = shrink_instance(models[1]).certificate
    assert narrow.instance.objective.coefficients == (2, 1)
    entries(forged)[0] = block_entry(models[1].blocks()[0], entries(narrow.certificate)[0]["proof"])
    with pytest.raises(CheckError):
        verify_instance(models[1], models[1].with_numbers([[2, 1]]), forged)


@pytest.mark.parametrize("places", [["claims"], ["entry"], ["claims", "entry"]])
def test_a_loss_cannot_be_understated(places):
    original = read(EXAMPLES / "budget.opb")
    result = shrink_instance(original, fit=31, approximate=True, effort=0)
    records = {"claims": result.certificate["claims"], "entry": entries(result.certificate)[0]["rounding"]}
    for place in places:
        records[place]["max_loss"] = str(result.max_loss - 1)
    with pytest.raises(CheckError, match=r"max_loss|lose more"):
        verify_instance(original, result.instance, result.certificate)


def test_a_rounded_result_cannot_pass_for_exact(shrunk):
    paths = shrunk("budget.opb", fit=31, approximate=True)
    assert "ROUNDED" in repr(verify_file(*paths)).splitlines()[0]
    with pytest.raises(CheckError, match="rounded"):
        verify_file(*paths, exact=True)
    edit(paths[2], '"exact": false', '"exact": true')
    with pytest.raises(CheckError, match='"exact"'):
        verify_file(*paths)


def test_a_claim_to_fit_is_checked(shrunk):
    paths = shrunk("upgrade.wcnf", fit=31)
    edit(paths[2], 'bits": 31', 'bits": 3')
    with pytest.raises(CheckError, match="needs 6 bits"):
        verify_file(*paths)


def test_a_kernel_is_named_in_the_first_line(shrunk):
    paths = shrunk("sensors.json", kernel=True)
    assert verify_file(*paths).assumed == ["--kernel"]
    assert repr(verify_file(*paths)).startswith("Verified: exact for the optimum")


def test_options_from_the_certificate_are_in_the_first_line_and_can_be_refused(shrunk):
    paths = shrunk("prices.csv", norm=2, column="price")
    assert repr(verify_file(*paths)).splitlines()[0].endswith("certificate: column='price' norm=2")
    assert verify_file(*paths, norm=2, column="price").assumed == []
    for demand in ({"norm": 4}, {"threshold": 1}, {"column": "supplier"}):
        with pytest.raises(CheckError, match=f"{next(iter(demand))}="):
            verify_file(*paths, **demand)


def test_a_certificate_that_replaces_the_inputs_own_norm_is_exposed():
    original = Weights([1000, 31, 1], norm=40)
    weaker = shrink_instance(original, norm=2)
    assert "own norm, 40, was NOT checked" in repr(
        verify_instance(original, weaker.instance, weaker.certificate)
    )


def test_a_changed_comment_passes_but_is_mentioned(shrunk):
    paths = shrunk("upgrade.wcnf")
    edit(paths[1], "c Download little.", "c Something else.")
    assert "Comments or layout" in repr(verify_file(*paths))


@pytest.mark.parametrize("make", [random_model, random_clauses])
def test_whatever_a_mutated_certificate_leads_to_is_still_exact(make):
    refused = 0
    for seed in range(6):
        rng = random.Random(seed)
        original = make(rng)
        certificate, everything = shrink_instance(original, effort=0.05).certificate, points(original)
        for _ in range(60):
            mutant = copy.deepcopy(certificate)
            mutate(mutant, rng)
            try:
                result = follow_certificate(original, mutant).result.instance
            except FeatherweightError:
                refused += 1
                continue
            assert list(map(result.feasible, everything)) == list(map(original.feasible, everything))
            assert ranks(list(map(result.value, everything))) == ranks(list(map(original.value, everything)))
    assert refused > 200


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("budget.opb", {"fit": 31, "approximate": True}),
        ("sensors.json", {"kernel": True, "threshold": 500}),
        ("prices.csv", {"norm": 3, "column": "price", "header": True}),
        ("plant.lp", {"min_bits": 8, "fit": "highs"}),
    ],
)
def test_a_mutated_file_certificate_gives_our_own_error_or_the_same_verdict(shrunk, name, options):
    paths, rng = shrunk(name, **options), random.Random(name)
    certificate, verdict = exact_json.loads(paths[2].read_text()), verify_file(*paths).reduction.claims
    refused = 0
    for _ in range(80):
        mutant = copy.deepcopy(certificate)
        mutate(mutant, rng)
        paths[2].write_text(exact_json.dumps(mutant))
        try:
            assert verify_file(*paths).reduction.claims == verdict
        except FeatherweightError:
            refused += 1
    assert refused > 50


@pytest.mark.parametrize(
    ("name", "options"),
    [("sensors.json", {"kernel": True}), ("plant.lp", {}), ("budget.opb", {"fit": 12, "approximate": True})],
)
def test_verifying_loads_no_search_code(shrunk, name, options):
    program = (
        "import sys, featherweight.cli, featherweight.workflow.lift\n"
        "from featherweight.workflow.verify import verify_file\n"
        "verify_file(*sys.argv[1:])\n"
        "SEARCHING = 'featherweight.shrinking', 'featherweight.solving', 'ortools', 'highspy'\n"
        "print([name for name in sys.modules if name.startswith(SEARCHING)])"
    )
    paths = shrunk(name, **options)
    assert subprocess.check_output([sys.executable, "-c", program, *paths], text=True) == "[]\n"
