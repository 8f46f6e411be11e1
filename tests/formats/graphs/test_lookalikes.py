"""What hints at a faulty graph: two spellings of a name, or a count that the content does not bear out."""

import pytest

from featherweight import InputError
from tests.formats.samples import opened


@pytest.mark.parametrize("other", ["NEW YORK", "New  York", "NewYork", "New\xa0York", "New York\u200b"])
def test_two_spellings_are_pointed_out(other):
    table = opened(f"from,to,km\nNew York,a,1\na,{other},2\n", "e.csv", problem="min-power")
    listed = opened(f'{{"problem": "clique", "vertices": {{"New York": 1, "{other}": 2}}, "edges": []}}')
    assert all("'New York' and" in document.notes[-1] for document in (table, listed))


def test_accents_stored_in_two_ways_are_one_vertex_with_a_note():
    assert "one vertex" in opened("caf\xe9 a 1\ncafe\u0301 b 2\n", problem="min-power").notes[-1]


@pytest.mark.parametrize("text", ["p edge 3 4\ne 1 2\ne 2 1\n", "5 10\n1 2\n3 4\n", "4\n7 20\n15 4\n"])
def test_a_count_shows_that_the_file_is_cut_off(text):
    with pytest.raises(InputError, match="cut off"):
        opened(text)
