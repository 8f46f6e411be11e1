"""The ordinary mistakes of a new user get a message in the user's words, with a way out."""

import json
from pathlib import Path

import pulp
import pytest

import featherweight as fw
from tests.cli.conftest import run  # noqa: F401

# ruff: noqa: F811


@pytest.fixture
def made(run):
    assert run("solve depots.lp -o a.sol --certificate proof")[0] == 0
    assert run("shrink depots.lp -o out.lp --certificate cert")[0] == 0
    return run


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("audit a.sol depots.lp", "a.sol: this looks like a solution, but stands as FILE"),
        ("audit depots.lp proof", "`featherweight verify FILE PROOF`"),
        ("verify proof depots.lp", "proof: this looks like a VIPR proof, but stands as FILE"),
        ("verify depots.lp cert out.lp", "cert: this looks like a certificate of shrink, but stands as OUT"),
        ("verify depots.lp cert", "but stands as PROOF"),
        ("verify depots.lp out.lp", "but stands as PROOF"),
        ("verify depots.lp a.sol", "`featherweight audit FILE SOLUTION`"),
        ("lift depots.lp a.sol cert", "a.sol: this looks like a solution, but stands as CERT"),
        ("lift depots.lp cert out.lp", "out.lp: this looks like a model, but stands as SOLUTION"),
        ("lift depots.lp cert proof", "`featherweight verify FILE PROOF`"),
        ("lift depots.lp cert missing.lp", "missing.lp: cannot read"),
    ],
)
def test_files_in_the_wrong_order(made, line, message):
    status, _, errors = made(line)
    assert status == 2 and message in errors


def test_a_file_with_an_odd_name_is_still_read(made):
    Path("cert").rename("cert.lp")
    assert made("verify depots.lp out.lp cert.lp")[0] == 0


@pytest.mark.parametrize(
    "line",
    [
        "solve depots.lp --time-limit -1",
        "solve depots.lp --jobs 0",
        "shrink depots.lp --time-limit nan",
        "shrink depots.lp --jobs 0",
        "shrink depots.lp --fit glpk",
        "shrink depots.lp --fit 0",
        "shrink depots.lp --method best",
        "shrink depots.lp --minimal --method gcd",
    ],
)
def test_a_bad_value_is_placed_at_its_flag(run, line):
    status, _, errors = run(line)
    assert status == 2 and errors.startswith(f"featherweight: error: {line.split()[-2]}: ")


def test_a_solver_that_says_infeasible_is_not_taken_at_its_word(run):
    Path("cbc.sol").write_text("Integer infeasible - objective value 27.75\n")
    assert "`featherweight solve`" in run("audit depots.lp cbc.sol")[2]


def test_a_quorum_takes_percentages(run):
    _, output, _ = run("shrink - --under 33.5% --over 67% --json", "50\n30\n20\n")
    quorum = json.loads(output)["quorum"]
    assert (quorum["under"], quorum["over"]) == ("0.335", "0.67")


def test_a_goal_given_to_solve_is_sent_to_deploy():
    with pytest.raises(fw.InputError, match=r"goals\.deploy"):
        fw.solve(fw.goals.total(fw.goals.Weights([1, 2], "w")))


def test_the_advice_of_inspect_works_on_the_model_that_it_was_given(tmp_path):
    model = pulp.LpProblem("depot")
    gate, flow = model.add_variable("gate", cat="Binary"), model.add_variable("flow", 0)
    model += 400 * gate + 5 * flow
    model += flow >= 7
    model += flow <= 1e9 * gate
    fix = next(dict(hazard.cure) for hazard in fw.inspect_instance(model).hazards if hazard.grave)
    shrunk = fw.shrink_instance(model, **fix)
    assert not shrunk.hazards and fw.verify_instance(model, shrunk.instance, shrunk.certificate)
    assert fw.lift_solution(model, shrunk.certificate, fw.solve(shrunk.instance).solution).value == 435

    model += flow >= 22 / 3
    value = fw.solve(model, floats="simplest", certificate=tmp_path / "proof").value
    assert 3 * fw.verify_proof(model, tmp_path / "proof", floats="simplest").value == 3 * value == 1310
