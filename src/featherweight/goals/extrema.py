"""Maxima and minima, over a set that depends on the solution or of a few expressions."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from graphlib import CycleError, TopologicalSorter
from operator import itemgetter, or_
from typing import Any, Literal

from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.core.numbers import Number
from featherweight.goals import alpha
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds
from featherweight.goals.expression import Expression, Operand, expression
from featherweight.goals.node import Evaluated, Purpose, Replaced, Vector, combine
from featherweight.goals.sums import Over, Total, Uses, check_over, check_size, counted_uses, elements

Kind = Literal["max", "min"]


def maximum(
    *terms: Operand, over: Over | None = None, default: "Operand | None" = None, limit: int | None = None
) -> Expression:
    """The largest of several expressions; or, of one, its largest value over a set, as in `total`.

    An empty set gives `default`, and is an error without one. The size of the set does not change the
    comparisons, so `limit` is optional; evaluation checks it if given.

    Parameters
    ----------
    *terms : Expression or number
        Several to compare, or one to take over a set.
    over : callable, optional
        Gives the elements for a solution. By default the solution is iterated.
    default : Expression or number, optional
        The value over an empty set.
    limit : int, optional
        The most elements that any solution gives.

    Returns
    -------
    Expression
        The largest value.

    Raises
    ------
    InputError
        If an operand is neither an expression nor a number, or a limit is not valid.

    Examples
    --------
    >>> from featherweight.goals import Weights
    >>> height = Weights([5, 7, 9], "height")
    >>> maximum(height).vector({0, 1}), maximum(0, height - height[1]).value(0)
    ([0, 1, 0], Fraction(0, 1))
    """
    return _extremum("max", terms, over, default, limit)


def minimum(
    *terms: Operand, over: Over | None = None, default: "Operand | None" = None, limit: int | None = None
) -> Expression:
    """The least of several expressions; or, of one, its least value over a set, as in `total`.

    Parameters
    ----------
    *terms : Expression or number
        Several to compare, or one to take over a set.
    over : callable, optional
        Gives the elements for a solution. By default the solution is iterated.
    default : Expression or number, optional
        The value over an empty set.
    limit : int, optional
        The most elements that any solution gives.

    Returns
    -------
    Expression
        The least value.

    Raises
    ------
    InputError
        If an operand is neither an expression nor a number, or a limit is not valid.

    Examples
    --------
    >>> from featherweight.goals import Weights
    >>> minimum(Weights([5, 7, 9], "height")).value({1, 2})
    Fraction(7, 1)
    """
    return _extremum("min", terms, over, default, limit)


def _extremum(
    kind: Kind, terms: Sequence[Operand], over: Over | None, default: "Operand | None", limit: int | None
) -> Expression:
    check_over(over)
    if len(terms) == 1:
        fallback = None if default is None else expression(default)
        size = None if limit is None else whole(limit, "limit", 0)
        return OverSet(kind, expression(terms[0]), over, fallback, size)
    if not terms or any(option is not None for option in (over, default, limit)):
        raise InputError("takes one expression and a set, or several expressions and no set", f"{kind}imum")
    return OfSeveral(kind, tuple(map(expression, terms)))


def choose(kind: Kind, candidates: Sequence[Evaluated]) -> Evaluated:
    """The first best candidate. Its vector also lists what the others read, so `uses` counts that too."""
    value, vector = (max if kind == "max" else min)(candidates, key=itemgetter(0))
    read: Vector = {weight: 0 for _, other in candidates for weight in other}
    return value, read | vector


@dataclass(frozen=True, eq=False, repr=False)
class OverSet(Expression):
    """The largest or least value of one expression over a set."""

    kind: Kind
    term: Expression
    over: Over | None
    default: Expression | None
    limit: int | None

    @property
    def parts(self) -> Sequence[Expression]:
        return (self.term,) if self.default is None else (self.term, self.default)

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        candidates = [self.term.evaluate(member, replaced) for member in elements(self, self.over, x)]
        check_size(self, len(candidates), self.limit)
        if candidates:
            return choose(self.kind, candidates)
        if self.default is None:
            raise InputError("the set is empty, and there is no default", self.brief())
        return self.default.evaluate(x, replaced)

    def bounds(self) -> Bounds:
        return reduce(or_, [part.proven for part in self.parts])

    def decisions(self) -> Iterable[tuple[Purpose, Bounds]]:
        return [("extremum", self.term.proven.spread())]

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.of_extremum(alpha.either(parts))

    def __repr__(self) -> str:
        return f"{self.kind}({self.term.brief()})"


@dataclass(frozen=True, eq=False, repr=False)
class OfSeveral(Expression):
    """The largest or least of several expressions."""

    kind: Kind
    terms: tuple[Expression, ...]

    @property
    def parts(self) -> Sequence[Expression]:
        return self.terms

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        return choose(self.kind, [term.evaluate(x, replaced) for term in self.terms])

    def bounds(self) -> Bounds:
        return reduce(or_, [term.proven for term in self.terms])

    def decisions(self) -> Iterable[tuple[Purpose, Bounds]]:
        if len(self.terms) == 2:
            return [("extremum", self.terms[0].proven - self.terms[1].proven)]
        return [("extremum", self.proven.spread())]

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.of_extremum(alpha.either(parts))

    def __repr__(self) -> str:
        return f"{self.kind}({', '.join([term.brief() for term in self.terms])})"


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
