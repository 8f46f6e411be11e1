"""CPLEX LP as people type it and as modelling tools write it."""

import random
from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.core.fitting import Fit
from featherweight.formats import ReadOptions, Source, load, parse
from featherweight.proof.reductions.carries import split_rows
from tests.formats.highs import assert_highs_reads, highs_for
from tests.models.oracle import document, read_back

TEXT = """\\ a comment
Maximize
 profit: 1.5 a + b#1
   - 2e1 c_1.0 + 4
Subject To
 first: a + 2 b#1 + d <= 8
 second: - c_1.0 + 0 e >= -3.25
 third: 3 d - e = 0
Bounds
 -1 <= a <= 4
 c_1.0 free
 -inf <= d <= 7
 lonely = 2
Generals
 a
Binaries
 b#1
End
"""


def test_highs_reads_the_input_and_our_output_as_we_do(tmp_path):
    file = parse(Source("no-suffix", TEXT), ReadOptions())
    for text in (TEXT, file.render(file.instance).text):
        (tmp_path / "m.lp").write_text(text)
        assert_highs_reads(tmp_path / "m.lp", file.instance)
        assert document(text, "lp").instance == file.instance
        assert text.startswith("\\ a comment\n")


def test_we_read_what_highs_writes(data, tmp_path):
    """It ends with an empty section of semi-continuous variables, which is no reason to refuse."""
    source = data / "mps/block_milp.lp"
    highs_for(source).writeModel(str(tmp_path / "m.lp"))
    assert load(tmp_path / "m.lp").instance.constraints == load(source).instance.constraints


def test_spelling_does_not_matter():
    loose = """MAXIMISE profit :1.5a+b#1-10 c_1.0+4 - 10*c_1.0  \\ twice the same variable

        s.t.
        first:\ta + 2 b#1
        + d + 1 =< 9 second: -c_1.0+0e>-3.25
        third:
        +3 d
        -1 e
        = 0
        BOUND
        4 >= a
        a >= - 1
        -Infinity <= c_1.0 <= 1e+30
        d >= -INF
        d <= 7
        2 <= lonely <= 2
        gen a
        bin b#1
        end"""
    assert document(loose, "lp").instance == document(TEXT, "lp").instance


def test_ranges_free_rows_and_names_that_are_keywords():
    text = """min
 max + gen + x[1,2]
st
 bounds: -2 <= max - gen + 1 <= 0.5
 st: 3 >= gen
 end: x[1,2] >= -inf
 gen + max >= 0
 none: >= -1
bounds
 gen <= 5
general
 max
 gen
end"""
    model = document(text, "lp").instance
    assert [(row.name, row.lower, row.upper) for row in model.constraints] == [
        *[
            ("bounds", -3, Fraction(-1, 2)),
            ("st", None, 3),
            ("end", None, None),
            ("", 0, None),
            ("none", -1, None),
        ]
    ]
    assert [(x.name, x.upper, x.integer) for x in model.variables[:2]] == [
        ("max", None, True),
        ("gen", 5, True),
    ]
    assert read_back(model) == model


def test_helpers_do_not_disturb_the_order_of_variables(tmp_path):
    file = document("min a\nst\n70001 a + 50021 b <= 99991\nc + a >= 1\nbinary a b c d\nend", "lp")
    split = split_rows(file.instance, Fit(10)).model
    (tmp_path / "m.lp").write_text(file.render(split).text)
    assert load(tmp_path / "m.lp").instance == split
    assert_highs_reads(tmp_path / "m.lp", split)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("End", "SOS\n s1: S1:: a:1 d:2\nEnd", "'SOS' section"),
        ("End", "Semi-Continuous\n d\nEnd", "'Semi-Continuous' section"),
        ("Bounds", "Lazy Constraints\n a <= 1\nBounds", "'Lazy Constraints' section"),
        ("End", "General Constraints\n g: a = MAX ( d , e )\nEnd", "'General Constraints' section"),
        ("Maximize", "Maximize multi-objectives", "multi-objectives"),
        ("+ 4", "+ [ a ^ 2 ] / 2", "quadratic"),
        ("3 d - e", "3 d * e", "quadratic"),
        ("third:", "third: b#1 = 1 ->", "indicator"),
        ("<= 8", "<= 8 + e", "one number"),
        ("<= 8", "<= e", "a number"),
        ("<= 8", "<= 8;", "lp_solve"),
        ("Generals\n", "Generals\n ; d", "lp_solve"),
        ("a + 2 b#1", "a 2 b#1", "expected <=, >= or ="),
        ("1.5 a", "1,5 a", "','"),
        ("first:", "first: 1 >=", "range"),
        ("End", "End\nx", "after End"),
        ("Maximize", "", "Minimize or Maximize"),
    ],
)
def test_what_we_cannot_read_is_refused_by_name(old, new, cause):
    with pytest.raises(InputError, match=rf"model\.lp:\d+: .*{cause}"):
        document(TEXT.replace(old, new), "lp")


@pytest.mark.parametrize(
    ("body", "note"),
    [("c: x + y <= 1e30", "as in 'c', is taken as written"), ("x + y <= 9\nbounds\nx <= 5", "wider bounds")],
)
def test_what_other_solvers_read_differently_gets_a_note(body, note):
    text = f"max\nx + y\nst\n{body}\nbinary\nx y\nend\n"
    (said,) = parse(Source("m.lp", text), ReadOptions()).notes
    assert note in said


def test_a_file_cut_anywhere_is_refused_or_remarked():
    for end in range(len(TEXT.rstrip())):
        try:
            (said,) = document(TEXT[:end], "lp").notes
        except InputError as error:
            assert "model.lp" in str(error)
        else:
            assert "without End" in said


def test_a_file_that_only_lacks_its_end_is_read_whole():
    assert document(TEXT.rstrip().removesuffix("End"), "lp").instance == document(TEXT, "lp").instance


def test_glpks_constant_in_a_comment_gets_a_note():
    (note,) = document(
        TEXT.replace("a comment", "* constant term = 3 *\\").replace("\\ *", "\\*"), "lp"
    ).notes
    assert "constant, '3'" in note


def test_lines_are_filled_to_100_columns_and_no_term_is_cut():
    rng = random.Random(4)
    for _ in range(200):
        terms = [f"+ {rng.randint(1, 10**9)} x{j}{'a' * rng.choice([0, 9, 30, 120])}" for j in range(8)]
        file = document(f"Minimize\n obj: x0\nSubject To\n c: {' '.join(terms)} <= 5\nEnd\n", "lp")
        expected = [f" c: {terms[0]}"]
        for piece in [*terms[1:], "<= 5"]:
            if len(longer := f"{expected[-1]} {piece}") <= 100:
                expected[-1] = longer
            else:
                expected.append(f"   {piece}")
        assert "\n".join(["Subject To", *expected, "End"]) in file.render(file.instance).text
