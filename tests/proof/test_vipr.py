"""The checker must accept sound certificates from anywhere, and no edit that changes what is true."""

import itertools
import re
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.core.errors import CheckError, InputError
from featherweight.proof.vipr import check_vipr
from tests.linear_oracle import fixed_charge_model

# Minimise y over integers with 2y >= x + 1 and 2y >= 2 - x. The relaxation gives 3/4.
SPLIT = """% a comment
VER 1.0 VAR 2 x y INT 2 0 1 OBJ min 1 1 1
CON 2 0
a G 1 2 0 -1 1 2
b G 2 2 0 1 1 2
RTP range 1 1 SOL 1 s 1 1 1
DER 5
low L 0 1 0 1 { asm } -1
high G 1 1 0 1 { asm } -1
c G 1 OBJ { lin 2 1 0.5 2 -1/2 } -1
d G 1 OBJ { lin 2 0 1/2 3 1/2 } -1
e G 1 OBJ { uns 4 2 5 3 } -1
"""


def check(text):
    return check_vipr(text.splitlines(), "proof")


def test_a_split():
    theorem = check(SPLIT)
    assert (theorem.status, theorem.value, theorem.names) == ("optimal", 1, ["x", "y"])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("INT 2 0 1", "INT 1 1", "do not cover"),
        ("high G 1 1", "high G 2 1", "do not cover"),
        ("uns 4 2 5 3", "uns 4 3 5 2", "do not reach"),
        ("uns 4 2 5 3", "lin 1 4 1", "do not reach"),
        ("uns 4 2 5 3", "uns 6 2 5 3", "index 6"),
        ("1 0.5 2 -1/2", "1 0.5 2 1/2", "both directions"),
        ("0 1/2 3 1/2", "0 1/2 3 1/3", "does not give"),
        ("{ uns 4 2 5 3 }", "{ sol }", "does not give"),
        ("{ uns 4 2 5 3 }", "{ rnd 2 0 1/8 1 1/8 }", "integral multiples"),
        ("range 1 1", "range 2 2", "contradicts"),
        ("range 1 1", "range 0 0", "no solution reaches"),
        ("range 1 1", "infeas", "contradicts"),
        ("s 1 1 1", "s 2 0 5 1 1", "breaks constraint 0"),
        ("s 1 1 1", "s 2 0 1/2 1 1", "a fraction"),
        ("s 1 1 1", "s 2 1 1 1 1", "twice"),
    ],
)
def test_each_rule_is_enforced(old, new, cause):
    with pytest.raises(CheckError, match=rf"^proof:\d+: .*{cause}"):
        check(SPLIT.replace(old, new))


def test_a_continuous_variable_is_not_rounded():
    text = "VER 1.0 VAR 1 x INT 0 OBJ min 1 0 1 CON 1 0 a G 1 1 0 2 RTP range 1 inf SOL 0 DER 1 "
    text += "b G 1 OBJ { rnd 1 0 1/2 } -1"
    assert check(text.replace("INT 0", "INT 1 0")).bound == 1
    with pytest.raises(CheckError, match="integer variables"):
        check(text)


def test_a_cutoff_cannot_prove_more_than_its_solution_allows():
    text = "VER 1.0 VAR 1 x INT 1 0 OBJ max 1 0 1 CON 1 0 a L 3 1 0 1 RTP {} SOL 1 s 1 0 3 DER 2 "
    text += "b G 4 OBJ {{ sol }} -1 c G 1 0 {{ lin 2 1 1 0 -1 }} -1"
    assert check(text.format("range 3 3")).status == "optimal"
    for claim in ("infeas", "range -inf 2"):
        with pytest.raises(CheckError, match="contradicts"):
            check(text.format(claim))


@pytest.mark.parametrize(("limit", "status"), [("G 0", "unbounded"), ("L 9", "feasible")])
def test_two_solutions_show_a_ray_only_if_nothing_stops_it(limit, status):
    text = (
        f"VER 1.0 VAR 1 x INT 0 OBJ max 1 0 1 CON 1 0 a {limit} 1 0 1 RTP range 1 inf SOL 2 s 0 t 1 0 1 DER 0"
    )
    assert check(text).status == status


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("DER 5", "DER 6", "cut short"),
        ("VAR 2", "VAR 99999999999", "cut short"),
        ("0.5", "1/0", "divides by zero"),
        ("lin 2 1", "lin incomplete", "viprcomp"),
        ("VER 1.0", "VER 2.0", "expected 1.0 or 1.1"),
    ],
)
def test_what_is_not_vipr_names_its_place(old, new, cause):
    with pytest.raises(InputError, match=rf"^proof:\d+: .*{cause}"):
        check(SPLIT.replace(old, new))


def test_the_formats_own_examples(data):
    found = {path.stem: fw.verify_proof(None, path) for path in (data / "vipr").iterdir()}
    assert {name: proven.value for name, proven in found.items() if proven.status != "infeasible"} == {
        "cg": 1,
        "ip": 1,
    }
    assert len(found) == 5


def test_no_single_edit_proves_something_false(tmp_path):
    """Each word of the head, and a sample of the rest, is changed. What still passes must still be true."""
    model, path = fixed_charge_model(3), tmp_path / "proof.vipr"
    optimum = fw.solve(model, certificate=path, workers=1).value
    text = path.read_text()
    words, head = text.split(), text.split().index("DER")
    swaps = {"G": "L", "L": "E", "E": "G", "min": "max", "lin": "rnd", "rnd": "lin", "range": "infeas"}
    passed = 0
    for k in itertools.chain(range(head), range(head, len(words), len(words) // 60)):
        new = str(Fraction(words[k]) + 1) if re.fullmatch(r"-?[\d/]+", words[k]) else swaps.get(words[k])
        if new:
            path.write_text(" ".join([*words[:k], new, *words[k + 1 :]]))
            try:
                proven = fw.verify_proof(model, path)
            except (CheckError, InputError):
                continue
            assert proven.bound == proven.value == optimum
            passed += 1
    # Harmless edits pass, such as 2x >= 0 for x >= 0.
    assert passed < 20
