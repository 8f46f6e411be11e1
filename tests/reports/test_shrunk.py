"""A report must keep apart what is proven and what is not, and stay short."""

import itertools
import random

import featherweight as fw
from featherweight.models import Constraint, LinearModel, Variable
from featherweight.problems import Knapsack
from featherweight.problems.weights import Weights
from featherweight.workflow.inspect import inspect_instance
from featherweight.workflow.shrink import shrink_instance


def test_minimal_and_nothing_found_are_different_things():
    rng = random.Random(0)
    powers = shrink_instance(Weights([2**i for i in range(38)]))
    unrelated = shrink_instance(Weights([rng.getrandbits(200) for _ in range(500)]))
    assert [result.blocks[0].status for result in (powers, unrelated)] == ["minimal", "nothing found"]
    assert "proven minimal" in repr(powers)
    assert "minimal" not in repr(unrelated)
    assert "approximate=True" in repr(unrelated)


def test_a_knapsack_has_two_blocks_and_its_capacity_counts():
    values, sizes = shrink_instance(Knapsack([7, 7, 9], [3, 3, 5], 1000)).blocks
    assert (values.count, values.distinct, values.bits_before) == (3, 2, 4)
    assert (sizes.count, sizes.distinct, sizes.bits_before) == (4, 3, 10)


def test_thousands_of_rows_fit_on_a_screen_and_are_proved_once():
    variables = tuple(Variable(f"x{i}") for i in range(2001))
    rows = tuple(Constraint(((i,), (i + 1,)), (10**20, 10**20 + 1), upper=10**20 + 1) for i in range(2000))
    model = LinearModel(variables, rows)
    shrunk = shrink_instance(model)
    assert (len(shrunk.json()["blocks"]), len(shrunk.certificate["steps"][0]["witness"]["blocks"])) == (
        2000,
        1,
    )
    for result in (shrunk, inspect_instance(model)):
        assert "1,990 more rows" in repr(result)
        assert len(repr(result).splitlines()) < 50


def test_names_are_escaped_in_a_notebook():
    model = LinearModel((Variable("x"),), (Constraint(((0,),), (5,), upper=3, name="<b>"),))
    assert "row &lt;b&gt;" in shrink_instance(model)._repr_html_()


def test_minimal_says_for_which_comparisons():
    """1, 2, 3, 4 would order these independent sets alike."""
    graph = fw.problems.IndependentSet(
        dict(zip("abcd", [1, 2, 4, 8])), list(itertools.combinations("abcd", 2))
    )
    shrunk = fw.shrink_instance(graph)
    assert "vertices: minimal for all pairs of subset sums." in repr(shrunk)
    assert shrunk.json()["blocks"][0]["minimal_for"] == "all pairs of subset sums"
    assert fw.shrink([1, 2, 4, 8], norm=2).minimal_for == "all sums and differences of up to 2 weights"
