"""JSON carries certificates and instances, so no number may pass through a float or hit a length limit."""

import json
import random
from fractions import Fraction

import pytest

from featherweight import InputError, LimitError
from featherweight.core.exact_json import dumps, loads


def _value(rng, depth):
    if depth and rng.random() < 0.6:
        items = [_value(rng, depth - 1) for _ in range(rng.randrange(4))]
        return items if rng.random() < 0.5 else {f'k"{i}[': item for i, item in enumerate(items)}
    return rng.choice([None, True, rng.randrange(-(10**30), 10**30), "é\n\\]}", "\ud800", ""])


@pytest.mark.parametrize("indent", [None, 2])
def test_agrees_with_the_standard_library(indent):
    rng = random.Random(1)
    for _ in range(200):
        value = _value(rng, 4)
        assert json.loads(dumps(value, indent).encode()) == value
        assert loads(json.dumps(value, indent=indent)) == value


def test_numbers_are_exact_at_any_length():
    values = [10**100_000 + 1, Fraction(1, 10**5000), -(2**53) - 1]
    assert loads(dumps(values)) == values
    assert loads("[0.1, 1E400]") == [Fraction(1, 10), 10**400]


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ('{"a": {"a": 1},\n"b": 2,\n"a": 3}', InputError, "f:3: the key 'a' is given twice"),
        ('["NaN",\nNaN]', InputError, "f:2: 'NaN' is not a finite"),
        ("[1,\n1e999999999]", LimitError, "f:2: the exponent"),
        ("[1,\n\n2,]", InputError, "f:3: not valid JSON"),
        ("\n" + "[" * 100_000, LimitError, "f:2: nesting"),
        ('"' + '\\"' * 100_000, InputError, "f:1: not valid JSON"),
    ],
    ids=["key", "nan", "exponent", "comma", "nesting", "unclosed"],
)
def test_errors_name_the_line(text, error, message):
    with pytest.raises(error, match=message):
        loads(text, "f")


def test_brackets_in_strings_are_not_nesting():
    assert loads('["' + "[" * 1000 + '"]') == ["[" * 1000]
