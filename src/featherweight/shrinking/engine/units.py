"""Finding the unit s of a level. Candidates are ranked on a sample, and accepted on all the weights."""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, pairwise
from operator import mul

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import Split
from featherweight.core.numbers import gcd
from featherweight.shrinking.engine import lattice
from featherweight.shrinking.engine.effort import SECOND, Work

Found = tuple[Split, list[int], list[int]]
"""A split with h(r) < s proven, then its u and r."""
_SAMPLE = 256
_LATTICE = 10
"""Coordinates given to LLL. It finds a unit if u has up to about this many times the bits that it gains."""
_FEW = 16
"""With so few weights some unit always fits by chance, and the lattice gap does better than following it."""
_LONG = 8192
"""Past this many bits, division is too slow to try every power or every quotient."""
GUARD_BITS = 8
"""The ratios are cut off this many bits past the precision, so the cut adds q / 2^9 to an entry of 256 q."""


def find_split(weights: list[int], comparisons: Comparisons, work: Work, tight: bool = False) -> Found | None:
    """A split of `weights`, which are in normal form, or None if none is found."""
    top = max(weights)
    if len(weights) < 2 or top <= 2:
        return None
    stride = -(-len(weights) // _SAMPLE)
    chosen = {*range(0, len(weights), stride), weights.index(top)}
    for _ in range(4):
        if not work.afford_pass(len(chosen) * 4, top.bit_length() // 4):
            return None
        positions = sorted(chosen, key=weights.__getitem__)
        sample = _Sample([weights[i] for i in positions], comparisons.restricted(positions))
        split = sample.divisor_cut()
        if split is None and stride > 1:
            # Each evenly drawn weight stands for those that were passed over.
            box = [comparisons.box[i] + (stride // 2 if i % stride == 0 else 0) for i in positions]
            split = _Sample(sample.weights, replace(sample.comparisons, box=box)).best_fit(work, tight)
        split = split or sample.best_fit(work, tight)
        if split is None or not work.afford_pass(len(weights), top.bit_length()):
            return None
        upper, residues = split.apply(weights)
        if comparisons.reach(residues) < split.unit:
            return split, upper, residues
        # The sample misled: show it the worst offender of each stretch.
        harm = list(map(mul, map(abs, residues), comparisons.box))
        stretch = -(-len(weights) // 32)
        chosen.update(harm.index(max(harm[i : i + stretch]), i) for i in range(0, len(weights), stretch))
    return None


@dataclass(frozen=True)
class _Sample:
    """Some of the weights, in increasing order."""

    weights: list[int]
    comparisons: Comparisons

    def divisor_cut(self) -> Split | None:
        """A common divisor of the larger weights that outweighs all smaller ones; the middle one of many."""
        weights, norm = self.weights, self.comparisons.norm
        below = list(accumulate(w * extent for w, extent in zip(weights, self.comparisons.extents())))
        cuts, divisor = [], 0
        for i in range(len(weights) - 1, 0, -1):
            divisor = gcd([weights[i], divisor])
            if divisor == 1:
                break
            steps = None if norm is None else norm + (self.comparisons.threshold is not None)
            if below[i - 1] < divisor or (steps is not None and steps * weights[i - 1] < divisor):
                cuts.append(divisor)
        return Split(1, cuts[len(cuts) // 2], 0) if cuts else None

    def best_fit(self, work: Work, tight: bool) -> Split | None:
        """The unit that promises the shortest result. Unless `tight`, a round one is given some credit."""
        length = self.weights[-1].bit_length()
        if len(self.weights) <= _FEW and length > _LONG and work.effort:
            return None
        needed = max(0.1, min(12, length / 16 - 2)) if len(self.weights) <= _FEW else 0.1
        ceiling = math.log2(self.weights[-1]) - needed
        best, best_score = None, ceiling
        for guess, upper in self._promising(work):
            for unit, credit in dict(self._refined(guess, upper)).items():
                exact, score = self._score(_nearest(unit))
                if exact and score < ceiling and score - credit * (not tight) < best_score:
                    best, best_score = _nearest(unit), score - credit * (not tight)
        return best

    def _promising(self, work: Work) -> list[tuple[Fraction | int, tuple[int, ...]]]:
        """The best few guesses that give different u, each with its u."""
        found: dict[tuple[int, ...], tuple[float, Fraction | int]] = {}
        for guess in filter(self._plausible, self._guesses(work)):
            counts = _nearest(guess).apply(self.weights)[0]
            common = gcd(counts) or 1
            upper = tuple(count // common for count in counts)
            if upper not in found and upper[-1]:
                found[upper] = self._score(_nearest(guess * common))[1], guess * common
        kept = 2 if len(self.weights) <= _FEW else 12
        return [(found[upper][1], upper) for upper in heapq.nsmallest(kept, found, key=lambda u: found[u][0])]

    def _guesses(self, work: Work) -> Iterator[Fraction | int]:
        weights = self.weights
        top, length = weights[-1], weights[-1].bit_length()
        by_ratio = heapq.nlargest(
            6, pairwise(weights), key=lambda pair: pair[1].bit_length() - pair[0].bit_length()
        )
        by_gap = heapq.nlargest(_LATTICE, pairwise(weights), key=lambda pair: pair[1] - pair[0])
        sizes = (top, weights[0], *(high for _, high in by_ratio), *(high - low for low, high in by_gap))
        yield from (size for size in sizes if length - size.bit_length() <= _LONG)
        stride = 1 + length // 400
        if length <= _LONG and work.afford_pass(length // stride, length):
            yield from (10**exponent for exponent in range(int(length * 0.302), 0, -stride))
            yield from (1 << exponent for exponent in range(length, 1, -stride))
        picked = dict.fromkeys(w for pair in (*by_gap, *by_ratio) for w in pair[::-1] if w != top)
        leaders = [w for w in picked if any(w == high for _, high in (*by_gap, *by_ratio))]
        others = list(dict.fromkeys([*leaders, *picked]))[: _LATTICE + 2]
        if length > 8 and work.afford(1000 + 30 * min(length, 2048), 10 * SECOND):
            precisions = (p for p in (round(8 * 1.25**k) for k in range(26)) if p < length + 16)
            for _, rows in approximations(others, top, precisions):
                if 0 < (q := abs(rows[0][0]) >> GUARD_BITS) < top // 2:
                    yield Fraction(top, self._completed(q, others))

    def _completed(self, q: int, fitted: list[int]) -> int:
        """q makes q * w / top nearly integral for the `fitted` weights. Add the factors that others need.

        Each is the denominator of a continued fraction: floats for thirds and sevenths need both 3 and 7.
        """
        top = self.weights[-1]
        error = 4 * max(1, *(min(q * w % top, -q * w % top) for w in fitted))
        factor = 1
        for weight in self.weights:
            most = math.isqrt(top // (error * factor)) // 4
            if most < 2:
                return q
            if min(residue := q * factor * weight % top, top - residue) > error * factor:
                shift = max(0, top.bit_length() - 256)
                factor *= (
                    Fraction(residue >> shift, top >> shift).limit_denominator(min(most, 2**32)).denominator
                )
        return q * factor

    def _plausible(self, guess: Fraction | int) -> bool:
        """Whether the residues stay within a few units. Refining the guess can win back that much."""
        p, q = guess.numerator, guess.denominator
        if p < 2 * q or p > 2 * q * self.weights[-1]:
            return False
        if self.comparisons.norm is not None:
            return self.comparisons.reach(_nearest(guess).apply(self.weights)[1]) < 3 * p
        total = 0
        for weight, room in zip(reversed(self.weights), reversed(self.comparisons.box)):
            residue = weight * q % p
            total += room * min(residue, p - residue)
            if total >= (3 * p if len(self.weights) > _FEW else p):
                return False
        return True

    def _refined(
        self, guess: Fraction | int, upper: tuple[int, ...]
    ) -> Iterator[tuple[Fraction | int, float]]:
        """Units near `guess` that give about the same u, each with its credit in bits for being round."""
        # The weighted median of w / u leaves the least residue.
        terms = [
            (w, u, u * extent) for w, u, extent in zip(self.weights, upper, self.comparisons.extents()) if u
        ]
        precision = 2 * upper[-1].bit_length()
        terms.sort(key=lambda term: (term[0] << precision) // term[1])
        masses = list(accumulate(mass for _, _, mass in terms))
        w, u, _ = next(term for term, mass in zip(terms, masses) if 2 * mass >= masses[-1])
        median = Fraction(w, u)
        for denominator in (1, 8, 64, 1024, 2**16, 2**32):
            if denominator < median.denominator:
                yield median.limit_denominator(denominator), 0
        yield median, 0
        if guess.denominator == 1:
            yield guess, 1
        # Moving the unit by d adds at most d * h(u) to the residue, so look only that far for round ones.
        residue = self.comparisons.reach(
            [weight * u - w * count for weight, count in zip(self.weights, upper)]
        )
        leeway = max(1, 8 * residue // (u * self.comparisons.reach(upper)))
        for base in (10, 2):
            grain = base ** (int(math.log(leeway, base)) + 2)
            unit = round(median / grain) * grain
            if unit and abs(unit - median) <= leeway and unit % (grain * base**2) == 0:
                yield unit, 3

    def _score(self, split: Split) -> tuple[bool, float]:
        """Whether the split is exact, and the bits of the result if neither part shrank further."""
        upper, lower = split.apply(self.weights)
        if not upper[-1]:
            return False, math.inf
        reach = self.comparisons.reach(lower)
        return reach < split.unit, math.log2(upper[-1] // gcd(upper) * (reach // (gcd(lower) or 1) + 1))


def _nearest(unit: Fraction | int) -> Split:
    return Split(unit.denominator, unit.numerator, unit.numerator // 2)


def approximations(
    others: Sequence[int], top: int, precisions: Iterable[int]
) -> Iterator[tuple[int, list[list[int]]]]:
    """For each precision p, the rows of a reduced basis of the lattice of approximations.

    A row is 2^GUARD_BITS * (q, ..., 2^p * (q * others[i] / top - u[i]), ...), with the ratios
    rounded. Only the leading bits of the weights reach LLL, however long they are.
    """
    basis = lattice.identity(len(others) + 1)
    for precision in precisions:
        one = 1 << precision + GUARD_BITS
        embedding = lattice.diagonal([1 << GUARD_BITS, *[-one] * len(others)])
        cut = max(0, top.bit_length() - one.bit_length() - 32)
        for i, weight in enumerate(others, 1):
            embedding[0, i] = (2 * one * (weight >> cut) + (top >> cut)) // (2 * (top >> cut))
        basis, image = lattice.reduce(basis, embedding)
        yield precision, lattice.to_lists(image)
