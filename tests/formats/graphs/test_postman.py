"""Arc routing files come in three dialects, state totals, and give some costs twice."""

import pytest

from featherweight import InputError
from featherweight.formats import load, read
from featherweight.problems import RuralPostman
from tests.formats.samples import SAMPLES, opened, sample


def test_dialects():
    assert sample("carplib").instance == RuralPostman([(1, 2, 13), (2, 3, 17), (1, 3, 4)], [0, 1], 2)
    assert sample("english").instance == RuralPostman([(1, 2, 5), (2, 3, 6)], [1], 1)


def test_the_same_instance_in_two_languages(data):
    assert read(data / "arc_routing" / "gdb1.dat") == read(data / "arc_routing" / "gdb1_english.dat")


def test_the_total_and_both_directions_follow_the_new_costs():
    text = sample("carplib").render(RuralPostman([(1, 2, 3), (2, 3, 5), (1, 3, 2)], [0, 1], 2)).text
    assert "COSTE_TOTAL_REQ : 8\n" in text and "( 1, 3) coste 2 2\n" in text and "coste 5 demanda 1" in text


def test_a_wrong_total_is_pointed_out(data):
    assert any("146, not 220" in note for note in load(data / "arc_routing" / "val1A.dat").notes)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4 4", "4 5", "file:12: the two directions differ"),
        ("ARISTAS_REQ : 2", "ARISTAS_REQ : 3", "file:3: 3 required edges are declared, but 2 follow"),
        ("(2,3)", "(2,4)", "file:10: expected a vertex from 1 to 3"),
    ],
)
def test_broken_files(old, new, message):
    with pytest.raises(InputError, match=message):
        opened(SAMPLES["carplib"][1].replace(old, new))
