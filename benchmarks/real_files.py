"""Bits before and after, and seconds, for every public instance file."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.harness import DATA, have_data, table, timed
from featherweight.workflow.shrink import shrink_file
from featherweight.workflow.verify import verify_file

FAMILIES = (
    "wcnf",
    "opb",
    "mps",
    "knapsack",
    "graphs",
    "ufl",
    "scheduling",
    "arc_routing",
    "elections",
    "voting",
)

# What a file does not say itself: which of its many columns holds the weights.
OPTIONS: dict[str, dict[str, Any]] = {"eucouncil_weights.csv": {"column": "p2014a"}}


def instance_files(folder: Path) -> list[Path]:
    """The instances in one family's folder."""
    return sorted(path for path in folder.iterdir() if path.suffix != ".md" and not path.name.startswith("."))


def result_name(path: Path) -> str:
    """Coordinates and ballots have no place for new numbers, so their results are JSON."""
    return path.name + (".json" if path.suffix in (".tsp", ".soc", ".soi", ".toc", ".cat", ".pb") else "")


def run() -> None:
    """Shrink and verify each file with default settings. The times include reading and writing."""
    if not have_data():
        return
    header = ["file", "problem", "bits before", "after", "goal", "blocks shorter", "shrink s", "verify s"]
    with tempfile.TemporaryDirectory() as scratch:
        table("Every public file, default settings", header, _rows(Path(scratch)))


def _rows(scratch: Path) -> Iterator[list[object]]:
    for family in FAMILIES:
        for path in instance_files(DATA / family):
            yield _row(path, scratch / result_name(path), scratch / "certificate.json")


def _row(path: Path, output: Path, certificate: Path) -> list[object]:
    shrunk, shrinking = timed(lambda: shrink_file(path, output, certificate, **OPTIONS.get(path.name, {})))
    _, verifying = timed(lambda: verify_file(path, output, certificate))
    goal, shorter = shrunk.blocks[0], sum(block.bits_after < block.bits_before for block in shrunk.blocks)
    return [
        f"{path.parent.name}/{path.name}",
        shrunk.instance.problem,
        shrunk.bits_before,
        shrunk.bits_after,
        f"{goal.bits_before} to {goal.bits_after}, {goal.status}",
        f"{shorter} of {len(shrunk.blocks)}",
        f"{shrinking:.2f}",
        f"{verifying:.2f}",
    ]
