"""`shrink -o` takes any name: it converts where that format holds the result, and else it warns."""

from pathlib import Path

import pytest

import featherweight as fw
from benchmarks.float_peers import highs

EXAMPLES = Path(__file__).parents[2] / "examples"
TEXTS = {
    "ranged.mps": "NAME\nROWS\n N c\n G r\n N spare\n"
    "COLUMNS\n x c -1 r 2\n x spare 1\nRHS\n s r 1 c -5\nRANGES\n s r 4\nENDATA\n",
    "binary.lp": "max 700 x1 + 500 x2\nst\n 30 x1 + 40 x2 <= 50\nbinary x1 x2\nend\n",
    "items.kp": "3 5\n1000000 2\n1000 3\n1 4\n",
}


def shrunk(name, suffix, folder, **options):
    file, out = folder / name if name in TEXTS else EXAMPLES / name, folder / f"out{suffix}"
    if name in TEXTS:
        file.write_text(TEXTS[name])
    result = fw.shrink_file(file, out, folder / "cert", **options)
    assert fw.verify_file(file, out, folder / "cert").exact
    return file, out, result


@pytest.mark.parametrize(
    ("name", "suffix"),
    [("plant.lp", ".mps"), ("ranged.mps", ".lp"), ("budget.opb", ".lp"), ("budget.opb", ".mps")],
)
def test_highs_solves_a_converted_model(name, suffix, tmp_path):
    file, out, _ = shrunk(name, suffix, tmp_path)
    assert highs(out, tmp_path / "a.sol")
    assert fw.lift_file(file, tmp_path / "cert", tmp_path / "a.sol").value == fw.solve(fw.read(file)).value


@pytest.mark.parametrize(
    ("name", "suffix", "format", "options"),
    [
        ("binary.lp", ".opb", "opb", {}),
        ("items.kp", ".csv", "table", {}),
        ("items.kp", ".xlsx", "table", {}),
        ("projects.csv", ".tsv", "table", {"budget": 80000}),
        ("projects.csv", ".xlsx", "table", {"budget": 80000}),
    ],
)
def test_a_converted_file_has_the_same_optimal_solution(name, suffix, format, options, tmp_path):
    file, out, result = shrunk(name, suffix, tmp_path, **options)
    document = fw.formats.load(out)
    assert document.format == format and not any("WARNING" in note for note in result.notes)
    assert fw.solve(document.instance).solution == fw.solve(fw.read(file, **options)).solution


@pytest.mark.parametrize(
    ("name", "suffix"), [("plant.lp", ".opb"), ("plant.lp", ".json"), ("upgrade.wcnf", ".csv")]
)
def test_any_other_name_gets_the_own_format_and_a_warning(name, suffix, tmp_path):
    file, out, result = shrunk(name, suffix, tmp_path)
    fw.shrink_file(file, tmp_path / name)
    assert out.read_bytes() == (tmp_path / name).read_bytes()
    assert any(note.startswith(f"WARNING: a {suffix} file cannot hold") for note in result.notes)


def test_a_changed_conversion_is_rejected(tmp_path):
    file, out, _ = shrunk("ranged.mps", ".lp", tmp_path)
    out.write_text(out.read_text().replace("<= 5", "<= 6"))
    with pytest.raises(fw.FeatherweightError):
        fw.verify_file(file, out, tmp_path / "cert")
