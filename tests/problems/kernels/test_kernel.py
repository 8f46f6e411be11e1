"""What `verify` and `lift` rely on: a kernel repeats, moves the threshold and refuses bad solutions."""

import json
import os
import subprocess
import sys

import pytest

from featherweight.core.errors import InputError
from featherweight.problems import Knapsack, MinPower, PowerVertexCover
from featherweight.problems.kernels import has_kernel, kernelize
from tests.problems.families import optimum, shrunk

RING = [(i, (i + 1) % 9, 10**30 + i * i % 7) for i in range(9)]


@pytest.mark.parametrize("slack", [-1, 0, 1])
def test_the_answer_to_a_threshold_survives_kernel_and_shrinking(slack):
    small = shrunk(kernelize(MinPower(RING, threshold=optimum(MinPower(RING)) + slack)).instance)
    difference = small.threshold - optimum(small)
    assert (difference > 0) - (difference < 0) == slack


def test_a_decided_instance_keeps_the_answer_too():
    kernel = kernelize(MinPower([("a", "b", 2.5)], threshold=4))
    assert (kernel.decided.value, kernel.instance) == (5, MinPower([], threshold=-1))
    record = {"rule": "feedback edge number", "vertices": [2, 0], "edges": [1, 0], "offset": "5"}
    assert json.loads(json.dumps(kernel.record)) == record | {"decided": "optimal"}


def test_lift_refuses_what_is_not_a_solution_of_the_kernel():
    with pytest.raises(InputError, match="not feasible for the kernel"):
        kernelize(MinPower(RING)).lift([0])


@pytest.mark.parametrize(
    ("instance", "message"),
    [(Knapsack([], [], 0), "no structural kernel"), (PowerVertexCover(RING), "support")],
)
def test_problems_without_a_kernel(instance, message):
    assert not has_kernel(instance)
    with pytest.raises(InputError, match=message):
        kernelize(instance)


def test_kernels_do_not_depend_on_how_names_hash():
    program = """
from featherweight.problems import MinPower, PowerVertexCover, RuralPostman
from featherweight.problems.kernels import kernelize
ring = [(f"v{i}", f"v{(i + 1) % 40}", i % 3) for i in range(40)] + [("v0", "v9", 1), ("v13", "v22", 2)]
stars = [(f"hub{i % 3}", f"v{i % 17}", i % 4) for i in range(40)]
for instance in MinPower(ring), RuralPostman(ring, [0, 7, 20, 31], 2), PowerVertexCover(stars, 3):
    print(kernelize(instance).instance.edges)
"""
    outputs = {
        subprocess.check_output([sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(outputs) == 1
