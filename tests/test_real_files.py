"""Every public file must shrink or be left as it is, verify, and read back; some must reach known sizes."""

from dataclasses import replace

import pytest

from benchmarks.real_files import FAMILIES, OPTIONS, instance_files, result_name
from featherweight.core.errors import FitError
from featherweight.core.numbers import bits, clear_denominators
from featherweight.formats import read
from featherweight.models import LinearModel
from featherweight.workflow.shrink import shrink_file
from featherweight.workflow.verify import verify_file


def shrink_and_verify(path, folder, **options):
    """The report, and the result as a user would read it: by its own name, with no certificate."""
    output, certificate = folder / result_name(path), folder / "certificate.json"
    shrunk = shrink_file(path, output, certificate, **options, **OPTIONS.get(path.name, {}))
    assert verify_file(path, output, certificate).max_loss == shrunk.max_loss
    return shrunk, read(output, **OPTIONS.get(path.name, {}))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow
def test_every_file_shrinks_or_is_left_and_verifies(data, family, tmp_path):
    paths = instance_files(data / family)
    assert paths
    for path in paths:
        shrunk, result = shrink_and_verify(path, tmp_path)
        assert shrunk.exact, path.name
        assert result == shrunk.instance, path.name
        if isinstance(result, LinearModel):  # Its reader skips the checks that a copy undergoes.
            assert replace(result) == result, path.name
        assert all(block.bits_after <= block.bits_before for block in shrunk.blocks), path.name


def test_stacked_priorities_of_a_kidney_exchange(data, tmp_path):
    shrunk, graph = shrink_and_verify(data / "graphs" / "kidney_020.wclq", tmp_path)
    assert (graph.problem, shrunk.bits_before) == ("clique", 37)
    assert bits(list(graph.vertices.values())) <= 11


@pytest.mark.parametrize(("groups", "value_bits", "weight_bits"), [(2, 15, 24), (6, 28, 29)])
def test_hard_knapsacks(data, tmp_path, groups, value_bits, weight_bits):
    (path,) = (data / "knapsack").glob(f"n_400_c_10000000000_g_{groups}_*")
    shrunk, knapsack = shrink_and_verify(path, tmp_path)
    assert [block.bits_before for block in shrunk.blocks] == [33, 34]
    assert bits(knapsack.values) <= value_bits
    assert bits([*knapsack.weights, knapsack.capacity]) <= weight_bits


def test_a_model_that_was_only_scaled_up_returns_to_ones(data, tmp_path):
    _, model = shrink_and_verify(data / "opb" / "stein27_bignum.opb", tmp_path)
    assert {a for row in (model.objective, *model.constraints) for a in row.coefficients} == {1}


def test_an_objective_that_cannot_shrink_fits_only_by_rounding(data, tmp_path):
    path = data / "opb" / "QPLIB_3834.opb"
    with pytest.raises(FitError, match=r"needs \d+ bits.*approximate=True"):
        shrink_and_verify(path, tmp_path, fit=31)
    assert not list(tmp_path.iterdir())
    shrunk, model = shrink_and_verify(path, tmp_path, fit=31, approximate=True)
    assert not shrunk.exact
    assert shrunk.max_loss > 0
    assert all(sum(map(abs, clear_denominators(block.numbers)[0])) < 2**31 for block in model.blocks())


@pytest.mark.parametrize("name", ["gdb1.dat", "egl-e1-A.dat", "UR532.rpp"])
def test_postman_kernels_are_written_and_verified(data, tmp_path, name):
    path = data / "arc_routing" / name
    _, kernel = shrink_and_verify(path, tmp_path, kernel=True)
    assert len(kernel.vertices) <= 3 * len(read(path).required)
