"""Shrink the weights of a scoring rule for given rows, and check the result."""

from collections.abc import Callable
from typing import Any, cast

from featherweight.adapters.sklearn import is_estimator, linear_rule, require_intercepts
from featherweight.core.arrays import is_matrix
from featherweight.core.clock import Clock
from featherweight.core.errors import CheckError, InputError
from featherweight.core.features import Features, by_name
from featherweight.core.inputs import Floats, entries, exact, exact_list
from featherweight.problems import Scores
from featherweight.proof.reductions.certificate import follow_certificate, write_certificate
from featherweight.reports.scores import ShrunkScores


def shrink_scores(
    weights: Any,
    rows: Any,
    keep: str | None = None,
    *,
    threshold: object = None,
    intercepts: Any = None,
    minimal: bool = False,
    max_weight: int | None = None,
    approximate: bool = False,
    floats: Floats = "decimal",
    effort: float = 1.0,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> ShrunkScores:
    """Small integer weights that make the same decisions on `rows`, ties included. No other row is promised.

    Each new weight is the floor or the ceiling of its old value over one `scale`, which bounds how far any
    other row's score can move. The result is checked in exact arithmetic before it is returned.

    Parameters
    ----------
    weights : vector, matrix, or fitted linear model of scikit-learn
        A matrix has a vector for each class. Names in pandas or in the model are matched to a DataFrame's.
    rows : array-like, sparse matrix or DataFrame
        A row for each case, and a column for each weight.
    keep : {"order", "sign", "best"}, optional
        The ranking of the rows; each row's side of `threshold`; or each row's best classes, and with one
        class the best rows. By default "order", and for a classifier or a matrix its decision.
    threshold : number, optional
        A score that each row must stay below, at or above. Without it, "sign" compares with 0.
    intercepts : iterable of numbers, optional
        With several classes, what is added to each one's score. A model brings its own.
    minimal : bool
        Seek the least largest weight, however far from the old proportions.
    max_weight : int, optional
        The most that an absolute weight may be. The threshold and the intercepts are free.
    approximate : bool
        Lossy: round if exact weights within `max_weight` are not found.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    effort : float
        A multiple of the usual counted work.
    time_limit : float, optional
        Seconds after which the search stops. The result is exact all the same.
    progress : callable, optional
        Called with a few words on each activity.

    Returns
    -------
    ShrunkScores
        The new `weights`, `threshold` and `intercepts`, a `lower_bound`, and a `certificate`.

    Raises
    ------
    InputError
        If a number, a shape or an option is not valid. The message names the place.
    FitError
        If `max_weight` cannot be met.

    Examples
    --------
    >>> suppliers = [[8, 6, 7], [6, 9, 7], [7, 7, 9], [9, 5, 5]]
    >>> shrink_scores([0.47, 0.31, 0.22], suppliers).weights
    [2, 1, 2]
    """
    from featherweight.shrinking.reductions.options import ShrinkOptions
    from featherweight.shrinking.reductions.searches import SEARCHES, run_chain

    clock = Clock(time_limit, progress)
    scores, keep = _scores(weights, rows, keep, threshold, intercepts, floats)
    options = ShrinkOptions(
        keep=keep, minimal=minimal, max_weight=max_weight, approximate=approximate, effort=effort
    )
    chain = run_chain(scores, SEARCHES, options, clock)
    return ShrunkScores(chain, write_certificate(chain, {}), _names(weights, rows))


def check_scores(
    certificate: object,
    weights: Any,
    rows: Any,
    keep: str | None = None,
    *,
    threshold: object = None,
    intercepts: Any = None,
    approximate: bool = False,
    floats: Floats = "decimal",
) -> ShrunkScores:
    """Check a certificate of `shrink_scores`, given the same arguments. It loads no search and no solver.

    Parameters
    ----------
    certificate : dict
        The `certificate` of the result, also after a trip through JSON.
    weights, rows, keep, threshold, intercepts, floats : optional
        As for `shrink_scores`. With other rows, this checks that their decisions are kept too.
    approximate : bool
        Accept a rounded result, and work out its `max_loss`.

    Returns
    -------
    ShrunkScores
        The weights that the certificate proves. It has no `lower_bound`.

    Raises
    ------
    CheckError
        If a decision has changed, or the certificate is about other weights.
    InputError
        If a number, a shape or an option is not valid.

    Examples
    --------
    >>> weights, rows = [0.47, 0.31, 0.22], [[8, 6, 7], [6, 9, 7], [7, 7, 9], [9, 5, 5]]
    >>> check_scores(shrink_scores(weights, rows).certificate, weights, rows).weights
    [2, 1, 2]
    """
    scores, keep = _scores(weights, rows, keep, threshold, intercepts, floats)
    chain = follow_certificate(scores, certificate)
    if [link.witness.get("keep") for link in chain.links] != [keep] or chain.original.instance is not scores:
        raise CheckError(f"the certificate was not made for keep={keep!r} and this threshold")
    if chain.max_loss is not None and not approximate:
        raise CheckError("the result is rounded; approximate=True accepts that")
    return ShrunkScores(chain, cast(dict[str, Any], certificate), _names(weights, rows))


def _scores(
    weights: Any, rows: Any, keep: str | None, threshold: object, intercepts: Any, floats: Floats
) -> tuple[Scores, str]:
    names = list(weights.axes[-1]) if hasattr(weights, "iloc") else None
    level = None if threshold is None else exact(threshold, floats, "threshold")
    usual = "best" if is_matrix(weights) and len(weights) > 1 else "order"
    if is_estimator(weights):
        if intercepts is not None:
            raise InputError("a model has its own", "intercepts")
        model, rule = weights, linear_rule(weights)
        weights, intercepts, usual, names = rule
        if keep == "best" and usual == "sign" and level is None:  # Of two classes, the sign names the best.
            keep = "sign"
        if compares := level is not None or (keep or usual) == "sign" or is_matrix(weights):
            require_intercepts(model, rule)
        if not is_matrix(weights):  # Its decision function is the score plus the intercept.
            level = (level or 0) - exact_list(intercepts, floats, "intercept_")[0] if compares else None
            intercepts = None
    elif hasattr(weights, "columns") and hasattr(intercepts, "iloc"):
        intercepts = by_name(intercepts, list(weights.index), "intercepts")
    if names is not None and hasattr(rows, "columns"):
        rows = by_name(rows, names, "rows")
    exactly: Any = (
        [exact_list(each, floats, f"weights[{c}]") for c, each in enumerate(entries(weights))]
        if is_matrix(weights)
        else exact_list(weights, floats)
    )
    offsets = () if intercepts is None else exact_list(intercepts, floats, "intercepts")
    scores = Scores(exactly, Features.of(rows, floats), level, offsets)
    scores.require_keep(keep := usual if keep is None else keep)
    return scores, keep


def _names(weights: Any, rows: Any) -> list[Any] | None:
    """The names of the features in the order of the weights, if either argument has names."""
    names = weights.axes[-1] if hasattr(weights, "iloc") else getattr(weights, "feature_names_in_", None)
    if not hasattr(rows, "columns"):
        return None if names is None else list(names)
    return list(rows.columns if names is None or not set(names) <= set(rows.columns) else names)
