"""Block reduction is steered by floats, so it must be shown to leave the lattice as it is."""

import random

from featherweight.shrinking.engine import lattice
from featherweight.shrinking.engine.lattice import tour


def test_tours_keep_the_lattice_and_lengthen_its_last_layers():
    rng = random.Random(0)
    embedding = lattice.diagonal([1] * 50, [rng.getrandbits(200) for _ in range(50)])
    basis, image = lattice.reduce(lattice.identity(50), embedding)

    def first_half_volume(rows):
        half = type(rows)(rows.tolist()[:25])
        return (half * half.transpose()).det()

    before = first_half_volume(image)
    for _ in range(3):
        basis, image = lattice.reduce(tour(basis, image, 0), embedding)
    assert abs(basis.det()) == 1
    assert 4 * first_half_volume(image) < before
