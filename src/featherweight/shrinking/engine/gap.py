"""The lattice gap: round, and prove by a reduced basis that no comparison is close enough to notice."""

import math
from collections.abc import Iterator

from flint import fmpq_mat, fmpz_mat

from featherweight.core.comparisons import Comparisons, disagree
from featherweight.core.normal_form import Normal, stack, window
from featherweight.core.numbers import dot
from featherweight.proof.certificate import Proof
from featherweight.shrinking.engine import lattice
from featherweight.shrinking.engine.effort import Recurse, Step, Work, encode, gap_nodes
from featherweight.shrinking.engine.lattice import Profile, tour

_GUARD_BITS = 8
_BKZ_FROM = 33
_NEAR_TIE_BITS = 10
"""A vector that would stay short for this many more bits is a near tie, and left to a further level."""


def find_gap(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """Raise the precision until a short enumeration shows that the lattice holds no comparison but ties."""
    w, comparisons = normal.weights, normal.comparisons
    d, top = len(w), max(w)
    scales, one = metric(comparisons)
    basis, precision, nodes = lattice.identity(d), 0, gap_nodes(d, work.effort)
    ties, lacking = 0, math.inf
    while precision < top.bit_length() and work.in_time():
        work.clock.report(f"lattice gap: {d} weights at {precision} bits")
        embedding = lattice.diagonal(scales, [(weight * one << precision) // top for weight in w])
        basis, image = lattice.reduce(basis, embedding)
        # Block reduction is worth about this many bits, so it starts when not many more are lacking.
        worth = (d - ties) ** 2 // 200 if d - ties >= _BKZ_FROM else 0
        if worth and lacking < 1.2 * worth:
            basis, image = lattice.reduce(tour(basis, image, ties), embedding)
        profile = Profile.of(lattice.to_lists(image), comparisons, scales, one)
        ties = _count_near_ties(basis, w, scales, one, precision)
        while ties and profile.reaches[d - ties] < -1:  # A tie that no comparison can reach need not be kept.
            ties -= 1
        shortfall = profile.shortfall(d - ties, nodes, 0 if ties else min(500, nodes / 16))
        step = shortfall < 0 and _round_and_prove(normal, basis, ties, scales, precision, recurse, work)
        if step:
            return step
        # One more bit of precision adds about 1 / (d - ties) of a bit to each length.
        wanted = int(0.8 * shortfall * (d - ties))
        rise = max(1 + d // 30, worth // 2, min(wanted - worth, max(48, precision // 4 if d < 20 else 0)))
        precision, lacking = precision + rise, wanted - rise
    return None


def metric(comparisons: Comparisons) -> tuple[list[int], int]:
    """Scales under which the box is about a cube, and half its side."""
    extents = comparisons.extents()
    one = max(extents) << _GUARD_BITS
    return [one // extent for extent in extents], one


def gap_record(u: list[int], scales: list[int], ties: int, basis: list[list[int]], rest: Proof) -> Proof:
    """The certificate step."""
    fields = {"weights": encode(u), "scales": encode(scales), "ties": ties}
    return [{"step": "gap", **fields, "basis": [encode(row) for row in basis], "rest": rest}]


def _count_near_ties(basis: fmpz_mat, w: list[int], scales: list[int], one: int, precision: int) -> int:
    """How many leading basis vectors are ties of w, or as good as ties at this precision."""
    top = max(w)
    for count, value in enumerate((basis * fmpz_mat(len(w), 1, w)).entries()[:-1]):
        length = max(abs(basis[count, i]) * scale for i, scale in enumerate(scales))
        if abs(value) * one << precision + _NEAR_TIE_BITS > length * top:
            return count
    return len(w) - 1


def _round_and_prove(
    normal: Normal,
    basis: fmpz_mat,
    ties: int,
    scales: list[int],
    precision: int,
    recurse: Recurse,
    work: Work,
) -> Step | None:
    w, comparisons = normal.weights, normal.comparisons
    d, one = len(w), metric(comparisons)[1]
    grid = _keeping_ties(basis, ties) if ties else None
    # The lattice was reduced for a window of 1 at this precision, so the window scales the weights.
    bound = 1 + comparisons.largest_norm() // 4
    for _ in range(3):
        u = _round(w, bound << precision, grid)
        if sum(u) <= 0:
            return None
        bound, assumed = window(w, u, comparisons), bound
        if bound <= assumed:
            break
        bound += bound // 8
    else:
        return None
    scales = [scale * assumed for scale in scales]
    embedding = lattice.diagonal(scales, [one * value for value in u])
    for candidate in _bases(basis, embedding, ties):
        image = lattice.to_lists(candidate * embedding)
        profile = Profile.of(image, comparisons, scales, one * bound)
        leaves = profile.leaves(d - ties, 3 * gap_nodes(d, work.effort))
        if leaves is None or any(row[d] for row in image[:ties]) or (ties and leaves):
            continue
        found = lattice.to_lists(fmpz_mat(leaves) * candidate) if leaves else []
        if not any(disagree(b, w, u) and b in comparisons for b in found):
            rows = lattice.to_lists(candidate)
            rest = recurse(_residue(rows[:ties], w), comparisons, work.part())
            proof = gap_record(u, [*scales, one], ties, rows, rest.proof)
            return Step(stack(u, rest.numbers, comparisons), proof, ("lattice-gap", *rest.methods))
    return None


def _bases(basis: fmpz_mat, embedding: fmpz_mat, ties: int) -> Iterator[fmpz_mat]:
    """The basis as it is; with ties, and only if that one fails, also reduced for the rounded weights."""
    yield basis
    if ties:
        yield lattice.reduce(basis, embedding)[0]


def _keeping_ties(basis: fmpz_mat, ties: int) -> fmpz_mat:
    """A reduced basis of the integer vectors that are orthogonal to the first `ties` rows of `basis`."""
    grid: fmpz_mat = fmpz_mat(lattice.inverse(basis).transpose().tolist()[ties:]).lll()
    return grid


def _round(w: list[int], size: int, grid: fmpz_mat | None) -> list[int]:
    """w scaled to a largest entry of `size`, and rounded: to integers, or to a point of `grid`."""
    top = max(w)
    if grid is None:
        return [(2 * size * weight + top) // (2 * top) for weight in w]
    target = fmpz_mat(len(w), 1, [(size * weight << 16) // top for weight in w])
    coordinates = fmpq_mat(grid * grid.transpose()).solve(fmpq_mat(grid * target)) / 2**16
    nearest = [(2 * value + 1).floor() // 2 for value in coordinates.entries()]
    return lattice.to_lists(fmpz_mat([nearest]) * grid)[0]


def _residue(ties: list[list[int]], w: list[int]) -> list[int]:
    """A vector with one entry per tie that agrees with a positive multiple of w on the span of `ties`."""
    residue = [0] * len(w)
    if ties:
        echelon, denominator, _ = fmpz_mat(ties).rref()
        for row in lattice.to_lists(echelon if denominator > 0 else -echelon):
            residue[[entry != 0 for entry in row].index(True)] = dot(row, w)
    return residue
