"""PySAT's `WCNF` objects."""

from dataclasses import replace
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, exact_list
from featherweight.models import ClauseSet
from featherweight.shrinking.vectors import shrink


def shrink_wcnf(formula: Any, *, floats: Floats = "decimal", time_limit: float | None = None) -> Any:
    """A copy with small integer soft weights, under which all assignments keep their order and ties.

    Parameters
    ----------
    formula : pysat.formula.WCNF
        It is not changed.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    time_limit : float, optional
        Seconds after which the search stops. The result is exact all the same.

    Returns
    -------
    pysat.formula.WCNF
        The same clauses, with new `wght` and `topw`.

    Raises
    ------
    InputError
        If `formula` is no WCNF, or a weight is no number.

    Examples
    --------
    >>> from pysat.formula import WCNF
    >>> formula = WCNF()
    >>> formula.extend([[1], [-1]], weights=[10**30, 7])
    >>> shrink_wcnf(formula).wght
    [2, 1]
    """
    copy = _checked(formula).copy()
    copy.wght = shrink(exact_list(formula.wght, floats, "wght"), time_limit=time_limit).weights
    copy.topw = sum(map(abs, copy.wght)) + 1
    return copy


def from_wcnf(formula: Any, *, floats: Floats = "decimal") -> ClauseSet:
    """The instance for `solve`. Its `value(model)` is the exact cost of a model that PySAT found.

    Parameters
    ----------
    formula : pysat.formula.WCNF
        It is not changed.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.

    Returns
    -------
    ClauseSet
        The same clauses, with exact weights.

    Raises
    ------
    InputError
        If `formula` is no WCNF, or has cardinality constraints or a negative weight.

    Examples
    --------
    >>> from pysat.formula import WCNF
    >>> formula = WCNF()
    >>> formula.extend([[1], [-1]], weights=[10**30, 7])
    >>> from_wcnf(formula).value([1])
    Fraction(7, 1)
    """
    if getattr(_checked(formula), "atms", None):
        raise InputError("cardinality constraints are not clauses: encode them first", "formula")
    clauses = ClauseSet.of(formula.hard, formula.soft, exact_list(formula.wght, floats, "wght"))
    return replace(clauses, variables=max(clauses.variables, formula.nv))


def _checked(formula: Any) -> Any:
    if not all(hasattr(formula, name) for name in ("hard", "soft", "wght", "nv")):
        raise InputError(f"expected a PySAT WCNF, found {type(formula).__name__}", "formula")
    return formula
