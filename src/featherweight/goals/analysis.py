"""From a goal to independent blocks, each with the comparisons that must survive.

Why they suffice: if every maximum, minimum and case decides as before, each solution keeps its vector b,
and then two solutions, or a solution and the threshold, compare by the sign of one integer combination.
With products, the same holds in the weights of one side for as long as those of the other are held.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, common_step, primitive, simplify
from featherweight.goals.bounds import Group
from featherweight.goals.conditions import Condition, Predicate, checked_condition
from featherweight.goals.expression import Entry, Expression, Operand, expression
from featherweight.goals.holding import HeldProduct, holding
from featherweight.goals.node import Replaced
from featherweight.goals.sides import Sides, find_sides
from featherweight.goals.signs import Sign, block_name, blocks_for, describe


@dataclass(frozen=True, repr=False)
class Analysis:
    """What the engine gets: `blocks`. The numbers of each are those of its `groups`, one after another.

    The blocks are independent. A goal with products has `sides`, of which one is `held`. That side is a block
    that may only be scaled, if even that, and the outer groups are then stated in units of its `step`.
    """

    goal: Expression
    threshold: Group | None
    blocks: Sequence[Block | Row]
    groups: Sequence[Sequence[Group]]
    conditions: tuple[Condition, ...] = ()
    kept: str = ""
    sides: Sides | None = None
    held: int = 0
    step: Number = 1
    numbers: Replaced = field(default_factory=dict)
    """Every group's numbers, in those units."""
    factor_bits: int = 0
    """The length of the longest held factor."""

    @property
    def free_blocks(self) -> list[Block | Row]:
        """The blocks but the held one."""
        return [block for block, groups in zip(self.blocks, self.groups) if groups[0] not in self._held]

    @property
    def free_groups(self) -> list[Sequence[Group]]:
        """The groups of each of the `free_blocks`."""
        return [groups for groups in self.groups if groups[0] not in self._held]

    @property
    def _held(self) -> frozenset[Group]:
        return self.sides.groups[self.held] if self.sides else frozenset()

    def split(self, numbers: Sequence[Sequence[Number]]) -> dict[Group, list[Number]]:
        """New numbers for each block, handed back to the groups that they came from."""
        if list(map(len, numbers)) != [len(block.numbers) for block in self.blocks]:
            raise InputError("expected one list for each block, as long as that block", "numbers")
        replaced: dict[Group, list[Number]] = {}
        for groups, stream in zip(self.groups, map(iter, numbers)):
            replaced |= {group: list(islice(stream, len(group.numbers))) for group in groups}
        if self.sides and self.sides.separable:
            step = common_step([number for group in self._held for number in replaced[group]])
            replaced |= {group: _times(replaced[group], step) for group in self.sides.outer}
        return replaced

    def after(self, numbers: Sequence[Sequence[Number]]) -> Replaced:
        """Every group's numbers, given new ones for the `free_blocks`. The held side loses its step."""
        free = iter(numbers)
        every = [
            primitive(block.numbers) if groups[0] in self._held else next(free)
            for block, groups in zip(self.blocks, self.groups)
        ]
        return {**self.numbers, **self.split(every)}

    def holding(self, side: int, replaced: Replaced) -> "Analysis":
        """The same goal under the numbers `replaced`, while that `side` of its products is held."""
        return _derive(replace(self, held=side), replaced)

    def __repr__(self) -> str:
        return "\n".join(map(describe, self.blocks)) or "no weights"


def analyse(
    goal: Operand, *, threshold: object = None, keep: Iterable[Predicate] = (), kept: str = "each condition"
) -> Analysis:
    """The tightest comparisons that the rules can prove enough. No solution is enumerated.

    Weights that keep them keep the order and ties of all solutions, how each compares with `threshold`, and
    the truth of each condition in `keep`, which reports call `kept`. The time is linear in the number of
    weights for each subexpression. For a goal with products these are the comparisons of the first turn, in
    which the side with the shorter factors is held.

    Parameters
    ----------
    goal : Expression
        The value of a solution, in terms of `Weights`.
    threshold : number, optional
        A value that every solution must stay below, at or above.
    keep : iterable of Condition
        Conditions that must keep their truth, such as constraints.
    kept : str
        What reports call the conditions.

    Returns
    -------
    Analysis
        The `blocks` of weights, each with the comparisons that must survive.

    Raises
    ------
    InputError
        If `goal` is no expression, `keep` holds something other than conditions, or an option is not valid.

    Examples
    --------
    >>> from featherweight.goals import Weights, total
    >>> [block.numbers for block in analyse(total(Weights([5, 7, 9], "price"))).blocks]
    [[5, 7, 9]]
    """
    goal = expression(goal)
    given = [keep] if isinstance(keep, Predicate | bool) else keep
    conditions = tuple(
        c for i, each in enumerate(given) for c in checked_condition(each, f"keep[{i}]").comparisons
    )
    limit = None if threshold is None else Group("threshold", [exact(threshold, place="threshold")])
    sides = find_sides(goal, limit, [condition.difference for condition in conditions])
    return _derive(Analysis(goal, limit, (), (), conditions, kept, sides), {})


def _derive(posed: Analysis, replaced: Replaced) -> Analysis:
    """`posed`, with the blocks that it has under the numbers `replaced`."""
    goal, conditions, limit, sides, held = (
        posed.goal,
        posed.conditions,
        posed.threshold,
        posed.sides,
        posed._held,
    )
    order = [group for root in (goal, *(c.difference for c in conditions)) for group in root.groups()]
    numbers = {group: replaced.get(group, group.numbers) for group in order + ([limit] if limit else [])}
    held_groups = [group for group in numbers if group in held]
    held_numbers = [number for group in held_groups for number in numbers[group]]
    step: Number = 1
    if sides and sides.separable:
        step = common_step(held_numbers)
        numbers |= {group: _times(numbers[group], 1 / Fraction(step)) for group in held | sides.outer}
    if sides:
        goal, conditions = holding((goal, conditions), held, numbers)

    nodes = [node for root in (goal, *(c.difference for c in conditions)) for node in root.walk()]
    signs = [Sign("order", goal.proven.spread())]
    if limit is not None:
        signs.append(Sign("threshold", goal.proven - Entry(limit, 0).proven))
    signs += [Sign(*each) for node in nodes for each in node.decisions()]
    signs += [Sign("condition", condition.difference.proven, condition) for condition in conditions]
    # A sign is about held groups alone or about none, and in the first case nothing can change it.
    signs = [sign for sign in signs if held.isdisjoint(sign.bounds.ranges)]
    free = {group: own for group, own in numbers.items() if group not in held}
    value = goal.proven.scaled(step) if goal.counted.products else goal.proven  # in the user's units
    found = list(blocks_for(free, signs, value, posed.kept))
    if sides and sides.separable:
        found.append((held_groups, Block(block_name(held_groups), held_numbers, None, "their ratios")))
        place = {group: position for position, group in enumerate(numbers)}
        found.sort(key=lambda pair: min(map(place.__getitem__, pair[0])))
    factors = (node.held.size.bit_length() for node in nodes if isinstance(node, HeldProduct))
    return replace(
        posed,
        blocks=[block for _, block in found],
        groups=[groups for groups, _ in found],
        step=step,
        numbers=numbers,
        factor_bits=max(factors, default=0),
    )


def _times(numbers: Sequence[Number], factor: Number) -> list[Number]:
    return list(numbers) if factor == 1 else [simplify(number * factor) for number in numbers]
