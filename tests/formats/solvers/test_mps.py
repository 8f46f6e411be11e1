"""MPS has many corners in which readers differ. We must read each, and write none that is in doubt."""

import random
import re
from dataclasses import replace
from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.core.fitting import Fit
from featherweight.formats import ReadOptions, Source, load, parse
from featherweight.proof.reductions.carries import split_rows
from tests.formats.highs import assert_highs_reads
from tests.models.oracle import document

FREE = """* every corner
NAME corners
OBJSENSE
    MAX
ROWS
 N profit
 G above
 L below
 E up
 E down
 E plain
 N spare
COLUMNS
 M1 'MARKER' 'INTORG'
 a profit 1.5 above 2
 a spare 1
 b below -3 up 1
 c down 1
 M2 'MARKER' 'INTEND'
 d plain 1e2 profit -4
 e plain 1
 f plain 0
 g above 1
 h above 1
 i below 1
 j profit 0
RHS
 rhs profit 7 above 1
 rhs below 2 up 3
 rhs down 4
RANGES
 rng above -5 below 5
 rng up 2 down -2
BOUNDS
 LO bnd b -1
 UP bnd c 9
 FR bnd d
 MI bnd e
 UP bnd e 3
 FX bnd f 2.5
 BV bnd g
 LI bnd h 2
 UI bnd h 5
 PL bnd i
 UP bnd j 1e30
ENDATA
"""
FIXED = """NAME          WITH SPACES
ROWS
 N  THE COST
 L  ROW 1
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    COL A     THE COST             1   ROW 1            70001
    COL B     ROW 1            50021   THE COST             2
    MARKER    'MARKER'                 'INTEND'
RHS
              ROW 1            99991
BOUNDS
 UP           COL A                4
ENDATA
"""


def test_ranges_bounds_markers_sense_and_constant():
    file = parse(Source("no-suffix", FREE), ReadOptions())
    model = file.instance
    assert (model.sense, model.objective.constant) == ("max", -7)
    assert [row.sides for row in model.constraints] == [[1, 6], [-3, 2], [3, 5], [2, 4], [0], []]
    assert [(x.lower, x.upper) for x in model.variables] == [
        *[(0, 1), (-1, None), (0, 9), (None, None), (None, 3)],
        *[(2.5, 2.5), (0, 1), (2, 5), (0, None), (0, None)],
    ]
    assert "".join(x.name for x in model.variables if x.integer) == "abcgh"
    assert "0 or 1" in file.notes[0]


def test_highs_reads_the_input_and_our_output_as_we_do(tmp_path):
    file = document(FREE, "mps")
    written = file.render(file.instance).text
    for text in (FREE, written):
        (tmp_path / "m.mps").write_text(text)
        assert_highs_reads(tmp_path / "m.mps", file.instance)
    again = document(written, "mps")
    assert again.instance == file.instance
    assert again.notes == ("the first N row, 'profit', is the objective; the others limit nothing",)
    assert written.startswith("* every corner\nNAME          corners\n")
    assert " G  above\n L  below\n E  up\n" in written


def test_spelling_does_not_matter():
    loose = FREE.replace("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE").replace("\n ", "\n").lower()
    loose = loose.replace("\nrhs ", "\n").replace(" bnd", "").replace(" ", "\t").replace("\n", " \n\n")
    assert document(loose, "mps").instance == document(FREE, "mps").instance


def test_fixed_columns_allow_spaces_in_names_also_beside_long_numbers_and_helpers():
    file = document(FIXED, "mps")
    model = file.instance
    assert [(x.name, x.upper) for x in model.variables] == [("COL A", 4), ("COL B", 1)]
    assert (model.constraints[0].coefficients, model.constraints[0].upper) == ((70001, 50021), 99991)
    for changed in (model.with_numbers([[1, 2], [10**40, 3, 10**50]]), split_rows(model, Fit(10)).model):
        assert document(file.render(changed).text, "mps").instance == changed


def test_a_negative_upper_bound_alone_removes_the_lower_one_and_says_so():
    file = document(FREE.replace("UP bnd c 9", "UP bnd c -9"), "mps")
    assert file.instance.variables[2].lower is None
    assert "negative upper bound" in file.notes[0]


