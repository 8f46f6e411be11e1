"""The JSON form: only numbers may change, and a mistake is reported with its line, key and index."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from featherweight.core import exact_json
from featherweight.core.errors import InputError
from featherweight.formats import ReadOptions, Source, json_instance, parse
from featherweight.problems import Knapsack, MinPower, PowerVertexCover
from featherweight.problems.kernels import kernelize
from featherweight.problems.weights import Weights
from tests.problems.families import VARIANTS, drawer, random_instance, shrunk


def read(text, **options):
    return parse(Source("in.json", text), ReadOptions(**options))


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_problem_reads_back(variant):
    rng = random.Random(variant)
    instance = replace(random_instance(variant, rng, drawer(rng, "fractions")), threshold="1/3")
    document = read(json_instance.dump(instance))
    assert document.instance.blocks() == instance.blocks()
    if variant not in ("independent-set", "clique"):  # whose names are keys, and so become text
        assert document.instance == instance
    result = shrunk(document.instance, effort=0)
    assert read(document.render(result).text).instance == result


def test_a_list_of_weights_reads_back():
    weights = Weights([10**100_000, Fraction(-1, 3)], norm=2, threshold=0)
    assert read(json_instance.dump(weights)).instance == weights


def test_keys_their_order_and_names_are_kept():
    text = '{"edges": [[2, "b"]], "threshold": 0.2, "problem": "clique", "vertices": {"b": 0.1, "2": "1/5"}}'
    document = read(text)
    written = document.render(shrunk(document.instance)).text
    expected = '{"edges": [[2, "b"]], "threshold": 2, "problem": "clique", "vertices": {"b": 1, "2": 2}}'
    assert exact_json.dumps(exact_json.loads(written), None) == expected


def test_long_numbers_stay_strings_where_they_were():
    document = read('{"problem": "min-power", "edges": [["1", 2, "5"], [2, 3, 6]], "threshold": 1}')
    result = MinPower([("1", 2, 2**60), (2, 3, 7)], threshold=2**60)
    written = exact_json.loads(document.render(result).text)
    assert (written["edges"], written["threshold"]) == ([["1", 2, str(2**60)], [2, 3, 7]], 2**60)


def test_a_kernel_and_a_new_threshold_are_written():
    document = read(json_instance.dump(PowerVertexCover([(0, leaf, leaf) for leaf in range(1, 9)], 1)))
    kernel = kernelize(replace(document.instance, threshold=8)).instance
    assert read(document.render(kernel).text).instance == PowerVertexCover(
        [(0, 7, 7), (0, 8, 8)], 1, threshold=8
    )


def test_flags_fill_gaps_and_never_override():
    assert read('{"values": [1], "weights": [2], "capacity": 3}', problem="knapsack").instance == Knapsack(
        [1], [2], 3
    )
    assert read('{"problem": "power-vertex-cover", "edges": []}', support=2).instance.support == 2
    document = read('{"problem": "power-vertex-cover", "edges": [], "support": 1}', support=2)
    assert document.instance.support == 1
    assert "support has no effect" in document.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"edges": []}', 'in.json: the key "problem" is missing'),
        ('{\n"problem": "tsp"}', "in.json:2: problem: 'tsp' is not one of independent-set"),
        ('{"problem": ["clique"]}', "in.json:1: problem: this is not one of"),
        ('{"problem": "min-power"}', 'in.json: min-power needs the key "edges"'),
        (
            '{"problem": "min-power",\n"Edge": []}',
            'in.json:2: Edge: min-power has no such key; did you mean "edges"?',
        ),
        ('{"problem": "min-power", "edges": [], "a b": 1}', "'a b': min-power has no such key; its keys are"),
        (
            '{"problem": "min-power", "edges": [\n["]", ",", 1],\n[2, 3,\n-1]]}',
            "in.json:4: edges[1][2]: must not be",
        ),
        ('{"problem": "min-power", "edges": [[1, 2, true]]}', "edges[0][2]: expected a number, found true"),
        ('{"problem": "min-power", "edges": [[1.5, 2, 1]]}', "edges[0][0]: in JSON a vertex is a string"),
        ('{"problem": "min-power", "edges": {"a": 1}}', "edges: expected a list of edges, found dict"),
        (
            '{"problem": "clique", "edges": [],\n"vertices": {"a": false}}',
            "in.json:2: vertices['a']: expected a",
        ),
        ('{"problem": "min-power", "edges": [[1, 2, NaN]]}', "in.json:1: 'NaN' is not a finite number"),
        ("[1, 2]", "expected one JSON object"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(InputError) as caught:
        read(text)
    assert message in str(caught.value)


def test_the_file_and_the_flag_must_name_the_same_problem():
    with pytest.raises(InputError, match="holds min-power, not problem 'clique'"):
        read('{"problem": "min-power", "edges": []}', problem="clique")


def test_names_that_json_cannot_hold_are_refused():
    with pytest.raises(InputError, match=r"edges\[0\]\[0\]: in JSON a vertex"):
        json_instance.dump(MinPower([((0, 0), (0, 1), 1)]))


@pytest.mark.parametrize("variant", VARIANTS)
def test_any_value_in_any_place_gives_an_instance_or_our_own_error(variant):
    rng = random.Random(variant)
    text = json_instance.dump(random_instance(variant, rng, drawer(rng, "small")))
    outcomes = set()
    for odd in [None, True, -1, 0, 10**700, Fraction(1, 2), "", "x", [], [[]], [[[1]]], {}, {"a": [1]}] * 3:
        holder = document = exact_json.loads(text)
        key = rng.choice([*document, "threshold"])
        while isinstance(inner := holder.get(key) if holder is document else holder[key], list | dict):
            if not inner or rng.random() < 0.3:
                break
            holder, key = inner, rng.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
        holder[key] = odd
        try:
            outcomes.add(bool(read(exact_json.dumps(document)).instance.blocks()))
        except InputError as error:
            assert str(error).startswith("in.json")
            outcomes.add(None)
    assert None in outcomes
    assert False not in outcomes
