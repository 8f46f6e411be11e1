"""Flags, JSON keys and exit statuses are what scripts depend on."""

import dataclasses
import json
import signal
from fractions import Fraction
from pathlib import Path

import pytest

from featherweight.cli.flags import READING
from featherweight.formats import ReadOptions


def test_shrink_solve_and_lift_give_the_optimum_of_the_input(run):
    status, out, _ = run("shrink upgrade.wcnf -o out.wcnf --certificate cert --json")
    report = json.loads(out)
    assert (status, report["bits_before"], report["bits_after"], report["exact"]) == (0, 133, 5, True)
    assert [block["count"] for block in report["blocks"]] == [9]
    assert json.loads(run("verify upgrade.wcnf out.wcnf cert --json")[1])["verified"] is True
    for form in ("--json", "--competition"):
        solution = run(f"solve out.wcnf {form}")[1]
        lifted = json.loads(run("lift upgrade.wcnf cert - --json", solution)[1])
        assert Fraction(lifted["value"]) == 10**20 + 3


def test_solve_prints_exact_values_as_text(run):
    answer = json.loads(run("solve cargo.json --json")[1])
    assert (answer["status"], answer["solution"]) == ("optimal", [2, 3])
    assert Fraction(answer["value"]) == Fraction(answer["bound"]) == Fraction("7381.0525000002")


def test_tied_optima_are_listed_up_to_a_limit(run):
    ties = "h 1 2 3 0\n5 -1 0\n5 -2 0\n5 -3 0\n"
    assert run("solve - --all", ties)[1].count("of 3\n") == 3
    assert run("solve - --all --limit 2", ties)[1].count("of at least 2\n") == 2


def test_an_infeasible_instance_is_a_finished_solve(run):
    status, out, _ = run("solve - --json", "h 1 0\nh -1 0\n")
    assert (status, json.loads(out)["status"], json.loads(out)["value"]) == (0, "infeasible", None)


def test_in_a_pipe_the_report_keeps_out_of_the_result(run):
    status, out, err = run("shrink - -o -", "0.1\n0.2\n0.3\n")
    assert (status, out) == (0, "1\n2\n3\n")
    assert "bits before" in err


def test_a_no_is_status_1(run):
    status, _, err = run("shrink budget.opb --fit 31 --effort 0 -o out.opb")
    assert (status, "needs 45 bits" in err, Path("out.opb").exists()) == (1, True, False)
    run("shrink upgrade.wcnf --certificate cert")
    status, out, _ = run("verify upgrade.wcnf upgrade.wcnf cert --json")
    assert (status, json.loads(out)["verified"]) == (1, False)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("shrink missing.wcnf", "missing.wcnf: cannot read"),
        ("shrink - --format wcnf", "<stdin>:2:"),
        ("shrink upgrade.wcnf -o missing/out", "no such folder"),
        ("shrink upgrade.wcnf --kernel", "kernel"),
        ("shrink upgrade.wcnf --time-limit -1", "seconds"),
        ("shrink upgrade.wcnf --problem knapsack", "--problem"),
        ("shrink upgrade.wcnf plant.lp -o -", "name a folder"),
        ("shrink upgrade.wcnf plant.lp -o cargo.json", "cannot make this folder"),
        ("verify upgrade.wcnf upgrade.wcnf cargo.json", "cargo.json: not a featherweight certificate"),
        ("verify - - cargo.json", "only one"),
        ("lift upgrade.wcnf plant.lp -", "plant.lp:1: not valid JSON"),
        ("solve plant.lp --all", "continuous"),
        ("solve cargo.json --competition", "competition"),
        ("inspect cargo.json --plot picture.doc", ".png"),
        ("inspect .", "cannot read"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, line, cause):
    status, out, err = run(line, "h 1 0\nmany 1 0\n")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_bad_usage_is_status_2(run):
    assert [run(line)[0] for line in ("shrink", "grow x", "solve x --jobs many")] == [2, 2, 2]


def test_a_fault_of_ours_is_not_mistaken_for_a_no(run, monkeypatch):
    monkeypatch.setattr("featherweight.workflow.inspect.inspect_instance", lambda _: 1 / 0)
    status, _, err = run("inspect cargo.json")
    assert (status, "internal error: ZeroDivisionError" in err) == (70, True)
    assert signal.getsignal(signal.SIGINT) is not signal.SIG_DFL


def test_a_batch_ends_with_the_status_of_its_worst_file(run):
    assert run("shrink upgrade.wcnf plant.lp -o out")[0] == 0
    assert run("shrink upgrade.wcnf budget.opb --fit 31 --effort 0")[0] == 1
    status, out, _ = run("shrink upgrade.wcnf missing --json")
    assert (status, [file["status"] for file in json.loads(out)["files"]]) == (2, ["shorter", "error"])


def test_inspect_writes_a_picture(run):
    status, out, _ = run("inspect plant.lp --plot picture.png --json")
    assert (status, json.loads(out)["bits"]) == (0, 42)
    assert Path("picture.png").read_bytes().startswith(b"\x89PNG")


def test_every_reading_option_has_a_flag():
    assert list(READING) == [option.name for option in dataclasses.fields(ReadOptions)]


def test_a_table_is_solved_in_its_own_names_and_says_what_it_left_out(run):
    jobs = "Job,Duration,Due,Priority\nPaint,3,4,10\nSand,2,3,1\n"
    status, out, err = run("solve -", jobs)
    assert (status, out.splitlines()[-1]) == (0, "jobs in order (2): Sand, Paint")
    assert "read as total-tardiness" in err
    assert "no use of the numbers under 'Priority'" in err


def test_the_answer_no_is_json_too(run):
    status, out, _ = run("shrink budget.opb --fit 31 --json")
    assert (status, json.loads(out)["fits"]) == (1, False)


def test_advice_points_to_solve_only_where_it_works(run):
    assert "solve" in run("shrink budget.opb --fit 31")[2]
    assert "solve" in run("shrink plant.lp --fit 5")[2]


def test_a_method_that_lengthens_says_so(run):
    weights = "".join(f"{3**i % 2**40 + i}\n" for i in range(60, 72))
    assert (
        json.loads(run("shrink - --method frank-tardos --json", weights)[1])["blocks"][0]["status"]
        == "longer"
    )


def test_a_csv_result_and_a_folder_with_a_slash(run, tmp_path):
    assert "although" not in run("shrink prices.csv -o out.csv")[1]
    assert run("shrink prices.csv -o results/")[0] == 0
    assert (tmp_path / "results" / "prices.csv").read_text() == (tmp_path / "out.csv").read_text()


@pytest.mark.parametrize(
    ("text", "cause"),
    [("10\n200 300\n400\n", ":2: '200 300' is ambiguous"), ("p cnf 2 1\n1 2 0\n", "not p cnf")],
)
def test_unclear_input_is_refused_by_its_cause(run, text, cause):
    status, _, err = run("shrink -", text)
    assert status == 2
    assert cause in err
