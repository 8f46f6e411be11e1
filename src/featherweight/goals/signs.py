"""From the signs that must survive to independent blocks, each with its comparisons."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from featherweight.core.blocks import Block, Row, Sense, Sensitivity
from featherweight.core.comparisons import Comparisons
from featherweight.core.numbers import Number, simplify
from featherweight.goals.bounds import Bounds, Constant, Group
from featherweight.goals.conditions import Condition
from featherweight.goals.node import Purpose, Replaced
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
