"""What we write must read back as the instance that we meant, and differ from the input in numbers only."""

import re
from dataclasses import replace

import pytest

from featherweight.formats import ReadOptions, load
from featherweight.problems import MinPower
from tests.formats.samples import MODELS, SAMPLES, read_back, renumbered, sample

FOLDERS = ("knapsack", "graphs", "ufl", "scheduling", "arc_routing", "elections", "voting")
OTHER_READINGS = [
    ("graphs/example_weighted.graph", {"problem": "small-set-expansion"}),
    ("graphs/kidney_020.wclq", {"problem": "independent-set"}),
    ("graphs/gr17.tsp", {"problem": "facility-location", "opening": 500}),
    ("graphs/mote_locs.txt", {"exponent": 3, "places": 4}),
    ("scheduling/wt40.txt", {"instance": 125, "problem": "total-tardiness"}),
    ("arc_routing/gdb1.dat", {"vehicles": 2}),
    ("elections/France_Toulouse_2019.pb", {"problem": "committee", "size": 5}),
    ("elections/Poland_Wieliczka_2023_Green_Budget.pb", {"problem": "committee"}),
    ("voting/eucouncil_weights.csv", {"column": "v9"}),
    ("voting/eucouncil_weights.csv", {"column": "p2014a"}),
]


def _check(document):
    changed = renumbered(document.instance)
    assert read_back(document, changed) == changed
    rendered = document.render(changed)
    if rendered.format == document.format != "json":
        before, after = (
            re.sub(r'"?-?\.?\d[\d.,e]*"?', "0", t) for t in (document.source.text, rendered.text)
        )
        assert before == after
        assert document.render(document.instance).text == document.source.text
    return rendered.format


@pytest.mark.parametrize("name", [name for name, (kind, _, _) in SAMPLES.items() if kind not in MODELS])
def test_samples_read_back(name):
    implied = name in ("points", "globe", "plane", "rankings", "categories", "budget")
    assert _check(sample(name)) == ("json" if implied else SAMPLES[name][0])


@pytest.mark.parametrize("folder", FOLDERS)
def test_real_files_read_back_without_options(data, folder):
    paths = [path for path in (data / folder).iterdir() if not path.name.startswith("eucouncil")]
    assert paths
    for path in paths:
        _check(load(path))


@pytest.mark.parametrize(("name", "options"), OTHER_READINGS)
def test_real_files_read_back_in_other_readings(data, name, options):
    _check(load(data / name, ReadOptions.of(options)))


def test_numbers_of_100000_digits_are_written_and_read():
    for name in ("pisinger", "dimacs", "warehouses", "carplib", "column", "jobs"):
        document = sample(name)
        huge = [[10**100_000 + i for i in range(len(block.numbers))] for block in document.instance.blocks()]
        changed = document.instance.with_numbers(huge)
        assert read_back(document, changed) == changed


def test_another_structure_becomes_json():
    document, kernel = sample("metis"), MinPower([(1, "a", 3), (1, 2, 4), (2, 3, 5)])
    assert document.render(kernel).format == "json" and read_back(document, kernel) == kernel


def test_a_threshold_does_not_change_the_format():
    for name in ("pisinger", "jobs"):
        document = sample(name)
        changed = renumbered(document.instance)
        assert document.render(replace(changed, threshold=5)) == document.render(changed)
