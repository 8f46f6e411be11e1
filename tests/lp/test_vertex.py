"""Bases solved by blocks and by lifting, against FLINT's dense solver and z3."""

import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpq_mat

import featherweight as fw
from featherweight.core.rationals import Rationals
from featherweight.lp import solver
from featherweight.lp.lifting import Lifting
from featherweight.lp.triangular import Singular, Triangular
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.models.editing import edited
from featherweight.models.matrix import Matrix
from tests.linear_oracle import nasty_model, relaxed, z3_confirms
from tests.lying_highs import break_highs, make_highs_lie


def system(seed, size, bits):
    """Sparse, with cycles of several lengths, and columns of very different sizes."""
    rng, order = random.Random(seed), list(range(size))
    rng.shuffle(order)
    scales, rows = [rng.choice([1, 1, 1, 10**12]) for _ in order], []
    for i in range(size):
        columns = {i, *(min(size - 1, max(0, i + rng.randint(-9, rng.choice([0, 3, 3])))) for _ in range(4))}
        rows.append(
            {order[j]: (rng.getrandbits(bits) + 1) * rng.choice([-1, 1]) * scales[j] for j in columns}
        )
    return rows


def as_matrix(rows):
    return Matrix.from_integer_rows((row, list(row.values()), 1) for row in rows)


def dense_solution(rows, side):
    dense = fmpq_mat([[row.get(j, 0) for j in range(len(rows))] for row in rows])
    found = dense.solve(fmpq_mat([[fmpq(x.numerator, x.denominator)] for x in side]))
    return [Fraction(int(x.p), int(x.q)) for x in found.entries()]


@pytest.mark.parametrize(("seed", "bits"), list(enumerate([4, 20, 60, 60, 130, 1000])))
def test_both_solves_agree_with_dense_elimination(seed, bits):
    rows, rng = system(seed, 90 if bits < 1000 else 40, bits), random.Random(seed)
    side = [Fraction(rng.getrandbits(rng.choice([3, 900])), rng.choice([1, 7, 3**500])) for _ in rows]
    transposed = [{i: row[j] for i, row in enumerate(rows) if j in row} for j in range(len(rows))]
    blocks = Triangular(as_matrix(rows), lambda: None)
    assert blocks.solve(Rationals.of(side)).numbers() == dense_solution(rows, side)
    assert blocks.solve_transposed(Rationals.of(side)).numbers() == dense_solution(transposed, side)


def cycle(size, diagonal, other):
    return [{i: diagonal, (i + 1) % size: other} for i in range(size)]


def test_lifting_takes_steps_in_proportion_to_its_answer():
    rows, steps = cycle(200, 3 * 10**15 + 1, 10**15), []
    for side in ([4 * 10**15 + 1] * 200, [1] + [0] * 199):
        looks = []
        numerators, denominator = Lifting(as_matrix(rows), lambda looks=looks: looks.append(1)).solve(side)
        assert [sum(a * numerators[j] for j, a in row.items()) for row in rows] == [
            x * denominator for x in side
        ]
        steps.append(len(looks) - 2 * len(rows))
    assert 10 * steps[0] < steps[1]


@pytest.mark.parametrize("nearness", [2**20, 2**35, 2**200])
def test_a_nearly_singular_block(nearness):
    rows, side = cycle(30, nearness + 1, -nearness), list(range(30))
    assert Triangular(as_matrix(rows), lambda: None).solve(Rationals.of(side)).numbers() == dense_solution(
        rows, side
    )


@pytest.mark.parametrize("rows", [cycle(4, 1, -1), cycle(40, 3, -3), [{0: 1}, {0: 2}]])
def test_a_singular_system_is_noticed(rows):
    with pytest.raises(Singular):
        Triangular(as_matrix(rows), lambda: None).solve(Rationals.of([1] * len(rows)))


@pytest.mark.parametrize("fault", [None, "lies", "fails"])
def test_every_verdict_of_a_vertex_holds(fault, monkeypatch, tmp_path):
    monkeypatch.setattr(solver, "SMALL", -1)
    {None: lambda *_: None, "lies": lambda patch: make_highs_lie(patch, 2), "fails": break_highs}[fault](
        monkeypatch
    )
    statuses = set()
    for seed in range(60 if fault else 150):
        model = relaxed(nasty_model(seed))
        result = fw.solve(model, certificate=tmp_path / "proof.vipr")
        proven = fw.verify_proof(model, tmp_path / "proof.vipr")
        assert (proven.status, proven.bound) == (result.status, result.bound)
        assert seed % 3 or z3_confirms(model, result.status, result.value) is not False
        statuses.add(result.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


def long_vertex(size=60):
    rng = random.Random(0)
    terms = [(j,) for j in range(size)]
    rows = [Constraint(terms, [rng.random() for _ in terms], None, size) for _ in range(2 * size)]
    variables = [Variable(f"x{j}", None, None, integer=False) for j in range(size)]
    weights = [sum(row.coefficients[j] for row in rows) for j in range(size)]
    return LinearModel(variables, rows, Objective(terms, weights), "max")


def test_a_long_solution_is_a_plain_dict_of_reduced_fractions():
    model = long_vertex()
    result = fw.solve(model)
    assert type(result.solution) is dict
    assert max(x.denominator for x in result.solution.values()).bit_length() > 2000
    assert all(
        x == Fraction(x.numerator, x.denominator) and type(x.numerator) is int
        for x in result.solution.values()
    )
    assert all(
        sum(a * x for a, x in zip(row.coefficients, result.solution.values())) <= 60
        for row in model.constraints
    )
    assert result.value == model.value(result.solution) == 60 * sum(result.duals.values())


def test_the_recheck_sees_a_miss_in_the_last_digit():
    model = long_vertex()
    point = fw.solve(model).stored_solution
    tight = next(i for i, total in enumerate(model.matrix @ model.values(point)) if total == 60)
    rows = fw.models.storage.Rows.of(
        [
            Constraint(row.terms, row.coefficients, None, 60 - Fraction(i == tight, 10**2000))
            for i, row in enumerate(model.constraints)
        ]
    )
    assert model.feasible(point)
    assert not edited(model, rows=rows).feasible(point)
