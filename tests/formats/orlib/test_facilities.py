"""OR-Library lists costs by client and we hold them by facility; a published optimum shows any mix-up."""

from fractions import Fraction

import numpy as np
import pytest

from featherweight import InputError
from featherweight.formats import read
from featherweight.problems import FacilityLocation
from tests.formats.samples import SAMPLES, opened, sample


def test_both_layouts():
    assert sample("warehouses").instance == FacilityLocation([75, 0], [["6.5", 3], [7, "9.25"]])
    assert sample("simple").instance == FacilityLocation([30, 40], [[4, 5, 6], [7, 8, 9]])


def test_the_published_optimum_of_cap71(data):
    instance = read(data / "ufl" / "cap71.txt")
    fixed, nearest = np.zeros(1, dtype=np.int64), np.full((1, instance.clients), 10**15)
    for opening, row in zip(instance.opening, instance.service):
        fixed = np.concatenate([fixed, fixed + int(opening * 10**5)])
        nearest = np.concatenate([nearest, np.minimum(nearest, [int(cost * 10**5) for cost in row])])
    assert Fraction(int(min(fixed + nearest.sum(axis=1))), 10**5) == Fraction("932615.75")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("9.25\n", "", "file:7: expected 12 numbers for 2 facilities and 2 clients, found 11"),
        ("6.5", "-6.5", "file:5: '-6.5' must not be negative"),
        ("2 2", "40000000 40000000", "found 12"),
    ],
)
def test_broken_files(old, new, message):
    with pytest.raises(InputError, match=message):
        opened(SAMPLES["warehouses"][1].replace(old, new), problem="facility-location")
