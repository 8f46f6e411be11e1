"""Random goals, each built twice: in the calculus, and as a plain function of a solution and the numbers.

Solutions and the elements of sets are the integers below SIZE, and random tables link them.
"""

from collections import Counter
from fractions import Fraction

from featherweight.goals import Factor, Weights, case, longest_path, maximum, minimum, total

SIZE = 5
SOLUTIONS = range(SIZE)


class Trees:
    """`build` returns (expression, function). The function takes x and {weights or constant: numbers}."""

    def __init__(self, rng, draw, sizes=(3, 2), constants=True):
        self.rng = rng
        self.numbers = {}
        for name, size in zip("abc", sizes):
            values = [draw() for _ in range(size)]
            self.numbers[Weights(values, name)] = values
        self.weights = list(self.numbers)
        self.constant = draw() if constants else 0
        self.numbers[self.constant] = self.constant

    def build(self, depth):
        kinds = [
            self._sum,
            self._extremum,
            self._several,
            self._add,
            self._multiple,
            self._factor,
            self._case,
            self._absolute,
        ]
        leaves = [self._weight, self._weight, self._plain_sum, self._plain_sum, self._entry, self._path]
        return self.rng.choice(kinds)(depth - 1) if depth else self.rng.choice(leaves)()

    def compound(self):
        (a, f), (b, g), (c, h) = (self.condition(0) for _ in range(3))
        return self.rng.choice(
            [
                (a & b & c, lambda x, w: f(x, w) and g(x, w) and h(x, w)),
                (a | (b & ~c), lambda x, w: f(x, w) or (g(x, w) and not h(x, w))),
                (~(a ^ b), lambda x, w: f(x, w) == g(x, w)),
                (~~a, f),
            ]
        )

    def condition(self, depth):
        (left, f), (right, g) = self.build(depth), self._operand(0)
        return self.rng.choice(
            [
                (left <= right, lambda x, w: f(x, w) <= g(x, w)),
                (left < right, lambda x, w: f(x, w) < g(x, w)),
                (right <= left, lambda x, w: f(x, w) >= g(x, w)),
                (left > right, lambda x, w: f(x, w) > g(x, w)),
                (left.equals(right), lambda x, w: f(x, w) == g(x, w)),
            ]
        )

    def _table(self, entry):
        return [entry() for _ in SOLUTIONS]

    def _sets(self, least=0):
        return self._table(lambda: self.rng.sample(SOLUTIONS, self.rng.randint(least, 3)))

    def _operand(self, depth):
        """An expression, or now and then a bare number."""
        if self.rng.random() < 0.7:
            return self.build(depth)
        return self.rng.choice([(0, lambda x, w: 0), (self.constant, lambda x, w: w[self.constant])])

    def _pick(self):
        weights = self.rng.choice(self.weights)
        return weights, len(self.numbers[weights])

    def _weight(self):
        weights, size = self._pick()
        index = self._table(lambda: self.rng.randrange(size))
        return weights.at(index.__getitem__), lambda x, w: w[weights][index[x]]

    def _entry(self):
        weights, size = self._pick()
        index = self.rng.randrange(size)
        return weights[index], lambda x, w: w[weights][index]

    def _plain_sum(self):
        weights, size = self._pick()
        lists = self._table(lambda: self.rng.choices(range(size), k=self.rng.randint(0, 3)))
        uses = [max(Counter(each)[i] for each in lists) for i in range(size)]
        built = total(weights, lists.__getitem__, limit=max(map(len, lists)), uses={weights: uses})
        return built, lambda x, w: sum(w[weights][i] for i in lists[x])

    def _path(self):
        term, f = self._weight()
        before = [self.rng.sample(range(x), min(x, self.rng.randint(0, 2))) for x in SOLUTIONS]

        def length(x, w):
            return f(x, w) + max((length(y, w) for y in before[x]), default=0)

        return longest_path(term, before.__getitem__, limit=SIZE), length

    def _sum(self, depth):
        (term, f), sets, times = (
            self.build(depth),
            self._sets(),
            self._table(lambda: self.rng.choice([0, 1, 1, 2])),
        )
        limit = max(sum(times[y] for y in each) for each in sets)
        built = total(term, sets.__getitem__, limit=limit, times=times.__getitem__)
        return built, lambda x, w: sum(times[y] * f(y, w) for y in sets[x])

    def _extremum(self, depth):
        (term, f), (default, g), sets = self.build(depth), self._operand(0), self._sets()
        ours, plain = self.rng.choice([(maximum, max), (minimum, min)])
        built = ours(term, over=sets.__getitem__, default=default)
        return built, lambda x, w: plain((f(y, w) for y in sets[x]), default=g(x, w))

    def _several(self, depth):
        terms, functions = zip(*(self._operand(depth) for _ in range(self.rng.randint(2, 3))))
        ours, plain = self.rng.choice([(maximum, max), (minimum, min)])
        return ours(*terms), lambda x, w: plain(f(x, w) for f in functions)

    def _add(self, depth):
        (left, f), (right, g) = self.build(depth), self._operand(depth)
        return self.rng.choice(
            [
                (left + right, lambda x, w: f(x, w) + g(x, w)),
                (left - right, lambda x, w: f(x, w) - g(x, w)),
                (right - left, lambda x, w: g(x, w) - f(x, w)),
            ]
        )

    def _multiple(self, depth):
        (inner, f), c = self.build(depth), self.rng.choice([-2, -1, 0, 3, Fraction(1, 2), Fraction(-2, 3)])
        return c * inner, lambda x, w: c * f(x, w)

    def _absolute(self, depth):
        inner, f = self.build(depth)
        return abs(inner), lambda x, w: abs(f(x, w))

    def _factor(self, depth):
        inner, f = self.build(depth)
        numerators = self.rng.choice([[1, 2, 3], [-2, -1, 1], [-3, -2], [2]])
        denominators = self.rng.choice([[1], [1, 2, 3]])
        c = self._table(lambda: Fraction(self.rng.choice(numerators), self.rng.choice(denominators)))
        tops = [each.numerator for each in c]
        factor = Factor(c.__getitem__, max(tops), min(tops), max(each.denominator for each in c))
        if self.rng.random() < 0.5:
            return inner * factor, lambda x, w: c[x] * f(x, w)
        return inner / factor, lambda x, w: f(x, w) / c[x]

    def _case(self, depth):
        (condition, test), (then, f), (otherwise, g) = (
            self.condition(0) if self.rng.random() < 0.7 else self.compound(),
            self.build(depth),
            self._operand(depth),
        )
        return case(condition, then, otherwise), lambda x, w: f(x, w) if test(x, w) else g(x, w)
