"""The ordinary mistakes of a new user get a message in the user's words, with a way out."""

import json
from pathlib import Path

import pytest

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
