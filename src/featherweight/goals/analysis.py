"""From a goal to independent blocks, each with the comparisons that must survive.

Why they suffice: if every maximum, minimum and case decides as before, each solution keeps its vector b,
and then two solutions, or a solution and the threshold, compare by the sign of one integer combination.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, TypeVar

from featherweight.core.blocks import Block, Row, Sense, Sensitivity
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import simplify
from featherweight.goals.bounds import Bounds, Constant, Group
from featherweight.goals.cases import checked_condition
from featherweight.goals.expression import Condition, Entry, Expression, Operand, expression
from featherweight.goals.node import Purpose
from featherweight.goals.weights import shown

T = TypeVar("T")

_KEEPS: dict[Purpose, str] = {
    "order": "the order and ties of all solutions",
    "threshold": "how each compares with the threshold",
    "extremum": "each maximum and minimum",
    "case": "each case distinction",
}

# A strict inequality keeps its truth when its negation does.
_SENSES: dict[str, Sense] = {"<=": "<=", ">": "<=", ">=": ">=", "<": ">=", "==": "=="}
_MIRRORED: dict[Sense, Sense] = {"<=": ">=", ">=": "<=", "==": "=="}


class _Sign(NamedTuple):
    """Every vector within `bounds` must keep its sign."""

    purpose: Purpose
    bounds: Bounds
    condition: Condition | None = None


@dataclass(frozen=True, repr=False)
class Analysis:
    """What the engine gets: `blocks`. The numbers of each are those of its `groups`, one after another."""

    goal: Expression
    threshold: Group | None
    blocks: Sequence[Block | Row]
    groups: Sequence[Sequence[Group]]

    def split(self, numbers: Sequence[Sequence[T]]) -> dict[Group, list[T]]:
        """New numbers for each block, handed back to the groups that they came from."""
        if list(map(len, numbers)) != [len(block.numbers) for block in self.blocks]:
            raise InputError("expected one list for each block, as long as that block", "numbers")
        replaced: dict[Group, list[T]] = {}
        for groups, stream in zip(self.groups, map(iter, numbers)):
            replaced |= {group: list(islice(stream, len(group.numbers))) for group in groups}
        return replaced

    def __repr__(self) -> str:
        return "\n".join(map(_describe, self.blocks)) or "no weights"


def analyse(
    goal: Operand, *, threshold: object = None, keep: Iterable[Condition] = (), kept: str = "each condition"
) -> Analysis:
    """The tightest comparisons that the rules can prove enough. No solution is enumerated.

    Weights that keep them keep the order and ties of all solutions, how each compares with `threshold`, and
    the truth of each condition in `keep`, which reports call `kept`. The time is linear in the number of
    weights for each subexpression.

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
    conditions = [keep] if isinstance(keep, Condition | bool) else list(keep)
    roots = [goal] + [checked_condition(c, f"keep[{i}]").difference for i, c in enumerate(conditions)]
    signs = [_Sign("order", goal.proven.spread())]
    order = dict.fromkeys(group for root in roots for group in root.groups())
    limit = None if threshold is None else Group("threshold", [exact(threshold, place="threshold")])
    if limit is not None:
        order[limit] = None
        signs.append(_Sign("threshold", goal.proven - Entry(limit, 0).proven))
    signs += [_Sign(*each) for root in roots for node in root.walk() for each in node.decisions()]
    signs += [_Sign("condition", condition.difference.proven, condition) for condition in conditions]

    blocks: list[Block | Row] = []
    layout = []
    for groups, own in _independent(list(order), signs):
        row = _as_row(groups, own, kept)
        blocks.append(row or _as_block(groups, own, goal.proven, kept))
        layout.append(groups)
    return Analysis(goal, limit, blocks, layout)


def _independent(
    groups: Sequence[Group], signs: Sequence[_Sign]
) -> Iterable[tuple[list[Group], list[_Sign]]]:
    """The classes of groups that some comparison ties together, each with its comparisons.

    Single numbers come last in their class, where a row has its right-hand side.
    """
    label = {group: i for i, group in enumerate(groups)}
    for sign in signs:
        if len(tied := {label[group] for group in sign.bounds.ranges}) > 1:
            label.update(dict.fromkeys([group for group in groups if label[group] in tied], min(tied)))
    classes: dict[int, tuple[list[Group], list[_Sign]]] = {i: ([], []) for i in label.values()}
    for group in sorted(groups, key=lambda group: len(group.numbers) == 1):
        classes[label[group]][0].append(group)
    for sign in signs:
        for group in islice(sign.bounds.ranges, 1):
            classes[label[group]][1].append(sign)
    return classes.values()


def _as_block(groups: Sequence[Group], signs: Sequence[_Sign], goal: Bounds, kept: str) -> Block:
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
        _name(groups),
        [number for group in groups for number in group.numbers],
        Comparisons(box, norm if norm < sum(box) else None),
        "; ".join(text for purpose, text in (_KEEPS | {"condition": kept}).items() if purpose in purposes),
        sensitivity,
    )


def _as_row(groups: Sequence[Group], signs: Sequence[_Sign], kept: str) -> Row | None:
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
    coefficients = [number for group in left for number in group.numbers]
    lower, upper = ([entry for group in left for entry in bounds.ranges[group][end]] for end in (0, 1))
    return Row(_name(groups), coefficients, sense, right.numbers[0], lower, upper, kept)


def _name(groups: Sequence[Group]) -> str:
    *names, last = dict.fromkeys(
        "constants" if isinstance(group, Constant) else group.name for group in groups
    )
    return f"{', '.join(names)} and {last}" if names else last


def _describe(block: Block | Row) -> str:
    if isinstance(block, Row) or block.comparisons is None:
        shape = "one row"
    else:
        box, norm = block.comparisons.box, block.comparisons.norm
        least, most = min(box, default=0), max(box, default=0)
        shape = f"box {shown(most)}" if least == most else f"box {shown(least)} to {shown(most)}"
        shape += "" if norm is None else f", norm {shown(norm)}"
    return f"{block.name}: d = {len(block.numbers):,}, {shape}; keeps {block.keeps}"
