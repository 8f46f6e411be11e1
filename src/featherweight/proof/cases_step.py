"""Check a replacement by cases: no comparison is positive under one vector and not under the other."""

from typing import Any

from featherweight.core.comparisons import Comparisons
from featherweight.core.numbers import dot
from featherweight.proof.reading import Meter, integer, integers, longest, require, sized

Inequality = tuple[list[int], int]
"""normal . b >= least."""


def check_cases(step: dict[str, Any], w: list[int], comparisons: Comparisons, meter: Meter) -> list[int]:
    """The step's weights. As -b is a comparison whenever b is, the positive signs settle all signs."""
    v = integers(step.get("weights"), len(w))
    for (first, second), tree in zip(((w, v), (v, w)), sized(step.get("trees"), 2)):
        _refute([(first, 1), _at_most(second, 0)], tree, comparisons, meter)
    return v


def _refute(known: list[Inequality], tree: Any, comparisons: Comparisons, meter: Meter) -> None:
    """Confirm that no comparison satisfies all that is `known`.

    A leaf holds a multiplier for each inequality, and their sum must be out of reach. Any other node has a
    case for each value of a form from `first` on, between one for all below and one for all above.
    """
    if isinstance(tree, dict):
        form, first = integers(tree.get("form"), len(comparisons.box)), integer(tree.get("first"))
        cases: Any = tree.get("cases")
        require(isinstance(cases, list) and len(cases) >= 2, "malformed proof: expected two cases or more")
        with meter.nested():
            _refute([*known, _at_most(form, first - 1)], cases[0], comparisons, meter)
            for value, case in enumerate(cases[1:-1], first):
                _refute([*known, (form, value), _at_most(form, value)], case, comparisons, meter)
            _refute([*known, (form, first + len(cases) - 2)], cases[-1], comparisons, meter)
        return
    multipliers, (normals, leasts) = integers(tree, len(known)), zip(*known)
    meter.pay_pass(len(known) * len(comparisons.box), longest(multipliers, leasts, *normals))
    total = [dot(multipliers, column) for column in zip(*normals)]
    refuted = min(multipliers) >= 0 and comparisons.reach(total) < dot(multipliers, leasts)
    require(refuted, "a comparison may change its sign")


def _at_most(normal: list[int], most: int) -> Inequality:
    return [-entry for entry in normal], -most
