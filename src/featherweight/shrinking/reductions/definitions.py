"""Find equations that define the objective's continuous variables, and judge whether using them pays."""

from collections import deque
from collections.abc import Callable
from functools import partial

from featherweight.core.blocks import Block
from featherweight.core.clock import Clock
from featherweight.core.fitting import HIGHS, FloatSolver
from featherweight.core.numbers import bits, primitive
from featherweight.models import Constraint, LinearModel
from featherweight.models.diagnostics import NOISE, Range, big_terms, harmless
from featherweight.models.row_blocks import row_block
from featherweight.models.variables_and_rows import linear_terms
from featherweight.proof.reductions.chain import Posed, Witness
from featherweight.proof.reductions.definitions import Definition, appearances, remainder, substitute
from featherweight.shrinking.blocks import search_block
from featherweight.shrinking.engine.effort import Search
from featherweight.shrinking.reductions.harm import ROUND_OFF, is_exempt, objection
from featherweight.shrinking.reductions.options import ShrinkOptions


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Only if the whole objective is then over bounded integers, and gains by it."""
    model = posed.instance
    if not (isinstance(model, LinearModel) and model.continuous and model.linear):
        return None

    found = find_definitions(model, options, clock)
    return {"definitions": [definition._asdict() for definition in found]} if found else None


def find_definitions(model: LinearModel, options: ShrinkOptions, clock: Clock) -> list[Definition]:
    """Definitions in the order of substitution; none unless the objective gains."""
    if not (definitions := _needed(model)):
        return []
    solver, fit = options.float_solver(model), options.limit
    definitions = _with_drops(model, definitions, partial(_must_go, model, options))
    substituted = substitute(model, definitions)[0]
    old, new = Range.of(model.objective.coefficients), Range.of(substituted.objective.coefficients)
    # Epsilon is a share of the largest weight that the user wrote.
    if new.empty or (options.epsilon is not None and new.greatest > old.greatest):
        return []
    if fit and any(definition.drop for definition in definitions):
        return definitions
    # The objective takes over from a harmful equation, though the variable stays.
    relieved = [
        model.constraints[each.row]
        for each in _with_drops(model, definitions, partial(_is_harmful, model, solver))
        if each.drop
    ]
    if solver and (relieved or harmless(solver).covers(old)):
        return definitions if relieved else []
    if fit and not solver and not fit.holds(model.blocks()[0].holding(primitive(model.blocks()[0].numbers))):
        return definitions
    goal = substituted.blocks()[0]
    assert isinstance(goal, Block)
    shrunk = search_block(goal, Search(options.method, effort=options.effort, clock=clock)).numbers
    if solver:
        refused = is_exempt(goal, substituted, options) or objection(goal, shrunk, substituted, options)
        return definitions if (new if refused else Range.of(shrunk)).width <= old.width + NOISE else []
    if fit and not fit.holds(goal.holding(shrunk)):
        return []
    # The new costs must be harmless, or no larger than the numbers that they take over from.
    taken = Range.of(a for row in relieved for a in row.coefficients)
    if not fit and Range.of(shrunk).greatest > max(HIGHS.large, old.greatest, taken.greatest):
        return []
    return definitions if bits(shrunk) < bits(primitive(goal.numbers)) else []


def _is_harmful(model: LinearModel, solver: FloatSolver | None, row: Constraint) -> bool:
    beyond = solver and not harmless(solver).covers(Range.of(row.coefficients))
    return bool(beyond or big_terms(row, model.variables)[0])


def _must_go(model: LinearModel, options: ShrinkOptions, row: Constraint) -> bool:
    """Whether `row` is worth the loss of its variable, whose value only `lift` can then give."""
    if solver := options.float_solver(model):
        entries = Range.of(row.coefficients)
        return max(entries.width, entries.greatest) >= ROUND_OFF - NOISE or entries.least <= solver.dropped
    if fit := options.limit:
        block = row_block(row, "", model.spans)
        return not fit.holds(block.holding(primitive(block.numbers)))
    return options.keep == "optima" and not options.objective_only and _is_harmful(model, None, row)


def _with_drops(
    model: LinearModel, definitions: list[Definition], is_wanted: Callable[[Constraint], bool]
) -> list[Definition]:
    """Drop where that is wanted for a row. A total of other defined variables goes to let those go."""
    uses = appearances(model.constraints)
    wanted = [is_wanted(model.constraints[each.row]) for each in definitions]
    chosen, worth_it = set(), False
    for definition, own in zip(definitions, wanted):
        j, row = definition.variable, model.constraints[definition.row]
        spans = [model.spans[i] for i in linear_terms(row)[0] if i != j]
        if uses[j] != 1 or not spans or (all(spans) and not own):
            continue
        idle = not any(remainder(model, definition).coefficients)
        if idle or all(spans):
            chosen.add(j)
            worth_it |= own
            uses.subtract(appearances([row] if idle else []))
    return [each._replace(drop=worth_it and each.variable in chosen) for each in definitions]


def _needed(model: LinearModel) -> list[Definition]:
    """The definitions that lead from the objective down to bounded integers, if all of it has them."""
    wanted = {j for j in linear_terms(model.objective)[0] if not model.spans[j]}
    if not wanted or any(model.variables[j].integer for j in wanted):
        return []
    unknown = {
        index: {j for j in linear_terms(row)[0] if not model.spans[j]}
        for index, row in enumerate(model.constraints)
        if row.lower is not None and row.lower == row.upper
    }
    equations: dict[int, list[int]] = {}
    for index, variables in unknown.items():
        for j in variables:
            equations.setdefault(j, []).append(index)
    ready, found = deque(index for index, variables in unknown.items() if len(variables) == 1), []
    while ready:
        if len(variables := unknown[index := ready.popleft()]) == 1:
            (j,) = variables
            if not model.variables[j].integer:
                found.append(Definition(j, index))
                for other in equations[j]:
                    unknown[other].remove(j)
                    ready += [other] * (len(unknown[other]) == 1)
    needed = []
    for definition in reversed(found):
        if definition.variable in wanted:
            needed.append(definition)
            wanted.update(j for j in linear_terms(model.constraints[definition.row])[0] if not model.spans[j])
            wanted.remove(definition.variable)
    return [] if wanted else needed
