"""The witness is free to hold any numbers, so the check alone must keep the solutions."""

import itertools
import random
from fractions import Fraction

from featherweight import CheckError
from featherweight.models import Constraint, LinearModel, Variable
from featherweight.proof.reductions.big_m import BIG_M
from featherweight.proof.reductions.chain import Posed


def test_any_witness_that_passes_keeps_every_solution():
    rng, changed = random.Random(0), 0
    variables = (Variable("x", 0, 2, integer=False), Variable("z", 0, 2))
    grid = [{"x": Fraction(x, 6), "z": z} for x, z in itertools.product(range(13), range(3))]
    for _ in range(150):
        a, b, side = rng.choice([-2, -1, 1, 2]), rng.choice([-9, 9]), rng.randint(-3, 3)
        model = LinearModel(
            variables, (Constraint(((0,), (1,)), (a, b), *rng.choice([(None, side), (side, None)])),)
        )
        for to, new_side in itertools.product(range(-5, 6), range(-4, 5)):
            entry = {"row": 0, "coefficients": [{"term": 1, "to": str(to)}], "side": str(new_side)}
            try:
                tight = BIG_M.apply(Posed(model), {"rows": [entry]}).result.instance
            except CheckError:
                continue
            changed += 1
            assert list(map(tight.feasible, grid)) == list(map(model.feasible, grid))
    assert changed > 100
