"""Whether HiGHS, SCIP and CBC find the exact optimum, before `shrink` and after it."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import featherweight as fw
from benchmarks.big_m_models import KINDS, seeded
from benchmarks.float_peers import PEERS, lifted_value
from benchmarks.harness import DATA, ROOT, have_data, table
from featherweight.formats.solvers.lp_writer import write_lp

SEEDS = 20
"""Models of each kind."""

CASES = ROOT / "tests" / "cases" / "models"
MISLEADING = ["bigm_apart", "bigm_row_bound", "bigm_unbounded_flow", "defined_costs", "plant_ranges"]
MISLEADING += ["tiny_entry", "tiny_row", "well_scaled"]
COLUMNS = [f"{name} {when}" for name in PEERS for when in ("before", "after")]


def run() -> None:
    """Print the tables."""
    with tempfile.TemporaryDirectory() as name:
        title = "Exact optima of seeded big-M models, before and after `--keep optima --fit SOLVER`"
        table(title, ["kind", "models", *COLUMNS], _seeded(Path(name)))
        table("Small models that mislead a solver, likewise", ["model", *COLUMNS], _cases(Path(name)))
    if have_data():
        table("`--keep optima`", ["model", "free variables", "after", "cutoff"], _fixing())


def _verdicts(file: Path, folder: Path) -> list[bool]:
    optimum = fw.solve(fw.read(file), workers=1).value
    return [
        lifted_value(peer, file, folder, **options) == optimum
        for name, peer in PEERS.items()
        for options in ({}, {"keep": "optima", "fit": name})
    ]


def _seeded(folder: Path) -> Iterator[list[object]]:
    file, everything = folder / "model.lp", []
    for kind, make in enumerate(KINDS):
        verdicts = []
        for seed in range(SEEDS):
            file.write_text(write_lp(seeded(kind, seed), []))
            verdicts.append(_verdicts(file, folder))
        everything += verdicts
        yield [make.__name__.replace("_", " "), SEEDS, *map(sum, zip(*verdicts))]
    yield ["all", len(everything), *map(sum, zip(*everything))]


def _cases(folder: Path) -> Iterator[list[object]]:
    for file in (CASES / f"{name}.lp" for name in MISLEADING):
        yield [file.stem, *("right" if right else "WRONG" for right in _verdicts(file, folder))]


def _fixing() -> Iterator[list[object]]:
    for name in ("mod008", "l152lav", "harp2"):
        model = fw.read(DATA / "mps" / f"{name}.mps")
        shrunk = fw.shrink_instance(model, keep="optima", objective_only=True)
        free = [sum(x.lower != x.upper for x in each.variables) for each in (model, shrunk.instance)]
        yield [name, *free, (shrunk.json()["optima"] or {}).get("cutoff")]
