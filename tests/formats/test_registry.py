"""Many real files have no telling suffix. Detection must be right, or say which flag settles it."""

import pytest

from featherweight import InputError
from featherweight.formats import FORMATS, ReadOptions
from tests.formats.samples import SAMPLES, opened, sample


def test_every_format_has_a_sample():
    """A new format joins the tests of encodings, detection and mutation by adding one."""
    assert {kind for kind, _, _ in SAMPLES.values()} == set(FORMATS)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_content_shows_the_format(name):
    assert sample(name).format == SAMPLES[name][0]


def test_json_is_known_under_any_name_and_format():
    """It is what `shrink points.tsp -o small.tsp` writes."""
    assert opened(SAMPLES["json"][1], "small.tsp", format="tsplib").format == "json"


def test_keywords_outweigh_a_suffix_except_in_a_table():
    assert opened(SAMPLES["dimacs"][1], "g.graph.gz").format == "dimacs"
    assert opened("meta\n1\n2\n", "t.CSV").format == "table"


def test_numbers_that_fit_two_formats_are_refused():
    triangle = "3 3\n2 3\n1 3\n1 2\n"
    with pytest.raises(InputError, match="knapsack or metis; say which with format= or problem="):
        opened(triangle)
    assert [opened(triangle, problem=name).format for name in ("knapsack", "clique")] == ["knapsack", "metis"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("just words\n", {}, "file: cannot tell the format; name it with format="),
        (" \n", {"format": "knapsack"}, "file: the file is empty"),
        ("1\n2\n", {"format": "excel"}, "format: 'excel' is not one of"),
        ("1\n2\n", {"problem": "tsp"}, "problem: 'tsp' is not one of"),
        (SAMPLES["dimacs"][1], {"problem": "knapsack"}, "dimacs files hold independent-set or"),
        ("1\n2\n", {"colum": 1}, "'colum' is not an option"),
        ("1\n2\n", {"instance": 0}, "instance: must be at least 1"),
        ("1\n2\n", {"decimal": "dot"}, "decimal: 'dot' is not one of"),
        ("1\n2\n", {"header": "yes"}, "header: expected bool"),
    ],
)
def test_errors_name_the_flag(text, options, message):
    with pytest.raises(InputError, match=message):
        opened(text, **options)


def test_an_option_without_effect_is_pointed_out():
    assert "size has no effect on knapsack files" in opened(SAMPLES["jooken"][1], size=2).notes


def test_options_survive_json():
    options = ReadOptions(column=["a", 2], header=False, capacity=0.1, support=0, decimal=",")
    given = {"column": ("a", "2"), "header": False, "decimal": "comma", "capacity": "0.1", "support": 0}
    assert options.given() == given and ReadOptions.of(given) == options
