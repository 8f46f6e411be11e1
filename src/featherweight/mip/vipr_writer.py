"""Write facts as a VIPR certificate. Derivations go to a scratch file as the tree closes, to bound memory.

The certificate always minimises, since the reference checker takes a solution only as an upper bound. It
leaves out the objective's constant, for which the format has no place.
"""

from collections.abc import Iterator, Sequence
from typing import IO

from flint import fmpq

from featherweight.lp.program import LinearProgram, Translation, rational
from featherweight.mip.facts import Cases, CostBound, Fact, Line, Sum, givens
from featherweight.mip.thin_directions import Direction
from featherweight.proof.vipr_reading import vipr_name

_CHARACTERS_PER_SECOND = 10**8


class ViprWriter:
    """`conclusion` bounds the cost or is a contradiction. With a `ray`, the model is unbounded."""

    def __init__(self, translation: Translation, scratch: IO[str]) -> None:
        self._translation, self._scratch = translation, scratch
        self._unit = abs(rational(translation.unit))
        self._givens = bounds, lines = givens(translation.program)
        self._directions: dict[int, Direction] = {}
        self.conclusion: Fact | None = None
        self.ray: Sequence[fmpq] = ()
        self._cited: set[int] = set()
        self._constraints: list[str] = []
        for fact in bounds:
            self._give("b", fact, "G" if fact.coefficients[0] > 0 else "L")
        self._rows: dict[int | None, int] = {}
        for i, line in enumerate(lines):
            if line.lower and line.upper and line.row.lower == line.row.upper:
                # Each side is derived from the equation, since VIPR does not round an equation.
                equation = Fact(line.lower.columns, line.lower.coefficients, line.lower.side)
                line.lower.reason, line.upper.reason = Sum([(equation, 1)]), Sum([(equation, -1)])
                self._rows[self._give("r", equation, "E")] = i
                continue
            for fact in line.facts:
                self._rows[self._give("r", fact, "G" if fact is line.lower else "L")] = i
        if not self._constraints:  # The reference checker refuses an empty list.
            self._give("r", Fact((), (), fmpq(0)), "G")
        self._count, self._characters = len(self._constraints), 0

    def givens(self, program: LinearProgram) -> tuple[list[Fact], list[Line]]:
        """The facts of the model, and of the equations that `program` adds to it to define directions.

        The certificate has no such columns: each is written out, which leaves 0 >= 0 of its equation.
        """
        bounds, lines = self._givens
        added = givens(program)[1][len(lines) :] if len(program.rows) > len(lines) else []
        for line in added:
            *columns, new = line.row.columns
            self._directions[new] = dict(zip(columns, line.row.coefficients))
            for fact in line.facts:
                fact.reason = Sum([])
        return bounds, lines + added

    def conclude(self, fact: Fact) -> None:
        """Take a fact that rests on no assumption, if it says more than the last."""
        old = self.conclusion
        if (
            old is None
            or not isinstance(fact, CostBound)
            or (isinstance(old, CostBound) and fact.side > old.side)
        ):
            self.write(fact)
            self.conclusion = fact

    def write(self, goal: Fact) -> None:
        """Write `goal` after all that it rests on, and forget the reasons."""
        stack = [goal]
        while stack:
            fact = stack[-1]
            if fact.line is not None:
                stack.pop()
            elif missing := [premise for premise in _premises(fact) if premise.line is None]:
                stack += missing
            else:
                self._characters += self._scratch.write(f"d{self._count} {self._derivation(fact)} -1\n")
                fact.line, fact.reason = self._count, None
                self._count += 1

    def seconds_to_write(self) -> float:
        """An estimate, for the derivations so far."""
        return self._characters / _CHARACTERS_PER_SECOND

    def cited_rows(self) -> list[int]:
        """The rows of the model that the conclusion may rest on."""
        return sorted(self._cited)

    def text(self, best: Sequence[fmpq] | None) -> Iterator[str]:
        """The whole certificate in pieces. A ray, which VIPR lacks, is the step to a second solution."""
        program, fact = self._translation.program, self.conclusion
        points = [] if best is None else [best]
        if best and self.ray:
            points.append([x + step for x, step in zip(best, self.ray)])
        if fact:
            # The last line must state the conclusion, which may have been written long before.
            self.write(type(fact)(fact.columns, fact.coefficients, fact.side, Sum([(fact, 1)])))
        integers = [str(j) for j, integer in enumerate(program.integer) if integer]
        yield f"VER 1.0\nVAR {len(program.cost)}\n"
        yield "".join(f"{vipr_name(variable.name)}\n" for variable in self._translation.model.variables)
        yield f"INT {len(integers)}\n{' '.join(integers)}\n"
        yield f"OBJ min\n{_sparse([self._unit * c for c in program.cost])}\n"
        yield f"CON {len(self._constraints)} {len(self._givens[0])}\n{''.join(self._constraints)}"
        if fact and not isinstance(fact, CostBound):
            yield "RTP infeas\n"
        else:
            upper = self._unit * program.value(points[0]) if points else "inf"
            yield f"RTP range {fact.side * self._unit if fact else '-inf'} {upper}\n"
        yield f"SOL {len(points)}\n" + "".join(f"s{k} {_sparse(point)}\n" for k, point in enumerate(points))
        yield f"DER {self._count - len(self._constraints) if fact else 0}\n"
        if fact:
            self._scratch.seek(0)
            yield from iter(lambda: self._scratch.read(2**20), "")

    def _give(self, prefix: str, fact: Fact, sense: str) -> int:
        fact.line, fact.factor = len(self._constraints), -1 if sense == "L" else 1
        self._constraints.append(f"{prefix}{fact.line} {sense} {self._body(fact, fact.factor)}\n")
        return fact.line

    def _derivation(self, fact: Fact) -> str:
        reason = fact.reason
        if reason == "incumbent":
            fact.factor = -1 / self._unit
            return f"L {-fact.side * self._unit} OBJ {{ sol }}"
        if reason == "assumed":
            # The two halves of a split must have the same coefficients, and opposite senses.
            fact.factor = 1 if fact.coefficients[0] > 0 else -1
            return f"{'G' if fact.factor > 0 else 'L'} {self._body(fact, fact.factor)} {{ asm }}"
        # A search for any solution has no cost, and its bounds are not about the model's objective.
        if isinstance(fact, CostBound) and (fact.columns or not any(self._translation.program.cost)):
            fact.factor, head = 1 / self._unit, f"G {fact.side * self._unit} OBJ"
        else:
            head = f"G {self._body(fact, 1)}"
        if isinstance(reason, Cases):
            return f"{head} {{ uns {' '.join(str(each.line) for each in _premises(fact))} }}"
        assert isinstance(reason, Sum)
        scale = fmpq(1) / (reason.divisor * fact.factor)
        multipliers: dict[int | None, fmpq] = {}
        for premise, y in reason.parts:
            if premise.line in self._rows:
                self._cited.add(self._rows[premise.line])
            multipliers[premise.line] = multipliers.get(premise.line, 0) + scale * (y * premise.factor)
        pairs = [f"{line} {y}" for line, y in multipliers.items() if y]
        return f"{head} {{ {'rnd' if reason.rounded else 'lin'} {len(pairs)} {' '.join(pairs)} }}"

    def _body(self, fact: Fact, sign: int) -> str:
        terms = dict(zip(fact.columns, fact.coefficients))
        for column in self._directions.keys() & terms.keys():
            factor = terms.pop(column)
            for j, a in self._directions[column].items():
                terms[j] = terms.get(j, 0) + factor * a
        pairs = [f"{j} {fmpq(sign * a)}" for j, a in terms.items() if a]
        return " ".join([f"{fact.side * sign} {len(pairs)}", *pairs])


def _premises(fact: Fact) -> list[Fact]:
    if isinstance(fact.reason, Cases):
        return [*fact.reason.first, *fact.reason.second]
    return [premise for premise, _ in fact.reason.parts] if isinstance(fact.reason, Sum) else []


def _sparse(values: Sequence[fmpq]) -> str:
    pairs = [f"{j} {value}" for j, value in enumerate(values) if value]
    return " ".join([str(len(pairs)), *pairs])
