"""Find equations that define the objective's continuous variables, and judge whether using them pays."""

from collections import deque

from featherweight.core.blocks import Block
from featherweight.core.clock import Clock
from featherweight.core.numbers import bits, primitive
from featherweight.engine.search import Search
from featherweight.known_solvers import HIGHS
from featherweight.models import Constraint, LinearModel
from featherweight.models.hazards import big_terms
from featherweight.models.ranges import NOISE, Range, harmless
from featherweight.models.variables_and_rows import linear_terms
from featherweight.reductions.definitions.dropping import appearances, remainder
from featherweight.reductions.definitions.substitution import Definition, substitute
from featherweight.reductions.harm import is_exempt, objection
from featherweight.reductions.options import ShrinkOptions
from featherweight.shrinking import search_block


def find_definitions(model: LinearModel, options: ShrinkOptions, clock: Clock) -> list[Definition]:
    """Definitions in the order of substitution; none unless the objective gains."""
    if not (definitions := _needed(model)):
        return []
    solver = options.float_solver(model)
    if solver or not options.objective_only:
        definitions = _with_drops(model, definitions, options)
    substituted = substitute(model, definitions)[0]
    old, new = Range.of(model.objective.coefficients), Range.of(substituted.objective.coefficients)
    # Epsilon is a share of the largest weight that the user wrote.
    if new.empty or (options.epsilon is not None and new.greatest > old.greatest):
        return []
    dropping = any(definition.drop for definition in definitions)
    if solver and not dropping and harmless(solver).covers(old):
        return []
    if options.fit is not None and dropping and not solver:
        return definitions
    goal = substituted.blocks()[0]
    assert isinstance(goal, Block)
    shrunk = search_block(goal, Search(options.method, effort=options.effort, clock=clock)).numbers
    if solver and not dropping:
        refused = is_exempt(goal, substituted, options) or objection(goal, shrunk, substituted, options)
        return definitions if (new if refused else Range.of(shrunk)).width <= old.width + NOISE else []
    if options.fit is None:
        # The new costs must be harmless, or no larger than the numbers that they do away with.
        gone = (a for each in definitions if each.drop for a in model.constraints[each.row].coefficients)
        if Range.of(shrunk).greatest > max(HIGHS.large, old.greatest, Range.of(gone).greatest):
            return []
    return definitions if solver or bits(shrunk) < bits(primitive(goal.numbers)) else []


def _with_drops(
    model: LinearModel, definitions: list[Definition], options: ShrinkOptions
) -> list[Definition]:
    """Drop where a row is harmful or must fit. A total of other defined variables goes to let those go."""
    solver, uses = options.float_solver(model), appearances(model.constraints)

    def is_wanted(row: Constraint) -> bool:
        beyond = (
            not harmless(solver).covers(Range.of(row.coefficients)) if solver else options.fit is not None
        )
        return bool(beyond or big_terms(row, model.variables)[0])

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
