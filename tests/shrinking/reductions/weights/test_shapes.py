"""Sharing work between rows is sound only if rows of one shape really are the same row."""

from dataclasses import replace

from featherweight.core.blocks import Block, Row
from featherweight.proof.reductions.weights import find_shapes

ROW = Row("row a", [5, 3, 9], "<=", 8, [0, 0, 0], [1, 2, 1])


def test_the_order_of_terms_does_not_matter_and_is_restored():
    turned = Row("row b", [9, 5, 3], "<=", 8, [0, 0, 0], [1, 1, 2])
    shapes = find_shapes([ROW, turned])
    assert [shape.numbers for shape in shapes.distinct] == [[3, 5, 9, 8]]
    assert shapes.spread([[30, 50, 90, 80]]) == [[50, 30, 90, 80], [90, 50, 30, 80]]


def test_everything_else_about_a_row_does():
    changes = [{"sense": ">="}, {"rhs": 9}, {"lower": [0, 1, 0]}, {"upper": [2, 1, 1]}]
    rows = [
        ROW,
        *(replace(ROW, **change) for change in changes),
        Block("row c", ROW.numbers, None, "", is_row=True),
    ]
    assert find_shapes(rows).kinds == list(range(6))


def test_the_objective_shares_nothing_with_a_row_because_it_may_be_rounded():
    blocks = [
        Block(name, [2, 4], None, "", is_row=name != "objective") for name in ("objective", "row a", "row b")
    ]
    assert find_shapes(blocks).kinds == [0, 1, 1]
