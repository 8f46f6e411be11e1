"""The commands around an exact solve: their files, JSON keys and exit statuses."""

import json
import shutil
from pathlib import Path

import pytest

CASES = Path(__file__).parents[1] / "cases" / "models"


@pytest.fixture(autouse=True)
def cases(run):
    shutil.copytree(CASES, "models", ignore=shutil.ignore_patterns("subset_sum.lp", "one_equation.lp"))
    Path("third.lp").write_text("Maximize\n x\nSubject To\n 3000000019 x <= 1000000000\nEnd\n")


def test_solve_verify_and_audit(run):
    status, out, _ = run("solve third.lp -o third.sol --certificate third.vipr")
    assert (status, out.splitlines()[0]) == (0, "optimal, value 0.333333331222222 (rounded)")
    exact = "1000000000/3000000019"
    assert json.loads(run("solve third.lp --json")[1])["value"] == exact
    verdict = json.loads(run("verify third.lp third.vipr --json")[1])
    assert (verdict["verified"], verdict["status"], verdict["value"]) == (True, "optimal", exact)
    assert run("verify plant.lp third.vipr")[0] == 1
    status, out, _ = run("audit third.lp third.sol --json")
    assert (status, *map(json.loads(out).get, ["feasible", "value", "optimal", "better"])) == (
        0,
        True,
        exact,
        True,
        None,
    )


@pytest.mark.parametrize(("answer", "feasible"), [("x 0.25", True), ("x 0.5", False)])
def test_a_wrong_answer_has_status_1(run, answer, feasible):
    status, out, _ = run("audit third.lp - --json", answer)
    opinion = json.loads(out)
    assert (status, opinion["feasible"], opinion["optimal"], list(opinion["better"])) == (
        1,
        feasible,
        False,
        ["x"],
    )


def test_the_advice_on_an_infeasible_model_works(run):
    out = run("solve models/rounded_thirds.lp")[1]
    assert "rows mix, first, second conflict, by 0.000001" in out and "--tolerance 1e-06" in out
    out = run("solve models/rounded_thirds.lp --tolerance 1e-06")[1]
    assert out.startswith("optimal") and "widened by 0.000001" in out


@pytest.mark.parametrize("name", ["cargo.json", "upgrade.wcnf", "budget.opb"])
def test_every_kind_of_solution_file_is_audited(run, name):
    assert run(f"solve {name} -o answer")[0] == 0
    assert run(f"audit {name} answer")[1].startswith("optimal")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve third.lp -o third.lp", "replace the input"),
        ("solve third.lp -o other.mps", "not .mps"),
        ("solve cargo.json --certificate proof", "only for a linear model"),
        ("solve cargo.json --tolerance 1", "--tolerance: applies only"),
        ("solve models --all", "one file at a time"),
        ("audit third.lp upgrade.wcnf", "upgrade.wcnf"),
        ("verify third.lp plant.lp", "not a VIPR proof"),
    ],
)
def test_refusals(run, line, cause):
    status, out, err = run(line)
    assert (status, out) == (2, "") and cause in err


def test_a_folder_in_two_processes_and_again(run):
    Path("models/broken.lp").write_text("Minimize\n x +\n")
    line = "solve models -o solved --certificate proofs --jobs 2 --json"
    status, out, _ = run(line)
    files = {Path(each["file"]).stem: each for each in json.loads(out)["files"]}
    assert (status, files["broken"]["status"], files["rounded_thirds"]["status"]) == (
        2,
        "error",
        "infeasible",
    )
    assert files["bigm_unbounded_flow"]["value"] == "451"
    assert run("verify models/tiny_row.lp proofs/tiny_row.lp.vipr")[1].startswith(
        "Verified: optimal, value 15"
    )
    assert run("audit models/tiny_row.lp solved/tiny_row.lp.sol")[0] == 0
    assert Path("solved/summary.csv").read_text().count("\n") == len(files) + 1
    assert sum(each["skipped"] for each in json.loads(run(line)[1])["files"]) == len(files) - 1
