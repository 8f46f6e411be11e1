"""A certificate of version 1 opens, though its table would now be asked about or read otherwise."""

import pytest

from featherweight.compat.first_release_tables import first_release_options
from featherweight.formats import ReadOptions, Source, parse


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("Project,Size,Cost,Benefit\nA,1,30,40\nB,2,20,35\n", (1, 2)),
        ("Project,Cost,Benefit\nA,30,40\nB,20,36\nAverage,25,38\n", (30, 20, 25)),
        ("Project,Cost,Benefit\nA,30,40\nB,20,36\nTotal,50,76\n", (30, 20)),
    ],
)
def test_the_first_release_s_reading(text, weights):
    source = Source("t.csv", text)
    assert (
        parse(source, first_release_options(source, ReadOptions(capacity="50"))).instance.weights == weights
    )


def test_an_item_named_total_stays_one_in_the_result():
    options = first_release_options(Source("t.csv", "name,weight\na,1.5\nTotal,2\nb,30\n"), ReadOptions())
    assert parse(Source("out.csv", "name,weight\na,1\nTotal,1\nb,3\n"), options).instance.weights == (1, 1, 3)
