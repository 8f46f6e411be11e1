"""The longest path to a node of an acyclic graph: a maximum of sums, without listing the paths."""

from collections.abc import Hashable, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.core.numbers import Number
from featherweight.goals import alpha
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds
from featherweight.goals.expression import Expression, Operand, expression
from featherweight.goals.node import Evaluated, Purpose, Replaced, combine
from featherweight.goals.sets import Over, check_over, check_size, elements
from featherweight.goals.sums import Total, Uses, counted_uses


def longest_path(term: Operand, predecessors: Over, *, limit: int, uses: Uses | None = None) -> Expression:
    """The function C(x) = term(x) + the largest C(y) over the `predecessors` y of x, if there are any.

    Nodes must be hashable. `limit` and `uses` are those of `total`, taken over x and all nodes before it.
    One evaluation is linear in those nodes and their arcs.

    Parameters
    ----------
    term : Expression or number
        What one element contributes.
    predecessors : callable
        Gives the nodes directly before a node.
    limit : int
        The most nodes on any path.
    uses : int, sequence or mapping, optional
        The most terms that read any one weight.

    Returns
    -------
    Expression
        C, as a function of the node.

    Raises
    ------
    InputError
        If an operand is neither an expression nor a number, or a limit is not valid.

    Examples
    --------
    >>> from featherweight.goals import Weights
    >>> before = {0: [], 1: [0], 2: [0], 3: [1, 2]}
    >>> longest_path(Weights([1, 5, 7, 2]), before.get, limit=4, uses=1).vector(3)
    [1, 0, 1, 1]
    """
    check_over(predecessors)
    inner = expression(term)
    return LongestPath(inner, predecessors, whole(limit, "limit", 0), counted_uses(inner, uses))


class LongestPath(Total):
    """See `longest_path`. A path is a subset of the nodes, so it has the bounds of a sum over them."""

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        before = self._ancestors(x)
        try:
            order = list(TopologicalSorter(before).static_order())
        except CycleError:
            raise InputError("the predecessors form a cycle", self.brief()) from None
        own = {node: evaluated for node, (_, evaluated) in zip(order, self.terms(order, replaced))}
        length: dict[Hashable, Number] = {}
        for node in order:
            length[node] = own[node][0] + max((length[other] for other in before[node]), default=0)
        path = {x}
        while before[x]:
            x = max(before[x], key=length.__getitem__)
            path.add(x)
        return combine((int(node in path), own[node]) for node in order)

    def _ancestors(self, x: Hashable) -> dict[Hashable, list[Hashable]]:
        before: dict[Hashable, list[Hashable]] = {}
        stack = [x]
        while stack:
            if (node := stack.pop()) not in before:
                before[node] = list(elements(self, self.over, node))
                check_size(self, len(before), self.limit)
                stack.extend(before[node])
        return before

    def decisions(self) -> Iterable[tuple[Purpose, Bounds]]:
        return [("extremum", self.proven.spread())]

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.of_extremum(super().rule(parts))

    def __repr__(self) -> str:
        return f"longest_path({self.term.brief()})"
