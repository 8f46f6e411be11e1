"""A name in an LP file stays whole or is refused. It never becomes another model."""

import random
from dataclasses import replace

import pytest

from featherweight import InputError
from featherweight.models import Variable
from tests.models.oracle import document

GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"


def lp(goal, rows="", rest="", head=""):
    return document(f"{head}Maximize\n {goal}\nSubject To\n {rows}\n{rest}\nEnd\n", "lp")


def costs(file):
    """Also checks that the model survives being written."""
    model = file.instance
    assert document(file.render(model).text, "lp").instance == model
    return {x.name: cost for x, cost in zip(model.variables, model.objective.coefficients)}


@pytest.mark.parametrize(
    "name",
    [
        "van[north-east]",
        "x(1,-2)",
        "x{a+b}",
        "t[08:00]",
        "f[a->b]",
        "g[a<=b]",
        "x[a-b][c-d]",
        "use;1;",
        "x(a~b)",
    ],
)
def test_brackets_and_semicolons_keep_a_name_whole(name):
    file = lp(f"7 {name} + 3 y", f"{name}: {name} + 2 y <= 5\n second: - {name} -y >= -4")
    assert costs(file) == {name: 7, "y": 3}
    assert [(row.name, row.coefficients) for row in file.instance.constraints] == [
        (name, (1, 2)),
        ("second", (-1, -1)),
    ]


@pytest.mark.parametrize("name", ["a-b", "item-1", "c++", "shift_08:00", "a*b"])
@pytest.mark.parametrize("listing", ["Generals\n {}", "Bounds\n 0 <= {} <= 4", "Bounds\n {} >= 0", ""])
def test_a_listing_or_gurobis_signature_makes_one_name_of_a_word_with_an_operator(name, listing):
    parts = f"7 {name} + 3 y", f"{name}: 2 {name} + y <= 5", listing.format(name)
    file = lp(*parts, head="" if listing else GUROBI)
    assert costs(file) == {name: 7, "y": 3}
    assert file.instance.constraints[0].name == name
    assert "is one name" in file.notes[0]


@pytest.mark.parametrize(
    ("goal", "rows", "expected"),
    [
        ("x-y", "x + y <= 4", {"x": 1, "y": -1}),
        ("x-y", "x+y<=4", {"x": 1, "y": -1}),
        ("3x-2y", "x-y<=4", {"x": 3, "y": -2}),
        ("3 x-2 y", "", {"x": 3, "y": -2}),
        ("x- 2 y+ z", "", {"x": 1, "y": -2, "z": 1}),
        ("x", "cap-1 : x <= 1\n c:- - x >= 0", {"x": 1}),
        ("x+y-z", "", {"x": 1, "y": 1, "z": -1}),
        ("x[1]-x[2]", "x[1] + x[2] <= 1", {"x[1]": 1, "x[2]": -1}),
        ("1e-1 x -y", "", {"x": pytest.approx(0.1), "y": -1}),
    ],
)
def test_a_difference_stays_a_difference(goal, rows, expected):
    assert costs(lp(goal, rows)) == expected


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        (("7 north-east + 3 north-west", "north-east + north-west <= 1"), "one name or a sum"),
        (("7 item-1 + 3 item-2",), "one name or a sum"),
        (("7 A+ + 3 y",), "one name or a sum"),
        (("x", "c:van-big <= 1"), "one name or a sum"),
        (("7 van + 3 van-big",), "one name or a sum"),
        (("a + b + a-b", "", "", GUROBI), "one name or a sum"),
        (("a + b + a-b + c-d", "", "Binaries\n c-d"), "one name or a sum"),
        (("x + y", "", "Bounds\n x-y <= 4"), "belongs under Subject To"),
        (("7 q[New - York]",), "cut at a space"),
        (("3 (x + y)",), "cut at a space"),
        (("3(x+y)",), "brackets around sums"),
        (("x + y;", "x + y <= 4"), "lp_solve"),
        (("x + y", "", "Binaries\n x, y"), "another variable than 'x'"),
        (("x + y", "", "Generals\n x,y;"), "another variable than 'x'"),
        (("x + y", "x/2 + y <= 4"), "to divide"),
        (("bin + y", "", "Generals\nbin\ny"), "both a keyword and a variable"),
    ],
)
def test_what_may_be_two_models_is_refused(parts, cause):
    with pytest.raises(InputError, match=rf"model\.lp:\d+: .*{cause}"):
        lp(*parts)


@pytest.mark.parametrize(("rest", "head"), [("Binaries\n shift_08:00", ""), ("", GUROBI)])
def test_a_colon_in_the_first_variable_makes_no_label(rest, head):
    assert costs(lp("shift_08:00 + 3 y", "", rest, head)) == {"shift_08:00": 1, "y": 3}


def test_any_name_is_written_so_that_it_reads_back_or_is_refused():
    rng, file, written = random.Random(1), lp("2 p + 3 q", "c: p + q <= 1"), 0
    for _ in range(1500):
        name = "".join(rng.choices("aabbe1.-+:[](){};,/<=", k=rng.randint(1, 5)))
        row = replace(file.instance.constraints[0], name=name)
        variables = [Variable(name, 0, None, rng.random() < 0.5), file.instance.variables[1]]
        for model in (replace(file.instance, variables=variables), replace(file.instance, constraints=[row])):
            try:
                text = file.render(model).text
            except InputError:
                continue
            assert document(text, "lp").instance == model, name
            written += 1
    assert written > 400


def test_tidy_parts_are_read_as_the_tokens_would_be():
    rng, texts = random.Random(2), []
    words = [
        "+",
        "-",
        "2",
        "-3",
        "+.5",
        "1e2",
        "0",
        "1.50",
        "1/3",
        "x",
        "-y",
        "+z",
        "2x",
        "x-y",
        "inf",
        "\n",
        "d:",
        "<=",
        "=",
        "<",
        "1_0",
        "*",
        "x,",
        "w(",
    ]
    tidy = (
        "min \n 2 x - y \nst\n c: 2 x - 1.5 y + z <= 4 \n - x + 3 w \n +0.25 v >= -1 \ngenerals\n x w \nend"
    )
    for _ in range(2500):
        text = tidy.split(" ")
        for _ in range(rng.randint(1, 2)):
            place = rng.randrange(1, len(text) - 1)
            text[place : place + rng.randint(0, 1)] = rng.sample(words, rng.randint(0, 1))
        texts.append(" ".join(text))

    def outcome(text):
        try:
            return document(text, "lp").instance
        except InputError as error:
            return str(error)

    quick = list(map(outcome, texts))
    assert sum(not isinstance(found, str) for found in quick) > 300
    # With tabs for spaces, a statement is taken token by token.
    for text, found in zip(texts, quick):
        assert repr(found).replace("\\t", " ") == repr(slow := outcome(text.replace(" ", "\t"))).replace(
            "\\t", " "
        ), text
        assert isinstance(found, str) or found == slow, text
