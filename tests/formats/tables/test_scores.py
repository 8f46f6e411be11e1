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
        "Pupil,Q,Case no,Index\nWeight (0-1),0.5,0.3,0.2\n1001,08,6,7\n1002,06,9,7\nClass average,7,7.5,7\n",
        "Supplier,Total cost,Quality,Speed\nWeight,0.5,0.3,0.2\nRank Xerox,8,6,7\nB,6,9,7\n",
        "Criterion,Weight,Item,Vendor code\nPrice,0.5,8,6\nQuality,0.3,6,9\nSpeed,0.2,7,7\n",
        "N;P;Q;S;Total\nWeight;0.5;0.3;0.2;1\nA;8;6;7;7.200\nB;6;9;7;7.100\n",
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
        ("N,P,Q,R\nWeight,1,2,4\nA,8,good,1\nB,1,bad,2\n", "'good' is not a number"),
        ("N,Weight,A,B\nP,1,8,n/a\nQ,2,6,n/a\nR,4,7,7\n", "table.csv:2: column 'B'"),
        ("N,P,Q,Score\nWeight,25%,25%,50%\nA,8,6,2\nB,1,2,9\n", "'Score' is not the weighted sum"),
        ("N,P,Q,Weighted total\nWeight,40%,60%,\nA,8,60,68\nB,6,90,78\n", "is not the weighted sum"),
        ("N,P,Q\nWeight,1,2\nMax. pts,10,20\nA,8,6\n", "divided by"),
        ("N,P,Q\nWeight,1,2\nTotal points,10,20\nA,8,6\n", "divided by"),
        ("N,P (out of 10),Q /20\nWeight,1,2\nA,8,6\n", "divided by"),
        ("N,P,Q\nWeight,1,2\nDirection,-1,1\nA,8,6\n", "less is better"),
        ("N,P (lower is better),Q\nWeight,1,2\nA,8,6\n", "less is better"),
        ("N,P,Q\nGoal,min,max\nWeight,1,2\nA,8,6\n", "less is better"),
        ("N,Weight,Type,A,B\nP,1,cost,8,6\nQ,2,benefit,6,9\n", "for 'P', the table says that less"),
        ("N,Weight,A,B\nP,1,8,6\nQ,2,6,9\nSales total,3,20,24\nR,4,1,2\n", "may be a subtotal"),
        ("N,P,Q\nWeight,1,3\nNormalized weight,0.25,0.75\nA,8,6\n", "could each hold the weights"),
        ("N,Weight,A rating,A score\nP,0.5,8,4\nQ,0.3,6,1.8\n", "is 'A rating' times the weights"),
        ("N,P,Q\nA,8,6\nB,1,2\n", "labelled Weight"),
    ],
)
def test_doubts_are_asked_about(tmp_path, text, cause):
    with pytest.raises(fw.InputError, match=cause):
        read(tmp_path, text, problem="scores")


@pytest.mark.parametrize(
    ("title", "cells", "expected"),
    [
        ("Total", "100 7.22 7.17 7", "8 58 57 56"),
        ("Total", "100 7 7 7", "8 58 57 56"),
        ("Weighted average", " 7.22 7.17 7", " 7.25 7.1250 7"),
    ],
)
def test_totals_are_kept_up_on_any_usual_scale(tmp_path, title, cells, expected):
    file, out = tmp_path / "a.csv", tmp_path / "b.csv"
    file.write_text(
        "N,P,Q,{}\nWeight,61,39,{}\nA,8,6,{}\nB,6,9,{}\nC,7,7,{}\n".format(title, *cells.split(" "))
    )
    fw.shrink_file(file, out)
    assert [line.split(",")[3] for line in out.read_text().splitlines()[1:]] == expected.split(" ")


def test_a_final_that_weighs_half_is_a_criterion(tmp_path):
    scores = read(tmp_path, "N,Quiz,Essay,Final\nWeight,25%,25%,50%\nA,8,6,2\nB,1,2,9\n")
    assert scores.rows.tolist() == [[8, 6, 2], [1, 2, 9]]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_the_result_keeps_its_totals_and_verifies(tmp_path, suffix):
    file, out, cert = tmp_path / "a.csv", tmp_path / f"b{suffix}", tmp_path / "c.cert"
    file.write_text("Supplier,Price,Quality,Total\nWeight,61%,39%,100%\nA,8,6,7.22\nB,6,9,7.17\nC,7,7,7\n")
    assert fw.shrink_file(file, out, cert).instance.weights == (5, 3)
    assert fw.verify_file(file, out, cert).exact
    if suffix == ".csv":
        assert out.read_text() == "Supplier,Price,Quality,Total\nWeight,5,3,8\nA,8,6,58\nB,6,9,57\nC,7,7,56\n"
