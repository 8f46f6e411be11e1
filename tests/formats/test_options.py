"""Reading options are named as their user would type them."""

import re
from dataclasses import fields

import pytest

from featherweight import InputError
from featherweight.core.wording import for_command_line
from featherweight.formats import ReadKeywords, ReadOptions
from tests.formats.samples import opened


def test_the_keywords_are_the_options():
    assert list(ReadKeywords.__annotations__) == [field.name for field in fields(ReadOptions)]


@pytest.mark.parametrize("flags", [False, True])
@pytest.mark.parametrize(
    ("text", "options", "keywords", "typed"),
    [
        ("state,2020\na,1\nb,3\n", {}, "header=True or header=False", "--header or --no-header"),
        ("1,234\n", {}, "decimal='comma'", "--decimal comma"),
        ("1\n", {"jobs_per_instance": 0}, "jobs_per_instance: must", "--jobs-per-instance: must"),
    ],
    ids=["switch", "value", "place"],
)
def test_python_sees_keywords_and_the_command_line_flags(text, options, keywords, typed, flags):
    with for_command_line(flags), pytest.raises(InputError, match=re.escape(typed if flags else keywords)):
        opened(text, "t.csv", **options)
