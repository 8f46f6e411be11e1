"""The last step of the paper's recipe: shrink a goal's weights."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import CheckError, InputError
from featherweight.core.numbers import Number, bits
from featherweight.goals.analysis import Analysis, analyse
from featherweight.goals.bounds import Constant, Group
from featherweight.goals.conditions import Predicate
from featherweight.goals.expression import Operand
from featherweight.goals.weights import Weights
from featherweight.proof.certificate import new_certificate, open_certificate, replay_entry
from featherweight.proof.reductions.products import Turn, exact_turns, replay_turns


@dataclass(frozen=True, repr=False)
class Deployment:
    """A goal's new integers: `deployment[weights]`, `.constants` and `.threshold`. Use them all together.

    `minimal` says that no shorter numbers keep the comparisons of any block. These cover more than the
    goal's own solutions, so other numbers that happen to order those alike may be shorter still.
    It is never said of a goal with products, where each side is only shrunk against the other.
    """

    analysis: Analysis
    replaced: Mapping[Group, list[int]]
    minimal: bool
    certificate: dict[str, Any]

    def __getitem__(self, weights: Weights) -> Any:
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

    def holds(self, condition: Predicate, solution: Any) -> bool:
        """Whether one of the kept conditions is true of `solution` under the new numbers."""
        if not all(g in self.replaced for each in condition.comparisons for g in each.difference.groups()):
            raise InputError("has numbers that were not shrunk; pass it in `keep`", repr(condition))
        return condition.holds(solution, self.replaced)

    def __repr__(self) -> str:
        proven = ", minimal" if self.minimal else ""
        return f"<{self.analysis.goal.brief()}: {self.bits_before} bits to {self.bits_after}{proven}>"


def deploy(
    goal: Operand,
    *,
    threshold: object = None,
    keep: Iterable[Predicate] = (),
    method: str = "auto",
    minimal: bool = False,
    time_limit: float | None = None,
    effort: float = 1.0,
) -> Deployment:
    """Small integers under which all solutions keep their order and ties (Theorems 4.5 and 4.9).

    Each solution also stays below, at or above `threshold`, and each condition in `keep` keeps its truth
    for every argument. This holds for all solutions within the declared limits, which are exactly those
    that `goal.value` accepts. Each block is checked before it is returned.

    With products, one side is shrunk against the other and then the other against the new first. That is
    exact, and pays when one side is short. It gives no bound in the number of weights alone.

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
    from featherweight.shrinking.blocks import shrink_block
    from featherweight.shrinking.engine.effort import Search

    analysis = analyse(goal, threshold=threshold, keep=keep)
    search = Search(method, minimal, effort, Clock(time_limit))
    turns = exact_turns(analysis, lambda block: shrink_block(block, search))
    if analysis.sides:
        return _deployment(analysis, turns[-1], False, new_certificate(turns=[turn.record for turn in turns]))
    proven = all(outcome.minimal for outcome in turns[0].outcomes)
    return _deployment(analysis, turns[0], proven, new_certificate(blocks=turns[0].entries))


def check(
    certificate: object, goal: Operand, *, threshold: object = None, keep: Iterable[Predicate] = ()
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
    if analysis.sides:
        *_, last = replay_turns(analysis, document.get("turns", []), replay_entry)
        return _deployment(analysis, last, False, document)
    entries = document.get("blocks")
    if not isinstance(entries, list) or len(entries) != len(analysis.blocks):
        raise CheckError("the certificate was made for a goal with other blocks")
    turn = Turn(analysis, list(map(replay_entry, analysis.blocks, entries)), entries)
    return _deployment(analysis, turn, False, document)


def _deployment(analysis: Analysis, last: Turn, minimal: bool, certificate: dict[str, Any]) -> Deployment:
    replaced = last.replaced
    for group, numbers in replaced.items():
        if any(number.denominator != 1 for number in numbers):
            raise InputError(
                "must stay as they are, since the weights that they multiply also count alone; "
                "multiply the goal through, so that they are integral numbers",
                group.name,
            )
    integers = {group: list(map(int, numbers)) for group, numbers in replaced.items()}
    return Deployment(analysis, integers, minimal, certificate)
