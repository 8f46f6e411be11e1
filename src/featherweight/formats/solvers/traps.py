"""What a sound LP or MPS file may hold that some solver does not read as it is meant."""

import shlex

from featherweight.models.linear import LinearModel


def reading_traps(model: LinearModel, format: str, preset: str, path: str) -> list[str]:
    """Notes for one who gives `model`, as the file `path`, to the solver of this `preset`."""
    if format == "mps" and preset == "cbc" and model.sense == "max":
        run = f"cbc {'FILE' if path == '-' else shlex.quote(path)} max solve"
        return [f"CBC 2.10 ignores the sense of an MPS file and minimises, so run `{run}`"]
    if format == "lp":
        for index, row in enumerate(model.constraints):
            if len(row.sides) == 2:
                cause = "which HiGHS, SCIP and CBC do not read in an LP file"
                return [f"{model.row_name(index)} has two sides, {cause}; write each such row as two"]
    return []
