"""The lattice gap: a basis that leaves no room for a comparison on which rounding could change a sign."""

from typing import Any

from flint import fmpz_mat

from featherweight.core.comparisons import Comparisons
from featherweight.core.normal import window
from featherweight.proof.reading import Meter, integer, integers, longest, require, sized


def check_gap(
    step: dict[str, Any], w: list[int], comparisons: Comparisons, meter: Meter
) -> tuple[list[int], list[int]]:
    """Vectors u and r such that b.u decides the sign of b.w, and b.r breaks its ties.

    Only a b with |b.u| <= T, the window, is in doubt. Map b to x = (scales * b, scales[d] * b.u), and write
    it in the basis. If row j is the last that it uses, then |x.g| >= g.g for that row's Gram-Schmidt vector
    g. So where the largest possible |x.g| is below g.g for all rows past the first `ties`, b lies in the
    span of those first rows. There b.u = 0, and r is a vector of small support that agrees with w.
    """
    d = len(w)
    u = integers(step.get("weights"), d)
    *scales, last = integers(step.get("scales"), d + 1)
    rows = [integers(row, d) for row in sized(step.get("basis"), d)]
    ties = integer(step.get("ties"))
    require(0 <= ties < d and sum(u) > 0 and min(*scales, last) > 0, "malformed lattice gap")
    meter.pay_pass(d * d, longest(w, u, scales, *rows))
    basis = fmpz_mat(rows)
    values = [int(value) for value in (basis * fmpz_mat(d, 1, u)).entries()]
    require(not any(values[:ties]), "the rounded weights break a tie")
    images = [[*map(int.__mul__, row, scales), last * value] for row, value in zip(rows, values)]
    meter.pay_pass(d**3 // 4 + 1, 2 * d * longest(*images))
    require(abs(basis.det()) == 1, "the basis does not span all integer vectors")

    # Fraction-free elimination on (Gram | images) leaves D[j] on the diagonal and D[j-1] * g on the right,
    # where D[j] is the j-th leading minor of the Gram matrix and g.g = D[j] / D[j-1].
    lattice = fmpz_mat(images)
    gram = (lattice * lattice.transpose()).tolist()
    echelon = fmpz_mat([left + right for left, right in zip(gram, images)]).fflu()[3].tolist()
    bound = window(w, u, comparisons)
    for j in range(ties, d):
        g = [int(entry) for entry in echelon[j][d:]]
        reach = comparisons.reach([entry * scale for entry, scale in zip(g, scales)])
        require(reach + abs(g[d]) * last * bound < echelon[j][j], "the lattice has no gap")

    r = [0] * d
    if ties:
        # The echelon form's rows span the same space, and each has a pivot column to itself.
        reduced, denominator, _ = fmpz_mat(rows[:ties]).rref()
        for row, value in zip(reduced.tolist(), (reduced * fmpz_mat(d, 1, w)).entries()):
            pivot = next(i for i, entry in enumerate(row) if entry)
            r[pivot] = int(value if denominator > 0 else -value)
    return u, r
