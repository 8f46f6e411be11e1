"""WCNF must come back with only its weights changed, and mean the same to an independent reader."""

import random

import pytest
from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from featherweight import InputError, solve
from featherweight.formats import ReadOptions, Source, load, parse
from featherweight.formats.solutions.reader import parse_solution
from tests.models.oracle import document, shrunk

OLD = "c{ note\np wcnf 4 4 500\n500 1 2 0\ncc more\n300 -1 0\n300 -2 0\n900 -1 -2 0\n"


def test_top_is_recomputed_and_hard_clauses_stay_hard():
    """Here top is below the sum of the soft weights, and one hard clause weighs more than top."""
    file = document(OLD, "wcnf")
    assert (list(file.instance.hard), list(file.instance.soft)) == ([(1, 2), (-1, -2)], [(-1,), (-2,)])
    assert (
        file.render(shrunk(file.instance)).text
        == "c{ note\np wcnf 4 4 3\n3 1 2 0\ncc more\n1 -1 0\n1 -2 0\n3 -1 -2 0\n"
    )


@pytest.mark.parametrize(
    "text", ["c new\nh 1 2 0\n5 -1 0\n0 2 0\n7 0\nh 0\n", "p wcnf 2 2\n5 -1 0\n2.5 1 2 0\n"]
)
def test_each_form_is_written_as_it_came(text):
    file = parse(Source("no-suffix", text), ReadOptions())
    assert file.render(file.instance).text == text


def test_spelling_does_not_matter():
    loose = "C{ note\n\nP\tWCNF 4  4 500 \n 500 +1\t2 0\n3e2 -1 0\n\n300 -02 0  \nH -1 -2 0"
    assert document(loose, "wcnf").instance == document(OLD, "wcnf").instance


def test_weights_never_pass_through_a_float_or_the_interpreters_limit():
    text = f"{2**53 + 1} 1 0\n{2**53} -1 0\n{'9' * 5000} 2 0\n"
    file = document(text, "wcnf")
    assert file.instance.value([1, 2]) == 2**53
    assert file.render(file.instance).text == text


def test_a_wrong_count_is_noted_and_corrected():
    file = document("p wcnf 1 9 5\n1 3 0\n", "wcnf")
    assert "announces 9" in file.notes[0]
    assert file.render(file.instance).text == "p wcnf 3 1 2\n1 3 0\n"


@pytest.mark.parametrize(
    "line",
    ["5 1 2", "5 1 0 6 2 0", "-5 1 0", "5 x 0", "5 1.5 0", "nan 1 0", "h", "5 99999999999 0", "p wcnf 1 1"],
)
def test_a_bad_line_is_named(line):
    with pytest.raises(InputError, match=r"model\.wcnf:2: "):
        document(f"1 1 0\n{line}\n", "wcnf")


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("archlinux.dimacs.wcnf", 11744),
        ("fta-test10--n-2500.wcnf", 12423488),
        ("4a69cf16-c731-11df-9182-00163e3d3b7c_l1.wcnf", 186592),
    ],
)
def test_rc2_on_our_output_finds_the_published_optimum(data, name, optimum):
    file = load(data / "wcnf" / name)
    short = shrunk(file.instance)
    with RC2Stratified(
        WCNF(from_string=file.render(short).text), adapt=True, exhaust=True, minz=True
    ) as solver:
        line = " ".join(map(str, ["v", *solver.compute()]))
    solution = parse_solution(Source("rc2", line), short)
    assert file.instance.feasible(solution)
    assert file.instance.value(solution) == optimum


def test_the_bulk_reader_agrees_with_the_one_that_goes_line_by_line():
    """A comment sends a piece of a file down the slow path, which must give the same result or error."""
    rng, words = (
        random.Random(6),
        ["h", "0", "7", "-7", "-0", "07", "-", "1-2", "h1", "", "49999999", "-50000001"],
    )

    def outcome(text):
        try:
            file = document(text, "wcnf")
        except InputError as error:
            return str(error)
        return file.instance, file.render(file.instance).text.removesuffix("c\n")

    for _ in range(600):
        lines = [
            [rng.choice(["h", "5", "9" * 30]), *map(str, rng.sample(range(-120, 0), rng.randint(0, 3))), "0"]
            for _ in range(3)
        ]
        line = rng.choice(lines)
        line[rng.randrange(len(line))] = rng.choice(words)
        text = "".join(" ".join(line) + "\n" for line in lines)
        assert outcome(text) == outcome(text + "c\n")


def test_a_long_file_reads_as_pysat_reads_it_and_errors_keep_their_line():
    rng = random.Random(7)
    lines = [f"{rng.choice([3, 999, 1000, 1001])} {rng.randint(1, 10**5)} -{i} 0" for i in range(1, 15_000)]
    text = "\n".join([f"p wcnf 5 {len(lines)} 1000", *lines, ""])
    file, theirs = document(text, "wcnf"), WCNF(from_string=text)
    ours = file.instance
    assert [list(map(list, ours.hard)), list(map(list, ours.soft))] == [theirs.hard, theirs.soft]
    assert (ours.weights, ours.variables) == (theirs.wght, theirs.nv)
    assert document(file.render(ours).text, "wcnf").instance == ours
    with pytest.raises(InputError, match=":15001: "):
        document(text + "5 1\n", "wcnf")


def test_solving_follows_the_clauses_and_not_the_declared_count():
    clauses = document("p wcnf 49999999 3 10\n10 1 49999999 0\n3 -1 0\n2 -49999999 0\n", "wcnf").instance
    result = solve(clauses, workers=1)
    assert (result.value, clauses.true_variables(result.solution) & {1, 49999999}) == (2, {49999999})
    assert len(result.solution) < 10**5
