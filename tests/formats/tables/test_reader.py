"""Spreadsheets save one table in many ways. Each must give the same numbers, or name the flag needed."""

import csv
import io
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.formats import read
from featherweight.problems import Knapsack, MinPower, RuralPostman, TardyJobs
from featherweight.problems.weights import Weights
from tests.formats.samples import opened, read_back, renumbered, sample


@pytest.mark.parametrize(
    ("text", "options", "weights"),
    [
        ("5\n", {}, "5"),
        ("1/3\n2e2\n.5\n", {}, "1/3 200 0.5"),
        ("unit price\n1.250\n17\n", {}, "1.25 17"),
        ("10,20\n", {}, "10 20"),
        ("3 1 2", {}, "3 1 2"),
        ("[10,7,4]\n", {}, "10 7 4"),
        ("[\n 1.250,\n 7\n]", {}, "1.25 7"),
        ("votes;1,5;2;\n", {}, "1.5 2"),
        ("weights\n100,200,300\n", {}, "100 200 300"),
        ("a,b,c\n5,6,7\n", {}, "5 6 7"),
        ("id,weight\n1,5\n", {}, "5"),
        ("weight\n1,5\n2,25\n", {}, "1.5 2.25"),
        ("1,5\n2\n3,25\n", {}, "1.5 2 3.25"),
        ("1,234\n5,678\n", {"decimal": "point"}, "1234 5678"),
        ("1,234\n5,678\n", {"decimal": "comma"}, "1.234 5.678"),
        ("1,234\n5,678\n", {"column": 2}, "234 678"),
        ("01,9\n02,3\n", {}, "9 3"),
        (",price\n0,7\n1,8\n", {}, "7 8"),
        ('a,"1,234"\nb,"2.5"\n', {}, "1234 2.5"),
        ('a,"12,34,567"\nb,1\'000\n', {}, "1234567 1000"),
        ("a;1.234\nb;0,5\n", {}, "1234 0.5"),
        ("a;1\xa0234,5\nb;\N{MINUS SIGN}2\n", {}, "1234.5 -2"),
        ("sep=;\nname;n\na;4\n", {}, "4"),
        ("New York,29\nNew Mexico,5\n", {}, "29 5"),
        ("Report\nRows,2\n\nname,note,price\na,x,1\n,,\nb,y,2\n", {}, "1 2"),
        ("# made by hand\nname,n\n#1,4\n#2,5\n", {}, "4 5"),
        ("rent,500\nbudget,300\nfood,20\n", {}, "500 300 20"),
        ("state,2010,2020\na,1,2\nb,3,4\n", {"column": "2020"}, "2 4"),
        ("state,2020\na,1\nb,3\n", {"header": True}, "1 3"),
        ("state,2020\na,1\nb,3\n", {"header": False}, "2020 1 3"),
        ("name,Net Price,n\na,4,1\nb,,2\nc,6,3\n", {"column": "net_price"}, "4 6"),
    ],
)
def test_lists_of_weights(text, options, weights):
    document = opened(text, **options)
    assert document.instance == Weights(weights.split())
    changed = renumbered(document.instance)
    assert document.render(changed).format == "table" and read_back(document, changed) == changed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,234\n", "t.csv:1: '1,234' is ambiguous.*decimal="),
        ("weight\n17\n1,234\n", "t.csv:3: '1,234' is ambiguous.*decimal="),
        ('name,weight\na,"1,234"\nb,5\n', "t.csv:2: column 'weight': '1,234' is ambiguous.*decimal="),
        ("a;1.234\nb;5\n", "t.csv:1: column 2: '1.234' is ambiguous"),
        ("1,5\n2,5\n", "t.csv:1: '1,5' is ambiguous.*delimiter="),
        ("a;1.5\nb;2,5\n", "t.csv:2: column 2: '2,5' does not fit the decimal mark"),
        ("name,weight\na,1,234\nb,2,500\n", "t.csv:2: expected 2 cells, found 3"),
        ('name,weight\n"two\nlines",1\nb,n/a\nc,3\n', "t.csv:4: column 'weight': 'n/a' is not a number"),
        ("NaN\n1\n2\n", "t.csv:1: 'NaN' is not a finite number"),
        ("1O\n1\n2\n", "t.csv:1: '1O' is not a number"),
        ("weight\noops\n1\n", "t.csv:2: 'oops' is not a number"),
        ("1\n2\n1e999999999\n", "t.csv:3: the exponent"),
        ("about 4,4,2\n", "'about 4' is not a number"),
        ("id,price\n7,\n8,\n", "no column holds numbers other than ids"),
        ("[[1,2,3],[4,5,6]]\n", "a list in brackets"),
        ("(10, 7, 4)\n", "a list in brackets"),
        ("1,,3\n", "a number is missing"),
        ("name,price,stock\na,$5,7\nb,$6,9\n", "'price', 'stock' hold numbers.*column="),
        ("state,2020\na,1\nb,3\n", "t.csv:1: .*header=True or header=False"),
        ("name,n\na,1\nb,2\nTotal,4\n", "t.csv:4: this looks like a row of totals"),
        ("value,weight\n1,2\n3,4\n", "give capacity="),
        ("from,to,weight\na,b,1\n", "say with problem="),
    ],
)
def test_nothing_is_guessed(text, message):
    with pytest.raises(InputError, match=message):
        opened(text, "t.csv")


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_agrees_with_the_csv_module(delimiter):
    """It writes random tables for us to read, and reads what we write."""
    rng = random.Random(delimiter)
    for _ in range(40):
        notes = ["".join(rng.choices('ab ,;|\t"\né', k=6)) + "z" for _ in range(rng.randrange(2, 6))]
        old, new = ([str(rng.randrange(10**9)) for _ in notes] for _ in range(2))
        stream = io.StringIO()
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n", quoting=quoting)
        writer.writerows([["note", "weight", "more"], *zip(notes, old, notes)])
        document = opened(stream.getvalue(), "t.csv")
        assert document.instance == Weights(old)
        written = csv.reader(io.StringIO(document.render(Weights(new)).text), delimiter=delimiter)
        assert list(map(tuple, written))[1:] == list(zip(notes, new, notes))


