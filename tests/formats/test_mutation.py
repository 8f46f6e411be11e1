"""A damaged file must give an instance or one of our own errors, in one line that names a place or a flag."""

import gzip
import random
import re

import pytest

from featherweight import InputError
from featherweight.formats import FORMATS, ReadOptions, load
from tests.formats.samples import MODELS, SAMPLES, opened, read_back, renumbered

ROUNDS = 150
SCRAPS = [
    *("", "0", "1", "-1", "2.5", "1/3", "1/0", "1,5", "1e400", "1e999999999", "99999999999", "9" * 5000),
    *("nan", "inf", "x", "²", "٣", "\x85", "\xa0", "-", ".", "null", "true", "[]", "{}"),
    *" \t\n,;:\"'#%(){}[]=+*\\",
]


def mutate(text, rng):
    """`text` after a few slips: a word or a line lost, doubled, moved or replaced, or the end cut off."""
    for _ in range(rng.randint(1, 3)):
        parts = text.splitlines(keepends=True) if rng.random() < 0.3 else re.findall(r"[\w.]+|\W", text)
        if not parts:
            break
        i, j = rng.randrange(len(parts)), rng.randrange(len(parts))
        slip = rng.choice(["lose", "double", "swap", "replace", "replace", "insert", "cut"])
        if slip == "swap":
            parts[i], parts[j] = parts[j], parts[i]
        elif slip == "cut":
            del parts[max(i, j) :]
        else:
            scrap = rng.choice(SCRAPS)
            parts[i] = {"lose": "", "double": parts[i] * 2, "replace": scrap, "insert": scrap + parts[i]}[
                slip
            ]
        text = "".join(parts)
    return text


def check(text, options):
    """Read `text`. If that gives an instance, it must also survive being written."""
    try:
        document = opened(text, **options)
    except InputError as error:
        assert re.fullmatch(r"(file|--)[^\n]{1,600}", str(error)), text
        return
    assert read_back(document, document.instance) == document.instance, text
    if document.format not in MODELS:
        changed = renumbered(document.instance)
        assert read_back(document, changed) == changed, text


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_text(name):
    kind, text, options = SAMPLES[name]
    rng = random.Random(name)
    for _ in range(ROUNDS):
        check(mutate(text, rng), rng.choice([options, options | {"format": kind}]))


@pytest.mark.parametrize("kind", FORMATS)
def test_a_file_of_another_format(kind):
    for _, text, _ in SAMPLES.values():
        for problem in (None, *FORMATS[kind].problems):
            check(text, {"format": kind, "problem": problem})


def test_mutated_bytes(tmp_path):
    rng, refused = random.Random(0), 0
    for _, text, options in SAMPLES.values():
        for data in map(
            bytearray, (text.encode(), text.encode("utf-16"), gzip.compress(text.encode(), mtime=0)) * 3
        ):
            data[rng.randrange(len(data))] = rng.randrange(256)
            (tmp_path / "file").write_bytes(data)
            try:
                document = load(tmp_path / "file", ReadOptions.of(options))
            except InputError:
                refused += 1
            else:
                assert document.render(document.instance).data
    assert refused
