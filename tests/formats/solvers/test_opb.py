"""The competition's grammar, the liberties that real files take with it, and a header that stays true."""

import pytest

from featherweight import InputError
from featherweight.core.fitting import Fit
from featherweight.formats import ReadOptions, Source, load, parse
from featherweight.proof.reductions.carries import split_rows
from tests.models.oracle import document, shrunk

OPB = """* #variable= 12 #constraint= 2 #equal= 1 intsize= 7 #product= 2 sizeproduct= 4
* about
min: +30 x2 -60 ~x10 x1 ;
+1 x1 x1 +0 x2 >= 1 ;
* the second row
+2 ~x1 -3 x10 = -1 ;
"""
WBO = """* #variable= 2 #constraint= 3 #soft= 2 mincost= 20 maxcost= 40 sumcost= 60
soft: 61 ;
[20] +1 x1 >= 1 ;
[40] +1 x2 = 1 ;
-1 x1 -1 x2 >= -1 ;
"""


@pytest.mark.parametrize(("text", "name"), [(OPB, "opb"), (WBO, "wbo")])
def test_a_tidy_file_is_recognised_and_written_as_it_came(text, name):
    file = parse(Source("no-suffix", text), ReadOptions())
    assert (file.format, file.render(file.instance).text) == (name, text)


def test_negations_and_products_mean_what_they_say():
    model = document(OPB, "opb").instance
    assert [variable.name for variable in model.variables] == ["x1", "x2", "x10"]
    assert (model.value({"x1": 1, "x2": 1}), model.value({"x1": 1, "x10": 1})) == (-30, 0)


def test_spelling_does_not_matter():
    loose = "MIN:30*x2\t- 60 ~x10*x1;\n\n x1 x1\n+0 x2>=+1; 2 ~x1-3x10 == - 1 ; * a remark; with more"
    assert document(loose, "opb").instance == document(OPB, "opb").instance


def test_the_header_follows_the_numbers():
    file = document(WBO, "wbo")
    assert "mincost= 1 maxcost= 2 sumcost= 3\nsoft: 4 ;" in file.render(shrunk(file.instance)).text
    file = document("* #variable= 2 #constraint= 1 intsize= 18\n+70001 x1 +50021 x2 >= 60013 ;", "opb")
    short = split_rows(file.instance, Fit(10)).model
    words = file.render(short).text.split()
    assert [int(words[2]), int(words[4])] == [len(short.variables), len(short.constraints)]
    assert int(words[6]) <= 10


def test_every_real_file_reads_back_and_keeps_the_header_that_its_authors_computed(data):
    for path in sorted(path for path in (data / "opb").iterdir() if path.stat().st_size < 100_000):
        file = load(path)
        text = file.render(file.instance).text
        assert document(text, file.format).instance == file.instance
        assert text.split("\n")[0].split() == file.source.text.split("\n")[0].split()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("+1 x1 >= 1", "does not end with ';'"),
        ("+1 x1 >= 1\n+1 x2 >= 1 ;", "expected terms"),
        ("min: +1 x1\n+1 x2 >= 1 ;", "';' missing"),
        ("+1 x1 != 1 ;", "not supported"),
        ("+1 x1 +2 >= 1 ;", "no variable"),
        ("+1 2 x1 >= 1 ;", "follows another number"),
        ("+1,5 x1 >= 1 ;", "unexpected ','"),
        ("+1 x1 >= x2 ;", "not a number"),
        ("[3] +1 x1 >= 1 ;", "needs a 'soft:' line"),
        ("soft: ; [-3] +1 x1 >= 1 ;", "negative"),
        ("soft: 5 ; min: +1 x1 ;", "one of them"),
    ],
)
def test_a_bad_statement_is_named(line, cause):
    with pytest.raises(InputError, match=rf"model\.opb:2: .*{cause}"):
        document(f"* comment\n{line}\n", "opb")


@pytest.mark.parametrize("name", ["x{1}", "van[north-east]", "x(1,-2)", "f[a>=b]", "x[1][a+b]"])
def test_brackets_keep_a_name_whole(name):
    file = document(f"min: +7 {name} -2 y ;\n+1 ~{name} +1 y >= 1 ;\n", "opb")
    assert file.instance.value({name: 1}) == 7
    assert {x.name for x in file.instance.variables} == {name, "y"}
    assert document(file.render(file.instance).text, "opb").instance == file.instance


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ("+7 van-big", "one name or a difference"),
        ("+7 item-1 +3 item-2", "one name or a difference"),
        ("+7 x1-2 +3 x2", "one name or a difference"),
        ("+7 q[New York]", "do not match"),
        ("+7 x1, +3 x2", "comma"),
        ("+7 x1 +3 x01", "one variable to most solvers"),
    ],
)
def test_a_name_that_may_be_cut_or_doubled_is_refused(terms, cause):
    with pytest.raises(InputError, match=rf"model\.opb:1: .*{cause}"):
        document(f"min: {terms} ;\n", "opb")


def test_fewer_rows_than_announced_are_refused_and_more_get_a_note():
    with pytest.raises(InputError, match="announces 2 rows, but the file has 1: rows are missing"):
        document(OPB[: OPB.index("* the second")], "opb")
    assert document(OPB + "+1 x1 >= 0 ;", "opb").notes == ("the header announces 2 rows, but the file has 3",)
