"""A sum over a set that depends on the solution."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.goals import alpha
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds, Group
from featherweight.goals.expression import Expression, Operand, expression
from featherweight.goals.node import Evaluated, Replaced, combine
from featherweight.goals.weights import Weights, is_matrix, keyed, shown

Uses = int | Mapping[Weights, int | Sequence[int] | Mapping[Any, int]]
"""How many terms may read one weight: one number for all, or one for each `Weights`, or for each weight."""
Over = Callable[[Any], Iterable[Any]]
"""From a solution to the elements of a set. It must not look at the weights."""


def total(
    term: Operand,
    over: Over | None = None,
    *,
    limit: int | None = None,
    uses: Uses | None = None,
    times: Callable[[Any], int] | None = None,
) -> Expression:
    """The sum of `term` over the elements of `over(solution)`, or of the solution itself.

    `limit` bounds the number of terms, and `uses` the number of terms that read any one weight; the lower
    they are, the shorter the weights get. With `times`, an element counts as `times(element)` terms.
    Evaluation checks both. A sum of plain `Weights` needs neither: it takes each weight at most once.

    Parameters
    ----------
    term : Expression or number
        What one element contributes.
    over : callable, optional
        Gives the elements for a solution. By default the solution is iterated.
    limit : int, optional
        The most elements that any solution gives.
    uses : int, sequence or mapping, optional
        The most terms that read any one weight.
    times : callable, optional
        How many times an element counts.

    Returns
    -------
    Expression
        The sum, as a function of the solution.

    Raises
    ------
    InputError
        If `limit` is needed and missing, or an argument is not valid.

    Examples
    --------
    >>> price = Weights([5, 7, 9], "price")
    >>> total(price).value({0, 2}), total(price, uses=2).vector([1, 1, 2])
    (Fraction(14, 1), [0, 2, 1])
    """
    check_over(over)
    inner = expression(term)
    plain = isinstance(inner, Weights)
    counts = counted_uses(inner, 1 if uses is None and plain and times is None else uses)
    if limit is None and plain and counts:
        limit = sum(map(sum, counts.values()))
    if limit is None:
        raise InputError("needs `limit`, the most terms that any solution gives", f"sum({inner.brief()})")
    return Total(inner, over, whole(limit, "limit", 0), counts, times)


def counted_uses(term: Expression, uses: Uses | None) -> dict[Group, list[int]]:
    """`uses` for each single weight of the groups that it covers."""
    if uses is None:
        return {}
    groups = term.counted.everywhere()
    if not isinstance(uses, Mapping):
        return {group: [whole(uses, "uses", 0)] * len(group.numbers) for group in groups}
    counts = {}
    for weights, declared in uses.items():
        if not isinstance(weights, Weights) or weights.group not in groups:
            raise InputError(f"{shown(weights)} is not one of the Weights summed in {term.brief()}", "uses")
        place, size = f"uses[{weights!r}]", len(weights.group.numbers)
        if is_matrix(declared):
            declared = {(i, j): count for i, row in keyed(declared) for j, count in keyed(row)}
        if isinstance(declared, Mapping):
            declared = [declared[key] for key in sorted(declared, key=weights.position)]
        if not isinstance(declared, Iterable):
            counts[weights.group] = [whole(declared, place, 0)] * size
        elif len(declared) == size:
            counts[weights.group] = [n if type(n) is int and n >= 0 else whole(n, place, 0) for n in declared]
        else:
            raise InputError(f"expected one number for each of the {size:,} weights", place)
    return counts


@dataclass(frozen=True, eq=False, repr=False)
class Total(Expression):
    """See `total`."""

    term: Expression
    over: Over | None
    limit: int
    uses: Mapping[Group, Sequence[int]]
    times: Callable[[Any], int] | None = None

    @property
    def parts(self) -> Sequence[Expression]:
        return (self.term,)

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        return combine(self.terms(elements(self, self.over, x), replaced))

    def terms(self, members: Iterable[Any], replaced: Replaced) -> Iterator[tuple[int, Evaluated]]:
        """The term at each member and how often it counts, for as long as the declared limits hold."""
        count = 0
        read: defaultdict[tuple[Group, int], int] = defaultdict(int)
        for member in members:
            times = 1 if self.times is None else whole(self.times(member), "times", 0)
            check_size(self, count := count + times, self.limit)
            evaluated = self.term.evaluate(member, replaced)
            for weight in evaluated[1]:
                group, position = weight
                read[weight] += times
                if group in self.uses and read[weight] > (most := self.uses[group][position]):
                    cause = (
                        f"weight {position} of {group.name} is in more terms than uses={shown(most)} allows"
                    )
                    raise InputError(cause, self.brief())
            yield times, evaluated

    def bounds(self) -> Bounds:
        limit = self.limit
        uses = {group: [n if n < limit else limit for n in counts] for group, counts in self.uses.items()}
        return self.term.proven.summed(limit, uses)

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.of_sum(parts[0], self.limit)

    def __repr__(self) -> str:
        return f"sum({self.term.brief()})"


def check_over(over: object) -> None:
    """Refuse a ready-made set: its elements could tell the term nothing about the solution."""
    if over is not None and not callable(over):
        raise InputError(f"expected a function from a solution to a set, found {type(over).__name__}", "over")


def elements(owner: Expression, over: Over | None, x: Any) -> Iterable[Any]:
    """`over(x)`; without `over`, x is itself the set."""
    found = x if over is None else over(x)
    try:
        return iter(found)
    except TypeError:
        raise InputError(f"expected a set to run over, found {type(found).__name__}", owner.brief()) from None


def check_size(owner: Expression, size: int, limit: int | None) -> None:
    """Refuse a set that the analysis did not reckon with."""
    if limit is not None and size > limit:
        raise InputError(f"the set is larger than its declared limit of {shown(limit)}", owner.brief())
