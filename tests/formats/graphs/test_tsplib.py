"""A distance that is off by one changes the instance, so we check them against published tours."""

import random
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal, localcontext

import numpy as np
import pytest

from featherweight import InputError, LimitError
from featherweight.formats import read
from tests.formats.samples import SAMPLES, opened


def _matrix(instance):
    matrix = np.zeros((len(instance.vertices),) * 2, dtype=np.int64)
    for u, v, length in instance.edges:
        matrix[u - 1, v - 1] = matrix[v - 1, u - 1] = length
    return matrix


def _shortest_tour(matrix):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    arcs = [(i, j, model.new_bool_var("")) for i, j in np.ndindex(matrix.shape) if i != j]
    model.add_circuit(arcs)
    model.minimize(sum(int(matrix[i, j]) * used for i, j, used in arcs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.objective_value


@pytest.mark.parametrize(
    ("name", "length"), [("burma14", 3323), ("ulysses16", 6859), ("gr17", 2085), ("berlin52", 7542)]
)
def test_published_tour_lengths(data, name, length):
    assert _shortest_tour(_matrix(read(data / "graphs" / f"{name}.tsp"))) == length


def _points(kind, points):
    rows = "".join(f"{i} {' '.join(map(str, point))}\n" for i, point in enumerate(points, 1))
    return f"DIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{rows}"


@pytest.mark.parametrize(
    "kind", ["EUC_2D", "EUC_3D", "CEIL_2D", "ATT", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D"]
)
def test_distances_match_decimal_arithmetic(kind):
    """Coordinates in halves make many distances fall exactly on a rounding boundary."""
    rng = random.Random(kind)
    points = [[Decimal(rng.randrange(-9, 9)) / 2 for _ in range(3 if "3D" in kind else 2)] for _ in range(25)]
    for u, v, length in opened(_points(kind, points)).instance.edges:
        gaps = [abs(a - b) for a, b in zip(points[u - 1], points[v - 1])]
        with localcontext(prec=60):
            root = (sum(gap * gap for gap in gaps) / (10 if kind == "ATT" else 1)).sqrt()
        exact = {"MAN": sum(gaps), "MAX": max(gaps)}.get(kind[:3], root)
        assert length == exact.to_integral(ROUND_CEILING if kind in ("ATT", "CEIL_2D") else ROUND_HALF_UP)


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_layout_of_a_matrix(layout, numbers):
    text = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    text += f"EDGE_WEIGHT_SECTION\n{numbers}\n"
    assert [length for _, _, length in opened(text).instance.edges] == [1, 2, 3, 4, 5, 6]
    assert [length for _, _, length in opened(text, exponent=2).instance.edges] == [1, 4, 9, 16, 25, 36]


def test_an_asymmetric_matrix_serves_facilities_but_not_links():
    text = SAMPLES["matrix"][1].replace("7 9 0", "8 9 0")
    with pytest.raises(InputError, match="file:5: the distance from 1 to 3 differs"):
        opened(text)
    assert opened(text, problem="facility-location", opening=1).instance.service[2] == (8, 9, 0)


def test_an_opening_cost_is_not_made_up():
    with pytest.raises(InputError, match="opening="):
        opened(SAMPLES["points"][1], problem="facility-location")


def test_distances_past_the_limits_are_not_computed():
    with pytest.raises(LimitError, match="distances are past the limit"):
        opened(_points("EUC_2D", [(i, i) for i in range(5000)]))
    with pytest.raises(LimitError, match="limit on length"):
        opened(SAMPLES["globe"][1], exponent=10**9)
