"""The public functions: their arguments, their errors and their certificates."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

import featherweight as fw


def test_signs_zeros_and_ties():
    assert fw.shrink([0, -2.5, "5/2", np.int8(0), 1e30]).weights == [0, -1, 1, 0, 3]


def test_empty_input():
    result = fw.shrink([], threshold=-7.5)
    assert (result.weights, result.threshold, result.minimal) == ([], -1, True)
    assert fw.shrink_row([], "<=", -3).rhs == -1


def test_results_hold_python_integers_and_pickle():
    result = fw.shrink(np.array([0.31, 0.57, 0.93, 0.11]), threshold=np.float32(0.7))
    assert {type(x) for x in [*result.weights, result.threshold]} == {int}
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ({"box": [1, 1]}, "box"),
        ({"box": [1, -1, 1]}, r"box\[1\]"),
        ({"norm": 2.5}, "norm"),
        ({"rational": True}, "norm"),
        ({"rational": True, "norm": 10**9}, "norm"),
        ({"threshold": "many"}, "threshold"),
        ({"method": "guess"}, "method"),
        ({"method": "frank-tardos", "minimal": True}, "method"),
        ({"floats": "hex"}, "floats"),
        ({"time_limit": -1}, "time_limit"),
        ({"effort": -1}, "effort"),
    ],
)
def test_a_bad_argument_is_named(arguments, place):
    with pytest.raises(fw.InputError, match=f"^{place}: "):
        fw.shrink([1, 2, 3], **arguments)


def test_a_bad_row_is_named():
    with pytest.raises(fw.InputError, match=r"^sense: "):
        fw.shrink_row([1], "<", 1)
    with pytest.raises(fw.InputError, match=r"^lower\[1\]: "):
        fw.shrink_row([1, 2], "<=", 1, lower=[0, 2])


def test_a_certificate_survives_json_and_is_tied_to_its_input():
    w = [3**700, 5**400 + 1, 7**350, 2**1000]
    result = fw.shrink(w, norm=5, threshold=10**300)
    stored = json.loads(json.dumps(result.certificate))
    assert fw.check(stored, w, norm=5, threshold=10**300) == [*result.weights, result.threshold]
    for weights, norm in [([w[0] + 1, *w[1:]], 5), (w, 6)]:
        with pytest.raises(fw.CheckError):
            fw.check(stored, weights, norm=norm, threshold=10**300)
    row = fw.shrink_row(w, ">=", 2**1001)
    assert fw.check_row(row.certificate, w, ">=", 2**1001) == [*row.weights, row.rhs]


def test_every_public_name_exists():
    assert all(hasattr(fw, name) for name in fw.__all__)


def test_the_checker_loads_nothing_from_the_engine():
    program = (
        "import importlib, pkgutil, sys, featherweight.proof as proof\n"
        "for module in pkgutil.iter_modules(proof.__path__, 'featherweight.proof.'):\n"
        "    importlib.import_module(module.name)\n"
        "print([name for name in sys.modules if name.startswith('featherweight.shrinking')])"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "[]\n"