def test_the_shortcut_for_plain_lists_changes_nothing():
    rng = random.Random(2)
    for _ in range(200):
        words = rng.choices(
            ["7", "-12", "007", "0.25", "1.250", "3e2", "+1234", "100"], k=rng.randrange(3, 6)
        )
        gap = rng.choice(["\n", "\n\n", " ", ",", "; ", "\t"])
        text = "Weight\n" * (gap == "\n") + gap.join(words)
        if not (gap == "; " and "1.250" in words):
            assert opened(text, "t.csv").instance == opened(text, "t.csv", header=gap == "\n").instance


def test_items_keep_their_capacity_line_and_totals_up_to_date():
    document = sample("items")
    assert document.instance == Knapsack(["1200.5", 30], [3, "0.25"], "1500.5")
    text = document.render(Knapsack([2, 1], [4, Fraction(9, 8)], 6)).text
    assert text.endswith(
        'Capacity;6\nItem;Value;Weight (kg)\n"Tent; red";2;4\nRope;1;1,1250\nTotal;3;5,1250\n'
    )


def test_a_new_capacity_needs_a_cell_or_json():
    document = opened("gain,mass\n10,20\n30,40\n", capacity=50, column=["values=gain", "weights=mass"])
    assert document.instance == Knapsack([10, 30], [20, 40], 50)
    assert document.render(Knapsack([1, 2], [20, 40], 50)).format == "table"
    assert read_back(document, Knapsack([1, 2], [1, 1], 1)) == Knapsack([1, 2], [1, 1], 1)


def test_a_capacity_without_items_is_refused():
    with pytest.raises(InputError, match="there is no row of numbers"):
        opened("Packing list\n\nCapacity;1,5", problem="knapsack")


def test_columns_are_found_by_name_but_unknown_names_are_not_guessed():
    assert sample("jobs").instance == TardyJobs(processing=[3, 12], due=["1200.5", 30], weights=[5, 2])
    with pytest.raises(InputError, match=r"column=.'values=NAME', 'weights=NAME'."):
        opened("a,b\n5,2\n3,4\n", capacity=5)


def test_edges_may_be_marked_as_required():
    document = opened(
        "source,target,cost,required\n1,b,4,yes\nb,01,5,\n", problem="rural-postman", vehicles=2
    )
    assert document.instance == RuralPostman([(1, "b", 4), ("b", "01", 5)], [0], 2)
    kernel = replace(document.instance, edges=[("b", "a,z", 1), (1, 2, 3), (2, 2, 0)], required=[1])
    assert document.render(kernel).format == "table" and read_back(document, kernel) == kernel


def test_a_name_is_one_vertex_however_its_accents_are_stored():
    assert len(opened("caf\xe9 a 1\ncafe\u0301 b 2\n", problem="min-power").instance.vertices) == 3


def test_a_kernel_stays_an_edge_list():
    document = opened("# roads\n1 2 5\n2 3 6\n1 3 7\n", problem="min-power")
    assert document.render(MinPower([(1, "a b", 2), (1, 3, 1)])).text == '# roads\n1 "a b" 2\n1 3 1\n'


def test_new_numbers_that_would_be_misread_become_json():
    """The row `1,234` could be one number."""
    document, changed = opened("70,90\n"), Weights([1, 234])
    assert document.render(changed).format == "json" and read_back(document, changed) == changed


def test_real_tables(data):
    assert sum(read(data / "voting" / "electoral-college-votes-by-state.csv").weights) == 538
    assert sum(read(data / "voting" / "eucouncil_weights.csv", column="v15").weights) == 87
    assert read(data / "voting" / "eec1957.csv") == Weights([4, 4, 4, 2, 2, 1])
