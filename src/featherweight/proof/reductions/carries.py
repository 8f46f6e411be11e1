"""Split the rows that are too long for a solver into short rows with carries.

The witness is the limit, in figures, and perhaps the only rows to split. `apply` runs the long addition of
`split_rows`, which checks each digit. Stored certificates rest on its choice of digits, so another choice
would be a reduction of another name.

A soft row whose sides cross becomes one row that is always broken, and the witness says so with `crossed`. A
witness without that key stands for two inequalities with a cost each, which is another model.
"""

import math
from collections.abc import Container, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count, islice

from featherweight.core.errors import CheckError, FitError
from featherweight.core.fitting import Fit
from featherweight.core.numbers import Number, bits, clear_denominators, common_step
from featherweight.core.wording import counted
from featherweight.models import LinearModel, row_blocks
from featherweight.models.variables_and_rows import NUMBERED, Constraint, Term, Variable, term_variable
from featherweight.proof.parsing import listed, position
from featherweight.proof.reductions.addition import ONE, Adder, Form, Relation
from featherweight.proof.reductions.big_m import Rewrite
from featherweight.proof.reductions.chain import BlockEdit, Posed, Reduced, Reduction, Witness
from featherweight.proof.reductions.limits import read_fit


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


CARRIES = Reduction("carries", apply, idle={"carries": []})


def split_rows(model: LinearModel, fit: Fit, only: Container[int] | None = None) -> Rewrite:
    """The model with every row within `fit`, or `FitError`. The objective and the costs stay as they are.

    A row of L bits and n terms becomes about L / (bits - log n) rows, whose last keeps its name and its cost.
    Dropping the helpers maps the new solutions onto the old ones, value for value.
    With `only`, rows at other positions stay as they are.
    """
    adder = Adder(fit, fit.row_bits or fit.bits, model.pseudo_boolean, {}, len(model.variables))
    row_names = unused_names("fwr", {model.objective.name, *(row.name for row in model.constraints)})
    constraints, record = [], []
    for index, row in enumerate(model.constraints):
        name, first_helper = model.row_name(index), adder.next_variable
        wanted = row_blocks.has_block(row) and (only is None or index in only)
        if not wanted or fit.holds(block := row_blocks.row_block(row, name, model.spans)):
            constraints.append(row)
            continue
        try:
            *pieces, last = _split(row, model, adder)
        except FitError as error:
            raise FitError(f"{name} needs {fit.needs(block):,} bits, not {adder.bits}, and {error}") from None
        constraints += [replace(piece, name=row.name and next(row_names)) for piece in pieces]
        constraints.append(replace(last, name=row.name))
        record.append({"row": name, "rows": len(pieces) + 1, "helpers": adder.next_variable - first_helper})
    if not record:
        return Rewrite(model, record)

    keys = tuple((index,) for index in range(len(model.variables), adder.next_variable))
    helpers = [
        Variable(name, *(adder.spans[key] or (None, None))) for key, name in zip(keys, _helper_names(model))
    ]
    objective = model.objective
    if not model.pseudo_boolean and objective.terms:  # As read from MPS and LP, it lists every variable.
        zeros = (0,) * len(keys)
        objective = replace(
            objective, terms=objective.terms + keys, coefficients=objective.coefficients + zeros
        )
    variables = (*model.variables, *helpers)
    short = replace(model, variables=variables, constraints=tuple(constraints), objective=objective)
    return Rewrite(short, record, len(helpers))


def charged_twice(row: Constraint, model: LinearModel) -> bool:
    """Whether `row` has a cost, and sides that cross so far that one solution may break both.

    The row must be over integers. False is proven, by the step and the range of its sum.
    """
    if not row.cost or row.lower is None or row.upper is None or row.lower <= row.upper:
        return False
    total: dict[Term, Number] = {}
    for term, a in zip(row.terms, row.coefficients):
        total[term] = total.get(term, 0) + a
    step = common_step(list(total.values()))
    least, greatest = (row.upper // step + 1) * step, (math.ceil(Fraction(row.lower, step)) - 1) * step
    variables = [(a, term_variable(term, model.variables)) for term, a in total.items() if a]
    lows = [None if (end := x.lower if a > 0 else x.upper) is None else a * end for a, x in variables]
    highs = [None if (end := x.upper if a > 0 else x.lower) is None else a * end for a, x in variables]
    least = least if None in lows else max(least, sum(filter(None, lows)))
    greatest = greatest if None in highs else min(greatest, sum(filter(None, highs)))
    return least <= greatest


def _split(row: Constraint, model: LinearModel, adder: Adder) -> list[Constraint]:
    for term in row_blocks.live_terms(row):
        variable = term_variable(term, model.variables)
        if not (variable.integer or variable.span):
            raise FitError(f"carries cannot split it, as {variable.name} is continuous; allow more bits")
        adder.spans[term] = variable.span
    if charged_twice(row, model):  # No point meets it, and so it is with 0 >= 1.
        return [Constraint(row.terms, (0,) * len(row.terms), 1, cost=row.cost)]
    integers = clear_denominators([*row.coefficients, *row.sides])[0]
    total: Form = dict.fromkeys(row.terms, 0)
    for term, coefficient in zip(row.terms, integers):
        total[term] += coefficient
    relation: Relation = "==" if row.lower == row.upper else ">="
    pieces = []
    # A range becomes two inequalities. If it is soft, both have its cost: at most one is broken here.
    for turn, side in zip((-1,) if row.lower is None else (1, -1), integers[len(row.terms) :]):
        form = {term: turn * a for term, a in {**total, ONE: -side}.items() if a}
        if (short := adder.split(form, relation, row.cost is not None)) is None:
            raise FitError(f"{adder.bits} bits have no room for its variables and a carry; allow more bits")
        *hard, last = (_constraint(*piece, turn, row) for piece in short)
        pieces += hard
        pieces.append(replace(last, cost=row.cost))
    # An OPB file knows a variable only from the terms that name it.
    if model.pseudo_boolean and (idle := tuple(t for t, a in total.items() if not a and t not in last.terms)):
        terms, coefficients = last.terms + idle, last.coefficients + (0,) * len(idle)
        pieces[-1] = replace(pieces[-1], terms=terms, coefficients=coefficients)
    return pieces


def _constraint(form: Form, relation: Relation, turn: int, original: Constraint) -> Constraint:
    """`form relation 0`, facing the way that the original does. Files have no way to write an empty sum."""
    terms = tuple(term for term in form if term != ONE) or original.terms[:1]
    coefficients, side = tuple(turn * form.get(term, 0) for term in terms), -turn * form.get(ONE, 0)
    lower, upper = (side, side) if relation == "==" else (side, None) if turn > 0 else (None, side)
    return Constraint(terms, coefficients, lower, upper)


def _helper_names(model: LinearModel) -> Iterator[str]:
    names = {variable.name for variable in model.variables}
    if not model.pseudo_boolean:
        return unused_names("fwc", names)
    highest = max((int(name[1:]) for name in names if NUMBERED.fullmatch(name)), default=0)
    return (f"x{number}" for number in count(highest + 1))


def unused_names(prefix: str, taken: set[str]) -> Iterator[str]:
    """Short names, as fixed MPS allows only eight characters."""
    return (name for number in count(1) if (name := f"{prefix}{number}") not in taken)
