"""Tickets for the stakes of three blockchains, against the totals that Swiper's authors publish."""

import csv
import gzip
import time
from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean

import featherweight as fw
from benchmarks.harness import DATA, have_data, table, timed

_FOLDER = DATA / "stake"
_TERMS = {"wr": ("under", "share"), "wq": ("over", "share"), "ws": ("under", "over")}
_PROOF_SECONDS = 20


def run() -> None:
    """Every row with the default options, and then Aptos with `minimal=True`."""
    if not have_data():
        return
    with (_FOLDER / "tickets.tsv").open() as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    ratios: list[float] = []
    header = ["stakes", "parties", "quorum", "Swiper", "tickets", "ratio", "seconds", "CPU seconds", "check"]
    table(
        "Quorums (targets: no ratio above 1; Aptos 1/4, 1/3 at most 55; a minute)",
        header,
        _totals(rows, ratios),
    )
    print(f"Geometric mean of the ratios (target: at most 0.95): {geometric_mean(ratios):.4f}\n")
    header = ["quorum", "tickets", "lower bound", "minimal", "seconds"]
    table(f"Least totals for Aptos, within {_PROOF_SECONDS} s", header, _proofs(rows))


def _totals(rows: list[dict[str, str]], ratios: list[float]) -> Iterator[list[object]]:
    for row in rows:
        stakes, terms, start = _stakes(row["chain"]), _terms(row), time.process_time()
        found, seconds = timed(partial(fw.shrink_quorum, stakes, **terms))
        busy = time.process_time() - start
        _, check = timed(partial(fw.check_quorum, stakes, found.weights, **terms, threshold=found.threshold))
        ratios.append(found.total / int(row["tickets"]))
        yield [
            row["chain"],
            len(stakes),
            _name(row),
            row["tickets"],
            found.total,
            ratios[-1],
            seconds,
            busy,
            check,
        ]


def _proofs(rows: list[dict[str, str]]) -> Iterator[list[object]]:
    stakes = _stakes("aptos")
    for row in (row for row in rows if row["chain"] == "aptos"):
        found, seconds = timed(
            partial(fw.shrink_quorum, stakes, **_terms(row), minimal=True, time_limit=_PROOF_SECONDS)
        )
        yield [_name(row), found.total, found.lower_bound, "yes" if found.minimal else "no", seconds]


def _stakes(chain: str) -> list[str]:
    (path,) = _FOLDER.glob(f"{chain}.dat*")
    content = path.read_bytes()
    return (gzip.decompress(content) if path.suffix == ".gz" else content).decode().split()


def _terms(row: dict[str, str]) -> dict[str, str]:
    return dict(zip(_TERMS[row["problem"]], (row["a"], row["b"])))


def _name(row: dict[str, str]) -> str:
    return ", ".join(f"{name} {value}" for name, value in _terms(row).items())
