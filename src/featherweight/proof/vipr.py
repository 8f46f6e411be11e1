"""Check a VIPR certificate (Cheung, Gleixner, Steffy), versions 1.0 and 1.1.

The rule `sol` lets a derivation assume that a solution is no worse than the best one listed, or better by 1
if the objective takes integral values. What follows then holds only for such solutions, so a claim must be
compatible with the listed one as well.

SCIP's `weak` steps miss their claim by round-off in some coefficients. A multiple of a bound makes up each
difference, and the step is then checked as any other.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from flint import fmpq

from featherweight.proof.vipr_reading import Inequality, Terms, Words

_ZERO = fmpq(0)
_Derived = tuple[Inequality, frozenset[int]]
"""An inequality, with the positions of the assumptions that it rests on."""
_Bounds = dict[tuple[int, int], int]
"""For a variable and a direction, 1 for from below, the position of a constraint that bounds it."""


@dataclass(frozen=True, repr=False)
class Theorem:
    """What a certificate proves about the model that it states. `direction` is 1 to minimise, -1 to maximise.

    Every one of `solutions` is feasible, and no solution is better than `bound`.
    """

    names: list[str]
    integers: set[int]
    direction: int
    objective: Terms
    constraints: list[Inequality]
    infeasible: bool
    bound: fmpq | None
    solutions: list[Terms]

    @property
    def value(self) -> fmpq | None:
        """The objective at the best solution."""
        costs = [self.direction * dot(self.objective, solution) for solution in self.solutions]
        return self.direction * min(costs) if costs else None

    @property
    def status(self) -> str:
        """The verdict, in the words of `solve`."""
        if not self.solutions:
            return "infeasible" if self.infeasible else "unknown"
        if self.value == self.bound:
            return "optimal"
        return "unbounded" if self._has_ray() else "feasible"

    def _has_ray(self) -> bool:
        """Whether the step from the first solution to the second improves, and can be repeated for ever."""
        if len(self.solutions) < 2:
            return False

        def change(terms: Terms) -> fmpq:
            return dot(terms, self.solutions[1]) - dot(terms, self.solutions[0])

        leaves = any(
            _is_absurd(Inequality({}, sense, -change(terms))) for terms, sense, _ in self.constraints
        )
        return not leaves and self.direction * change(self.objective) < 0


def check_vipr(lines: Iterable[str], name: str) -> Theorem:
    """The theorem of a certificate. Raises `CheckError` if it is unproven, `InputError` if not VIPR."""
    words = Words(lines, name)
    words.word("VER")
    words.word("1.0", "1.1")
    words.word("VAR")
    names = words.take(words.count())
    words.variables = len(names)
    words.word("INT")
    integers = {words.index(word, len(names)) for word in words.take(words.count())}
    words.word("OBJ")
    direction = 1 if words.word("min", "max") == "min" else -1
    objective = words.objective = words.vector(words.word(), len(names))
    words.word("CON")
    count, _ = words.count(), words.count()
    constraints = [words.inequality() for _ in range(count)]
    words.word("RTP")
    infeasible = words.word("infeas", "range") == "infeas"
    ends = [None, None] if infeasible else [_end(words, "-inf"), _end(words, "inf")]
    bound, reached = ends[::direction]
    words.word("SOL")
    solutions = [_solution(words, integers, constraints) for _ in range(words.count())]
    best = min((direction * dot(objective, solution) for solution in solutions), default=None)
    if reached is not None and (best is None or best > direction * reached):
        raise words.invalid("no solution reaches the value that is claimed")
    if best is not None and (infeasible or (bound is not None and best < direction * bound)):
        raise words.invalid("a solution contradicts the claim")
    theorem = Theorem(names, integers, direction, objective, constraints, infeasible, bound, solutions)
    _Derivations(words, theorem, best).check()
    return theorem


def dot(terms: Terms, point: Terms) -> fmpq:
    """The inner product of two sparse vectors."""
    return sum((a * point[j] for j, a in terms.items() if j in point), _ZERO)


def _end(words: Words, infinite: str) -> fmpq | None:
    return None if (word := words.word()) == infinite else words.number(word)


def _solution(words: Words, integers: set[int], constraints: list[Inequality]) -> Terms:
    words.word()
    point = words.vector(words.word(), words.variables)
    if any(x.q != 1 for j, x in point.items() if j in integers):
        raise words.invalid("a solution gives an integer variable a fraction")
    for position, (terms, sense, side) in enumerate(constraints):
        if _is_absurd(Inequality({}, sense, side - dot(terms, point))):
            raise words.invalid(f"a solution breaks constraint {position}")
    return point


def _is_absurd(inequality: Inequality) -> bool:
    terms, sense, side = inequality
    return not terms and (sense * side > 0 if sense else side != 0)


def _implies(known: Inequality, claim: Inequality) -> bool:
    if _is_absurd(known):
        return True
    if known.sense not in (0, claim.sense) or (known.terms is not claim.terms and known.terms != claim.terms):
        return False
    return claim.sense * (known.side - claim.side) >= 0 if claim.sense else known.side == claim.side


class _Derivations:
    def __init__(self, words: Words, theorem: Theorem, best: fmpq | None) -> None:
        self._words, self._theorem, self._best = words, theorem, best
        self._known: list[_Derived] = [(given, frozenset()) for given in theorem.constraints]
        self._completion = Completion()
        for position, given in enumerate(theorem.constraints):
            self._completion.learn(position, given, False)

    def check(self) -> None:
        words, theorem = self._words, self._theorem
        words.word("DER")
        for _ in range(words.count()):
            claim = words.inequality()
            words.word("{")
            self._known.append((claim, assumed := self._assumptions(claim)))
            self._completion.learn(len(self._known) - 1, claim, bool(assumed))
            words.word("}")
            words.word()
            words.end_step()
        if theorem.infeasible:
            goal = Inequality({}, 1, fmpq(1))
        elif theorem.bound is not None:
            goal = Inequality(theorem.objective, theorem.direction, theorem.bound)
        else:
            return
        if any(not assumed and _implies(known, goal) for known, assumed in reversed(self._known)):
            return
        # SCIP leaves out the last step if the bounds of the variables give it.
        last, assumed = self._sum(self._completion.completed({}, {}, goal, {}))
        if assumed or not _implies(last, goal):
            raise words.invalid("the derivations do not reach the claim")

    def _assumptions(self, claim: Inequality) -> frozenset[int]:
        """Check the reason for `claim`, and say what it rests on."""
        rule = self._words.word("asm", "lin", "rnd", "uns", "sol")
        if rule == "asm":
            return frozenset([len(self._known)])
        if rule == "uns":
            return self._unsplit(claim)
        derived, assumed = (
            (self._cutoff(), frozenset[int]()) if rule == "sol" else self._sum(self._multipliers(claim))
        )
        if rule == "rnd":
            derived = self._rounded(derived)
        if not _implies(derived, claim):
            raise self._words.invalid(f"the step `{rule}` does not give this constraint")
        return assumed

    def _multipliers(self, claim: Inequality) -> Terms:
        words, count = self._words, self._words.word()
        if count == "incomplete":
            raise words.malformed(
                "this step is `incomplete`: complete the certificate first, as viprcomp does"
            )
        if count != "weak":
            return words.vector(count, len(self._known))
        local = self._completion.read_local_bounds(words)
        given = words.vector(words.word(), len(self._known))
        return self._completion.completed(given, self._sum(given)[0].terms, claim, local)

    def _sum(self, multipliers: Terms) -> _Derived:
        terms: Terms = {}
        side, senses = _ZERO, set[int]()
        assumed: set[int] = set()
        for position, y in multipliers.items():
            (entries, sense, its_side), its_assumptions = self._known[position]
            if sense:
                senses.add(sense if y > _ZERO else -sense)
            assumed |= its_assumptions
            side += y * its_side
            for j, a in entries.items():
                terms[j] = terms[j] + y * a if j in terms else y * a
        if len(senses) > 1:
            raise self._words.invalid("the multipliers mix inequalities of both directions")
        return Inequality({j: a for j, a in terms.items() if a}, sum(senses), side), frozenset(assumed)

    def _is_whole(self, terms: Terms) -> bool:
        return all(j in self._theorem.integers and a.q == 1 for j, a in terms.items())

    def _rounded(self, inequality: Inequality) -> Inequality:
        terms, sense, side = inequality
        if not self._is_whole(terms):
            raise self._words.invalid("only integral multiples of integer variables may be rounded")
        return Inequality(terms, sense, fmpq((sense * side).ceil()) * sense) if sense else inequality

    def _cutoff(self) -> Inequality:
        objective, direction = self._theorem.objective, self._theorem.direction
        if self._best is None:
            raise self._words.invalid("the step `sol` needs a solution")
        step = 1 if self._is_whole(objective) else 0
        return Inequality(objective, -direction, direction * (self._best - step))

    def _unsplit(self, claim: Inequality) -> frozenset[int]:
        first, first_half, second, second_half = (
            self._words.index(w, len(self._known)) for w in self._words.take(4)
        )
        low, high = sorted(
            (self._known[first_half][0], self._known[second_half][0]), key=lambda half: half.sense
        )
        covers = (low.sense, high.sense) == (-1, 1) and low.side.q == 1 and high.side == low.side + 1
        if not (covers and low.terms == high.terms and self._is_whole(low.terms)):
            raise self._words.invalid("the two assumptions do not cover all integer points")
        if not (_implies(self._known[first][0], claim) and _implies(self._known[second][0], claim)):
            raise self._words.invalid("the step `uns` does not give this constraint")
        return (self._known[first][1] - {first_half}) | (self._known[second][1] - {second_half})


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
