"""Check a bound on a sum of variables that is proven case by case."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from featherweight.core.errors import CheckError
from featherweight.proof.dual_bounds import Bound, Box, Inequality
from featherweight.proof.reading import require

Leaf = TypeVar("Leaf")


class Split(NamedTuple):
    """Two cases follow: first x[variable] <= at, then x[variable] >= at + 1."""

    variable: int
    at: int

    @property
    def cases(self) -> tuple[Bound, Bound]:
        """The two, in order."""
        return Bound(self.variable, True, self.at), Bound(self.variable, False, self.at + 1)


def check_cases(
    claim: Inequality, box: Box, tree: Iterable[Split | Leaf], valid: Callable[[Leaf], Inequality]
) -> None:
    """Raise `CheckError` unless `claim` holds in each case of `tree`, which is listed depth first.

    `valid` gives a leaf's sum of rows. That must either imply the claim, or have no solution in its case.
    """
    waiting = [box]
    for node in tree:
        require(waiting, "malformed proof: more cases than splits")
        here = waiting.pop()
        if isinstance(node, Split):
            require(box.integer[node.variable], "only an integer variable can be split")
            waiting += [here.within([case]) for case in reversed(node.cases)]
            continue
        given = valid(node)
        room, most = here.greatest({}, given), here.greatest(claim.terms, given)
        if (room is None or room >= 0) and (most is None or most > claim.side):
            raise CheckError("a bound does not hold in one of its cases")
    require(not waiting, "a case is not proven")
