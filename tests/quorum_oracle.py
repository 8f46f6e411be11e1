"""Quorums by their definition, over all groups."""

from fractions import Fraction
from itertools import count, product

PARTS = sorted({Fraction(p, q) for q in (2, 3, 4, 5, 6, 10) for p in range(1, q)})


def sums(values):
    found = [0]
    for value in values:
        found += [total + value for total in found]
    return found


def keeps(weights, tickets, under=None, over=None, share=None, threshold=None):
    """Without a share and a threshold: whether any threshold does."""
    groups, weight, total = list(zip(sums(weights), sums(tickets))), sum(weights), sum(tickets)
    light = [t for w, t in groups if under and w * under.denominator < under.numerator * weight]
    heavy = [t for w, t in groups if over and w * over.denominator > over.numerator * weight]
    if share:
        return max(light) < share * total if under else min(heavy) > share * total
    return max(light) < min(heavy) if threshold is None else max(light) < threshold <= min(heavy)


def least_total(weights, **terms):
    """Over all tickets, in any order."""
    heads = (
        (total, head) for total in count(1) for head in product(range(total + 1), repeat=len(weights) - 1)
    )
    return next(t for t, head in heads if sum(head) <= t and keeps(weights, [*head, t - sum(head)], **terms))


def random_terms(rng):
    """Small denominators, so that groups of small weights often lie just on a bound."""
    names = rng.choice([("under", "over"), ("under", "share"), ("share", "over")])
    return dict(zip(names, sorted(rng.sample(PARTS, 2))))
