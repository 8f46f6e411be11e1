"""From a goal to independent blocks, each with the comparisons that must survive.

Why they suffice: if every maximum, minimum and case decides as before, each solution keeps its vector b,
and then two solutions, or a solution and the threshold, compare by the sign of one integer combination.
With products, the same holds in the weights of one side for as long as those of the other are held.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from featherweight.core.blocks import Block, Row, Sense, Sensitivity
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, common_step, primitive, simplify
from featherweight.goals.bounds import Bounds, Constant, Group
from featherweight.goals.conditions import Condition, Predicate, checked_condition
from featherweight.goals.expression import Entry, Expression, Operand, expression
from featherweight.goals.node import Purpose, Replaced
from featherweight.goals.products import HeldProduct, Sides, find_sides, holding
from featherweight.goals.weights import shown

_KEEPS: dict[Purpose, str] = {
    "order": "the order and ties of all solutions",
    "threshold": "how each compares with the threshold",
    "extremum": "each maximum and minimum",
    "case": "each case distinction",
}
# A strict inequality keeps its truth when its negation does.
_SENSES: dict[str, Sense] = {"<=": "<=", ">": "<=", ">=": ">=", "<": ">=", "==": "=="}
_MIRRORED: dict[Sense, Sense] = {"<=": ">=", ">=": "<=", "==": "=="}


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


class Sign(NamedTuple):
    """Every vector within `bounds` must keep its sign."""

    purpose: Purpose
    bounds: Bounds
    condition: Condition | None = None


def blocks_for(
    numbers: Replaced, signs: Sequence[Sign], goal: Bounds, kept: str
) -> Iterator[tuple[list[Group], Block | Row]]:
    """The groups of `numbers` in independent classes, each with the block that keeps its `signs`."""
    for groups, own in _independent(list(numbers), signs):
        values = [number for group in groups for number in numbers[group]]
        yield groups, _as_row(groups, values, own, kept) or _as_block(groups, values, own, goal, kept)


def _independent(groups: Sequence[Group], signs: Sequence[Sign]) -> Iterable[tuple[list[Group], list[Sign]]]:
    """The classes of groups that some comparison ties together, each with its comparisons.

    Single numbers come last in their class, where a row has its right-hand side.
    """
    label = {group: i for i, group in enumerate(groups)}
    for sign in signs:
        if len(tied := {label[group] for group in sign.bounds.ranges}) > 1:
            label.update(dict.fromkeys([group for group in groups if label[group] in tied], min(tied)))
    classes: dict[int, tuple[list[Group], list[Sign]]] = {i: ([], []) for i in label.values()}
    for group in sorted(groups, key=lambda group: len(group.numbers) == 1):
        classes[label[group]][0].append(group)
    for sign in signs:
        for group in islice(sign.bounds.ranges, 1):
            classes[label[group]][1].append(sign)
    return classes.values()


def _as_block(
    groups: Sequence[Group], values: list[Number], signs: Sequence[Sign], goal: Bounds, kept: str
) -> Block:
    boxes = {group: [0] * len(group.numbers) for group in groups}
    norm = 0
    for sign in signs:
        own = {group: sign.bounds.box(group) for group in sign.bounds.ranges}
        norm = max(norm, min(sign.bounds.norm, sum(map(sum, own.values()))))
        boxes |= {group: [a if a > b else b for a, b in zip(boxes[group], box)] for group, box in own.items()}
    box = [room for group in groups for room in boxes[group]]
    purposes = {sign.purpose for sign in signs}

    # If rounding lets another term win a maximum, the value still moves little. No other choice may flip.
    sensitivity = None
    if "order" in purposes and purposes <= {"order", "extremum"}:
        linear = purposes == {"order"} and goal.unit == goal.denominator == 1
        sensitivity = Sensitivity(simplify(goal.unit * goal.tight_norm()), linear)
    return Block(
        block_name(groups),
        values,
        Comparisons(box, norm if norm < sum(box) else None),
        "; ".join(text for purpose, text in (_KEEPS | {"condition": kept}).items() if purpose in purposes),
        sensitivity,
    )


def _as_row(groups: Sequence[Group], values: list[Number], signs: Sequence[Sign], kept: str) -> Row | None:
    """A row, if all that these numbers do is to compare one sum with one fixed number."""
    (_, bounds, condition), *others = signs
    *left, right = groups
    if others or condition is None or bounds.norm < bounds.box_norm():
        return None
    sense = _SENSES[condition.relation]
    if bounds.ranges[right] == ([1], [1]):
        bounds, sense = bounds.scaled(-1), _MIRRORED[sense]
    if bounds.ranges[right] != ([-1], [-1]):
        return None
    lower, upper = ([entry for group in left for entry in bounds.ranges[group][end]] for end in (0, 1))
    return Row(block_name(groups), values[:-1], sense, values[-1], lower, upper, kept)


def block_name(groups: Sequence[Group]) -> str:
    """What reports call these groups together."""
    *names, last = dict.fromkeys(
        "constants" if isinstance(group, Constant) else group.name for group in groups
    )
    return f"{', '.join(names)} and {last}" if names else last


def describe(block: Block | Row) -> str:
    """One line on the size of a block and of its comparisons."""
    if isinstance(block, Row):
        shape = "one row"
    elif block.comparisons is None:
        shape = "held"
    else:
        box, norm = block.comparisons.box, block.comparisons.norm
        least, most = min(box, default=0), max(box, default=0)
        shape = f"box {shown(most)}" if least == most else f"box {shown(least)} to {shown(most)}"
        shape += "" if norm is None else f", norm {shown(norm)}"
    return f"{block.name}: d = {len(block.numbers):,}, {shape}; keeps {block.keeps}"
