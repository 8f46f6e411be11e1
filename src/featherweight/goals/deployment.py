"""The last step of the paper's recipe: shrink a goal's weights."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import CheckError, InputError
from featherweight.core.numbers import Number, bits
from featherweight.goals.analysis import Analysis, analyse
from featherweight.goals.bounds import Constant, Group
from featherweight.goals.expression import Condition, Operand
from featherweight.goals.weights import Weights
from featherweight.proof.certificate import block_entry, new_certificate, open_certificate, replay_entry


@dataclass(frozen=True, repr=False)
class Deployment:
    """A goal's new integers: `deployment[weights]`, `.constants` and `.threshold`. Use them all together.

    `minimal` says that no shorter numbers keep the comparisons of any block. These cover more than the
    goal's own solutions, so other numbers that happen to order those alike may be shorter still.
    """

    analysis: Analysis
    replaced: Mapping[Group, list[int]]
    minimal: bool
    certificate: dict[str, Any]

    def __getitem__(self, weights: Weights) -> list[int] | dict[Hashable, int]:
        if not isinstance(weights, Weights) or weights.group not in self.replaced:
            raise InputError("expected Weights that occur in the goal or in its conditions", "weights")
        return weights.shaped(self.replaced[weights.group])

    @property
    def threshold(self) -> int | None:
        """The new threshold, if there was one."""
        return None if self.analysis.threshold is None else self.replaced[self.analysis.threshold][0]

    @property
    def constants(self) -> dict[Number, int]:
        """For each number that was added or compared with, the one to write in its place."""
        return {
            group.numbers[0]: new[0] for group, new in self.replaced.items() if isinstance(group, Constant)
        }

    @property
    def bits_before(self) -> int:
        """Bits of the largest number before, with the denominators of its block cleared."""
        return max((bits(block.numbers) for block in self.analysis.blocks), default=0)

    @property
    def bits_after(self) -> int:
        """Bits of the largest new number."""
        return max(map(bits, self.replaced.values()), default=0)

    def value(self, solution: Any) -> Fraction:
        """The goal's value under the new numbers."""
        return Fraction(self.analysis.goal.evaluate(solution, self.replaced)[0])

    def holds(self, condition: Condition, solution: Any) -> bool:
        """Whether one of the kept conditions is true of `solution` under the new numbers."""
        if not all(group in self.replaced for group in condition.difference.groups()):
            raise InputError("has numbers that were not shrunk; pass it in `keep`", repr(condition))
        return condition.holds(solution, self.replaced)

    def __repr__(self) -> str:
        proven = ", minimal" if self.minimal else ""
        return f"<{self.analysis.goal.brief()}: {self.bits_before} bits to {self.bits_after}{proven}>"


def deploy(
    goal: Operand,
    *,
    threshold: object = None,
    keep: Iterable[Condition] = (),
    method: str = "auto",
    minimal: bool = False,
    time_limit: float | None = None,
    effort: float = 1.0,
) -> Deployment:
    """Small integers under which all solutions keep their order and ties (Theorems 4.5 and 4.9).

    Each solution also stays below, at or above `threshold`, and each condition in `keep` keeps its truth
    for every argument. This holds for all solutions within the declared limits, which are exactly those
    that `goal.value` accepts. Each block is checked before it is returned.

    Parameters
    ----------
    goal : Expression
        The value of a solution, in terms of `Weights`.
    threshold : number, optional
        A value that every solution must stay below, at or above.
    keep : iterable of Condition
        Conditions that must keep their truth, such as constraints.
    method : str
        "auto", or the name of the one method to use.
    minimal : bool
        Search longer, for a proof that no smaller largest weight exists.
    time_limit : float, optional
        Seconds after which the search stops. The result is exact all the same.
    effort : float
        A multiple of the usual counted work. At 0 only the near-linear methods run.

    Returns
    -------
    Deployment
        The new integers, indexed by their `Weights`, and a `certificate`.

    Raises
    ------
    InputError
        If `goal` is no expression, `keep` holds something other than conditions, or an option is not valid.

    Examples
    --------
    >>> from featherweight.goals import maximum
    >>> delay = Weights([10**30, 0.5, 10**30 + 1], "delay")
    >>> deploy(maximum(delay))[delay]
    [2, 1, 3]
    """
    # Imported late: checking a certificate needs the calculus, and must load no search code.
    from featherweight.engine.search import Search
    from featherweight.shrinking import shrink_block

    analysis = analyse(goal, threshold=threshold, keep=keep)
    search = Search(method, minimal, effort, Clock(time_limit))
    outcomes = [shrink_block(block, search) for block in analysis.blocks]
    entries = [block_entry(block, outcome.proof) for block, outcome in zip(analysis.blocks, outcomes)]
    replaced = analysis.split([outcome.numbers for outcome in outcomes])
    proven = all(outcome.minimal for outcome in outcomes)
    return Deployment(analysis, replaced, proven, new_certificate(blocks=entries))


def check(
    certificate: object, goal: Operand, *, threshold: object = None, keep: Iterable[Condition] = ()
) -> Deployment:
    """Replay a certificate of `deploy`, given the same arguments, with no search.

    The comparisons are derived from the goal again.

    Parameters
    ----------
    certificate : dict
        The `certificate` of the result, also after a trip through JSON.
    goal : Expression
        The value of a solution, in terms of `Weights`.
    threshold : number, optional
        A value that every solution must stay below, at or above.
    keep : iterable of Condition
        Conditions that must keep their truth, such as constraints.

    Returns
    -------
    Deployment
        The integers that the certificate proves exact.

    Raises
    ------
    CheckError
        Unless the certificate is a proof about the comparisons of this goal.
    InputError
        If `goal` is no expression, `keep` holds something other than conditions, or an option is not valid.

    Examples
    --------
    >>> from featherweight.goals import total
    >>> price = Weights([0.1, 0.2, 0.3], "price")
    >>> check(deploy(total(price)).certificate, total(price))[price]
    [1, 2, 3]
    """
    analysis = analyse(goal, threshold=threshold, keep=keep)
    document = open_certificate(certificate)
    entries = document.get("blocks")
    if not isinstance(entries, list) or len(entries) != len(analysis.blocks):
        raise CheckError("the certificate was made for a goal with other blocks")
    replaced = analysis.split(list(map(replay_entry, analysis.blocks, entries)))
    return Deployment(analysis, replaced, False, document)
