"""Tables of options and criteria, as people keep them."""

from fractions import Fraction

import pytest

import featherweight as fw

WEIGHTS, ROWS = (Fraction(1, 2), Fraction(3, 10), Fraction(1, 5)), [[8, 6, 7], [6, 9, 7]]


def read(tmp_path, text, **options):
    (file := tmp_path / "table.csv").write_text(text)
    return fw.read(file, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Supplier,Price,Quality,Speed\nWeight,0.5,0.3,0.2\nA,8,6,7\nB,6,9,7\n",
        "Supplier,Cost,Value,Speed\nA,8,6,7\nB,6,9,7\nWeights,50%,30%,20%\n",
        "Name;Price;Quality;Speed;Total;Rank\nGewichtung;0,5;0,3;0,2;1;\nA;8;6;7;7,2;1\nB;6;9;7;7,1;2\n",
        "ID,Student,Final,Quiz,Essay,Grade\n,Weighting,50%,30%,20%,100%\n17,A,8,6,7,7.2\n18,B,6,9,7,7.1\n,Average,7,7.5,7,7.15\n",
        "Vendors 2026,,,\n\n,Price,Weight,Speed\nImportance,0.5,0.3,0.2\nA,8,6,7\nB,6,9,7\n",
        "Criterion,Weight,A,A weighted,B,B weighted\nPrice,0.5,8,4,6,3\nQuality,0.3,6,1.8,9,2.7\n"
        "Speed,0.2,7,1.4,7,1.4\nTotal,1,,7.2,,7.1\n",
    ],
)
def test_layouts(tmp_path, text):
    scores = read(tmp_path, text, problem="scores")
    assert (scores.weights, scores.rows.tolist()) == (WEIGHTS, ROWS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "N,P,Q\nWeight,0.5,0.5\nMax points,10,20\nA,8,6\n",
            "'Max points' may be what the points are divided by",
        ),
        ("N,P,Q\nWeight,50%,50\nA,8,6\n", "some weights are percentages"),
        ("N,P,Q,Total\nWeight,0.5,0.4,1\nA,8,6,6.4\n", "not the sum of the others"),
        ("N,P,Q,Team score\nWeight,1,2,3\nA,8,6,20\n", "may be their total"),
        ("N,P,Q\nWeight,1,2\nImportance,2,1\nA,8,6\n", "could each hold the weights"),
        ("N,P,Q\nWeight,1,2\nA,8,\nB,1,2\n", "table.csv:3: column 'Q'"),
        ("N,P,Q\nA,8,6\nB,1,2\n", "labelled Weight"),
    ],
)
def test_doubts_are_asked_about(tmp_path, text, cause):
    with pytest.raises(fw.InputError, match=cause):
        read(tmp_path, text, problem="scores")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_the_result_keeps_its_totals_and_verifies(tmp_path, suffix):
    file, out, cert = tmp_path / "a.csv", tmp_path / f"b{suffix}", tmp_path / "c.cert"
    file.write_text("Supplier,Price,Quality,Total\nWeight,61%,39%,100%\nA,8,6,7.22\nB,6,9,7.17\nC,7,7,7\n")
    assert fw.shrink_file(file, out, cert).instance.weights == (5, 3)
    assert fw.verify_file(file, out, cert).exact
    if suffix == ".csv":
        assert out.read_text() == "Supplier,Price,Quality,Total\nWeight,5,3,8\nA,8,6,58\nB,6,9,57\nC,7,7,56\n"
