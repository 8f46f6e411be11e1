"""The flags of a quorum, for one file and for many."""

import json
from pathlib import Path

STAKES = "2710\n1930\n1570\n1210\n990\n730\n520\n340\n"


def test_shrink_and_verify_agree_on_the_quorum(run):
    Path("stakes.txt").write_text(STAKES)
    status, out, _ = run(
        "shrink stakes.txt --under 1/3 --over 0.5 --minimal -o out.txt --certificate c --json"
    )
    report, tickets = json.loads(out), list(map(int, Path("out.txt").read_text().split("\n")[:-1]))
    assert (status, sum(tickets), report["quorum"]["total"], report["quorum"]["minimal"]) == (0, 9, 9, True)
    verdict = json.loads(run("verify stakes.txt out.txt c --json")[1])
    assert verdict["from_certificate"] == ["--under 1/3", "--over 1/2"]
    assert verdict["threshold"] == report["threshold"] is not None
    assert "minimal" not in verdict["quorum"]
    assert run("verify stakes.txt out.txt c --under 0.3")[0] == 1
    Path("out.txt").write_text("1\n" * 8)
    assert run("verify stakes.txt out.txt c")[0] == 1


def test_one_term_alone_names_the_flags(run):
    status, _, errors = run("shrink - --under 1/3", STAKES)
    assert status == 2
    assert "two of --under, --over and --share" in errors


def test_a_folder_of_lists(run):
    Path("in").mkdir()
    Path("in/a.txt").write_text(STAKES)
    for share in ("1/2", "0.6"):
        assert run(f"shrink in --over 2/3 --share {share} -o out")[0] == 0
        assert run(f"verify in/a.txt out/a.txt out/a.txt.cert.json --share {share}")[0] == 0
