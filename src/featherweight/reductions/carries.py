"""Split the rows that are too long for a solver into short rows with carries.

The witness is the limit, in figures, and perhaps the only rows to split. `apply` runs the long addition of
`split_rows`, which checks each digit. Stored certificates rest on its choice of digits, so another choice
would be a reduction of another name.

A soft row whose sides cross becomes one row that is always broken, and the witness says so with `crossed`. A
witness without that key stands for two inequalities with a cost each, which is another model.
"""

from dataclasses import replace
from itertools import islice

from featherweight.core.clock import Clock
from featherweight.core.errors import CheckError, FitError
from featherweight.core.numbers import bits
from featherweight.fitting import Fit
from featherweight.known_solvers import FloatSolver
from featherweight.models import LinearModel, Rewrite, split_rows
from featherweight.models.carries import charged_twice
from featherweight.models.hazards import LEAK
from featherweight.models.rows import live_terms
from featherweight.models.variables_and_rows import term_variable
from featherweight.reductions.fit_limit import fit_record, read_fit
from featherweight.reductions.float_fit import FloatFit, needs_carries
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed
from featherweight.reductions.reduction import BlockEdit, Reduced, Reduction, Witness
from featherweight.reductions.witnesses import listed, position
from featherweight.wording import counted

_SAFE_BITS = 16
"""A sum of this many bits, times any solver's tolerance, is less than 1."""


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Only for a linear model with a row that does not fit."""
    if not ((fit := options.limit) and isinstance(posed.instance, LinearModel)):
        return None
    if solver := options.float_solver(posed.instance):
        return _for_floats(posed.instance, solver, fit)
    if all(fit.holds(block) for block in posed.blocks() if block.is_row):
        return None
    crossed = any(charged_twice(row, posed.instance) for row in posed.instance.constraints)
    return {"fit": fit_record(fit), **({"crossed": True} if crossed else {})}


def _for_floats(model: LinearModel, solver: FloatSolver, preset: Fit) -> Witness | None:
    """Only rows that the solver cannot take, and if possible into pieces that no tolerance misjudges."""
    limits = FloatFit.of(solver)
    refused = [
        index
        for index, row in enumerate(model.constraints)
        if needs_carries(row, model)
        or (limits.refuses(row) and all(term_variable(t, model.variables).integer for t in live_terms(row)))
    ]
    if not refused:
        return None
    least_big_m = 10 ** (LEAK - solver.integrality)
    try:
        split_rows(model, fit := Fit(min(_SAFE_BITS, least_big_m.bit_length())), set(refused))
    except FitError:
        fit = preset
    return {"fit": fit_record(fit), "rows": refused}


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The model with every row within the limit, or `FitError`."""
    model = posed.instance
    if not isinstance(model, LinearModel):
        raise CheckError("only the rows of a linear model can be split")
    count = len(model.constraints)
    only = {position(index, count) for index in listed(witness["rows"])} if "rows" in witness else None
    fit = read_fit(witness.get("fit"))
    crossed = {index for index, row in enumerate(model.constraints) if charged_twice(row, model)}
    if witness.get("crossed") is not True and (wrong := split_rows(model, fit, crossed).record):
        raise CheckError(
            f"{wrong[0]['row']}: the sides of this soft row cross, so the two rows that it was split into "
            "can both be broken, and charge its cost twice; shrink the model again"
        )
    split = split_rows(model, fit, only)
    rows, helpers = counted(len(split.record), "row"), counted(split.helpers, "helper variable")
    return Reduced(
        replace(posed, instance=split.model),
        f"Carries: {rows} split, with {helpers} that `lift` drops: same solutions.",
        lift=split.lift,
        summary={"carries": split.record},
        edits=_edits(model, split),
    )


def _edits(model: LinearModel, split: Rewrite) -> dict[str, BlockEdit]:
    """A split row has the bits of its longest piece. The pieces stand where the row stood."""
    counts = {entry["row"]: entry["rows"] for entry in split.record}
    after, edits = iter(split.model.constraints), {}
    for name in map(model.row_name, range(len(model.constraints))):
        pieces = list(islice(after, counts.get(name, 1)))
        if name in counts:
            longest = max((bits([*piece.coefficients, *piece.sides]) for piece in pieces), default=0)
            edits[name] = BlockEdit("carries", "split", bits_after=longest)
    return edits


CARRIES = Reduction("carries", find, apply, idle={"carries": []})
