"""Complete SCIP's `weak` steps, whose sums miss their claim by round-off in some coefficients.

A multiple of a bound makes up each difference. This only proposes multipliers: the step is then checked as
any other, so nothing here has to be trusted.
"""

from flint import fmpq

from featherweight.proof.vipr_reading import Inequality, Terms, Words

_Bounds = dict[tuple[int, int], int]
"""For a variable and a direction, 1 for from below, the position of a constraint that bounds it."""


class Completion:
    """It is shown every constraint, and keeps the best bounds that rest on no assumption."""

    def __init__(self) -> None:
        self._bounds: _Bounds = {}
        self._singles: dict[int, tuple[fmpq, fmpq]] = {}

    def learn(self, position: int, inequality: Inequality, assumed: bool) -> None:
        """Take note of a constraint that has been checked."""
        if len(inequality.terms) != 1:
            return
        ((j, a),) = inequality.terms.items()
        self._singles[position] = a, (bound := inequality.side / a)
        for direction in () if assumed else (1, -1):
            if inequality.sense * direction * a >= 0:
                best = self._bounds.get((j, direction))
                if best is None or direction * bound > direction * self._singles[best][1]:
                    self._bounds[j, direction] = position

    def read_local_bounds(self, words: Words) -> _Bounds:
        """The bounds that a step names after `weak`. Each comes with its value, which is not needed."""
        words.word("{")
        local = {}
        for _ in range(words.count()):
            direction = 1 if words.word("L", "U") == "L" else -1
            j, position, _ = words.count(), words.count(), words.word()
            local[j, direction] = position
        words.word("}")
        return local

    def completed(self, multipliers: Terms, derived: Terms, claim: Inequality, local: _Bounds) -> Terms:
        """`multipliers`, whose sum has the coefficients `derived`, with those that lead on to `claim`."""
        result, zero = dict(multipliers), fmpq(0)
        for j in derived.keys() | claim.terms.keys():
            if missing := claim.terms.get(j, zero) - derived.get(j, zero):
                key = j, 1 if missing * claim.sense > 0 else -1
                if (position := local.get(key, self._bounds.get(key))) in self._singles:
                    assert position is not None
                    result[position] = result.get(position, zero) + missing / self._singles[position][0]
        return {position: y for position, y in result.items() if y}
