"""0.29999999999999999 is how a program prints 0.3, but 0.99999999999999999 can only have been typed."""

import random
from fractions import Fraction
from pathlib import Path

import pytest

import featherweight as fw

HIGHS = Path(__file__).parents[1] / "cases" / "misread" / "highs_17_digits.lp"


@pytest.mark.parametrize(
    ("floats", "value"), [(None, 2), ("decimal", 2), ("simplest", 2), ("binary", 1), ("literal", 1)]
)
def test_what_highs_wrote(floats, value):
    result = fw.solve(fw.read(HIGHS, floats=floats))
    assert result.value == value
    assert any("doubles" in note for note in result.notes) == (floats != "literal")


@pytest.mark.parametrize(
    ("words", "meant"),
    [
        ("0.29999999999999999 0.30000000000000004 7", "0.3 0.30000000000000004 7"),
        ("2.9999999999999999e-01 9.9999999999999992e+22 1", "0.3 1e23 1"),
        ("2.999999999999999889e-01 1.000000000000000000e+00 1", "0.3 1 1"),
        ("0.29999999999999999 72057594037927936 1", "0.3 72057594037927936 1"),
        ("0.29999999999999999 0.99999999999999999 1", None),
        ("0.29999999999999999 99999999999999999 1", None),
        ("0.33333333333333331 0.66666666666666663 1", None),
    ],
)
@pytest.mark.parametrize("layout", ["weight\n{}\n{}\n{}\n", "name,weight\na,{}\nb,{}\nc,{}\n"])
def test_the_whole_file_decides(words, meant, layout, tmp_path):
    (tmp_path / "a.csv").write_text(layout.format(*words.split()))
    assert list(fw.read(tmp_path / "a.csv").weights) == list(map(Fraction, (meant or words).split()))


@pytest.mark.parametrize("typed", [False, True])
@pytest.mark.parametrize("format", ["lp", "mps"])
def test_a_large_model_is_read_as_a_small_one_is(format, typed, tmp_path):
    rng = random.Random(0)
    doubles = [
        rng.choice([rng.randint(1, 999) / 100, rng.random() * 10.0 ** rng.randint(-9, 20)])
        for _ in range(21000)
    ]
    words = [f"{x:.17g}" for x in doubles] + ["0.99999999999999999"] * typed
    if format == "lp":
        text = (
            "min x0\nst\n r: " + " + ".join(f"{word} x{j}" for j, word in enumerate(words)) + " <= 1\nend\n"
        )
    else:
        entries = "".join(f" x{j} r {word}\n" for j, word in enumerate(words))
        text = f"NAME\nROWS\n N c\n L r\nCOLUMNS\n{entries}ENDATA\n"
    (path := tmp_path / f"a.{format}").write_text(text)
    meant = [word if typed or word.isdigit() else repr(float(word)) for word in words]
    assert fw.read(path).constraints[0].coefficients == tuple(map(Fraction, meant))


@pytest.mark.parametrize(
    ("floats", "value", "said"), [(None, 2, "printed from doubles"), ("literal", 1, "literal numbers")]
)
def test_a_proof_of_either_reading_verifies_and_says_which(floats, value, said, tmp_path):
    model, proof = fw.read(HIGHS, floats=floats), tmp_path / "a.vipr"
    fw.solve(model, certificate=proof)
    for given in (HIGHS, fw.read(HIGHS)):
        proven = fw.verify_proof(given, proof)
        assert proven.value == value and said in proven.notes[-1]
    shrunk = fw.shrink_instance(model)
    assert said in repr(fw.verify_instance(fw.read(HIGHS), shrunk.instance, shrunk.certificate))
    assert (
        fw.lift_solution(fw.read(HIGHS), shrunk.certificate, fw.solve(shrunk.instance).solution).value
        == value
    )
