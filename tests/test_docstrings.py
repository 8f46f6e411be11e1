"""Every public function says what it takes, gives and raises. test_docs.py runs the examples."""

import inspect
import re
from typing import Unpack, get_origin

import pytest

import featherweight as fw
from featherweight import formats

FUNCTIONS = {
    f"{package.__name__}.{name}": found
    for package in (fw, fw.adapters, fw.goals)
    for name in package.__all__
    if inspect.isfunction(found := getattr(package, name))
} | {"featherweight.formats.load": formats.load}


def sections(function):
    _, *parts = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(function), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2]))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstring_gives_parameters_result_errors_and_an_example(name):
    found, signature = sections(FUNCTIONS[name]), inspect.signature(FUNCTIONS[name])
    assert {"Parameters", "Raises", "Examples"} <= found.keys()
    assert "Returns" in found or signature.return_annotation in (None, "None")
    assert ">>> " in found["Examples"]
    heads = re.findall(r"^[^\s:][^:\n]*", found["Parameters"], flags=re.MULTILINE)
    assert signature.parameters.keys() <= set(re.findall(r"\w+", " ".join(heads)))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_function_takes_untyped_keywords(name):
    for parameter in inspect.signature(FUNCTIONS[name]).parameters.values():
        assert parameter.annotation is not parameter.empty
        assert parameter.kind is not parameter.VAR_KEYWORD or get_origin(parameter.annotation) is Unpack


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_type_of_a_result_is_exported(name):
    kind = inspect.signature(FUNCTIONS[name]).return_annotation
    exported = {
        name for package in (fw, fw.adapters, fw.goals, fw.problems, formats) for name in package.__all__
    }
    ours = inspect.isclass(kind) and kind.__module__.startswith("featherweight")
    assert not ours or kind.__name__ in exported
