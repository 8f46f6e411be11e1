"""What every algorithm promises about its findings, held against a known optimum."""

import os

SEEDS = int(os.environ.get("FEATHERWEIGHT_SEEDS", "1"))
"""Multiplies the number of random instances, for a longer run by hand."""


def settle(findings, value, best, sign=1):
    """Whether the findings end in a proof. `value` checks a solution; `best` is None if there is none."""
    last, bounds = None, []
    for solution, bound, infeasible in findings:
        if infeasible:
            assert best is None
            return True
        if solution is not None:
            assert last is None or sign * value(solution) < sign * last
            last = value(solution)
        if bound is not None:
            assert best is None or sign * bound <= sign * best
            bounds.append(bound)
        if last in bounds:
            assert last == best
            return True
    return False
