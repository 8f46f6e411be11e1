"""What a sound LP or MPS file may hold that some solver does not read as it is meant."""

import shlex

from featherweight.core.digits import excerpt
from featherweight.models.linear import LinearModel


def reading_traps(model: LinearModel, format: str, preset: str, path: str) -> list[str]:
    """Notes for one who gives `model`, as the file `path`, to the solver of this `preset`."""
    if format == "mps" and preset == "cbc" and model.sense == "max":
        run = f"cbc {'FILE' if path == '-' else shlex.quote(path)} max solve"
        return [f"CBC 2.10 ignores the sense of an MPS file and minimises, so run `{run}`"]
    if format == "lp" and preset in ("highs", "scip"):
        for name in (name for name in model.columns.names if "[" in name):
            return [f"HiGHS and SCIP read no name like {excerpt(name)} in an LP file; name the result .mps"]
    return []
