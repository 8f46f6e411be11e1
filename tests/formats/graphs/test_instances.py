"""DIMACS and METIS graphs: which problem a file means, and that no vertex or edge is lost."""

import pytest

from featherweight import InputError, LimitError
from featherweight.problems import Clique, IndependentSet, MinPower
from tests.formats.samples import SAMPLES, opened, sample

PATH = {1: "5.5", 2: 7, 3: 2}, [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("name", "kind", "note"),
    [
        ("g.wclq", Clique, ""),
        ("g.clq.gz", Clique, ""),
        ("g.mwvc", IndependentSet, "cover"),
        ("g", IndependentSet, "problem="),
    ],
)
def test_the_suffix_implies_the_problem(name, kind, note):
    document = opened(SAMPLES["dimacs"][1], name)
    assert document.instance == kind(*PATH)
    assert note in "".join(document.notes) and bool(note) == bool(document.notes)


def test_a_weight_that_is_only_implied_is_spelled_out_if_it_changes():
    document = opened("p edge 2 1\nn 1 4\ne 1 2\n")
    assert document.instance.vertices == {1: 4, 2: 1}
    assert document.render(document.instance.with_numbers([[2, 1]])).text == "p edge 2 1\nn 1 2\ne 1 2\n"
    assert (
        document.render(document.instance.with_numbers([[3, 2]])).text == "p edge 2 1\nn 2 2\nn 1 3\ne 1 2\n"
    )
    document = opened("3 1\n3\n\n1\n", "g.graph")
    assert document.render(document.instance.with_numbers([[4, 5, 6]])).text == "3 1 10\n4 3\n5\n6 1\n"


def test_metis_changes_an_edge_at_both_ends():
    document = sample("metis")
    assert document.instance == MinPower([(1, 2, 7), (1, 3, 8), (2, 3, 9)])
    text = document.render(MinPower([(1, 2, 10), (1, 3, 20), (2, 3, 30)])).text
    assert text == "% a triangle\n3 3 11\n5 2 10 3 20\n6 1 10 3 30\n4 1 20 2 30\n"


def test_metis_sizes_are_not_weights():
    assert opened("2 1 110\n9 4 2\n9 5 1\n", "g.graph").instance == IndependentSet({1: 4, 2: 5}, [(1, 2)])


def test_an_isolated_vertex_stays_and_makes_min_power_infeasible():
    instance = opened("3 1 1\n3 5\n\n1 5\n", "g.graph", problem="min-power").instance
    assert set(instance.vertices) == {1, 2, 3} and not instance.feasible(range(len(instance.edges)))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g", "p edge 2 1\ne 1 3\n", "g:2: expected a vertex from 1 to 2"),
        ("g", "p edge 2 0\nn 1 3\nn 1 4\n", "g:3: vertex 1 is given a weight twice"),
        ("g", "p edge 3 3\ne 1 2\n", "g:1: 3 edges are declared"),
        ("g", "p edge 2 1\ne 1 2 5\n", "say with problem= what the edge weights are for"),
        ("g.graph", "2 1 1\n2 5\n1 6\n", "g.graph:3: vertex 2 lists 1, which does not list it back"),
        ("g.graph", "2 1\n2\n\n", "g.graph:2: vertex 1 lists 2"),
        ("g.graph", "1 0 10 2\n3 4\n", "several weights"),
        ("g.graph", "40000000 0\n\n", "only 1 lines follow"),
    ],
)
def test_broken_files(name, text, message):
    with pytest.raises(InputError, match=message):
        opened(text, name)


@pytest.mark.parametrize("vertices", ["5001000", "40000000", "1e99999"])
def test_a_header_alone_cannot_fill_the_memory(vertices):
    with pytest.raises(LimitError, match="file:1"):
        opened(f"p edge {vertices} 0\n")


def test_many_vertices_that_no_line_names_open_as_in_the_first_release():
    vertices = opened("p edge 100600 1\nn 2 2000007\ne 1 2\n").instance.vertices
    assert (len(vertices), vertices[2], vertices[100_600]) == (100_600, 2_000_007, 1)
