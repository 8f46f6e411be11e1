"""A program written against any release keeps working. release.json lists what each offered, for ever."""

import dataclasses
import inspect
import json
import typing
from importlib import import_module
from pathlib import Path

import pytest
import typer

from featherweight.cli import app

RELEASES = json.loads(Path(__file__).with_name("release.json").read_text())


def released(kind):
    """Run a test on each name of this kind, with what each release offered under it."""
    cases = [
        pytest.param(name, offered[kind][name], id=f"{release}-{name}")
        for release, offered in RELEASES.items()
        for name in offered[kind]
    ]
    return pytest.mark.parametrize(("name", "old"), cases)


def resolve(path):
    module, names = path.split(":")
    found = import_module(module)
    for name in names.split("."):
        found = getattr(found, name)
    return found


def annotation(function, name):
    written = inspect.unwrap(function).__annotations__[name]
    return eval(written, inspect.unwrap(function).__globals__) if isinstance(written, str) else written


def keywords(function):
    """The names that `function` takes, with those of a typed `**options`; None if it takes any."""
    names = set()
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            if not (typed := typing.get_args(annotation(function, name))):
                return None
            names |= typed[0].__annotations__.keys()
        elif parameter.kind is not parameter.POSITIONAL_ONLY:
            names.add(name)
    return names


def attributes(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return {name for name in (*dir(kind), *fields) if not name.startswith("_")}


def flags(command):
    return {flag for option in command.params for flag in (*option.opts, *option.secondary_opts)}


@released("exports")
def test_every_exported_name_is_still_exported(name, old):
    module = import_module(name)
    assert set(old) <= set(module.__all__)
    assert [each for each in module.__all__ if not hasattr(module, each)] == []


@pytest.mark.parametrize("path", sorted({path for each in RELEASES.values() for path in each["documented"]}))
def test_every_documented_path_still_imports(path):
    assert resolve(path) is not None


@released("calls")
def test_every_call_still_binds(name, old):
    function = resolve(name)
    signature = inspect.signature(function)
    positional = [each for each, p in signature.parameters.items() if p.kind <= p.POSITIONAL_OR_KEYWORD]
    assert positional[: len(old["positional"])] == old["positional"]
    taken = keywords(function)
    assert taken is None or set(old["keywords"]) <= taken
    signature.bind(**dict.fromkeys(old["required"]))


@released("attributes")
def test_every_class_and_result_keeps_its_attributes(name, old):
    found = resolve(name)
    kind = found if inspect.isclass(found) else annotation(found, "return")
    kind = next(iter(typing.get_args(kind)), kind)  # Later kinds of result stand behind the released one.
    assert set(old) <= attributes(kind)


@released("flags")
def test_every_command_keeps_its_flags(name, old):
    program = typer.main.get_command(app)
    assert set(old) <= flags(program.commands.get(name, program))
    assert name in ("featherweight", *program.commands)


def test_levels_are_described_under_their_released_name():
    from featherweight.core.blocks import Block
    from featherweight.core.comparisons import Comparisons
    from featherweight.shrinking.engine.levels import Level, describe_levels

    block = Block("w", [10**9, 2 * 10**9, 1, 3], Comparisons([1] * 4), "")
    assert describe_levels(block)[0] == Level(10**9, 2, 2)
