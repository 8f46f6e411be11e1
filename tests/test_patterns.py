"""Before Python 3.11.5, a possessive group that fails halfway keeps what it had taken.

Debian 12 has 3.11.2. An atomic group gives it back, so `(?:ab)*+` is written `(?>ab)*+`.
"""

import importlib
import pkgutil
import re
from re import _constants, _parser

import pytest

import featherweight

SAFE = ("ATOMIC_GROUP", "LITERAL", "NOT_LITERAL", "IN", "ANY")


def unsafe_repeats(node):
    """Possessive repeats of anything but one character or one atomic group."""
    if isinstance(node, tuple) and node and node[0] is _constants.POSSESSIVE_REPEAT:
        body = node[1][2]
        if len(body) > 1 or str(body[0][0]) not in SAFE:
            yield body
    if isinstance(node, tuple | list | _parser.SubPattern):
        for part in node:
            yield from unsafe_repeats(part)


def patterns_in(value):
    """A pattern, one of its methods, or a dict of them."""
    for each in value.values() if isinstance(value, dict) else [value]:
        if isinstance(pattern := getattr(each, "__self__", each), re.Pattern):
            yield pattern.pattern


@pytest.mark.parametrize(
    ("pattern", "count"),
    [("(?:ab?c)*+", 1), ("x|(?=y(a)?+)", 1), ("(?>(?:a|bc)++d)*+", 1), ("(?>ab?c)*+", 0), (r"\s*+[ab]++", 0)],
)
def test_unsafe_repeats_are_found(pattern, count):
    assert len(list(unsafe_repeats(_parser.parse(pattern)))) == count


def test_no_pattern_has_one():
    found = pkgutil.walk_packages(featherweight.__path__, "featherweight.")
    modules = [importlib.import_module(each.name) for each in found if not each.name.endswith("__main__")]
    patterns = {text for module in modules for value in vars(module).values() for text in patterns_in(value)}
    assert len(patterns) > 50
    assert [text for text in patterns if any(unsafe_repeats(_parser.parse(text)))] == []
