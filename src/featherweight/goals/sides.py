"""Sort the weights of a goal with products into two sides, so that each product has one factor on each."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from featherweight.goals.bounds import Group
from featherweight.goals.cases import Case
from featherweight.goals.expression import Expression, Product
from featherweight.goals.holding import HeldFactor

Class = frozenset[Group]
"""Groups that are added to or compared with each other, directly or through others."""


@dataclass(frozen=True, repr=False)
class Sides:
    """`groups[0]` is the side with the shorter factors, which is held first. `outer` groups are added to or
    compared with products, as a threshold is.

    Unless `separable`, some of the second side are outer too, as the times in w * T + makespan. Then the
    first side can neither shrink nor be scaled, and the second cannot be held.
    """

    groups: tuple[Class, Class]
    outer: Class

    @property
    def separable(self) -> bool:
        """Whether scaling one side, and the outer groups with it, scales every value that has a product."""
        return self.outer.isdisjoint(self.groups[1])


def find_sides(goal: Expression, threshold: Group | None, differences: Sequence[Expression]) -> Sides | None:
    """The sides of a goal and of the `differences` whose signs are kept; None if they have no product."""
    roots = [goal, *differences]
    nodes = list(dict.fromkeys(node for root in roots for node in root.walk()))
    products = [node for node in nodes if isinstance(node, Product)]
    if not products:
        return None
    tests = [
        each.difference for node in nodes if isinstance(node, Case) for each in node.condition.comparisons
    ]
    factors = [factor for product in products for factor in (product.left, product.right)]
    values = [value.counted for value in (*roots, *tests, *factors)]
    if threshold is not None:
        values[0] = values[0]._replace(groups=(*values[0].groups, threshold))
    classes = _classes(value.groups for value in values)
    outer = frozenset[Group]().union(*(classes[v.groups[0]] for v in values if v.products and v.groups))

    def rank(half: Class) -> tuple[bool, int]:
        own = (factor for factor in factors if factor.counted.groups[0] in half)
        return not outer.isdisjoint(half), max(HeldFactor.of(factor, {}).size for factor in own)

    first, second = frozenset[Group](), frozenset[Group]()
    for product, halves in _halves(products, classes):
        shorter, longer = sorted(halves, key=rank)
        if not (shorter.isdisjoint(longer) and shorter.isdisjoint(outer)):
            product.refuse("a product whose two sides also meet in a sum, a comparison or an equal constant")
        first, second = first | shorter, second | longer
    return Sides((first, second), outer)


def _classes(ties: Iterable[Sequence[Group]]) -> dict[Group, Class]:
    classes: dict[Group, Class] = {}
    for tied in ties:
        joined = frozenset(tied).union(*{classes[group] for group in tied if group in classes})
        classes.update(dict.fromkeys(joined, joined))
    return classes


def _halves(
    products: Sequence[Product], classes: Mapping[Group, Class]
) -> Iterator[tuple[Product, tuple[Class, Class]]]:
    """For each family of products that share weights, one of them and the two halves that it forces."""
    pairs = [[classes[factor.counted.groups[0]] for factor in product.parts] for product in products]
    placed: Class = frozenset()
    for product, (left, right) in zip(products, pairs):
        if left <= placed:
            continue
        size = 0
        while size < (size := len(left) + len(right)):
            for pair in pairs:
                for one, other in (pair, pair[::-1]):
                    left, right = (
                        left | other if one <= right else left,
                        right | other if one <= left else right,
                    )
        placed |= left | right
        yield product, (left, right)