def test_highs_agrees_on_real_files(data):
    for name in ("bell5", "egout", "gt2", "p0201"):
        path = data / "mps" / f"{name}.mps"
        assert_highs_reads(path, load(path).instance)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ENDATA", "SOS\n S1 SOS s 1\nENDATA", "SOS section"),
        ("ENDATA", "QCMATRIX above\n a a 1\nENDATA", "QCMATRIX section"),
        ("ENDATA", "ENDATA\nNAME q\nQUADOBJ\n a a 1\nENDATA", "QUADOBJ section"),
        ("ENDATA", "indicators\n IF above a 1\nENDATA", "INDICATORS section"),
        ("ENDATA", "WHATEVER\nENDATA", "'WHATEVER'"),
        ("ENDATA", "", "without ENDATA"),
        ("'INTEND'", "'SOSORG'", "'SOSORG' is not supported"),
        ("PL bnd i", "SC bnd i 4", "semi-continuous"),
        ("PL bnd i", "UP other i 4", "second set"),
        ("PL bnd i", "UP bnd z 4", "no column"),
        ("PL bnd i", "LO bnd i 1e30", "infinite"),
        ("a spare 1", "a above 1", "second entry"),
        ("a spare 1", "a nowhere 1", "not declared"),
        ("a spare 1", "a spare 1,5", "not a number"),
        ("N spare", "N up", "twice"),
        ("N profit", "N profit 2 1 0 0", "multi-objective"),
        ("* every corner", "*SENSE:Minimize", "contradicts OBJSENSE"),
    ],
)
def test_what_we_cannot_read_is_refused_by_name(old, new, cause):
    with pytest.raises(InputError, match=rf"model\.mps:\d+: .*{cause}"):
        document(FREE.replace(old, new), "mps")


CONTINUED = """$ a remark
NAME          BLANKS
ROWS
 N  COST      $ in dollars
 L  $CAP      $what fits
 G  NEED
COLUMNS       $ one block a column
    A         COST             1.5D1   $CAP               2.0
              NEED              1d-1   $ and no more
    $B        COST                 3   $remark with words 7
              $CAP                 4   NEED                 1
RHS
    RHS       $CAP           1.0D+03
              NEED                 1
BOUNDS
 UP BND       A                2.5D0   $most
 UP           $B                   6
ENDATA
"""


def test_blank_names_continue_a_column_and_dollars_start_comments():
    plain = (
        "NAME\nROWS\n N COST\n L $CAP\n G NEED\nCOLUMNS\n A COST 15 $CAP 2\n A NEED 0.1\n $B COST 3 $CAP 4\n"
        " $B NEED 1\nRHS\n R $CAP 1000 NEED 1\nBOUNDS\n UP B A 2.5\n UP B $B 6\nENDATA\n"
    )
    model = parse(Source("no-suffix", CONTINUED), ReadOptions()).instance
    assert model == document(plain, "mps").instance
    assert [(row.coefficients, row.sides) for row in model.constraints] == [
        ((2, 4), [1000]),
        ((Fraction(1, 10), 1), [1]),
    ]
    with pytest.raises(InputError, match=":8: "):
        document(CONTINUED.replace("    A         COST", "              COST"), "mps")


@pytest.mark.parametrize(
    ("comment", "sense", "note"),
    [
        ("*SENSE:Maximize", "max", "maximising, as the comment"),
        ("* sense: MAX", "max", "maximising, as the comment"),
        ("*SENSE:Minimize", "min", "0 or 1"),
        ("* this problem is a maximization", "min", "although the comment on line 1"),
    ],
)
def test_a_comment_may_state_the_sense(comment, sense, note):
    file = document(f"{comment}\n{FIXED}", "mps")
    assert file.instance.sense == sense
    assert note in file.notes[0]
    for wanted in ("min", "max"):
        assert (
            document(file.render(replace(file.instance, sense=wanted)).text, "mps").instance.sense == wanted
        )


def test_a_column_may_come_back_later():
    scattered = FREE.replace(" a profit 1.5 above 2\n", " a profit 1.5\n")
    scattered = scattered.replace("RHS\n", " M 'MARKER' 'INTORG'\n a above 2\nRHS\n")
    assert document(scattered, "mps").instance == document(FREE, "mps").instance


def test_plain_lines_are_read_as_any_others():
    rng, texts = random.Random(3), []
    for _ in range(600):
        lines = [line.split(" ") for line in FREE.split("\n")]
        lines.insert(place := rng.randrange(5, 32), list(lines[place]))
        line = lines[place + rng.randint(0, 1)]
        line[rng.randrange(len(line))] = rng.choice(
            ["a", "up", "plain", "7", "1D1", "*", "$", "", "rhs", "L"]
        )
        texts.append("\n".join(map(" ".join, lines)))

    def outcome(text):
        try:
            return document(text, "mps").instance
        except InputError as error:
            return str(error)

    # A comment keeps a line from being taken as a plain entry.
    for text in texts:
        plain, commented = outcome(text), outcome(re.sub(r"(?m)^( .* [-\d.]+)$", r"\1 $ remark", text))
        assert plain == commented or (isinstance(plain, str) and isinstance(commented, str)), text
