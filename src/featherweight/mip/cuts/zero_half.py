"""Zero-half cuts (Caprara and Fischetti): half a sum of rows, rounded up."""

from collections import Counter, deque
from collections.abc import Sequence

from featherweight.lp.program import IntegerRow

_TIGHT = 1e-6
_MOST = 40
_DEPTH = 3
"""A half that cuts nothing off is a tight row again, and joins the others up to this many times."""


def zero_half_cuts(rows: Sequence[IntegerRow], point: Sequence[float]) -> list[IntegerRow]:
    """The shortest such cuts off `point`. Columns are 0 or 1, and `rows` are tight at their lower sides."""
    fractional = {j for j, x in enumerate(point) if _TIGHT < x < 1 - _TIGHT}
    # A row modulo 2 has a bit for each fractional column, and bit 0 for the side that the others leave.
    bit = {j: 2 << k for k, j in enumerate(fractional)} | {
        j: 1 for j, x in enumerate(point) if x >= 1 - _TIGHT
    }
    queue = deque((row, 0) for row in sorted(rows, key=lambda row: len(row.columns)))
    pivots: dict[int, tuple[int, int]] = {}
    used, cuts, seen = list[IntegerRow](), set[IntegerRow](), set[object]()
    while queue:
        row, depth = queue.popleft()
        shape = tuple((j, a) for j, a in zip(row.columns, row.coefficients) if j in fractional)
        if not shape or shape in seen:
            continue
        seen.add(shape)
        odd, chosen = (row.lower or 0) % 2, 0
        for j, a in zip(row.columns, row.coefficients):
            if a & 1 and j in bit:
                odd ^= bit[j]
        while pivot := pivots.get(odd.bit_length()):
            odd, chosen = odd ^ pivot[0], chosen ^ pivot[1]
        if odd > 1:
            pivots[odd.bit_length()] = odd, chosen | 1 << len(used)
            used.append(row)
        elif odd or depth < _DEPTH:
            half = _zero_half([row, *(other for i, other in enumerate(used) if chosen >> i & 1)], point)
            if odd:
                cuts.add(half)
            else:
                queue.append((half, depth + 1))
    return sorted(cuts, key=lambda cut: (len(cut.columns), cut))[:_MOST]


def _zero_half(rows: Sequence[IntegerRow], point: Sequence[float]) -> IntegerRow:
    """Half the sum of any rows. An odd coefficient is made even by the bound that is nearer to `point`."""
    total, side = Counter[int](), sum(row.lower or 0 for row in rows)
    for row in rows:
        for j, a in zip(row.columns, row.coefficients):
            total[j] += a
    terms = {j: a // 2 if point[j] > 0.5 else -(-a // 2) for j, a in total.items()}
    side -= sum(a % 2 for j, a in total.items() if point[j] > 0.5)
    columns = tuple(sorted(j for j, a in terms.items() if a))
    return IntegerRow(columns, tuple(terms[j] for j in columns), -(-side // 2), None)
