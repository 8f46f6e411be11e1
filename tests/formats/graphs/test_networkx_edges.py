"""networkx is the independent writer and reader of its own edge lists."""

import networkx as nx
import pytest

from featherweight import InputError
from tests.formats.samples import opened


def test_what_networkx_writes_is_read_and_written_back():
    graph = nx.Graph([("a", "b", {"weight": 1.5, "lanes": 2}), ("b", "c", {"lanes": 4, "weight": 1e30})])
    text = "\n".join(nx.generate_edgelist(graph))
    document = opened(text, "roads.edgelist", problem="min-power")
    assert document.instance.edges == (("a", "b", 1.5), ("b", "c", 10**30))
    written = document.render(document.instance.with_numbers([[1, 5]])).text
    edges = nx.parse_edgelist(written.splitlines()).edges.data()
    assert [data for _, _, data in edges] == [{"weight": 1, "lanes": 2}, {"lanes": 4, "weight": 5}]
    assert opened(text, problem="min-power", column="lanes").instance.edges[1][2] == 4


def test_an_edge_without_the_attribute_is_named():
    with pytest.raises(InputError, match=r"^file:2: expected one number named 'weight'"):
        opened("a b {'weight': 1}\nb c {}\n", problem="min-power")
